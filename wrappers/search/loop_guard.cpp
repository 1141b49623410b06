#include "wrappers/search/loop_guard.hpp"

#include "base/hash.hpp"

namespace formsql {
namespace {

// A site may move on though its cursor or its form stays the same, and a few of its pages may be alike.
constexpr int kMaxEqualSteps = 20;

}  // namespace

void LoopGuard::follow(const PageAddress& next, bool is_link, std::span<const Row> rows) {
    if (is_link) {
        if (++steps_[stable_hash(next.url)] > 1)
            throw source_error("the next link leads back to an earlier page");
        return;
    }
    // The state of a form may change with every request, so only its rows tell where it stands.
    uint64_t step = stable_hash(form_encoded(next.fields, "UTF-8"));
    for (const Row& row : rows) step = step * 0x9E3779B97F4A7C15U + ValueHash()(row);
    if (!rows.empty() && ++steps_[step] > kMaxEqualSteps)
        throw source_error(
            "the same page has come {} times; the site ignores the paging, or it needs a `total` to stop at",
            kMaxEqualSteps);
}

}  // namespace formsql
