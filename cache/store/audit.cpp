#include "cache/store/audit.hpp"

#include <set>

#include "base/error.hpp"
#include "cache/store/codec.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxProblems = 20;

}  // namespace

void Audit::report(std::string problem) {
    if (problems_.size() < kMaxProblems) problems_.push_back(std::move(problem));
}

void Audit::see_view(ViewId id, std::string_view region, int64_t row_count, int64_t bytes,
                     std::string_view members) {
    ++counted_.views;
    counted_.bytes += bytes;
    try {
        decode_region(region);
        const std::vector<int64_t> ids = decode_ids(members);
        if (std::ssize(ids) != row_count)
            report(fmt::format("view {} should have {} rows, and has {}", id, row_count, ids.size()));
        for (const int64_t tuple : std::set(ids.begin(), ids.end())) ++references_[tuple];
    } catch (const Error&) {
        report(fmt::format("view {} cannot be read", id));
    }
}

void Audit::see_tuple(int64_t id, int64_t references, std::string_view data) {
    ++counted_.tuples;
    counted_.bytes += kBytesPerTuple + std::ssize(data);
    const auto counted = references_.extract(id);
    const int64_t views = counted ? counted.mapped() : 0;
    if (views != references || views == 0)
        report(
            fmt::format("tuple {} has a reference count of {}, and is in {} views", id, references, views));
    try {
        decode_row(data);
    } catch (const Error&) {
        report(fmt::format("tuple {} cannot be read", id));
    }
}

std::vector<std::string> Audit::finish(const StoreTotals& recorded) && {
    for (const auto& [tuple, views] : references_)
        report(fmt::format("tuple {} is missing, and is in {} views", tuple, views));
    if (recorded.views != counted_.views || recorded.tuples != counted_.tuples ||
        recorded.bytes != counted_.bytes) {
        report(fmt::format("the totals say {} views, {} tuples and {} bytes, and there are {}, {} and {}",
                           recorded.views, recorded.tuples, recorded.bytes, counted_.views, counted_.tuples,
                           counted_.bytes));
    }
    return std::move(problems_);
}

}  // namespace formsql
