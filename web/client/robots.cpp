#include "web/client/robots.hpp"

#include <optional>

#include "base/text/strings.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxBytes = 512'000;

/// Decodes the escapes of a rule, except those of the two characters that are special in it.
std::string pattern_from(std::string_view rule) {
    std::string kept(rule);
    for (const char* escape : {"%2A", "%2a"}) kept = replace_all(kept, escape, "%252A");
    return percent_decoded(replace_all(kept, "%24", "%2524"));
}

bool matches(std::string_view pattern, std::string_view path) {
    const bool anchored = pattern.ends_with('$');
    if (anchored) pattern.remove_suffix(1);
    std::vector<std::string> pieces;
    for (const std::string_view piece : split(pattern, '*'))
        pieces.push_back(replace_all(replace_all(piece, "%2A", "*"), "%24", "$"));
    if (!path.starts_with(pieces.front())) return false;
    size_t at = pieces.front().size();
    for (size_t i = 1; i < pieces.size(); ++i) {
        at = path.find(pieces[i], at);
        if (at == std::string_view::npos) return false;
        at += pieces[i].size();
    }
    return !anchored || (pieces.size() == 1 ? at == path.size() : path.ends_with(pieces.back()));
}

}  // namespace

Robots::Robots(std::string_view text) {
    std::optional<std::vector<Line>> for_us;
    bool group_is_ours = false;
    bool group_is_for_all = false;
    bool naming_agents = false;
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    const std::string lines = replace_all(text.substr(0, kMaxBytes), "\r", "\n");
    for (std::string_view line : split(lines, '\n')) {
        line = line.substr(0, line.find('#'));
        const size_t colon = line.find(':');
        if (colon == std::string_view::npos) continue;
        const std::string key = folded(trimmed(line.substr(0, colon)));
        const std::string_view value = trimmed(line.substr(colon + 1));
        if (key == "user-agent") {
            group_is_ours =
                (naming_agents && group_is_ours) || equal_folded(value.substr(0, value.find('/')), "formsql");
            group_is_for_all = (naming_agents && group_is_for_all) || value == "*";
            naming_agents = true;
            if (group_is_ours && !for_us) for_us.emplace();
        } else if (key == "allow" || key == "disallow") {
            naming_agents = false;
            if (group_is_ours && !value.empty()) for_us->push_back({pattern_from(value), key == "allow"});
            if (group_is_for_all && !value.empty()) lines_.push_back({pattern_from(value), key == "allow"});
        }
    }
    if (for_us) lines_ = std::move(*for_us);
}

bool Robots::allow(std::string_view path) const {
    const std::string plain = percent_decoded(path);
    std::pair<size_t, bool> longest{0, true};
    for (const Line& line : lines_) {
        if (matches(line.pattern, plain)) longest = std::max(longest, {line.pattern.size(), line.allows});
    }
    return longest.second;
}

}  // namespace formsql
