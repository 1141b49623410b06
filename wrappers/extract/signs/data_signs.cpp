#include "wrappers/extract/signs/data_signs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/json_escape.hpp"
#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

using SignKind = Sign::Kind;

/// A name in lower case with only its letters, so that `has_more`, `hasMore` and `Has-More` are the same.
std::string letters_of(std::string_view name) {
    std::string letters = folded(name);
    std::erase_if(letters, [](char c) { return !is_letter(c); });
    return letters;
}

/// Whether a flag says that more pages follow; nothing if the member is no such flag.
std::optional<bool> says_more(const EnvelopeMember& member) {
    static const Regex more(
        "has(?:more|next)[a-z]*|more(?:results|items|pages|records|data)?(?:available|incollection)?|"
        "(?:is)?truncated|exceededtransferlimit|incompleteresults");
    static const Regex last("(?:is)?last(?:page)?|done");
    const std::string name = letters_of(member.name);
    const std::string value = folded(member.text);
    if (more.matches_whole(name) && has_word("true false yes no 1 0", value)) return !means_no(value);
    if (last.matches_whole(name) && has_word("true false", value)) return value == "false";
    return std::nullopt;
}

bool names_the_next_page(const std::string& name) {
    static const Regex next(
        "(?:odata)?next(?:page|records?|results)?(?:url|uri|link|href|cursor|token|offset|marker|key|number|"
        "start|position)?|(?:next)?continuation(?:token)?|continue|resumptiontoken|lastevaluatedkey");
    return next.matches_whole(name);
}

std::optional<SignKind> kind_of_count(const std::string& name) {
    static const Regex rows(
        "total(?:count|results|items|hits|elements|entries|records)|numfound|odatacount|wptotal");
    static const Regex pages("(?:wp)?totalpages|pagecount|numpages|nbpages|lastpage");
    if (rows.matches_whole(name)) return SignKind::RowCount;
    if (pages.matches_whole(name)) return SignKind::PageCount;
    return name == "total" ? std::optional(SignKind::MaybeRowCount) : std::nullopt;
}

Sign make_sign(SignKind kind, const EnvelopeMember& member, std::string_view key) {
    return {kind, fmt::format("{} is {}", member.select, abridged(member.text)),
            fmt::format("{} = {}", key, json_string(member.select)), parse_integer(member.text).value_or(0)};
}

Sign onward_sign(const EnvelopeMember& member) {
    Sign sign = make_sign(SignKind::Link, member, "next");
    const bool is_url = member.text.starts_with("http") || member.text.find_first_of("/?") == 0;
    if (!is_url)
        sign.line = fmt::format(R"(cursor = {{ field = "...", select = {} }})", json_string(member.select));
    return sign;
}

}  // namespace

bool means_no(std::string_view text) {
    const std::string word = folded(trimmed(text));
    return word.empty() || has_word("0 -1 false no none null [] {}", word);
}

std::vector<Sign> signs_in(const Headers& headers) {
    std::vector<EnvelopeMember> members;
    for (const auto& [name, value] : headers) {
        const std::string_view rest =
            folded(name).starts_with("x-") ? std::string_view(name).substr(2) : name;
        members.push_back({"header:" + name, std::string(rest), value});
    }
    std::vector<Sign> signs = signs_in(members, false);
    if (link_target(find_header(headers, "Link").value_or(""), "next"))
        signs.insert(signs.begin(),
                     {SignKind::Link, "its Link header names a next page", R"(next = "header:Link")"});
    return signs;
}

std::vector<Sign> signs_in(const std::vector<EnvelopeMember>& envelope, bool is_unpaged) {
    std::vector<Sign> signs;
    std::vector<Sign> bare_cursors;
    bool says_last = false;
    bool names_next = false;
    for (const EnvelopeMember& member : envelope) {
        const std::string name = letters_of(member.name);
        const std::optional<SignKind> count = parse_integer(member.text) ? kind_of_count(name) : std::nullopt;
        if (const std::optional<bool> more = says_more(member)) {
            says_last = says_last || (!*more && name != "incompleteresults");
            if (*more) signs.push_back(make_sign(SignKind::Flag, member, "more"));
        } else if (count) {
            signs.push_back(make_sign(*count, member, count == SignKind::PageCount ? "pages" : "total"));
        } else if (names_the_next_page(name)) {
            names_next = true;
            if (!means_no(member.text)) signs.push_back(onward_sign(member));
        } else if (is_unpaged && has_word("cursor endcursor", name) && !means_no(member.text)) {
            bare_cursors.push_back(onward_sign(member));
        }
    }
    if (!names_next) signs.insert(signs.end(), bare_cursors.begin(), bare_cursors.end());
    if (says_last) std::erase_if(signs, [](const Sign& sign) { return sign.kind == SignKind::Link; });
    return signs;
}

std::optional<std::string> failure_in(const std::vector<EnvelopeMember>& envelope, bool has_rows) {
    static const Regex all_is_well("(?i)200|ok|success|no errors?\\.?");
    std::optional<std::string> failure;
    std::string message;
    for (const auto& [select, given_name, text, is_beside_rows] : envelope) {
        const std::string name = letters_of(given_name);
        if (!is_beside_rows) continue;
        if (has_word("message msg detail reason", name)) message = text;
        // Beside rows, a number of errors is more likely a statistic.
        const bool is_error = has_word("error errors errormessage errormsg errorcode exception", name) &&
                              !means_no(text) && !all_is_well.matches_whole(text) &&
                              !(has_rows && name == "errors" && parse_integer(text));
        const bool is_bad_status = (has_word("ok success", name) && text == "false") ||
                                   (name == "status" && has_word("error fail failed failure", folded(text)));
        if (is_error || (is_bad_status && !has_rows))
            failure = (failure ? *failure + "; " : "") + fmt::format("{}: {}", given_name, text);
    }
    if (failure && !message.empty()) *failure += "; " + message;
    return failure;
}

}  // namespace formsql
