// Paging by page number.
// Example: page = { field = "p", first = 1, size = 50 }

#include "wrappers/description/paging.hpp"

namespace formsql {
namespace {

class NumberedPaging final : public Paging {
public:
    explicit NumberedPaging(const Setting& table)
        : field_(table.at("field").text()),
          first_(table.find("first") != nullptr ? table.at("first").integer(0, 1'000'000) : 1),
          size_(PageSize::read(table)) {}

    std::string_view key() const override { return "page"; }

    PageAddress first() const override { return page_at({}, {}, {}); }

    PageAddress page_at(PagePosition position, const std::string& /*next_page*/,
                        const std::string& /*url*/) const override {
        return {{{.name = field_, .value = std::to_string(first_ + position.pages), .bare = true}}};
    }

    std::optional<PageSize> page_size() const override { return size_; }

private:
    std::string field_;
    int64_t first_;
    PageSize size_;
};

}  // namespace

std::shared_ptr<const Paging> read_numbered_paging(const Setting& setting, const Format& /*format*/) {
    setting.allow({"field", "first", "size", "exact"});
    return std::make_shared<NumberedPaging>(setting);
}

}  // namespace formsql
