// Tests of SourcePlanner and Fetcher: planning changes nothing, and what is planned is what is sent.

#include "base/text/strings.hpp"
#include "testbed/random.hpp"
#include "tests/support/end_to_end.hpp"
#include "wrappers/fetch/fetcher.hpp"
#include "wrappers/reader/source_reader.hpp"

namespace formsql {
namespace {

class Planning : public EndToEnd {
protected:
    Wrapper& weather() { return session().mediator().catalog().wrapper("weather"); }

    /// A request for the days `first` to `last` of January 2025 at some airports.
    static ScanRequest january(std::vector<Value> airports, int first, int last, int64_t limit = kUnlimited) {
        const auto day = [](int number) { return Bound{fmt::format("2025-01-{:02}", number)}; };
        return {{Region::where(0, ValueSet::of(Type::Text, std::move(airports)))
                     .with(1, ValueSet::spanning(Type::Date, {{day(first), day(last)}}))},
                limit};
    }

    std::vector<std::string> fields_of(const FetchPlan& plan) {
        std::vector<std::string> searches;
        for (const PlannedSearch& planned : plan.searches)
            searches.push_back(form_encoded(search_fields(weather().description, planned.terms()), "UTF-8"));
        return searches;
    }

    StatementContext context{.options = {.widen = false}, .warn = [](const std::string& /*warning*/) {}};
};

TEST_F(Planning, APartialMatchPlansARemainderAndChangesNothing) {
    ask("SELECT * FROM weather WHERE airport = 'LAX' AND day BETWEEN '2025-01-01' AND '2025-01-10'");
    sent();
    SourceReader reader(weather(), context);
    const Plan plan = reader.plan(january({"LAX"}, 5, 20));
    ASSERT_EQ(plan.parts.size(), 1U);
    EXPECT_TRUE(plan.parts[0].is_remainder);
    EXPECT_THAT(fields_of(reader.plan_fetch({&plan}).plan),
                testing::ElementsAre("station=LAX&from=2025-01-11&to=2025-01-20"));
    EXPECT_THAT(sent(), testing::IsEmpty());
    EXPECT_EQ(cache().list().at(0).usage.hits, 0);
    EXPECT_EQ(context.cache_stats.rows_read, 0);
}

TEST_F(Planning, PlansShareSearchesAndALimitMayNeedNone) {
    SourceReader reader(weather(), context);
    const Plan both = reader.plan(january({"BOS", "LAX"}, 1, 9));
    const Plan inner = reader.plan(january({"LAX"}, 2, 3));
    FetchBatch batch = reader.plan_fetch({&both, &inner});
    EXPECT_THAT(fields_of(batch.plan),
                testing::ElementsAre("station=BOS&station=LAX&from=2025-01-01&to=2025-01-09"));
    SourceReader::fetch({std::move(batch)});
    EXPECT_EQ(sent().size(), 1U);
    EXPECT_EQ(reader.answer(both).size(), 18U);
    EXPECT_EQ(reader.answer(inner).size(), 2U);
    EXPECT_TRUE(reader.plan(january({"LAX"}, 1, 31, 9)).complete());
    EXPECT_FALSE(reader.plan(january({"LAX"}, 1, 31, 10)).complete());
}

TEST_F(Planning, ASearchThatOverlapsAnotherStatementsIsDeferredAndShrinks) {
    StatementContext other = context;
    SourceReader other_reader(weather(), other);
    const Plan other_plan = other_reader.plan(january({"LAX"}, 1, 10));
    FetchBatch other_batch = other_reader.plan_fetch({&other_plan});
    InFlightSearches::Claim claim = weather().in_flight.claim(other, other_batch.plan.searches.at(0), false);

    SourceReader reader(weather(), context);
    const Plan plan = reader.plan(january({"LAX"}, 5, 20));
    Gaps gaps(weather(), context, reader.views());
    Fetcher fetcher(weather(), context, reader.views(), gaps, reader.plan_fetch({&plan}).plan);
    weather().services.event_loop.run(context.budget, [&] { fetcher.send_more(); });
    const std::vector<PlannedSearch> deferred = fetcher.take_deferred();
    ASSERT_EQ(deferred.size(), 1U);
    EXPECT_THAT(sent(), testing::IsEmpty());

    claim = {};
    SourceReader::fetch({std::move(other_batch)});
    const SourcePlanner planner(weather().description, weather().cost_model, kUnlimited, reader.views(),
                                context);
    const SourcePlanner::Replacement replacement = planner.replan(deferred[0]);
    EXPECT_EQ(replacement.views.size(), 1U);
    EXPECT_THAT(fields_of({replacement.searches}),
                testing::ElementsAre("station=LAX&from=2025-01-11&to=2025-01-20"));
}

/// The fields of each search that an explanation lists, as "a=1 & b=2".
std::multiset<std::string> explained_searches(const std::string& explanation) {
    constexpr std::string_view kSource = "weather: ";
    std::multiset<std::string> searches;
    for (const std::string_view line : split(explanation, '\n')) {
        if (line.starts_with("  search ")) searches.emplace(line.substr(line.find(kSource) + kSource.size()));
    }
    return searches;
}

/// The fields of the first page of each search that the site has received, in the same form.
std::multiset<std::string> received_searches(FakeSite& site) {
    std::multiset<std::string> searches;
    for (const FakeSite::Entry& entry : site.take_log()) {
        const Fields all = entry.request.fields();
        if (parse_integer(value_of(all, "offset")).value_or(0) != 0) continue;
        std::vector<std::string> fields;
        for (const Field& field : all) {
            if (field.name != "offset") fields.push_back(field.name + "=" + field.value);
        }
        searches.insert(join(fields, " & "));
    }
    return searches;
}

TEST_F(Planning, ExplainListsExactlyTheSearchesThatAreThenSent) {
    Random random(test_seed());
    for (int i = 0; i < 60; ++i) {
        statement_options.query.widen = i >= 30;
        const int64_t first = random.between(0, 300);
        const std::string statement = fmt::format(
            "SELECT * FROM weather WHERE airport IN ({}) AND day BETWEEN date('2025-01-01', '{} days') AND "
            "date('2025-01-01', '{} days')",
            random.pick(std::array{"'LAX'", "'BOS'", "'LAX', 'SFO'", "'DCA', 'BOS'"}), first,
            first + random.between(0, 60));
        SCOPED_TRACE(statement);
        const std::string explanation = explain(statement);
        ask(statement);
        const std::multiset<std::string> planned = explained_searches(explanation);
        const std::multiset<std::string> received = received_searches(site);
        // A widened search that turns out too large is followed by the narrower ones that it stood for.
        if (explanation.find("widened") != std::string::npos) {
            EXPECT_THAT(received, testing::IsSupersetOf(planned));
        } else {
            EXPECT_EQ(received, planned);
        }
    }
}

}  // namespace
}  // namespace formsql
