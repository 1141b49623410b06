#include "wrappers/sparql/endpoint_search.hpp"

#include "web/sparql/row_limit.hpp"
#include "wrappers/sparql/source_query.hpp"

namespace formsql {
namespace {

using End = SearchResult::End;

// Parts are sized to fill this share of the endpoint's row limit on average, so that few exceed it.
constexpr double kFullness = 0.8;

class EndpointSearch : public std::enable_shared_from_this<EndpointSearch> {
public:
    EndpointSearch(SiteSession& site, RequestGroupPtr group, Search search,
                   std::function<void(SearchResult)> done)
        : site_(site),
          description_(site.description()),
          group_(std::move(group)),
          search_(std::move(search)),
          done_(std::move(done)) {}

    void start() {
        send_query(select_query(description_, search_.terms),
                   [this](Page page) { receive_first(std::move(page)); });
    }

private:
    void send_query(std::string query, std::function<void(Page)> on_page) {
        ++result_.pages;
        site_.fetch_page(group_, {{{"query", std::move(query)}}, {}},
                         [self = shared_from_this(), on_page = std::move(on_page)](Page page) {
                             self->result_.freshness.limit_to(page.freshness);
                             on_page(std::move(page));
                         });
    }

    void receive_first(Page page) {
        limit_ = std::ssize(page.rows);
        result_.rows = std::move(page.rows);
        if (!page.truncated && limit_ != description_.results.cap && !sparql::looks_like_a_limit(limit_))
            return end(End::Complete);
        result_.page_size = limit_;
        result_.pages_known = false;
        if (search_.max_pages == 1 || (search_.enough && search_.enough(result_.rows)))
            return end(End::Stopped);
        send_query(count_query(description_, search_.terms),
                   [this](const Page& count) { receive_count(count); });
    }

    void receive_count(const Page& page) {
        if (!page.total || limit_ == 0)
            throw error_at(page.url,
                           "the answer may be cut short, and the endpoint gives no count to tell by");
        total_ = *page.total;
        result_.pages_known = true;
        if (total_ <= limit_) return finish(page.url);
        const auto parts =
            static_cast<int64_t>(static_cast<double>(total_) / (kFullness * static_cast<double>(limit_))) + 1;
        if (parts > search_.max_pages - result_.pages) {
            result_.pages += parts;
            return end(End::Stopped);
        }
        if (parts > kMaxPagesPerSearch)
            throw error_at(page.url, fmt::format("the search has {} rows; narrow it", total_));
        result_.rows.clear();
        split({}, static_cast<uint64_t>(parts));
    }

    void split(HashRange whole, uint64_t parts) {
        group_->budget.expect(static_cast<int64_t>(parts), description_.name());
        const auto bound = [&](uint64_t part) { return whole.low + (whole.high - whole.low) * part / parts; };
        for (uint64_t part = 0; part < parts; ++part) {
            const HashRange range{bound(part), bound(part + 1)};
            ++parts_in_flight_;
            send_query(select_query(description_, search_.terms, range),
                       [this, range](Page page) { receive_part(range, std::move(page)); });
        }
    }

    void receive_part(HashRange range, Page page) {
        --parts_in_flight_;
        if (std::ssize(page.rows) < limit_) {
            std::move(page.rows.begin(), page.rows.end(), std::back_inserter(result_.rows));
        } else if (range.high - range.low > 1) {
            split(range, 2);
        } else {
            throw error_at(
                page.url,
                fmt::format("the endpoint gives at most {} rows, and more than that cannot be told apart",
                            limit_));
        }
        if (parts_in_flight_ == 0) finish(page.url);
    }

    void finish(const std::string& url) {
        if (std::ssize(result_.rows) != total_)
            throw error_at(
                url, fmt::format(
                         "the endpoint counts {} rows, and gave {}; the data may be changing, so try again",
                         total_, result_.rows.size()));
        end(End::Complete);
    }

    void end(End how) {
        result_.end = how;
        const auto done = std::move(done_);
        done_ = nullptr;
        done(std::move(result_));
    }

    SiteSession& site_;
    const Description& description_;
    RequestGroupPtr group_;
    Search search_;
    std::function<void(SearchResult)> done_;
    int64_t limit_ = 0;
    int64_t total_ = 0;
    size_t parts_in_flight_ = 0;
    SearchResult result_;
};

class EndpointProtocol final : public SearchProtocol {
public:
    Fields fields_for(const Description& description, const std::vector<Term>& terms) const override {
        return {{"query", select_query(description, terms)}};
    }

    std::string end_of_search(SiteSession& /*site*/) const override {
        return std::string(evidence_text(Evidence::BelowRowLimit));
    }

    void run(SiteSession& site, const RequestGroupPtr& group, Search search,
             std::function<void(SearchResult)> done) const override {
        std::make_shared<EndpointSearch>(site, group, std::move(search), std::move(done))->start();
    }
};

}  // namespace

const SearchProtocol& endpoint_protocol() {
    static const EndpointProtocol protocol;
    return protocol;
}

}  // namespace formsql
