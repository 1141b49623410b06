#include "wrappers/extract/signs/row_failure.hpp"

#include "web/client/excerpt.hpp"
#include "web/html/selector.hpp"
#include "wrappers/extract/signs/data_signs.hpp"

namespace formsql {
namespace {

/// Whether at least half of the columns are NULL. An error page has a few at most, such as an echo of the id.
bool is_sparse(const Schema& schema, const Row& row) {
    int balance = 0;
    for (size_t i = 0; i < schema.size(); ++i) {
        if (schema[i].is_listed()) balance += row[i].is_null() ? -1 : 1;
    }
    return balance <= 0;
}

bool is_read_by_a_column(const Description& description, const std::string& name) {
    for (size_t i = 0; i < description.columns.size(); ++i) {
        const std::string& select = description.columns[i].locator.select;
        if (select.empty() ? description.schema[i].name == name
                           : has_word(replace_all(replace_all(select, "/", " "), "@", " "), name))
            return true;
    }
    return false;
}

bool has_the_title_of_a_failure(const Element& document) {
    static const Regex failure(
        R"((?i)(?:.* [-|\x{2013}\x{2014}] )?(?:(?:error )?[45]\d\d\W*)?(?:(?:internal )?(?:server )?error|)"
        R"((?:page )?not found|access denied|forbidden|just a moment|attention required|too many requests|)"
        R"(service (?:temporarily )?unavailable|bad gateway|captcha|are you (?:a )?(?:human|robot)))"
        R"([.!?\x{2026}]*(?: [-|\x{2013}\x{2014}] .*)?)");
    const Element* title = document.below("title");
    return title != nullptr && failure.matches_whole(title->text());
}

/// Many pages have a small login form in a corner, so the title must speak of it too.
bool is_a_login_page(const Element& document) {
    static const Regex login(R"((?i)\b(?:log|sign).?(?:in|on)\b|anmeld|connexion|authenticat)");
    static const Selector password("input[type=password]");
    const Element* title = document.below("title");
    return title != nullptr && login.find(title->text()) && password.first(document) != nullptr;
}

}  // namespace

std::optional<std::string> failure_in_row(const Description& description, const Document& document,
                                          const Row* row) {
    const Locator locator = description.results.rows.value_or(Locator{});
    // An element that `row` names is evidence enough, but every page has a body.
    if (const Element* html = document.html();
        html != nullptr && !locator.path && (has_the_title_of_a_failure(*html) || is_a_login_page(*html)))
        return excerpt_of(*html);
    std::vector<EnvelopeMember> members = document.members_of_row(locator);
    if (row == nullptr || is_sparse(description.schema, *row)) return failure_in(members, false);
    std::erase_if(
        members, [&](const EnvelopeMember& member) { return is_read_by_a_column(description, member.name); });
    return failure_in(members, true);
}

}  // namespace formsql
