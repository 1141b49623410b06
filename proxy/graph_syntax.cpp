#include "proxy/graph_syntax.hpp"

#include <pugixml.hpp>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "web/formats/json.hpp"
#include "web/sparql/turtle.hpp"

namespace formsql::sparql {
namespace {

// Old stores call Turtle N3, and N-Triples plain text.
constexpr std::string_view kTurtleTypes =
    "text/turtle application/turtle application/x-turtle application/trig application/x-trig "
    "application/n-triples text/ntriples application/n-quads text/x-nquads text/plain text/n3 text/rdf+n3";

bool is_whole_json(const std::string& body) {
    try {
        const Json::Kind kind = JsonText(body).root().kind();
        return kind == Json::Kind::Object || kind == Json::Kind::Array;
    } catch (const Error&) {
        return false;
    }
}

/// As a fragment, the document keeps any text around its root, which pugixml would otherwise ignore.
bool is_whole_xml(const std::string& body) {
    pugi::xml_document xml;
    return xml.load_buffer(body.data(), body.size(), pugi::parse_minimal | pugi::parse_fragment) &&
           xml.first_child().type() == pugi::node_element && xml.first_child() == xml.last_child();
}

}  // namespace

bool is_whole_graph(std::string_view content_type, const std::string& body) {
    const std::string type = folded(trimmed(content_type.substr(0, content_type.find(';'))));
    if (has_word(kTurtleTypes, type)) return is_whole_turtle(body);
    if (type.ends_with("json")) return is_whole_json(body);
    return type.ends_with("xml") && !type.ends_with("html+xml") && is_whole_xml(body);
}

}  // namespace formsql::sparql
