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
          size_(table.at("size").integer(1, 100'000'000)) {}

    PageAddress first() const override { return page_at(0, {}, {}); }

    PageAddress page_at(int64_t index, const std::string& /*next_page*/,
                        const std::string& /*url*/) const override {
        return {{{.name = field_, .value = std::to_string(first_ + index), .bare = true}}};
    }

    std::optional<int64_t> page_size() const override { return size_; }

private:
    std::string field_;
    int64_t first_;
    int64_t size_;
};

}  // namespace

std::shared_ptr<const Paging> read_numbered_paging(const Setting& setting, const Format& /*format*/) {
    setting.allow({"field", "first", "size"});
    return std::make_shared<NumberedPaging>(setting);
}

}  // namespace formsql
