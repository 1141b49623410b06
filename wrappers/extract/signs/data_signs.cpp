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

/// Whether the member is a flag that is true on the last page.
bool is_end_flag(const EnvelopeMember& member) {
    static const Regex last("(?:is)?last(?:page)?|done|endof(?:records|stream|results|list)");
    return last.matches_whole(letters_of(member.name)) && has_word("true false", folded(member.text));
}

/// Whether a flag says that more pages follow; nothing if the member is no such flag.
std::optional<bool> says_more(const EnvelopeMember& member) {
    static const Regex more(
        "has(?:more|next)[a-z]*|more(?:results|items|pages|records|data)?(?:available|incollection)?|"
        "istruncated|exceededtransferlimit");
    const std::string name = letters_of(member.name);
    const std::string value = folded(member.text);
    if (more.matches_whole(name) && has_word("true false yes no 1 0", value)) return !means_no(value);
    if (name == "truncated" && value == "true") return true;
    return is_end_flag(member) ? std::optional(value == "false") : std::nullopt;
}

bool names_the_next_page(const std::string& name) {
    static const Regex next(
        "(?:odata|hydra)?next(?:page|records?|results)?(?:url|uri|link|href|cursor|token|offset|marker|key|"
        "number|start|position)?|(?:next|ms)?continuation(?:token)?|continue|resumptiontoken|"
        "lastevaluatedkey|"
        "sforcelocator");
    return next.matches_whole(name);
}

/// Whether the member may be a cursor, though its name does not say that it is for the next page.
bool is_bare_cursor(const std::string& name, const std::string& text) {
    static const Regex number_or_time(R"([-+\d:.TZ ]*)");
    if (has_word("after offset", name)) return !means_no(text) && !number_or_time.matches_whole(text);
    return has_word("cursor endcursor marker", name) && !means_no(text);
}

std::optional<SignKind> kind_of_count(const EnvelopeMember& member) {
    static const Regex rows(
        "(?:hydra)?total(?:count|results|items|hits|elements|entries|records)|num(?:found|bermatched)|"
        "nb?hits|hitcount|recordsfiltered|odatacount|wptotal");
    static const Regex pages("(?:wp)?totalpages|pagecount|numpages|nbpages|lastpage");
    if (!member.is_about_rows || !parse_integer(member.text)) return std::nullopt;
    const std::string name = letters_of(member.name);
    if (rows.matches_whole(name)) return SignKind::RowCount;
    if (pages.matches_whole(name)) return SignKind::PageCount;
    if (has_word("total count found totalrows estimatedtotalhits", name)) return SignKind::MaybeRowCount;
    return std::nullopt;
}

Sign make_sign(SignKind kind, const EnvelopeMember& member, std::string_view key) {
    return {kind, fmt::format("{} is {}", member.select, abridged(member.text)),
            fmt::format("{} = {}", key, json_string(member.select)), parse_integer(member.text).value_or(0)};
}

Sign flag_sign(const EnvelopeMember& member) {
    Sign sign = make_sign(SignKind::Flag, member, "more");
    if (is_end_flag(member))
        sign.line = fmt::format(R"(more = {{ select = {}, pattern = "{}" }})", json_string(member.select),
                                member.text);
    return sign;
}

Sign onward_sign(const EnvelopeMember& member) {
    Sign sign = make_sign(SignKind::Link, member, "next");
    const bool is_url = member.text.starts_with("http") || member.text.find_first_of("/?") == 0;
    if (!is_url)
        sign.line = fmt::format(R"(cursor = {{ field = "...", select = {} }})", json_string(member.select));
    return sign;
}

/// Whether a member says that the search failed as a whole.
bool is_bad_status(const std::string& name, const std::string& text) {
    static const Regex bad(
        "(?i)error|fail|denied|invalid|limit|quota|not.processed|unavailable|time.?out|throttl");
    if (has_word("ok success", name)) return text == "false";
    return has_word("status stat response result", name) && !text.starts_with('{') && bad.find(text);
}

}  // namespace

