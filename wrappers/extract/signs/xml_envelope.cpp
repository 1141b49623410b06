#include "wrappers/extract/signs/xml_envelope.hpp"

#include <fmt/core.h>

#include <pugixml.hpp>

#include "base/text/strings.hpp"
#include "wrappers/extract/signs/data_signs.hpp"

namespace formsql {
namespace {

constexpr int kMaxXmlEnvelopeDepth = 2;
constexpr size_t kMaxXmlEnvelopeMembers = 1000;

std::string local_name(std::string_view name) {
    return std::string(name.substr(name.find(':') + 1));
}

/// The text of an element, or else those of its children.
std::string content_of(const pugi::xml_node& element) {
    std::string text = element.text().get();
    for (const pugi::xml_node& child : element.children()) {
        if (child.type() == pugi::node_element) text.append(" ").append(child.text().get());
    }
    return squeezed(text);
}

void add_attributes(const pugi::xml_node& element, bool is_beside_rows,
                    std::vector<EnvelopeMember>& members) {
    for (const pugi::xml_attribute& attribute : element.attributes()) {
        members.push_back({fmt::format("{}/@{}", element.path(), attribute.name()),
                           local_name(attribute.name()), attribute.value(), is_beside_rows,
                           is_beside_rows || names_paging_details(element.name())});
    }
}

void add_element(const pugi::xml_node& element, int depth, std::vector<EnvelopeMember>& members) {
    if (element.type() != pugi::node_element || members.size() >= kMaxXmlEnvelopeMembers) return;
    const std::string name = local_name(element.name());
    if (name == "link" && std::string_view(element.attribute("rel").value()) == "next") {
        members.push_back({element.path() + "[@rel='next']", "next", element.attribute("href").value()});
        return;
    }
    members.push_back({element.path(), name, content_of(element), depth == 0,
                       depth == 0 || names_paging_details(element.parent().name())});
    if (depth == kMaxXmlEnvelopeDepth) return;
    add_attributes(element, false, members);
    for (const pugi::xml_node& child : element.children()) add_element(child, depth + 1, members);
}

}  // namespace

std::vector<EnvelopeMember> envelope_of(const pugi::xml_node& root, const pugi::xml_node& first_row) {
    std::vector<EnvelopeMember> members;
    if (first_row.empty()) {
        members.push_back({root.path(), local_name(root.name()), content_of(root), true});
        add_attributes(root, true, members);
        for (const pugi::xml_node& child : root.children()) add_element(child, 0, members);
    }
    for (pugi::xml_node inner = first_row; inner.parent().type() == pugi::node_element;
         inner = inner.parent()) {
        add_attributes(inner.parent(), true, members);
        for (const pugi::xml_node& sibling : inner.parent().children()) {
            if (std::string_view(sibling.name()) != inner.name()) add_element(sibling, 0, members);
        }
    }
    return members;
}

}  // namespace formsql
