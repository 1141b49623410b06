// Tests of columns that are on the page behind a row's link.

#include <random>

#include "base/text/strings.hpp"
#include "tests/support/program.hpp"

namespace formsql {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

/// The source `items` lists an id, a kind and a link. Its size and its colour are on the page behind the
/// link.
class DetailPages : public Program {
protected:
    DetailPages() {
        oracle.rows("CREATE TABLE items(id INTEGER, size INTEGER, kind TEXT, link TEXT, colour TEXT)");
        oracle.rows(
            "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20) "
            "INSERT INTO items SELECT i, i * 7 % 20, char(97 + i % 3), '/item/' || i, nullif(char(120 + i % "
            "3), 'x') FROM n");
        describe_items("");
        site.answer_with([this](const ServerRequest& request) { return answer(request); });
    }

    void describe_items(const std::string& more, const std::string& size = "") {
        describe("items",
                 "ttl = '1h'\n[request]\nurl = '${TESTBED_SITE}/list'\nrate = 'unlimited'\nretries = "
                 "0\n[results]\nrows = 'li'\n"
                 "[[column]]\nname = 'id'\ntype = 'integer'\nselect = 'b'\n"
                 "[[column]]\nname = 'size'\ntype = 'integer'\ndetail = 'link'\nselect = '.size'\n" +
                     size +
                     "[[column]]\nname = 'kind'\nselect = 'i'\n[[column]]\nname = 'link'\nselect = "
                     "'a'\nattribute = 'href'\n"
                     "[[column]]\nname = 'colour'\ndetail = 'link'\n" +
                     more);
    }

    ServerResponse answer(const ServerRequest& request) {
        std::string body;
        if (request.path().ends_with("/list")) {
            for (const Row& row : oracle.rows("SELECT id, kind, coalesce(link, '') FROM items"))
                body += fmt::format("<li><b>{}</b><i>{}</i><a href='{}'></a>", row[0].to_text(),
                                    row[1].to_text(), row[2].to_text());
            return {body};
        }
        const std::vector<Row> found =
            oracle.rows("SELECT size, coalesce(colour, '') FROM items WHERE id = " +
                        request.path().substr(request.path().rfind('/') + 1));
        if (found.empty()) return {"", 404};
        body = fmt::format("<p class=size>{}</p><dl><dt>Colour<dd>{}</dl>", found[0][0].to_text(),
                           found[0][1].to_text());
        const std::string tag = fmt::format("\"{}\"", std::hash<std::string>()(body));
        if (request.header("If-None-Match") == tag) return {"", 304};
        return {.body = body, .headers = {{"ETag", tag}}};
    }

    /// Expects the right answer, and returns the detail pages that were fetched for it.
    std::vector<std::string> pages_for(const std::string& statement) {
        site.take_log();
        ask(statement);
        std::vector<std::string> targets = sent();
        std::erase(targets, "/list");
        return targets;
    }

