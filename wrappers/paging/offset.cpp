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
          size_(table.at("size").integer(1, 100'000'000)) {}

    PageAddress first() const override { return page_at(0, {}, {}); }

    PageAddress page_at(int64_t index, const std::string& /*next_page*/,
                        const std::string& /*url*/) const override {
        return {{{.name = field_, .value = std::to_string(first_ + index * size_), .bare = true}}};
    }

    std::optional<int64_t> page_size() const override { return size_; }

private:
    std::string field_;
    int64_t first_;
    int64_t size_;
};

}  // namespace

std::shared_ptr<const Paging> read_offset_paging(const Setting& setting, const Format& /*format*/) {
    setting.allow({"field", "first", "size"});
    return std::make_shared<OffsetPaging>(setting);
}

}  // namespace formsql
