// Tests of the SPARQL proxy against a real store, which also gives the expected answers.

#include "proxy/proxy.hpp"

#include <future>

#include "frontends/server/service.hpp"
#include "proxy/protocol.hpp"
#include "testbed/random.hpp"
#include "tests/proxy/proxy_fixture.hpp"

namespace formsql {
namespace {

using sparql::Solution;

const std::string kRoads = "SELECT ?a ?b { ?a :to ?b }";
const std::string kLand = "SELECT ?a ?h { ?a :land :l3 ; :height ?h }";
const std::string kNewRoad = "INSERT DATA { GRAPH :roads { :p2 :to :p999 . :p999 :from :p2 } }";

class VirtuosoProxy : public ProxyFixture {
protected:
    VirtuosoProxy() {
        store.reset();
        site.answer_with([this](const ServerRequest& request) { return store.relay(request); });
    }

    static std::vector<Solution> content(const std::string& json, bool is_ordered = false) {
        sparql::Solutions solutions = sparql::read_results(json);
        if (!is_ordered) std::sort(solutions.rows.begin(), solutions.rows.end());
        solutions.rows.push_back(solutions.truth ? Solution(*solutions.truth ? 1 : 0) : solutions.variables);
        return solutions.rows;
    }

    /// Sends a query through the proxy, and expects the store's answer. Returns its Cache-Status.
    std::string answer(const std::string& text, const std::string& more = {}) {
        const ServerResponse response = query(text, more);
        const bool is_ordered = text.find("ORDER BY") != std::string::npos;
        const std::string truth = store.ask(form("query", text, more)).body;
        EXPECT_TRUE(content(response.body, is_ordered) == content(truth, is_ordered))
            << text << "\n"
            << abridged(response.body, 600) << "\n"
            << abridged(truth, 600);
        std::string status = header(response, "Cache-Status").substr(9);
        EXPECT_EQ(status.starts_with("hit"), sent().empty()) << text;
        return status;
    }

    void expect_all(const std::string& status, const std::vector<std::string>& texts) {
        sent();
        for (const std::string& text : texts) EXPECT_EQ(answer(text), status) << text;
    }

    void describe_roads(const std::string& url) {
        describe("roads", "request = {url = '" + url +
                              "', pattern = '?a <http://example.org/to> ?b'}\nresults.format = 'sparql'");
    }