    /// Makes the list, and not the detail pages, be fetched again.
    void renew_list() {
        statement_options.query.refresh = true;
        rows("SELECT id FROM items");
        statement_options.query.refresh = false;
    }
};

TEST_F(DetailPages, AreFetchedOnlyForTheRowsAndColumnsThatNeedThem) {
    EXPECT_THAT(pages_for("SELECT id, link FROM items"), IsEmpty());
    EXPECT_THAT(pages_for("SELECT count(*) FROM (SELECT * FROM items)"), IsEmpty());
    EXPECT_THAT(pages_for("SELECT * FROM items WHERE size > 10 AND id BETWEEN 2 AND 3"),
                UnorderedElementsAre("/item/2", "/item/3"));
    EXPECT_THAT(pages_for("SELECT id FROM items WHERE size > 0 AND id % 9 = 0"),
                UnorderedElementsAre("/item/9", "/item/18"));
    EXPECT_THAT(pages_for("SELECT colour FROM items ORDER BY id DESC LIMIT 2"),
                UnorderedElementsAre("/item/20", "/item/19"));
    EXPECT_THAT(
        pages_for("SELECT id FROM items JOIN (SELECT 5 AS n UNION SELECT 6) ON n = id WHERE size < 99"),
        UnorderedElementsAre("/item/5", "/item/6"));
    restart();
    EXPECT_THAT(pages_for("SELECT * FROM items WHERE id IN (2, 9, 20)"), IsEmpty());
    for (const char* statement :
         {"SELECT id FROM items WHERE size > 0 LIMIT 1",
          "SELECT id FROM items WHERE size > 0 ORDER BY id DESC LIMIT 1",
          "SELECT id FROM items WHERE id < 18 OR size = 3",
          "WITH c AS (SELECT * FROM items) SELECT a.id FROM c a JOIN c b USING (id)"}) {
        cache().clear(now);
        EXPECT_LE(pages_for(statement).size(), 4U) << statement;
    }
}

TEST_F(DetailPages, AreFetchedSideBySide) {
    rows("SELECT id FROM items");
    site.hold_until_at_once(4);
    EXPECT_EQ(ask("SELECT sum(size) FROM items"), 20);
    EXPECT_EQ(site.max_at_once(), 4U);
}

TEST_F(DetailPages, GiveSqlitesAnswerToRandomStatements) {
    std::mt19937_64 random(test_seed());
    const std::vector<std::string> conditions{
        "size > #",     "size <= #",   "id >= #",   "id % 4 = # % 4", "colour IS NULL",
        "colour = 'y'", "kind <> 'a'", "size < id", "size IN (#, 3)", "coalesce(size, 99) > #"};
    const std::vector<std::string> shapes{
        "SELECT * FROM items WHERE ? AND ?",
        "SELECT id FROM items WHERE ? OR NOT (? AND ?)",
        "SELECT id, size FROM items WHERE ? LIMIT #",
        "SELECT * FROM items WHERE ? ORDER BY kind DESC, id LIMIT #",
        "SELECT id FROM items WHERE ? ORDER BY colour, id DESC LIMIT #",
        "SELECT link, size FROM items WHERE ? ORDER BY link NULLS LAST",
        "SELECT kind, sum(size) FROM items WHERE ? GROUP BY kind",
        "SELECT DISTINCT kind FROM items WHERE ? AND ?",
        "SELECT id FROM items WHERE ? AND id NOT IN (SELECT size FROM items WHERE ?)",
        "SELECT a.id, b.colour FROM (SELECT * FROM items WHERE ?) a LEFT JOIN items b ON b.id = a.size AND "
        "b.size > #",
        "SELECT a.id, b.id FROM items a JOIN items b ON a.size = b.size + # WHERE a.id < #",
        "SELECT id, size AS s FROM items WHERE s > # AND ? AND random() IS NOT NULL"};
    oracle.rows("UPDATE items SET link = NULL, size = NULL, colour = NULL WHERE id = 4");
    oracle.rows("INSERT INTO items SELECT * FROM items WHERE id = 7");
    for (int round = 0; round < 120; ++round) {
        std::string statement = shapes[random() % shapes.size()];
        for (size_t at = 0; (at = statement.find_first_of("?#")) != std::string::npos;)
            statement.replace(at, 1,
                              statement[at] == '#' ? std::to_string(random() % 20)
                                                   : conditions[random() % conditions.size()]);
        if (round % 3 == 0) cache().clear(now);
        const std::vector<std::string> pages = pages_for(statement);
        EXPECT_EQ(std::set(pages.begin(), pages.end()).size(), pages.size()) << statement;
        EXPECT_EQ(ask(statement), 0) << statement;
    }
    EXPECT_THAT(cache().verify(), IsEmpty());
}

TEST_F(DetailPages, ExpireWhenTheirRowChanges) {
    pages_for("SELECT * FROM items");
    for (const char* kind : {"z", "a"}) {
        oracle.rows(fmt::format("UPDATE items SET kind = '{}', size = size + 1 WHERE id = 3", kind));
        renew_list();
        EXPECT_THAT(pages_for("SELECT * FROM items"), ElementsAre("/item/3"));
    }
}

TEST_F(DetailPages, AreRevalidatedAfterTheTtlAndRemovedWithTheirSource) {
    pages_for("SELECT * FROM items WHERE id < 3");
    oracle.rows("UPDATE items SET size = 99 WHERE id = 1");
    now += std::chrono::hours(2);
    std::atomic<int> unchanged = 0;
    site.inject(
        [&](const ServerRequest&, ServerResponse& response) { unchanged += response.status == 304 ? 1 : 0; });
    EXPECT_EQ(pages_for("SELECT * FROM items WHERE id < 3").size(), 2U);
    site.inject({});
    EXPECT_EQ(unchanged, 1);
    EXPECT_EQ(session().mediator().invalidate("items", std::nullopt), 3);
}

TEST_F(DetailPages, ThatRowsShareAreFetchedOnce) {
    oracle.rows("UPDATE items SET link = '/item/1', size = 7, colour = 'y'");
    EXPECT_THAT(pages_for("SELECT size FROM items WHERE id < 5"), ElementsAre("/item/1"));
    EXPECT_THAT(pages_for("SELECT size FROM items"), IsEmpty());
}

TEST_F(DetailPages, AreCountedInTheExplanationAndAgainstTheLimit) {
    EXPECT_THAT(explain("SELECT size FROM items"), HasSubstr("and then the detail pages"));
    pages_for("SELECT size FROM items WHERE id < 3");
    EXPECT_THAT(explain("SELECT id FROM items"), Not(HasSubstr("detail")));
    EXPECT_THAT(explain("SELECT size FROM items WHERE id < 9"),
                testing::AllOf(HasSubstr("2 cached, 6 to fetch"), HasSubstr("expected requests: 6")));
    statement_options.query.max_requests = 5;
    EXPECT_THROW(rows("SELECT size FROM items WHERE id < 9"), Error);
    statement_options.query = {.offline = true};
    EXPECT_THROW(rows("SELECT size FROM items WHERE id < 9"), Error);
    EXPECT_THAT(sent(), IsEmpty());
}

TEST_F(DetailPages, ComeOnlyFromNamedOrigins) {
    FakeSite other;
    other.answer_with([](const ServerRequest&) { return ServerResponse{"<p class=size>7</p>"}; });
    oracle.rows(fmt::format("UPDATE items SET link = '{}/x' WHERE id = 1", other.url()));
    site.inject([url = other.url()](const ServerRequest& request, ServerResponse& response) {
        if (request.path() == "/item/2")
            response = {.body = "", .status = 302, .headers = {{"Location", url}}};
    });
    refused("SELECT size FROM items WHERE id = 1", ErrorKind::Source, {"`origins`"});
    refused("SELECT size FROM items WHERE id = 2", ErrorKind::Source, {"`origins`"});
    EXPECT_THAT(other.take_log(), IsEmpty());
    ask("SELECT size FROM items WHERE id = 3");

    describe_items(fmt::format("[detail.link]\norigins = ['{}']", other.url()));
    edit("items", "retries = 0", "headers = {X-Key = 'made-up'}");
    ask("SELECT size FROM items WHERE id = 1");
    EXPECT_EQ(other.take_log().at(0).request.header("X-Key"), "");
}

TEST_F(DetailPages, ThatFailAreAnErrorUnlessTheStatusMeansNone) {
    oracle.rows("UPDATE items SET link = '/item/99', size = NULL, colour = NULL WHERE id = 1");
    refused("SELECT size FROM items WHERE id = 1", ErrorKind::Source, {"/item/99", "404"});
    statement_options.query.partial = true;
    ask("SELECT size FROM items WHERE id < 3");
    EXPECT_THAT(warnings, HasSubstr("/item/99"));
    statement_options.query.partial = false;
    describe_items("[detail.link]\nempty_status = [404]");
    ask("SELECT size FROM items WHERE id = 1");
    EXPECT_EQ(ask("SELECT size FROM items WHERE id = 1"), 0);
}

TEST_F(DetailPages, ThatFailMatterOnlyIfTheStatementGetsToThem) {
    oracle.rows("UPDATE items SET link = '/item/99' WHERE id = 2");
    ask("SELECT id FROM items WHERE size = 7 ORDER BY id LIMIT 1");
    refused("SELECT id FROM items WHERE size = 1 ORDER BY id LIMIT 1", ErrorKind::Source, {"/item/99"});
    oracle.rows("UPDATE items SET link = '/item/9' || id || '9'");
    renew_list();
    sent();
    refused("SELECT size FROM items", ErrorKind::Source, {"404"});
    EXPECT_LE(sent().size(), 8U);
}

TEST_F(DetailPages, WithNoneOfTheColumnsAreInDoubtUnlessTheirRowIsThere) {
    oracle.rows("UPDATE items SET size = NULL, colour = NULL");
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (request.path() == "/item/1") response = {"<main>A hinge</main>"};
        if (request.path() == "/item/2") response = {"<p>We are down for maintenance</p>"};
    });
    refused("SELECT size FROM items WHERE id = 2", ErrorKind::Source, {"maintenance"});
    for (int round = 0; round < 2; ++round) EXPECT_EQ(ask("SELECT size FROM items WHERE id = 1"), 1);
    EXPECT_THAT(std::exchange(warnings, ""), HasSubstr("none of its columns"));

    describe_items("[detail.link]\nrow = 'main'");
    refused("SELECT size FROM items WHERE id = 2", ErrorKind::Source, {"`row`"});
    ask("SELECT size FROM items WHERE id = 1");
    EXPECT_EQ(ask("SELECT size FROM items WHERE id = 1"), 0);
    EXPECT_EQ(warnings, "");
    describe_items("[detail.link]\nrow = 'main'", "nullable = false\n");
    refused("SELECT size FROM items WHERE id = 1", ErrorKind::Source, {"/item/1"});
}