bool names_paging_details(std::string_view name) {
    static const Regex paging(
        R"((?i)_?(?:.*pag(?:e|er|ing|ination).*|.*meta(?:data)?|.*info|.*header|links|cursors?|nav.*|hydra:view))");
    return paging.matches_whole(name);
}

bool means_no(std::string_view text) {
    const std::string word = folded(trimmed(text));
    return word.empty() || has_word("0 -1 false no none null [] {}", word);
}

std::vector<Sign> signs_in(const Headers& headers) {
    std::vector<EnvelopeMember> members;
    for (const auto& [name, value] : headers) {
        const std::string_view rest =
            folded(name).starts_with("x-") ? std::string_view(name).substr(2) : name;
        members.push_back({"header:" + name, std::string(rest), value, false, true});
    }
    std::vector<Sign> signs = signs_in(members, false);
    const std::string links = find_header(headers, "Link").value_or("");
    if (link_target(links, "next")) {
        signs.insert(signs.begin(),
                     {SignKind::Link, "its Link header names a next page", R"(next = "header:Link")"});
    } else if (link_target(links, "prev") || link_target(links, "first")) {
        signs.push_back({SignKind::End});
    }
    return signs;
}

std::vector<Sign> signs_in(const std::vector<EnvelopeMember>& envelope, bool is_unpaged) {
    std::vector<Sign> signs;
    std::vector<Sign> bare_cursors;
    bool says_last = false;
    bool names_next = false;
    for (const EnvelopeMember& member : envelope) {
        const std::string name = letters_of(member.name);
        if (const std::optional<bool> more = says_more(member)) {
            says_last = says_last || (!*more && member.is_about_rows);
            if (*more) signs.push_back(flag_sign(member));
        } else if (name == "totalrelation" && member.text == "gte") {
            signs.push_back(
                {SignKind::Flag, member.select + " says that the total is a lower bound", "cap = ..."});
        } else if (const std::optional<SignKind> count = kind_of_count(member)) {
            signs.push_back(make_sign(*count, member, count == SignKind::PageCount ? "pages" : "total"));
        } else if (names_the_next_page(name)) {
            names_next = true;
            if (!means_no(member.text)) signs.push_back(onward_sign(member));
            if (means_no(member.text) && member.is_about_rows) signs.push_back({SignKind::End});
        } else if (is_unpaged && is_bare_cursor(name, member.text)) {
            bare_cursors.push_back(onward_sign(member));
        }
    }
    if (!names_next) signs.insert(signs.end(), bare_cursors.begin(), bare_cursors.end());
    if (!says_last) return signs;
    std::erase_if(signs, [](const Sign& sign) { return sign.kind == SignKind::Link; });
    signs.push_back({SignKind::End});
    return signs;
}

std::optional<std::string> failure_in(const std::vector<EnvelopeMember>& envelope, bool has_rows) {
    static const Regex all_is_well("(?i)200|ok|success|no errors?\\.?");
    std::optional<std::string> failure;
    std::string message;
    const auto report = [&](const EnvelopeMember& member) {
        failure = (failure ? *failure + "; " : "") + fmt::format("{}: {}", member.name, member.text);
    };
    for (const EnvelopeMember& member : envelope) {
        const std::string name = letters_of(member.name);
        const std::string& text = member.text;
        if (member.is_about_rows && has_word("incompleteresults partialresults timedout", name) &&
            text == "true")
            report(member);
        if (!member.is_beside_rows) continue;
        if (has_word("message msg detail reason", name)) message = text;
        // Beside rows, a number of errors is more likely a statistic.
        const bool is_error = has_word("error errors errormessage errormsg errorcode exception", name) &&
                              !means_no(text) && !all_is_well.matches_whole(text) &&
                              !(has_rows && name == "errors" && parse_integer(text));
        if (is_error || (!has_rows && is_bad_status(name, text))) report(member);
    }
    if (failure && !message.empty()) *failure += "; " + message;
    return failure;
}

}  // namespace formsql
