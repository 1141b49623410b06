#include "web/sparql/portable.hpp"

#include <fmt/core.h>

#include "base/text/regex.hpp"
#include "web/sparql/term.hpp"

namespace formsql::sparql {
namespace {

/// The grammar of RFC 3987, without hosts in square brackets and the characters beyond the third plane.
Regex iri_syntax() {
    const std::string plain =
        R"((?:[-\w.~!$&'()*+,;=\x{A0}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFEF}\x{10000}-\x{1FFFD})"
        R"(\x{20000}-\x{2FFFD}]|%[[:xdigit:]]{2}))";
    const std::string authority = fmt::format(R"((?:(?:{0}|:)*@)?{0}*(?::\d*)?)", plain);
    const std::string path =
        fmt::format("//{1}(?:/(?:{0}|[:@/])*)?|/?(?:(?:{0}|[:@])(?:{0}|[:@/])*)?", plain, authority);
    return Regex(fmt::format(R"([a-zA-Z][-a-zA-Z\d+.]*:(?:{1})(?:\?(?:{0}|[:@/?])*)?(?:#(?:{0}|[:@/?])*)?)",
                             plain, path));
}

}  // namespace

bool is_portable_iri(std::string_view text) {
    static const Regex syntax = iri_syntax();
    static const Regex dot_segment(R"(^[^?#]*[:/]\.\.?(?:[/?#]|$))");
    return syntax.matches_whole(text) && !dot_segment.find(text);
}

bool is_portable_name(std::string_view text) {
    static const Regex characters(
        R"([\x00-\x7F\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{2070}-\x{218F})"
        R"(\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}]*)");
    return is_ascii(text) || characters.matches_whole(text);
}

bool is_portable_language(std::string_view tag) {
    static const Regex syntax(R"([a-zA-Z]{2,3}(?:-[a-zA-Z]{4})?(?:-[a-zA-Z]{2}|-\d{3})?)");
    return syntax.matches_whole(tag);
}

}  // namespace formsql::sparql
