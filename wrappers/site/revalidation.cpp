#include "wrappers/site/revalidation.hpp"

#include <algorithm>

#include "cache/store/codec.hpp"

namespace formsql {
namespace {

// What is stored of each page, in this order.
enum StoredField : size_t { kRows, kTotal, kOnward, kHeader, kValidator, kFieldsPerPage };

}  // namespace

void RevalidationWriter::add(const Page& page) {
    const auto [header, validator] =
        page.validators.empty() ? Headers::value_type() : page.validators.front();
    values_.insert(values_.end(), {int64_t{std::ssize(page.rows)}, page.total ? Value(*page.total) : Value(),
                                   page.next_page.value_or(""), header, validator});
    useful_ = useful_ || !header.empty();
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
    return encode_row(values);
}

std::vector<Page> pages_of(const View& view) {
    if (view.annotation.empty()) return {};
    const Row values = decode_row(view.annotation);
    const std::vector<Row>& rows = view.rows->rows();
    std::vector<Page> pages;
    auto next = rows.begin();
    for (size_t at = 0; at + kFieldsPerPage <= values.size(); at += kFieldsPerPage) {
        const Value& count = values[at + kRows];
        if (!count.is_integer() || count.integer() < 0 || count.integer() > rows.end() - next) return {};
        Page& page = pages.emplace_back();
        page.rows.assign(next, next + count.integer());
        next += count.integer();
        if (values[at + kTotal].is_integer()) page.total = values[at + kTotal].integer();
        if (values[at + kOnward] != "") page.next_page = values[at + kOnward].to_text();
        if (values[at + kHeader] != "")
            page.validators = {{values[at + kHeader].to_text(), values[at + kValidator].to_text()}};
    }
    return pages;
}

}  // namespace formsql