TEST_F(DetailPages, AreNotReadFromALoginPageOrOneThatOnlyLeadsOn) {
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (request.path() == "/item/1")
            response = {"<title>Sign in</title><p class=size>0<input type=password>"};
        if (request.target == "/item/2")
            response = {"<meta http-equiv=refresh content='0;url=2?now'><p class=size>0"};
    });
    refused("SELECT size FROM items WHERE id = 1", ErrorKind::Source, {"Sign in", "[detail."});
    EXPECT_THAT(pages_for("SELECT size FROM items WHERE id = 2"), ElementsAre("/item/2", "/item/2?now"));
}

TEST_F(DetailPages, AreFoundFromThePageThatLinksToThem) {
    oracle.rows("UPDATE items SET link = id");
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (request.path() == "/list")
            response = {.body = "", .status = 302, .headers = {{"Location", "/moved/list"}}};
    });
    EXPECT_THAT(pages_for("SELECT size FROM items WHERE id = 5"), ElementsAre("/moved/list", "/moved/5"));
}

TEST_F(DetailPages, CanBeAddressedByAnIdWithoutStoringTheSecretInTheirUrl) {
    variables["KEY"] = "made-up-key";
    describe_items("[detail.id]\nurl = '${TESTBED_SITE}/by-id/{}?key=${KEY}'");
    edit("items", "detail = 'link'\nselect", "detail = 'id'\nselect");
    EXPECT_THAT(pages_for("SELECT size FROM items WHERE id = 5"), ElementsAre("/by-id/5?key=made-up-key"));
    for (const ListedView& view : cache().list())
        EXPECT_THAT(view.condition + view.view->annotation, Not(HasSubstr("made-up")));
}

