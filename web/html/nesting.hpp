// A check that runs before the HTML parser, whose time is quadratic in a page's nesting depth and in the
// number of a tag's attributes.
#pragma once

#include <string_view>

namespace formsql {

constexpr size_t kMaxHtmlDepth = 4096;
constexpr size_t kMaxUnclosedFormatting = 1024;
constexpr size_t kMaxAttributes = 1024;

/// Throws a source Error for a page that would take the parser far longer than its size suggests.
/// It follows the standard's stack of open elements roughly, in linear time.
void check_nesting(std::string_view html);

}  // namespace formsql
