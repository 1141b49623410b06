// Finds the list of rows, and its columns, in a JSON, XML or CSV response.

#include <algorithm>
#include <pugixml.hpp>
#include <set>

#include "authoring/learn/layout/layout.hpp"
#include "base/error.hpp"
#include "base/text/charset.hpp"
#include "base/text/csv.hpp"
#include "web/formats/json.hpp"

namespace formsql {
namespace {

constexpr int kMaxDepth = 4;
constexpr size_t kMaxMembers = 60;

/// Collects columns in the order in which their paths are first met.
class Paths {
public:
    void add(const std::string& path, const std::string& name) {
        if (columns.size() < kMaxMembers && known_.insert(path).second)
            columns.push_back({snake_case(name), {{"select", toml_text(path)}}});
    }

    std::vector<DraftColumn> columns;

private:
    std::set<std::string> known_;
};

void add_json_cells(const Json& value, const std::string& path, int depth, Paths& paths) {
    if (value.kind() == Json::Kind::Object && depth < kMaxDepth) {
        for (const auto& [name, member] : value.members())
            add_json_cells(member, path + json_pointer_step(name), depth + 1, paths);
    } else if (value.kind() == Json::Kind::Array && depth == 0) {
        for (size_t i = 0; i < value.items().size(); ++i) paths.add("/" + std::to_string(i), "");
    } else {
        paths.add(path, path.empty() ? "value" : path);
    }
}

void find_json_list(const Json& value, const std::string& path, int depth, std::optional<ListLayout>& best) {
    for (const auto& [name, member] : depth < kMaxDepth ? value.members() : decltype(value.members())())
        find_json_list(member, path + json_pointer_step(name), depth + 1, best);
    Paths paths;
    for (const Json& item : value.items()) add_json_cells(item, "", 0, paths);
    const auto score = static_cast<double>(value.items().size() * paths.columns.size());
    if (score > (best ? best->score : 0)) best = ListLayout{"json", path, std::move(paths.columns), score};
}

void add_xml_cells(const pugi::xml_node& node, const std::string& path, int depth, Paths& paths) {
    const std::string prefix = path.empty() ? "" : path + "/";
    for (const pugi::xml_attribute& attribute : node.attributes())
        paths.add(prefix + "@" + attribute.name(), prefix + attribute.name());
    if (!trimmed(node.text().get()).empty())
        paths.add(path.empty() ? "." : path, path.empty() ? node.name() : path);
    for (const pugi::xml_node& child : node.children()) {
        if (child.type() == pugi::node_element && depth < kMaxDepth)
            add_xml_cells(child, prefix + child.name(), depth + 1, paths);
    }
}

void find_xml_list(const pugi::xml_node& node, int depth, std::optional<ListLayout>& best) {
    std::map<std::string, std::vector<pugi::xml_node>> groups;
    for (const pugi::xml_node& child : node.children()) {
        if (child.type() == pugi::node_element) groups[child.name()].push_back(child);
    }
    for (const auto& [name, members] : groups) {
        if (members.size() == 1 && depth < kMaxDepth) find_xml_list(members.front(), depth + 1, best);
        Paths paths;
        for (const pugi::xml_node& member : members) add_xml_cells(member, "", 0, paths);
        const auto score = static_cast<double>((members.size() - 1) * paths.columns.size());
        if (score > (best ? best->score : 0))
            best = ListLayout{"xml", members.front().path(), std::move(paths.columns), score};
    }
}

/// Takes as the headings the first line that has the most filled cells, among the first 20.
void find_csv_list(std::string_view text, char separator, std::optional<ListLayout>& best) {
    CsvReader reader(text, separator);
    for (std::vector<std::string> cells; reader.line() < 20 && reader.next(cells);) {
        std::erase_if(cells, [](const std::string& cell) { return trimmed(cell).empty(); });
        if (static_cast<double>(cells.size()) <= (best ? best->score : 1)) continue;
        best = ListLayout{"csv", "", {}, static_cast<double>(cells.size())};
        for (const std::string& cell : cells)
            best->columns.push_back({snake_case(cell), {{"heading", toml_text(squeezed(cell))}}});
    }
}

}  // namespace

std::optional<ListLayout> data_layout(const HttpResponse& response) {
    const std::string text =
        decode_text(response.body, charset_in_content_type(response.content_type())).text;
    const std::string_view start = trimmed(text).substr(0, 1);
    std::optional<ListLayout> best;
    if (start == "{" || start == "[") {
        find_json_list(JsonText(text).root(), "", 0, best);
    } else if (pugi::xml_document xml;
               start == "<" &&
               xml.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8)) {
        find_xml_list(xml.document_element(), 0, best);
    } else if (start != "<") {
        for (const char separator : kCsvSeparators) {
            try {
                find_csv_list(text, separator, best);
            } catch (const Error&) {
                // With the wrong separator, quotes need not pair up.
            }
        }
    }
    return best;
}

}  // namespace formsql
