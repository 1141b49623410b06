#include "wrappers/reader/detail_reader.hpp"

#include <charconv>

#include "base/hash.hpp"
#include "base/text/strings.hpp"
#include "cache/store/codec.hpp"

namespace formsql {
namespace {

std::vector<uint64_t> versions_in(const Value& stored) {
    std::vector<uint64_t> versions;
    const std::string text = stored.to_text();
    for (const std::string_view word : split(text, ' '))
        std::from_chars(word.data(), word.data() + word.size(), versions.emplace_back(), 16);
    return versions;
}

Value stored_versions(const std::set<uint64_t>& versions) {
    std::vector<std::string> words;
    words.reserve(versions.size());
    for (const uint64_t version : versions) words.push_back(fmt::format("{:x}", version));
    return join(words, " ");
}

}  // namespace

DetailReader::DetailReader(SourceReader& list, size_t index)
    : list_(list),
      spec_(list.wrapper().description.details.at(index)),
      pages_(*list.wrapper().detail_pages.at(index), list.context()) {}

uint64_t DetailReader::version_of(const Row& row) const {
    Row listed;
    for (size_t column = 0; column < row.size(); ++column) {
        if (list_.wrapper().schema()[column].shown) listed.push_back(row[column]);
    }
    return stable_hash(encode_row(listed));
}

DetailReader::DetailPage* DetailReader::page_of(const Row& row) {
    const Value& link = row[spec_.link];
    if (const auto known = by_link_.find(link); known != by_link_.end()) return known->second;
    const std::string name = link.is_null() ? "" : spec_.address.page_name(link.to_text());
    if (trimmed(name).empty()) return by_link_[link] = nullptr;
    const auto [entry, is_new] = by_name_.try_emplace(name);
    DetailPage& page = entry->second;
    if (is_new) {
        page.plan = pages_.plan({{Region::where(spec_.name_column(), ValueSet::of(Type::Text, {name}))}});
        const std::vector<const Row*> rows =
            page.plan.complete() ? pages_.views().read(page.plan) : std::vector<const Row*>();
        if (!rows.empty()) page.cached = rows.front();
        if (!rows.empty()) page.versions = versions_in((*page.cached)[spec_.versions_column()]);
    }
    return by_link_[link] = &page;
}

const Value* DetailReader::value(const Row& row, size_t column) {
    static const Value null;
    DetailPage* page = page_of(row);
    if (page == nullptr) return &null;
    const auto position = static_cast<size_t>(std::find(spec_.columns.begin(), spec_.columns.end(), column) -
                                              spec_.columns.begin());
    if (page->failure) throw Error(*page->failure);
    if (page->fetched) return &(*page->fetched)[position];
    if (!std::binary_search(page->versions.begin(), page->versions.end(), version_of(row))) return nullptr;
    if (!std::exchange(page->is_used, true)) pages_.answer(page->plan);
    return &(*page->cached)[position];
}

void DetailReader::want(const Row& row) {
    DetailPage* page = page_of(row);
    if (page->wanted_for.empty()) wanted_.push_back(page);
    const uint64_t version = version_of(row);
    if (page->wanted_for.empty() || page->wanted_for.back() != version) page->wanted_for.push_back(version);
}

size_t DetailReader::cached_count() const {
    return static_cast<size_t>(std::count_if(by_name_.begin(), by_name_.end(),
                                             [](const auto& entry) { return entry.second.is_used; }));
}

/// Lets a wanted page serve the other rows that link to it, which a later statement may ask about.
void DetailReader::add_other_rows(const View& view) {
    for (const Row& row : view.rows->rows()) {
        const auto known = by_link_.find(row[spec_.link]);
        if (known != by_link_.end() && known->second != nullptr && !known->second->wanted_for.empty())
            want(row);
    }
}

PlannedSearch DetailReader::search_for(DetailPage& page) const {
    const auto add_versions = [&page, column = spec_.versions_column()](std::vector<Row>& rows) {
        Row& row = rows.front();
        std::set<uint64_t> versions(page.wanted_for.begin(), page.wanted_for.end());
        // A page that has not changed still serves the rows that it served.
        if (page.cached != nullptr && std::equal(row.begin(), row.end() - 1, page.cached->begin()))
            versions.insert(page.versions.begin(), page.versions.end());
        row[column] = stored_versions(versions);
    };
    return {.natives = {page.plan.parts.front().native},
            .is_renewal = page.cached != nullptr,
            .amend = add_versions,
            .on_failure = [&page](const Error& error) { page.failure = error; }};
}

FetchBatch DetailReader::plan_fetch(const std::vector<const Plan*>& plans) {
    const std::vector<ViewPtr> held = list_.views().held();
    std::set<ViewPtr> views(held.begin(), held.end());
    for (const Plan* plan : plans) {
        for (const NativeQueryPlan& part : plan->parts)
            views.insert(part.match.views.begin(), part.match.views.end());
    }
    for (const ViewPtr& view : views) {
        if (view->rows) add_other_rows(*view);
    }
    FetchBatch batch{&pages_, {}};
    for (DetailPage* page : wanted_) batch.plan.searches.push_back(search_for(*page));
    return batch;
}

void DetailReader::finish_fetch() {
    for (DetailPage* page : std::exchange(wanted_, {})) {
        Plan plan{page->plan.request, {{0, page->plan.parts.front().native, {}}}};
        const std::vector<const Row*> rows = pages_.answer(plan);
        if (!rows.empty()) {
            page->fetched = *rows.front();
        } else if (pages_.context().options.partial) {
            page->fetched = Row(spec_.columns.size());
        }
        page->wanted_for.clear();
    }
}

}  // namespace formsql