    Virtuoso& store = Virtuoso::shared();
};

TEST_F(VirtuosoProxy, OneAnswerServesOtherSpellingsAndNarrowerQueries) {
    options.inverses = {{"http://example.org/to", "<http://example.org/from>"}};
    expect_all("fwd=miss", {"SELECT ?h { ?a :height ?h ; :name ?n FILTER(?h > 400) }", kRoads,
                            "SELECT * { :p0 ?p ?o }", "SELECT * { ?a :land :nowhere }"});
    expect_all(
        "hit",
        {"SELECT ?x ?y { ?x :name ?y . FILTER(400 < ?z) ?x :height ?z }",
         "SELECT DISTINCT ?h { ?a :height ?h ; :name ?n FILTER(?h >= 470 && ?h != 475) } ORDER BY DESC(?h) "
         "LIMIT 4 OFFSET 1",
         "SELECT ?n { ?a :height 461 ; :name ?n }",
         "SELECT ?n { ?a :height ?h ; :name ?n FILTER(?h > 450) FILTER(CONTAINS(?n, 'ë')) } ORDER BY ?n",
         "ASK { :p2 :to :p4 }", "SELECT ?b { ?b :from :p2 }", "SELECT ?o { :p0 :height ?o }",
         "SELECT * { ?b :land :nowhere }"});
    expect_all("fwd=miss",
               {"SELECT ?h { ?a :height ?h ; :name ?n FILTER(?h >= 400) }", "SELECT * { ?a :to ?a }"});
}

TEST_F(VirtuosoProxy, WhereAStoreMightAnswerOtherwiseItIsAskedOnce) {
    expect_all("fwd=miss", {"SELECT * { ?s :depth ?d }", "SELECT * { ?s :motto ?m }", kLand, kRoads});
    const std::vector<std::string> doubtful{"SELECT ?s { ?s :depth ?d FILTER(?d > 3) }",
                                            "SELECT ?s { ?s :motto 'Hei' }",
                                            "SELECT ?a { ?a :land :l3 ; :height 91.0 }",
                                            kRoads + " LIMIT 5",
                                            kRoads + " ORDER BY ?a",
                                            "SELECT ?k { :p1 :keeper ?k }"};
    expect_all("fwd=miss", doubtful);
    expect_all("hit", doubtful);
}

TEST_F(VirtuosoProxy, WhatTheStoreGetsWrongOrBlursServesNoOtherQuery) {
    expect_all("fwd=miss",
               {"SELECT * { ?a :name ?n FILTER(CONTAINS(?n, '')) }", "ASK { ?a :name 'Ås 1' }",
                "SELECT * { ?a :height ?h FILTER(?h = 17.0) }", "SELECT * { ?a :height ?h FILTER(?h = 17) }",
                "SELECT * { ?a :slope ?s }", "SELECT DISTINCT ?s { ?a :slope ?s }"});
}

TEST_F(VirtuosoProxy, AQueryWithTheStoresOwnPrefixesIsCachedUntilAnUpdate) {
    const std::vector<std::string> texts{"SELECT ?l { :p2 rdfs:label ?l }",
                                         "SELECT ?p { :p2 ?p 'Mill'^^xsd:string }"};
    expect_all("fwd=miss", texts);
    EXPECT_EQ(header(query("ASK { ?a :name 'Clear Lake' FILTER(bif:length('add') > 0) }"), "Cache-Status"),
              "formsql; fwd=bypass");
    expect_all("hit", texts);
    update("INSERT DATA { GRAPH :places { :p2 <http://www.w3.org/2000/01/rdf-schema#label> 'Mill' } }");
    expect_all("fwd=miss", texts);
}

TEST_F(VirtuosoProxy, AGraphIsCachedInEachOfTheUsualFormats) {
    for (const char* type :
         {"text/turtle", "application/n-triples", "application/rdf+xml", "application/ld+json"}) {
        for (const char* text : {"CONSTRUCT WHERE { :p1 ?p ?o }", "CONSTRUCT WHERE { :none ?p ?o }"}) {
            const ServerResponse first = query(text, "", {{"Accept", type}});
            const ServerResponse second = query(text, "", {{"Accept", type}});
            EXPECT_EQ(header(second, "Cache-Status") + second.body, "formsql; hit" + first.body) << type;
        }
    }
}

TEST_F(VirtuosoProxy, AnAnswerAsLongAsTheCapServesNothingElse) {
    options.cap = Virtuoso::kRowLimit;
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) { response.headers.clear(); });
    expect_all("fwd=miss", {"SELECT * { ?a :height ?h }", "SELECT ?h { :p999 :height ?h }"});
}

TEST_F(VirtuosoProxy, AfterAnUpdateWithNoAnswerNothingIsStoredForAWhile) {
    describe_roads(options.url);
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (request.body.find("p999") != std::string::npos) response.status = 504;
    });
    EXPECT_EQ(send({"POST", "/sparql?" + form("update", kNewRoad)}).status, 504);
    update("INSERT DATA { GRAPH :roads { :p3 :to :p5 } }");
    for (const bool is_over : {false, true}) {
        now += is_over ? std::chrono::seconds(60) : std::chrono::seconds(1);
        expect_all("fwd=miss", {kLand});
        expect_all(is_over ? "hit" : "fwd=miss", {kLand});
        proxy->flush();
        rows("SELECT * FROM roads");
        rows("SELECT * FROM roads");
        EXPECT_EQ(stats.requests, is_over ? 0 : 1);
    }
}

TEST_F(VirtuosoProxy, GraphsInTheEndpointsUrlCountAsRead) {
    options.url += "?default-graph-uri=http://example.org/roads";
    const std::string text = "SELECT ?b FROM :places { :p2 :to ?b }";
    const size_t before = content(query(text).body).size();
    update(kNewRoad);
    EXPECT_EQ(content(query(text).body).size(), before + 1);
}