TEST_F(DetailPages, AreNamedInMessagesWithoutTheSecretInTheirLink) {
    variables["KEY"] = "made-up-key";
    edit("items", "retries = 0", "fields = {k = '${KEY}'}");
    oracle.rows("UPDATE items SET link = '/item/99?k=made-up-key'");
    rows("SELECT id FROM items");
    statement_options.query.offline = true;
    EXPECT_THAT(refused("SELECT size FROM items", ErrorKind::Source, {"/item/99"}),
                Not(HasSubstr("made-up")));
    statement_options.query.partial = true;
    rows("SELECT size FROM items");
    EXPECT_THAT(warnings, testing::AllOf(HasSubstr("not covered"), Not(HasSubstr("made-up"))));
}

TEST_F(DetailPages, AreTriedByCheck) {
    EXPECT_EQ(shell("formsql check items"), 0) << out << err;
    EXPECT_THAT(out, HasSubstr("the pages behind link are read: 3 pages"));
    oracle.rows("UPDATE items SET link = '/item/99'");
    EXPECT_NE(shell("formsql check items"), 0);
    EXPECT_THAT(out, HasSubstr("404"));
}

TEST_F(DetailPages, MistakesNameTheLineAndTheFix) {
    const std::vector<std::vector<std::string>> mistakes{
        {"detail = 'link'", "detail = 'lnik'", "items.toml:15", "did you mean 'link'"},
        {"detail = 'link'", "detail = 'colour'", "items.toml:15", "on a detail page itself"},
        {"detail = 'link'", "detail = 'id'", "items.toml:15", "[detail.id]"},
        {"detail = 'link'", "detail = 'link'\nop = {'=' = 's'}", "items.toml:16", "out = false"},
        {"ttl = '1h'", "key = 'size'", "items.toml:15", "`key`"},
        {"ttl = '1h'", "detail.kind.row = 'p'", "items.toml:1", "no column has detail"},
        {"ttl = '1h'", "detail.link.url = 'http://127.0.0.1/'", "items.toml:1", "put {}"},
        {"ttl = '1h'", "detail.link.url = 'http://127.0.0.1/{kind}/{}'", "items.toml:1", "{kind}"},
        {"ttl = '1h'", "detail.link.format = 'csv'", "items.toml:15", "HTML, JSON or XML"},
        {"ttl = '1h'", "find = [{fragment = 'size > 1', within = 'id > 1'}]", "items.toml:1", "detail page"},
    };
    for (const std::vector<std::string>& mistake : mistakes) {
        describe_items("");
        edit("items", mistake[0], mistake[1]);
        refused("SELECT id FROM items", ErrorKind::Usage, {mistake[2], mistake[3]});
    }
}

}  // namespace
}  // namespace formsql
