// GumboTree, the tree that the Gumbo HTML parser builds for a page. Its memory is bounded in proportion to
// the page's size, and is freed all at once.
#pragma once

#include <gumbo.h>

#include <memory>
#include <string_view>

namespace formsql {

class GumboTree {
public:
    /// `html` is UTF-8, and must outlive the tree. Throws a source Error if the tree exceeds the memory
    /// bound.
    explicit GumboTree(std::string_view html);
    ~GumboTree();

    const GumboNode& document() const { return *output_->document; }

private:
    class Arena;

    std::unique_ptr<Arena> arena_;
    const GumboOutput* output_ = nullptr;
};

}  // namespace formsql
