#pragma once

#include <gumbo.h>

#include <memory>
#include <string_view>

namespace formsql {

/// Gumbo's tree for a page, in memory that is bounded by the page's size and freed all at once.
class GumboTree {
public:
    /// `html` is UTF-8, and must outlive this. Throws a source Error past the bound.
    explicit GumboTree(std::string_view html);
    ~GumboTree();

    const GumboNode& document() const { return *output_->document; }

private:
    class Arena;

    std::unique_ptr<Arena> arena_;
    const GumboOutput* output_ = nullptr;
};

}  // namespace formsql
