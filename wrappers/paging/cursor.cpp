// cursor = { field = "after", select = "/cursor" }: each page gives a token to send with the same search.

#include "wrappers/description/paging.hpp"

namespace formsql {
namespace {

class CursorPaging final : public Paging {
public:
    CursorPaging(std::string field, Pick token) : field_(std::move(field)), token_(std::move(token)) {}

    PageAddress later(int64_t /*index*/, const std::string& onward,
                      const std::string& /*url*/) const override {
        return {{{field_, onward}}};
    }

    const Pick* onward() const override { return &token_; }

private:
    std::string field_;
    Pick token_;
};

}  // namespace

std::shared_ptr<const Paging> read_cursor_paging(const Setting& setting, const Format& format) {
    setting.allow({"field", "select", "attribute", "pattern"});
    const Setting& select = setting.at("select");
    Pick token = select.is_table() ? read_pick(select, format) : read_pick_keys(setting, format);
    return std::make_shared<CursorPaging>(setting.at("field").text(), std::move(token));
}

}  // namespace formsql
