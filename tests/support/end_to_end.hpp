// EndToEnd is the fixture of tests that run statements in this process, against a site on loopback.

#pragma once

#include "mediator/engine/session.hpp"
#include "testbed/sites/sites.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/fake_site.hpp"
#include "tests/support/oracle.hpp"

namespace formsql {

/// The site answers this statement in more than one page.
inline const std::string kTrip = "SELECT * FROM flights WHERE org = 'LAX' AND dst = 'DCA'";

/// Each test starts with the example descriptions, an empty cache file and a clock that moves only when the
/// test changes `now`. Fetching is narrow unless a test says otherwise.
class EndToEnd : public testing::Test {
protected:
    EndToEnd();

    /// Writes the description of a source, and restarts the mediator so that it takes effect.
    void describe(const std::string& name, const std::string& toml);

    /// Replaces the first `old_text` in the description of a source, and restarts the mediator.
    void edit(const std::string& name, const std::string& old_text, const std::string& new_text);

    /// Ends the mediator, as a process ends. The next statement starts another with `settings`.
    void restart();

    Session& session();
    Cache& cache() { return *session().mediator().cache(); }

    /// Runs a statement, and keeps its statistics in `stats`.
    std::vector<Row> rows(const std::string& statement);

    /// Runs `statement` and expects the oracle to accept its rows, as the answer to `meaning` if that is
    /// given. Returns the number of requests that the statement sent.
    int64_t ask(const std::string& statement, const std::string& meaning = {});

    /// Expects the statement to fail as expect_error describes, and returns the message.
    std::string refused(const std::string& statement, ErrorKind kind, const std::vector<std::string>& words);
    std::string explain(const std::string& statement);

    /// Returns the match type of each native query of the last statement, as in "exact disjoint".
    std::string match() const;

    /// Returns the target, and any body, of each request that the site has received since the last call.
    std::vector<std::string> sent();

    /// Writes a file in the scratch folder, and returns its path.
    std::string file(const std::string& name, const std::string& content) const;

    // A handler of the site may write into the folder, so the folder must outlive the site.
    ScratchFolder folder;
    FakeSite site;
    Oracle oracle;
    MediatorSettings settings;
    std::map<std::string, std::string> variables;
    Time now = std::chrono::hours(500'000);
    StatementOptions statement_options;
    Stats stats;
    std::string warnings;

private:
    std::unique_ptr<Mediator> mediator_;
    std::unique_ptr<Session> session_;
};

}  // namespace formsql