TEST_F(VirtuosoProxy, ATableThatAsksThroughTheProxySeesItsUpdates) {
    const HttpServer front({}, [&](const ServerRequest& request) { return send(request); });
    describe_roads(front.url() + "/sparql");
    const size_t before = rows("SELECT * FROM roads").size();
    EXPECT_EQ(http_call(front.url() + "/sparql", form("update", kNewRoad), {}).status, 200);
    EXPECT_EQ(rows("SELECT * FROM roads").size(), before + 1);
}

TEST_F(VirtuosoProxy, ACutAnswerSaysSoAndServesNothingElse) {
    for (const char* status : {"formsql; fwd=miss", "formsql; hit"}) {
        const ServerResponse response = query("SELECT ?a { ?a :height ?h }");
        EXPECT_EQ(header(response, "X-SPARQL-MaxRows") + header(response, "Cache-Status"),
                  std::to_string(Virtuoso::kRowLimit) + status);
    }
    expect_all("fwd=miss", {"SELECT ?h { :p999 :height ?h }"});
    for (int i = 0; i < 2; ++i) EXPECT_EQ(answer(kRoads, "&timeout=5000"), "fwd=miss");
}

TEST_F(VirtuosoProxy, AnUpdateRemovesWhatItMayChangeAndNothingElse) {
    const std::string in_places = "SELECT ?p FROM :places { :p2 ?p ?o }";
    const std::string counted = "SELECT (COUNT(*) AS ?n) { ?a :land :l2 OPTIONAL { ?a :to ?b } }";
    describe_roads(options.url);
    const size_t roads = rows("SELECT * FROM roads").size();
    expect_all("fwd=miss",
               {"SELECT ?b { :p3 :to ?b }", "SELECT ?b { :p2 :to ?b }", kLand, in_places, counted});
    update(kNewRoad);
    now += Duration(1);
    expect_all("hit", {"SELECT ?b { :p3 :to ?b }", kLand, in_places});
    expect_all("fwd=miss", {"SELECT ?b { :p2 :to ?b }", counted});
    EXPECT_EQ(rows("SELECT * FROM roads").size(), roads + 1);
    expect_error(ErrorKind::Usage, {"update"}, [&] { query("CLEAR GRAPH :places"); });
    EXPECT_EQ(header(query("DELETE FROM GRAPH :places { :p3 :land :l3 }"), "Cache-Status"),
              "formsql; fwd=method")
        << "Virtuoso's own syntax";
    expect_all("fwd=miss", {kLand});
}

TEST_F(VirtuosoProxy, AQueryThatRacesAnUpdateStoresNothing) {
    std::once_flag first;
    // The first answer is computed before the update, and reaches the proxy after it.
    const HttpServer front({}, [&](const ServerRequest& request) {
        ServerResponse response = store.relay(request);
        if (has_field(request.fields(), "query")) std::call_once(first, [&] { update(kNewRoad); });
        return response;
    });
    options.url = front.url();
    const size_t before = content(query(kRoads).body).size();
    EXPECT_EQ(content(query(kRoads).body).size(), before + 1);
    EXPECT_EQ(header(query(kRoads), "Cache-Status"), "formsql; hit");
}

TEST_F(VirtuosoProxy, ClientsThatAskAtOnceCostOneQuery) {
    query("ASK {}");
    sent();
    site.set_latency(Duration(100));
    std::vector<std::future<ServerResponse>> clients;
    for (int i = 0; i < 8; ++i)
        clients.push_back(std::async(std::launch::async, [&] { return query(kLand); }));
    for (auto& client : clients) EXPECT_EQ(content(client.get().body).size(), 26);
    EXPECT_EQ(sent().size(), 1);
}

