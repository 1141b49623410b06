#include "wrappers/description/format.hpp"

#include "base/text/strings.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {

namespace {

constexpr std::string_view kHeaderPrefix = "header:";

void read_select(const Setting& select, const Format& format, Pick& pick) {
    pick.select = select.text();
    const std::string_view name =
        trimmed(std::string_view(pick.select).substr(std::min(kHeaderPrefix.size(), pick.select.size())));
    // "header:first-child" and "header:not(.a) p" are CSS.
    const bool is_css = name.find_first_of("( .") != std::string_view::npos || name.ends_with("-child") ||
                        name.ends_with("-of-type");
    if (pick.select.starts_with(kHeaderPrefix) && !is_css) {
        pick.header = name;
    } else {
        pick.path = select.placing([&] { return format.compile(pick.select); });
    }
}

}  // namespace

std::optional<std::string> find_in_response(const Pick& pick, bool is_link, const Headers& headers,
                                            const Document& document) {
    if (pick.header.empty()) return is_link ? document.link(pick) : document.first(pick);
    std::optional<std::string> value = find_header(headers, pick.header);
    if (value && equal_folded(pick.header, "Link") && is_link) value = link_target(*value, "next");
    return value ? pick.refine(*value) : std::nullopt;
}

std::optional<int64_t> read_total(std::string_view text) {
    const char decimal = text.find(',') != std::string_view::npos || text.ends_with(".0") ? '.' : ',';
    const std::optional<Value> number = read_number(trimmed(text), Type::Integer, decimal);
    return number && number->integer() >= 0 ? std::optional(number->integer()) : std::nullopt;
}

Pick read_pick_keys(const Setting& table, const Format& format) {
    Pick pick;
    if (const Setting* select = table.find("select")) read_select(*select, format, pick);
    pick.attribute = table.text_or("attribute");
    if (const Setting* pattern = table.find("pattern"))
        pick.pattern = pattern->placing([text = pattern->text()] { return Regex(text); });
    return pick;
}

Pick read_pick(const Setting& setting, const Format& format) {
    if (setting.is_table()) {
        setting.allow({"select", "attribute", "pattern"});
        if (setting.find("pattern") == nullptr) setting.at("select");
        return read_pick_keys(setting, format);
    }
    Pick pick;
    read_select(setting, format, pick);
    return pick;
}

}  // namespace formsql
