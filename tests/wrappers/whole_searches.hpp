// WholeSearches is the fixture of the tests of when a search is taken to be whole.

#pragma once

#include "tests/support/paged_source.hpp"

namespace formsql {

inline const std::string kAllOfT = "SELECT n FROM t";
inline const std::string kPagesOfTen = "page = {field = 'p', size = 10}\n";

/// A site with the numbers from 1 to `count`, which takes a page number `p` or an offset `o`.
struct SiteModel {
    enum class PastTheEnd : uint8_t { Empty, Status400, Status404, Status416, LastPage, NoBody, NoList };

    int64_t count;
    int64_t limit = 10;
    PastTheEnd past_the_end = PastTheEnd::Empty;
};

class WholeSearches : public PagedSource {
protected:
    void serve(SiteModel model) {
        site.answer_with([model](const ServerRequest& request) { return answer(model, request); });
    }

    /// Answers each request with the page that its field `p` numbers from 1.
    void serve_pages(const std::vector<ServerResponse>& pages) {
        site.answer_with([pages](const ServerRequest& request) {
            const auto index = static_cast<size_t>(number(request, "p", 1) - 1);
            return index < pages.size() ? pages[index] : numbers(1, 0);
        });
    }

    /// Expects the numbers from 1 to `count`, and returns the requests that they took.
    int64_t expect_numbers(int64_t count, const std::string& statement = kAllOfT) {
        Rows wanted;
        for (int64_t n = 1; n <= count; ++n) wanted.push_back({n});
        EXPECT_EQ(sorted(rows(statement)), wanted);
        return stats.requests;
    }

    void expect_refusal(const std::vector<std::string>& words) {
        const int64_t views = cache().totals().views;
        refused(kAllOfT, ErrorKind::Source, words);
        EXPECT_EQ(cache().totals().views, views);
    }

private:
    static ServerResponse answer(const SiteModel& model, const ServerRequest& request) {
        const int64_t count = number(request, "count", model.count);
        int64_t start = number(request, "o", (number(request, "p", 1) - 1) * model.limit);
        if (start >= count && start > 0) {
            switch (model.past_the_end) {
                case SiteModel::PastTheEnd::Empty: break;
                case SiteModel::PastTheEnd::Status400: return {"", 400};
                case SiteModel::PastTheEnd::Status404: return {"", 404};
                case SiteModel::PastTheEnd::Status416: return {"", 416};
                case SiteModel::PastTheEnd::NoBody: return {""};
                case SiteModel::PastTheEnd::NoList: return {R"({"r": null})"};
                case SiteModel::PastTheEnd::LastPage: start = (count - 1) / model.limit * model.limit;
            }
        }
        return numbers(start + 1, std::min(start + model.limit, count),
                       fmt::format(R"(, "all": {}, "sheets": {}, "on": {})", count,
                                   (count + model.limit - 1) / model.limit, start + model.limit < count));
    }
};

}  // namespace formsql
