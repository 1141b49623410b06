// Paging by offset: a page is requested by the number of rows that come before it.
// Example: offset = { field = "start", size = 50 }

#include "wrappers/description/paging.hpp"

namespace formsql {
namespace {

class OffsetPaging final : public Paging {
public:
    explicit OffsetPaging(const Setting& table)
        : field_(table.at("field").text()),
          first_(table.find("first") != nullptr ? table.at("first").integer(0, 1) : 0),
          size_(PageSize::read(table)) {}

    std::string_view key() const override { return "offset"; }

    PageAddress first() const override { return page_at({}, {}, {}); }

    PageAddress page_at(PagePosition position, const std::string& /*next_page*/,
                        const std::string& /*url*/) const override {
        const int64_t before = size_.is_exact ? position.pages * size_.rows : position.rows;
        return {{{.name = field_, .value = std::to_string(first_ + before), .bare = true}}};
    }

    std::optional<PageSize> page_size() const override { return size_; }
    bool counts_rows() const override { return !size_.is_exact; }

private:
    std::string field_;
    int64_t first_;
    PageSize size_;
};

}  // namespace

std::shared_ptr<const Paging> read_offset_paging(const Setting& setting, const Format& /*format*/) {
    setting.allow({"field", "first", "size", "exact"});
    return std::make_shared<OffsetPaging>(setting);
}

}  // namespace formsql
