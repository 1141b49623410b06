// Paging by cursor: each page gives a token, which is sent with the same search to get the next page.
// Example: cursor = { field = "after", select = "/cursor" }

#include "wrappers/description/paging.hpp"

namespace formsql {
namespace {

class CursorPaging final : public Paging {
public:
    CursorPaging(std::string field, Locator token) : field_(std::move(field)), token_(std::move(token)) {}

    std::string_view key() const override { return "cursor"; }

    PageAddress page_at(PagePosition /*position*/, const std::string& next_page,
                        const std::string& /*url*/) const override {
        return {{{field_, next_page}}};
    }

    const Locator* next_locator() const override { return &token_; }

private:
    std::string field_;
    Locator token_;
};

}  // namespace

std::shared_ptr<const Paging> read_cursor_paging(const Setting& setting, const Format& format) {
    setting.allow({"field", "select", "attribute", "pattern"});
    const Setting& select = setting.at("select");
    Locator token = select.is_table() ? read_locator(select, format) : read_locator_keys(setting, format);
    return std::make_shared<CursorPaging>(setting.at("field").text(), std::move(token));
}

}  // namespace formsql
