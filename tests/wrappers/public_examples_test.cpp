// Tests of the descriptions in examples/public. Each runs against a stand-in that answers in the format that
// its service documents.

#include "base/text/files.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

using testing::ElementsAre;
using Rows = std::vector<Row>;

class PublicExamples : public EndToEnd {
protected:
    void stand_in(const std::string& name, const std::string& origin, HttpServer::Handler handler) {
        describe(name, read_text_file(FORMSQL_SOURCE_DIR "/examples/public/" + name + ".toml"));
        edit(name, "url = \"" + origin, "url = \"" + site.url());
        site.answer_with(std::move(handler));
    }
};

TEST_F(PublicExamples, Earthquakes) {
    stand_in("earthquakes", "https://earthquake.usgs.gov", [](const ServerRequest& /*request*/) {
        return ServerResponse{
            "time,latitude,longitude,depth,mag,id,place\n2024-01-31T23:10:09.476Z,1.5,-2.5,10,6.1,x1,\"9 km "
            "N of Here, There\"\n"};
    });
    EXPECT_EQ(rows("SELECT time, magnitude, place FROM earthquakes WHERE time BETWEEN '2024-01-01' AND "
                   "'2024-01-31 23:30:00' "
                   "AND magnitude >= 6"),
              (Rows{{"2024-01-31 23:10:09.476", 6.1, "9 km N of Here, There"}}));
    EXPECT_THAT(sent(), ElementsAre("/fdsnws/event/1/"
                                    "query?format=csv&starttime=2024-01-01T00%3A00%3A00Z&orderby=time-asc&"
                                    "eventtype=earthquake&limit=5000&"
                                    "endtime=2024-01-31T23%3A30%3A01Z&minmagnitude=6&offset=1"));
}

TEST_F(PublicExamples, Indicators) {
    stand_in("indicators", "https://api.worldbank.org", [](const ServerRequest& request) {
        if (request.path() != "/v2/country/BR/indicator/SP.POP.TOTL")
            return ServerResponse{R"([{"page": 0, "total": 0}, null])"};
        return ServerResponse{
            R"([{"page": 1, "total": 1}, [{"indicator": {"id": "SP.POP.TOTL"}, "country": {"id": "BR", "value": "Brazil"}, "date": "2020", "value": 5}]])"};
    });
    EXPECT_EQ(rows("SELECT * FROM indicators WHERE code IN ('BR', 'AQ') AND indicator = 'SP.POP.TOTL'"),
              (Rows{{"BR", "SP.POP.TOTL", "Brazil", 2020, 5}}));
}

TEST_F(PublicExamples, IndicatorsQuoteTheSitesError) {
    stand_in("indicators", "https://api.worldbank.org", [](const ServerRequest& /*request*/) {
        return ServerResponse{R"([{"message": [{"id": "120", "value": "No such value"}]}])"};
    });
    EXPECT_THAT([&] { rows("SELECT * FROM indicators WHERE code = 'BR' AND indicator = 'X'"); },
                testing::ThrowsMessage<Error>(testing::HasSubstr("No such value")));
}

TEST_F(PublicExamples, GithubIsAskedForTheIssuesThatChanged) {
    stand_in("github_issues", "https://api.github.com", [](const ServerRequest& /*request*/) {
        return ServerResponse{
            R"([{"number": 3, "state": "open", "locked": true, "updated_at": "2024-05-01T00:00:00Z", "closed_at": null}])"};
    });
    EXPECT_EQ(rows("SELECT number, closed FROM github_issues WHERE owner = 'o' AND repo = 'r' AND locked AND "
                   "updated >= '2024-05-01'"),
              (Rows{{3, {}}}));
    EXPECT_THAT(sent(), ElementsAre(testing::HasSubstr("since=2024-04-30T23%3A59%3A59Z")));
}

TEST_F(PublicExamples, GithubIssues) {
    stand_in("github_issues", "https://api.github.com", [](const ServerRequest& request) -> ServerResponse {
        if (request.path() == "/second")
            return {R"([{"number": 2, "state": "open", "user": null, "pull_request": {"html_url": "u"}}])"};
        return {
            R"([{"number": 1, "state": "closed", "user": {"login": "a"}, "created_at": "2020-02-03T04:05:06Z"}])",
            200,
            "application/json",
            {{"Link", R"(</second>; rel="next")"}}};
    });
    EXPECT_EQ(rows("SELECT number, author, created, pull_request FROM github_issues WHERE owner = 'o' AND "
                   "repo = 'r'"),
              (Rows{{1, "a", "2020-02-03 04:05:06", {}}, {2, {}, {}, "u"}}));
    EXPECT_THAT(sent(), ElementsAre("/repos/o/r/issues?per_page=100&direction=asc&state=all", "/second"));
}

}  // namespace
}  // namespace formsql
