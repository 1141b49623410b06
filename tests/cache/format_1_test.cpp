// The code must read the caches that the first release wrote. format-1/README.md says what they hold.

#include "base/text/files.hpp"
#include "base/text/percent.hpp"
#include "base/text/strings.hpp"
#include "frontends/server/service.hpp"
#include "tests/support/http_call.hpp"
#include "tests/support/program.hpp"
#include "tests/support/redis_server.hpp"
#include "tests/support/scoped_variable.hpp"
#include "tests/support/sql_file.hpp"

namespace formsql {
namespace {

const std::filesystem::path kFormat1Folder = FORMSQL_SOURCE_DIR "/tests/cache/format-1";

/// The clock stands at the time when the caches were made. Any request for their site goes to `site`, which
/// refuses it.
class Format1 : public Program {
protected:
    Format1() {
        settings.sources = kFormat1Folder / "sources";
        now = std::chrono::seconds(std::stoll(read_text_file(kFormat1Folder / "made-at.txt")));
        site.answer_with([](const ServerRequest& /*request*/) { return ServerResponse{"", 404}; });
    }

    /// The mediator writes to its cache as it ends, so it must end before Redis does.
    void TearDown() override { restart(); }

    void use_copy_of(const std::string& name) {
        std::filesystem::copy_file(kFormat1Folder / name, settings.cache);
        std::filesystem::permissions(settings.cache, std::filesystem::perms::owner_all);
    }

    /// Returns what `formsql cache verify` prints.
    std::string verified() {
        EXPECT_EQ(shell("formsql cache verify --cache " + settings.cache), 0) << err;
        return out;
    }

private:
    ScopedVariable proxy_{"http_proxy", site.url()};
    ScopedVariable no_proxy_{"no_proxy", "127.0.0.1"};
};

class Format1Store : public Format1, public testing::WithParamInterface<std::string> {
protected:
    Format1Store() {
        for (const SqlCase& setup : parse_sql_file(read_text_file(kFormat1Folder / "site.sql")))
            oracle.rows(setup.statement);
        if (GetParam() == "file") {
            use_copy_of("file.db");
        } else {
            restore_redis();
        }
    }

    std::string stored_format() {
        if (redis_) return redis_->call({"HGET", "formsql:{ledger}:state", "format"}).text;
        return std::to_string(Database(settings.cache, "the cache").integer("PRAGMA user_version"));
    }

private:
    void restore_redis() {
        settings.cache = redis_.emplace().url();
        const std::string dump = read_text_file(kFormat1Folder / "redis.txt");
        for (const std::string_view line : split(trimmed(dump), '\n')) {
            std::vector<std::string> command;
            for (const std::string_view word : split(line, ',')) command.push_back(percent_decoded(word));
            redis_->call(command);
        }
    }

