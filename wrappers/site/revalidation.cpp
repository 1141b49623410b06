#include "wrappers/site/revalidation.hpp"

#include <algorithm>

#include "cache/store/codec.hpp"

namespace formsql {
namespace {

// An annotation begins with this. Change it with any correction to how pages are read or how a search is
// found whole: the rows of a view that has another mark are then fetched anew, and not confirmed by a 304.
constexpr const char* kReadingRules = "rules 2";

// What is stored of each page, in this order.
enum StoredField : size_t { kRows, kTotal, kOnward, kHeader, kValidator, kUrlHash, kFieldsPerPage };

}  // namespace

void RevalidationWriter::add(const Page& page) {
    const Validator validator = page.validator.value_or(Validator{});
    values_.insert(values_.end(), {int64_t{std::ssize(page.rows)}, page.total ? Value(*page.total) : Value(),
                                   page.next_page.value_or(""), validator.header, validator.value,
                                   static_cast<int64_t>(validator.url_hash)});
    useful_ = useful_ || page.validator;
}

std::string RevalidationWriter::finish(const Description& description) const {
    const ResultsSpec& results = description.results;
    const auto is_secret = [&](const Value& value) {
        return !description.secrets.may_store(value.to_text());
    };
    // A validator covers only the body. A total or a next link that comes in a header may have changed even
    // so.
    if (!useful_ || (results.total && !results.total->header.empty()) ||
        std::any_of(values_.begin(), values_.end(), is_secret))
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
        const Value& count = values[at + kRows];
        if (!count.is_integer() || count.integer() < 0 || count.integer() > rows.end() - next) return {};
        Page& page = pages.emplace_back();
        page.rows.assign(next, next + count.integer());
        next += count.integer();
        if (values[at + kTotal].is_integer()) page.total = values[at + kTotal].integer();
        if (values[at + kOnward] != "") page.next_page = values[at + kOnward].to_text();
        if (values[at + kHeader] == "" || !values[at + kUrlHash].is_integer()) continue;
        page.validator = {values[at + kHeader].to_text(), values[at + kValidator].to_text(),
                          static_cast<uint64_t>(values[at + kUrlHash].integer())};
    }
    return pages;
}

}  // namespace formsql
