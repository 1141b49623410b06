// DetailReader, through which one statement reads the pages behind one link column of a source.
//
// A page is cached as a view of its own, with a hash of each row that linked to it when it was fetched. It
// serves only those versions of the rows, so a page is fetched again when its row changes.
#pragma once

#include <unordered_map>

#include "wrappers/reader/source_reader.hpp"

namespace formsql {

class DetailReader {
public:
    /// `index` is the position of the link among the `details` of the source that `list` reads.
    DetailReader(SourceReader& list, size_t index);

    const DetailSpec& spec() const { return spec_; }

    /// The value of a detail column for a row of the source. Returns null if the page must be fetched first.
    /// The value lasts as long as this reader. The failure to fetch a page is thrown only from here, since
    /// the statement may end before it needs that page.
    const Value* value(const Row& row, size_t column);

    /// Adds the page of `row`, for which value() has given null, to those to fetch.
    void want(const Row& row);
    size_t wanted_count() const { return wanted_.size(); }
    size_t cached_count() const;

    /// The searches for the wanted pages. `plans` are those by which the statement has read the source.
    FetchBatch plan_fetch(const std::vector<const Plan*>& plans);
    /// Takes in the pages, once that batch has been fetched. After a failure, some may not have been sent.
    void finish_fetch();

private:
    using Versions = std::vector<uint64_t>;

    struct DetailPage {
        Plan plan;
        const Row* cached = nullptr;
        Versions versions = {};  // Those of `cached`, in order.
        Versions wanted_for = {};
        bool is_used = false;
        std::optional<Row> fetched = {};
        std::optional<Error> failure = {};
    };

    DetailPage* page_of(const Row& row);
    uint64_t version_of(const Row& row) const;
    void add_other_rows(const View& view);
    PlannedSearch search_for(DetailPage& page) const;

    SourceReader& list_;
    const DetailSpec& spec_;
    SourceReader pages_;
    std::unordered_map<std::string, DetailPage> by_name_;
    std::unordered_map<Value, DetailPage*, ValueHash> by_link_;  // Null stands for no page.
    std::vector<DetailPage*> wanted_;
};

}  // namespace formsql
