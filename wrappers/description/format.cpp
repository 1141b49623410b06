#include "wrappers/description/format.hpp"

#include "base/text/strings.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {

namespace {

constexpr std::string_view kHeaderPrefix = "header:";

void read_select(const Setting& select, const Format& format, Locator& locator, bool is_cell = false) {
    locator.select = select.text();
    const std::string_view name = trimmed(
        std::string_view(locator.select).substr(std::min(kHeaderPrefix.size(), locator.select.size())));
    // "header:first-child" and "header:not(.a) p" are CSS.
    const bool is_css = name.find_first_of("( .") != std::string_view::npos || name.ends_with("-child") ||
                        name.ends_with("-of-type");
    if (locator.select.starts_with(kHeaderPrefix) && !is_css) {
        locator.header = name;
    } else {
        locator.path = select.with_position(
            [&] { return is_cell ? format.compile_cell(locator.select) : format.compile(locator.select); });
    }
}

}  // namespace

std::vector<std::string> Document::contents(const Locator& locator) const {
    const std::optional<std::string> text = first({locator.select, locator.path, locator.attribute});
    return text ? std::vector{*text} : std::vector<std::string>();
}

std::optional<std::string> find_in_response(const Locator& locator, bool is_link, const Headers& headers,
                                            const Document& document) {
    if (locator.header.empty()) return is_link ? document.link(locator) : document.first(locator);
    std::optional<std::string> value = find_header(headers, locator.header);
    if (value && equal_folded(locator.header, "Link") && is_link) value = link_target(*value, "next");
    return value ? locator.refine(*value) : std::nullopt;
}

std::optional<int64_t> read_total(std::string_view text) {
    const char decimal = text.find(',') != std::string_view::npos || text.ends_with(".0") ? '.' : ',';
    const std::optional<Value> number = read_number(trimmed(text), Type::Integer, decimal);
    return number && number->integer() >= 0 ? std::optional(number->integer()) : std::nullopt;
}

Locator read_locator_keys(const Setting& table, const Format& format, bool is_cell) {
    Locator locator;
    if (const Setting* select = table.find("select")) read_select(*select, format, locator, is_cell);
    locator.attribute = table.text_or("attribute");
    if (const Setting* pattern = table.find("pattern"))
        locator.pattern = pattern->with_position([text = pattern->text()] { return Regex(text); });
    return locator;
}

Locator read_locator(const Setting& setting, const Format& format) {
    if (setting.is_table()) {
        setting.allow({"select", "attribute", "pattern"});
        if (setting.find("pattern") == nullptr) setting.at("select");
        return read_locator_keys(setting, format);
    }
    Locator locator;
    read_select(setting, format, locator);
    return locator;
}

}  // namespace formsql
