#pragma once

#include "mediator/engine/session.hpp"
#include "testbed/sites/sites.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/fake_site.hpp"
#include "tests/support/oracle.hpp"

namespace formsql {

inline const std::string kTrip = "SELECT * FROM flights WHERE org = 'LAX' AND dst = 'DCA'";

/// Statements against a site on loopback, with the example descriptions, an empty cache file and a clock
/// that stands still. Fetching is narrow unless a test says otherwise.
class EndToEnd : public testing::Test {
protected:
    EndToEnd();

    /// These two take effect at once, as in a new process.
    void describe(const std::string& name, const std::string& toml);
    void edit(const std::string& name, const std::string& old_text, const std::string& new_text);

    /// Ends the mediator, as a process ends. The next statement starts another with `settings`.
    void restart();

    Session& session();
    Cache& cache() { return *session().mediator().cache(); }

    std::vector<Row> rows(const std::string& statement);

    /// Expects SQLite's answer to `meaning`, or else to the statement itself. Returns the requests that it
    /// took.
    int64_t ask(const std::string& statement, const std::string& meaning = {});

    std::string refused(const std::string& statement, ErrorKind kind, const std::vector<std::string>& words);
    std::string explain(const std::string& statement);

    /// The one match type of the last statement.
    std::string match() const;

    /// The targets of the requests since this was last called.
    std::vector<std::string> sent();

    std::string file(const std::string& name, const std::string& content) const;

    FakeSite site;
    ScratchFolder folder;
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