    std::optional<RedisServer> redis_;
};

TEST_P(Format1Store, ItsViewsAnswerWithNoRequestAndPassVerification) {
    EXPECT_EQ(verified(), "ok: 8 views over 21 tuples\n");
    for (const SqlCase& hit : parse_sql_file(read_text_file(kFormat1Folder / "hits.sql"))) {
        EXPECT_EQ(ask(hit.statement), 0) << hit.statement;
        EXPECT_EQ(match(), hit.match.value_or(match())) << hit.statement;
    }
    EXPECT_THAT(sent(), testing::IsEmpty());
    EXPECT_EQ(warnings, "");
    restart();
    EXPECT_EQ(verified(), "ok: 8 views over 21 tuples\n");
}

TEST_P(Format1Store, ItBecomesFormat2WithItsFirstWriteAndKeepsItsViews) {
    EXPECT_EQ(verified(), "ok: 8 views over 21 tuples\n");
    EXPECT_EQ(stored_format(), "1");
    cache().set_metadata(0, {{"any", "thing"}});
    restart();
    EXPECT_EQ(stored_format(), "2");
    EXPECT_EQ(verified(), "ok: 8 views over 21 tuples\n");
    for (const SqlCase& hit : parse_sql_file(read_text_file(kFormat1Folder / "hits.sql")))
        EXPECT_EQ(ask(hit.statement), 0) << hit.statement;
}

TEST_P(Format1Store, ItsViewsCoverNoMoreAndLastNoLongerThanTheyDid) {
    for (const std::string condition :
         {"genre = 'history' AND published = '2000-01-01'", "genre = 'atlas' AND price >= 39.5",
          "genre = 'travel' AND title LIKE '%roa%'"})
        refused("SELECT * FROM books WHERE " + condition, ErrorKind::Source, {"404"});
    now += std::chrono::minutes(2);
    sent();
    refused("SELECT * FROM books WHERE genre = 'opera'", ErrorKind::Source, {"404"});
    EXPECT_THAT(sent(), testing::ElementsAre(testing::StartsWith("http://format-1.invalid/books?")));
}

TEST_P(Format1Store, ARuleThatItDroppedStaysDropped) {
    // Under the rule, the view of expensive atlases would answer this, and book 34 would be lost.
    refused("SELECT * FROM books WHERE genre = 'atlas' AND pages < 100", ErrorKind::Source, {"404"});
    EXPECT_EQ(warnings, "") << "The contradiction was found again, so its record was not read.";
}

TEST_P(Format1Store, ItsCostRecordsShapeTheEstimates) {
    const std::string uncached = "SELECT * FROM books WHERE genre IN ('art', 'drama', 'law', 'poetry')";
    EXPECT_THAT(explain(uncached), HasSubstr("expected requests: 7 "));
    settings.cache = "memory";
    restart();
    EXPECT_THAT(explain(uncached), HasSubstr("expected requests: 4 "));
}

INSTANTIATE_TEST_SUITE_P(Stores, Format1Store, testing::Values("file", "redis"),
                         [](const auto& store) { return store.param; });

TEST_F(Format1, TheProxysCacheAnswersWithNoRequestAndPassesVerification) {
    use_copy_of("sparql.db");
    EXPECT_THAT(verified(), testing::StartsWith("ok: 4 views"));
    ServeOptions options;
    options.http.port = 0;
    options.sparql.url = "http://format-1.invalid/sparql";
    const Service service({settings, statement_options.query, {}}, options,
                          [](const std::string& warning) { ADD_FAILURE() << warning; });
    const auto hit = [&](const std::string& query, const std::string& format = "text/tab-separated-values") {
        const HttpResponse response = http_call(
            service.url() + "/sparql", "query=" + percent_encoded("PREFIX : <http://example.org/> " + query),
            {{"Accept", format}});
        EXPECT_THAT(find_header(response.headers, "Cache-Status").value_or(""), HasSubstr("hit")) << query;
        return replace_all(replace_all(response.body, "http://example.org/", ""),
                           "http://www.w3.org/2001/XMLSchema#", "");
    };
    EXPECT_EQ(hit("SELECT ?p ?h { ?p :height ?h FILTER(?h < 30) } ORDER BY ?h"),
              "?p\t?h\n<baku>\t\"-28\"^^<integer>\n<oslo>\t\"23\"^^<integer>\n");
    EXPECT_EQ(hit("SELECT ?n { :baku :name ?n }"), "?n\n\"Bak\u0131\"@az\n");
    EXPECT_EQ(hit("SELECT ?n { :tokyo :name ?n }"), "?n\n\"\u6771\u4EAC\"\n");
    EXPECT_EQ(hit("SELECT ?p ?d { ?p :height ?h OPTIONAL { ?p :founded ?d } } ORDER BY ?p"),
              "?p\t?d\n<baku>\t\n<oslo>\t\"1048-01-01\"^^<date>\n<tokyo>\t\n");
    EXPECT_THAT(hit("ASK { :oslo :founded ?d }", "application/sparql-results+json"), HasSubstr("true"));
    EXPECT_THAT(sent(), testing::IsEmpty());
}

}  // namespace
}  // namespace formsql
