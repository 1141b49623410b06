// LoopGuard, which stops a search whose links, cursors or buttons lead in a circle.
#pragma once

#include <span>
#include <unordered_map>

#include "wrappers/extract/page.hpp"

namespace formsql {

class LoopGuard {
public:
    /// Notes that a page with these `rows` leads to `next`. Throws a source Error if that makes a loop.
    void follow(const PageAddress& next, bool is_link, std::span<const Row> rows);

private:
    std::unordered_map<uint64_t, int> steps_;  // How often each step has been taken.
};

}  // namespace formsql
