#include "wrappers/loader/registry.hpp"

#include <array>

#include "wrappers/extract/formats.hpp"

namespace formsql {

// Each of these is defined in a file of its own, under extract/, sparql/ or paging/.
using FormatGetter = const Format&();
FormatGetter xml_format, sparql_format;

using PagingReader = std::shared_ptr<const Paging>(const Setting&, const Format&);
PagingReader read_link_paging, read_numbered_paging, read_offset_paging, read_cursor_paging;

namespace {

template <class Function>
struct Registration {
    std::string_view name;
    Function* function;
};

constexpr auto kFormats = std::to_array<Registration<FormatGetter>>({
    {"html", html_format},
    {"json", json_format},
    {"jsonl", json_lines_format},
    {"csv", csv_format},
    {"xml", xml_format},
    {"sparql", sparql_format},
});

constexpr auto kPagingStyles = std::to_array<Registration<PagingReader>>({
    {"next", read_link_paging},
    {"page", read_numbered_paging},
    {"offset", read_offset_paging},
    {"cursor", read_cursor_paging},
});

template <class Registry>
std::vector<std::string> registered_names(const Registry& registry) {
    std::vector<std::string> names;
    names.reserve(registry.size());
    for (const auto& entry : registry) names.emplace_back(entry.name);
    return names;
}

}  // namespace

const Format& read_format(const Setting& results) {
    const Setting* name = results.find("format");
    return name != nullptr ? kFormats.at(name->one_of(registered_names(kFormats))).function() : html_format();
}

std::vector<std::string> paging_keys() {
    return registered_names(kPagingStyles);
}

std::shared_ptr<const Paging> read_paging(const Setting& results, const Format& format) {
    std::shared_ptr<const Paging> paging;
    for (const auto& [key, read] : kPagingStyles) {
        const Setting* given = results.find(key);
        if (given == nullptr) continue;
        if (paging) throw given->error(fmt::format("'{}' is a second way of paging; keep one", key));
        paging = read(*given, format);
    }
    return paging;
}

}  // namespace formsql
