#include "base/text/regex.hpp"

#include <re2/re2.h>

#include <array>

#include "base/error.hpp"

namespace formsql {

Regex::Regex(const std::string& pattern) : compiled_(std::make_shared<const RE2>(pattern, RE2::Quiet)) {
    if (!compiled_->ok()) throw usage_error("bad regular expression: {}", compiled_->error());
}

bool Regex::matches_whole(std::string_view text) const {
    return RE2::FullMatch({text.data(), text.size()}, *compiled_);
}

bool Regex::has_group() const {
    return compiled_->NumberOfCapturingGroups() > 0;
}

std::optional<std::string> Regex::find(std::string_view text) const {
    std::array<re2::StringPiece, 2> groups;
    const int wanted = has_group() ? 2 : 1;
    if (!compiled_->Match({text.data(), text.size()}, 0, text.size(), RE2::UNANCHORED, groups.data(),
                          wanted)) {
        return std::nullopt;
    }
    return groups.at(static_cast<size_t>(wanted - 1)).as_string();
}

std::string quote_regex(std::string_view text) {
    std::string quoted;
    for (const char c : text) {
        if (std::string_view("\\^$.|?*+()[]{}").find(c) != std::string_view::npos) quoted += '\\';
        quoted += c;
    }
    return quoted;
}

}  // namespace formsql