TEST_F(VirtuosoProxy, RandomQueriesAndUpdatesGiveTheStoresAnswers) {
    options.inverses = {{"http://example.org/to", "http://example.org/from"}};
    options.slow = {};
    Random random(test_seed());
    for (int step = 0; step < 400 && !HasFailure(); ++step) {
        const auto place = [&] { return fmt::format(":p{}", random.below(5)); };
        const auto end = [&](const char* variable) { return random.chance(0.3) ? place() : variable; };
        const std::string a = place(), b = place(), verb = random.chance(0.5) ? "INSERT" : "DELETE";
        const int64_t height = 17 + 37 * random.between(0, 3);
        const std::vector<std::string> updates{
            fmt::format("{0} DATA {{ GRAPH :roads {{ {1} :to {2} . {2} :from {1} }} }}", verb, a, b),
            fmt::format("{} DATA {{ GRAPH :places {{ {} :height {} ; :land :l1 }} }}", verb, a, height)};
        const std::vector<std::string> triples{
            end("?a") + " :to " + end("?b"), end("?b") + " :from ?a",  "?a :land :l1",
            "?a :land :l1 ; :height ?h",     "?a :to ?b ; :height ?h", "?a :to ?b . ?b :to " + end("?c"),
            "?a :land :l1 ; :name ?n"};
        std::string pattern = random.pick(triples) + " . " + (random.chance(0.5) ? random.pick(triples) : "");
        if (pattern.find("?h") != std::string::npos && random.chance(0.6))
            pattern +=
                fmt::format(" FILTER(?h {} {})", random.pick(std::array{"<", "<=", "=", "!=", ">"}), height);
        const std::string text = random.pick(std::array{"SELECT *", "SELECT ?a", "SELECT DISTINCT ?a", "ASK",
                                                        "SELECT (COUNT(*) AS ?count)"}) +
                                 (" { " + pattern + " }");
        if (random.chance(0.1)) update(random.pick(updates)), sent();
        if (pattern.find("?a") != std::string::npos && store.ask(form("query", text)).body.size() < 40'000)
            answer(text);
    }
}

TEST_F(VirtuosoProxy, CachedPartsOfAPatternAreJoined) {
    expect_all("fwd=miss", {kRoads, kLand, "SELECT * { ?a :land :nowhere }"});
    expect_all("hit; detail=parts",
               {"SELECT ?b ?h { ?b :height ?h ; :land :l3 . ?a :to ?b }",
                "SELECT * { ?x :to ?y . ?y :to :p4 }", "SELECT * { ?a :land :nowhere ; :to ?b }"});
    // The cached part was quick to compute, so using it would save the endpoint nothing.
    expect_all("fwd=miss", {"SELECT * { ?a :land :l3 ; :height ?h ; :name ?n }"});
}

TEST_F(VirtuosoProxy, APartThatSlowQueriesShareIsKeptAndSparesTheEndpointItsJoin) {
    options.slow = {};
    const auto with = [](const std::string& rest) {
        return "SELECT * { ?a :land :l2 ; :height ?h ; " + rest + " }";
    };
    expect_all("fwd=miss", {with(":name ?n"), with(":to ?b")});
    expect_all("fwd=partial; detail=parts", {with(":from ?c")});
    expect_all("hit", {"SELECT * { ?x :height ?y ; :land :l2 }", with(":from ?c")});
    query(with(":depth ?d"));
    EXPECT_THAT(sent(), testing::ElementsAre(testing::AllOf(HasSubstr("VALUES"), Not(HasSubstr("height")))));
}

TEST_F(VirtuosoProxy, ProvenanceAnswersOnlyThoseWhoAskAndOnlyWithTrueRows) {
    options.impact = 1;  // A triple must have been used twice.
    options.epoch = 1;
    const std::string unseen = "SELECT ?a { ?a :height ?h FILTER(?h < 100) }";
    const auto incomplete = [&] {
        const ServerResponse response = query(unseen, "&incomplete=true&timeout=0");
        return header(response, "Formsql-Incomplete") == "true" ? content(response.body)
                                                                : std::vector<Solution>();
    };
    expect_all("fwd=miss", {kLand});
    proxy->flush();
    EXPECT_THAT(incomplete(), testing::IsEmpty());
    expect_all("hit", {kLand});
    EXPECT_TRUE(
        incomplete() ==
        content(store.ask(form("query", "SELECT ?a { ?a :land :l3 ; :height ?h FILTER(?h < 100) }")).body));
    EXPECT_THAT(sent(), testing::IsEmpty());
    EXPECT_EQ(answer(unseen, "&timeout=0"), "fwd=miss");
    update("DELETE DATA { GRAPH :places { :p3 :height 91 } }");
    EXPECT_THAT(incomplete(), testing::IsEmpty());
}

TEST_F(VirtuosoProxy, AnObjectGoesWithAnyAnswerThatItWasBuiltFrom) {
    const auto ticket = [&](const std::string& text) {
        return header(query(text, "&ticket=true"), "Formsql-Ticket");
    };
    const auto put = [&](const std::string& key, const std::string& tickets) {
        return send({"PUT",
                     "/sparql/objects/" + key,
                     {{"Formsql-Ticket", tickets}, {"Content-Type", "image/png"}},
                     std::string("a\0b", 3)})
            .status;
    };
    const auto get = [&](const std::string& key) { return send({"GET", "/sparql/objects/" + key}); };
    const std::string land = ticket(kLand), both = land + ", " + ticket(kRoads);
    EXPECT_EQ(ticket(kLand), land);
    EXPECT_EQ(put("map", both) + put("list", land), 2 * 204);
    EXPECT_EQ(get("map").content_type + get("map").body, std::string("image/pnga\0b", 12));
    update(kNewRoad);
    EXPECT_EQ(get("map").status, 404);
    EXPECT_EQ(put("map", both), 409);
    EXPECT_EQ(put("dice", ticket("SELECT (RAND() AS ?r) {}")), 409);
    EXPECT_EQ(get("list").status, 200);
    EXPECT_EQ(send({"DELETE", "/sparql/objects/list"}).status, 204);
    EXPECT_EQ(get("list").status, 404);
    EXPECT_EQ(put("list", land), 204);
    now += options.ttl;
    EXPECT_EQ(get("list").status, 404);
}

TEST_F(VirtuosoProxy, RdflibOnlyChangesItsUrl) {
    const Service service({settings, {}, {}}, {.http = {}, .token = {}, .names = {}, .sparql = options}, {});
    file("client.py", R"(import sys, rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore
def roads(kind):
    return {row[0] for row in SPARQLUpdateStore(sys.argv[1], returnFormat=kind).query("SELECT ?b { <http://example.org/p2> <http://example.org/to> ?b }")}
before = roads("xml")
assert len(before) == 3 and before == roads("json") == roads("tsv"), before
graph = rdflib.Graph(SPARQLUpdateStore(sys.argv[1], sys.argv[1]), "http://example.org/roads")
graph.add(tuple(rdflib.URIRef("http://example.org/" + name) for name in ("p2", "to", "new")))
print(*roads("xml") - before))");
    EXPECT_EQ(shell("/usr/bin/python3 client.py " + service.url() + "/sparql"), 0) << err;
    EXPECT_EQ(out, "http://example.org/new\n");
    EXPECT_EQ(sent().size(), 3);
}

TEST(SparqlProtocol, TheFormatIsTheOneThatTheClientPrefers) {
    using enum sparql::ResultFormat;
    EXPECT_EQ(sparql::negotiate(""), Json);
    EXPECT_EQ(sparql::negotiate("*/*, text/CSV"), Csv);
    EXPECT_EQ(sparql::negotiate("application/json;q=0.2, text/html, application/sparql-results+xml ; q=0.9"),
              Xml);
    EXPECT_EQ(sparql::negotiate("text/html, text/csv;q=0"), std::nullopt);
    EXPECT_EQ(sparql::negotiate("text/csv;q=0, text/*"), Tsv);
    EXPECT_EQ(sparql::negotiate("text/csv, application/sparql-results+json"), Csv);
    expect_error(ErrorKind::Usage, {"POST"}, [] {
        sparql::read_sparql_request({"GET", "/sparql?update=x"});
    });
    expect_error(ErrorKind::Usage, {"one `query`"}, [] {
        sparql::read_sparql_request({"GET", "/sparql?query=x&query=y"});
    });
}

}  // namespace
}  // namespace formsql
