#include "cache/store/audit.hpp"

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "cache/store/codec.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxProblems = 20;

}  // namespace

void Audit::report(std::string problem) {
    if (problems_.size() < kMaxProblems &&
        std::find(problems_.begin(), problems_.end(), problem) == problems_.end())
        problems_.push_back(std::move(problem));
}

void Audit::see_view(ViewId id, SourceId source, std::string_view region, int64_t row_count, int64_t bytes,
                     std::string_view members) {
    ++counted_.views;
    counted_.bytes += bytes;
    try {
        decode_region(region);
        const std::vector<int64_t> ids = decode_ids(members);
        if (std::ssize(ids) != row_count)
            report(fmt::format("view {} should have {} rows, and has {}", id, row_count, ids.size()));
        for (const int64_t tuple : std::set(ids.begin(), ids.end()))
            references_[tuple] = {source, references_[tuple].views + 1};
    } catch (const Error&) {
        report(fmt::format("view {} cannot be read", id));
    }
}

void Audit::report_changed(int64_t tuple) {
    report(fmt::format("tuple {} has changed since it was stored", tuple));
}

SourceId Audit::see_tuple(int64_t id, int64_t references, uint64_t hash, std::string_view data) {
    ++counted_.tuples;
    counted_.bytes += kBytesPerTuple + std::ssize(data);
    const auto counted = references_.extract(id);
    const Holders holders = counted ? counted.mapped() : Holders();
    const int64_t views = holders.views;
    if (views != references || views == 0)
        report(
            fmt::format("tuple {} has a reference count of {}, and is in {} views", id, references, views));
    try {
        const Row row = decode_row(data);
        if (views > 0)
            hashes_.try_emplace(holders.source, holders.source).first->second.see_tuple(id, hash, data, row);
    } catch (const Error&) {
        report(fmt::format("tuple {} cannot be read", id));
    }
    return holders.source;
}

std::vector<std::string> Audit::finish(const StoreTotals& recorded) && {
    for (const auto& [source, hashes] : hashes_) {
        for (const int64_t tuple : hashes.mismatches()) report_changed(tuple);
    }
    for (const auto& [tuple, holders] : references_)
        report(fmt::format("tuple {} is missing, and is in {} views", tuple, holders.views));
    if (recorded.views != counted_.views || recorded.tuples != counted_.tuples ||
        recorded.bytes != counted_.bytes) {
        report(fmt::format("the totals say {} views, {} tuples and {} bytes, and there are {}, {} and {}",
                           recorded.views, recorded.tuples, recorded.bytes, counted_.views, counted_.tuples,
                           counted_.bytes));
    }
    return std::move(problems_);
}

}  // namespace formsql
