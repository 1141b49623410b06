#include "wrappers/description/paging.hpp"

#include <array>

namespace formsql {

using PagingReader = std::shared_ptr<const Paging>(const Setting&, const Format&);
PagingReader read_link_paging, read_numbered_paging, read_offset_paging, read_cursor_paging;

namespace {

struct Registration {
    std::string_view key;
    PagingReader* read;
};

constexpr std::array kStyles{
    Registration{"next", read_link_paging},
    Registration{"page", read_numbered_paging},
    Registration{"offset", read_offset_paging},
    Registration{"cursor", read_cursor_paging},
};

}  // namespace

std::vector<std::string> paging_keys() {
    std::vector<std::string> keys;
    keys.reserve(kStyles.size());
    for (const Registration& style : kStyles) keys.emplace_back(style.key);
    return keys;
}

std::shared_ptr<const Paging> read_paging(const Setting& results, const Format& format) {
    std::shared_ptr<const Paging> paging;
    for (const Registration& style : kStyles) {
        const Setting* given = results.find(style.key);
        if (given != nullptr && paging)
            throw given->error(fmt::format("'{}' is a second way of paging; keep one", style.key));
        if (given != nullptr) paging = style.read(*given, format);
    }
    return paging;
}

}  // namespace formsql
