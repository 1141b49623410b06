// Tests of the public interface, through the shared library.

#include <formsql/formsql.hpp>
#include <future>

#include "tests/support/program.hpp"
#include "tests/support/scoped_variable.hpp"

namespace formsql {
namespace {

class Library : public Program {
protected:
    const ScopedVariable site_url{"TESTBED_SITE", site.url()};

    Engine::Options with(Engine::Options more = {}) const {
        more.insert({{"sources", settings.sources}, {"cache", settings.cache}});
        return more;
    }

    static int code_of_failure(const std::function<void()>& work) {
        try {
            work();
        } catch (const Failure& failure) {
            return failure.code();
        }
        return 0;
    }
};

TEST_F(Library, ThreadsShareOneEngine) {
    Engine engine(with({{"fetch", "narrow"}, {"attach", "t=" + file("t.csv", "code\nDCA\n")}}));
    const auto count = [&] {
        return engine.query("SELECT count(*) AS n, ?, NULL FROM flights, t WHERE org = ? AND dst = code",
                            {1.5, "LAX"});
    };
    auto other = std::async(std::launch::async, count);
    const Result result = count();
    EXPECT_EQ(result.columns.front(), "n");
    EXPECT_TRUE(result.rows.at(0) == (std::vector<Datum>{std::ssize(oracle.rows(kTrip)), 1.5, {}}));
    const int64_t requests = result.requests + other.get().requests;
    EXPECT_EQ(requests, std::ssize(sent()));
    EXPECT_THAT(engine.explain(kTrip), HasSubstr("exact"));
    EXPECT_EQ(engine.invalidate("flights", "org = 'BOS'"), 0);
    EXPECT_EQ(engine.invalidate("flights"), 1);
    EXPECT_EQ(count().requests, requests);
}

TEST_F(Library, FailuresHaveTheCommandLinesCodes) {
    EXPECT_EQ(code_of_failure([&] { Engine({{"cache", file("other", "not a cache")}}); }), 1);
    EXPECT_EQ(code_of_failure([&] { Engine(with({{"ofline", "true"}})); }), 2);
    EXPECT_EQ(code_of_failure([&] { Engine(with()).query("SELECT * FROM hotels"); }), 2);
    EXPECT_EQ(code_of_failure([&] { Engine(with({{"offline", "true"}})).query(kTrip); }), 3);
    const Result partial = Engine(with({{"offline", "true"}, {"partial", "true"}})).query(kTrip);
    EXPECT_FALSE(partial.complete);
    EXPECT_THAT(partial.warnings, testing::ElementsAre(HasSubstr("not covered")));
}

}  // namespace
}  // namespace formsql
