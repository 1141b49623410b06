#include "wrappers/search/revalidation.hpp"

#include <algorithm>

#include "cache/store/codec.hpp"
#include "web/client/http_client.hpp"

namespace formsql {
namespace {

// An annotation begins with this. Change it with any correction to how pages are read or how a search is
// found whole: the rows of a view that has another mark are then fetched anew, and not confirmed by a 304.
constexpr const char* kReadingRules = "rules 2";

// What is stored of each page, in this order. Nested rows put a negative number before these fields, and
// after it the hashes of so many items.
enum StoredField : size_t {
    kRows,
    kTotal,
    kPageCount,
    kMore,
    kSaysLast,
    kOnward,
    kSignature,
    kHeader,
    kValidator,
    kUrlHash,
    kFieldsPerPage
};

template <class Number>
Value stored_number(const std::optional<Number>& number) {
    return number ? Value(static_cast<int64_t>(*number)) : Value();
}

std::optional<int64_t> number_in(const Value& value) {
    return value.is_integer() ? std::optional(value.integer()) : std::nullopt;
}

bool is_in_a_header(const std::optional<Locator>& locator) {
    return locator && !locator->header.empty();
}

/// Signs are not stored, so a page cannot be reused if they may decide whether the search goes on.
bool can_be_reused(const Description& description, const Page& page) {
    const Paging* paging = description.results.paging.get();
    // Nor is what one page hands to the next: the headings of its groups, and the state of its form.
    if (!page.groups.empty() || page.next_request) return false;
    if (!page.validator || page.is_past_the_end || page.missing_rows ||
        (page.matches_empty && !page.rows.empty()))
        return false;
    if (paging == nullptr || !paging->page_size() || page.total || page.signs.empty()) return true;
    const auto leads_on = [](const Sign& sign) {
        return sign.kind == Sign::Kind::Flag || sign.kind == Sign::Kind::Link;
    };
    return page.length() >= paging->page_size()->rows &&
           std::any_of(page.signs.begin(), page.signs.end(), leads_on);
}

/// Reads the items that are stored at `at`, if there are any, and moves past them.
std::vector<Item> take_items(const Row& values, size_t& at) {
    const int64_t count = number_in(values[at]).value_or(0);
    const auto room = static_cast<int64_t>(values.size() - at - kFieldsPerPage);
    if (count >= 0 || count <= -room) return {};
    std::vector<Item> items(static_cast<size_t>(-count));
    for (Item& item : items) item.hash = static_cast<uint64_t>(number_in(values[++at]).value_or(0));
    ++at;
    return items;
}

}  // namespace

void RevalidationWriter::add(const Description& description, const Page& page) {
    const Validator validator = can_be_reused(description, page) ? *page.validator : Validator{};
    if (!page.items.empty()) values_.emplace_back(-int64_t{std::ssize(page.items)});
    for (const Item& item : page.items) values_.emplace_back(static_cast<int64_t>(item.hash));
    values_.insert(values_.end(),
                   {int64_t{std::ssize(page.rows)}, stored_number(page.total), stored_number(page.page_count),
                    stored_number(page.more), int64_t{page.says_last ? 1 : 0},
                    page.next_request ? "" : page.next_page.value_or(""), page.signature, validator.header,
                    validator.value, static_cast<int64_t>(validator.url_hash)});
    useful_ = useful_ || !validator.header.empty();
}

std::string RevalidationWriter::finish(const Description& description) const {
    const ResultsSpec& results = description.results;
    const auto is_secret = [&](const Value& value) {
        return value.is_text() && !description.secrets.may_store(value.text());
    };
    // A validator covers only the body. What comes in a header may have changed even so.
    if (!useful_ || has_given_up_ || is_in_a_header(results.total) || is_in_a_header(results.pages) ||
        is_in_a_header(results.more) || std::any_of(values_.begin(), values_.end(), is_secret))
        return {};
    Row values = values_;
    const Locator* next_page = results.paging ? results.paging->next_locator() : nullptr;
    if (next_page != nullptr && !next_page->header.empty())
        values[values.size() - kFieldsPerPage + kHeader] = "";
    values.insert(values.begin(), std::string(kReadingRules));
    return encode_row(values);
}

std::vector<Page> pages_of(const View& view) {
    if (view.annotation.empty()) return {};
    const Row values = decode_row(view.annotation);
    if (values.empty() || values.front() != kReadingRules) return {};
    const std::vector<Row>& rows = view.rows->rows();
    std::vector<Page> pages;
    auto next = rows.begin();
    for (size_t at = 1; at + kFieldsPerPage <= values.size(); at += kFieldsPerPage) {
        std::vector<Item> items = take_items(values, at);
        const Value& count = values[at + kRows];
        if (!count.is_integer() || count.integer() < 0 || count.integer() > rows.end() - next) return {};
        Page& page = pages.emplace_back();
        page.rows.assign(next, next + count.integer());
        page.items = std::move(items);
        next += count.integer();
        page.total = number_in(values[at + kTotal]);
        page.page_count = number_in(values[at + kPageCount]);
        if (values[at + kMore].is_integer()) page.more = values[at + kMore] != 0;
        page.says_last = values[at + kSaysLast] == 1;
        page.signature = values[at + kSignature].to_text();
        if (values[at + kOnward] != "") page.next_page = values[at + kOnward].to_text();
        if (values[at + kHeader] == "" || !values[at + kUrlHash].is_integer()) continue;
        page.validator = {values[at + kHeader].to_text(), values[at + kValidator].to_text(),
                          static_cast<uint64_t>(values[at + kUrlHash].integer())};
    }
    return pages;
}

Page confirmed_page(const std::vector<Page>& earlier, size_t index, const Page& answer) {
    Page page = index < earlier.size() ? earlier[index] : Page();
    if (!page.validator || !page.validator->is_for(answer.url))
        throw error_at(answer.url, "status 304, though we asked for the whole page");
    page.url = answer.url;
    page.freshness = answer.freshness;
    return page;
}

}  // namespace formsql
