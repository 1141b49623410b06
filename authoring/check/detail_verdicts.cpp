#include "authoring/check/detail_verdicts.hpp"

#include "base/text/strings.hpp"
#include "wrappers/search/search.hpp"

namespace formsql {
namespace {

constexpr size_t kDetailPagesTried = 3;

std::vector<Row> some_detail_pages(Wrapper& pages, const DetailSpec& detail, const std::vector<Row>& rows,
                                   RequestBudget& budget) {
    std::set<std::string> names;
    for (const Row& row : rows) {
        const std::string name =
            row[detail.link].is_null() ? "" : detail.address.page_name(row[detail.link].to_text());
        if (!name.empty() && names.size() < kDetailPagesTried) names.insert(name);
    }
    std::vector<Row> found;
    pages.services.event_loop.run(budget, [&] {
        for (const std::string& name : names) {
            run_search(pages.site,
                       std::make_shared<RequestGroup>(RequestGroup{budget, pages.schema().name()}),
                       {.terms = {{detail.name_column(), Operator::Equal, name}}},
                       [&](SearchResult result) { found.push_back(std::move(result.rows.front())); });
        }
    });
    return found;
}

}  // namespace

std::vector<Verdict> check_detail_pages(Wrapper& wrapper, size_t index, const std::vector<Row>& rows,
                                        RequestBudget& budget) {
    const DetailSpec& detail = wrapper.description.details[index];
    const std::string claim = fmt::format("the pages behind {} are read", wrapper.schema()[detail.link].name);
    std::vector<Row> pages;
    try {
        pages = some_detail_pages(*wrapper.detail_pages[index], detail, rows, budget);
    } catch (const Error& error) {
        if (error.kind() != ErrorKind::Source) throw;
        return {{Verdict::Kind::Fails, claim, wrapper.description.secrets.hide(error.what())}};
    }
    if (pages.empty()) return {{Verdict::Kind::Untried, claim, "no row has a link"}};
    std::vector<Verdict> verdicts{{Verdict::Kind::Holds, claim, counted(pages.size(), "page")}};
    for (size_t i = 0; i < detail.columns.size(); ++i) {
        if (std::any_of(pages.begin(), pages.end(), [&](const Row& page) { return !page[i].is_null(); }))
            continue;
        verdicts.push_back({Verdict::Kind::Untried,
                            wrapper.schema()[detail.columns[i]].name + " is found on the page",
                            "it is NULL on the pages tried"});
    }
    return verdicts;
}

}  // namespace formsql
