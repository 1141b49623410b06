#pragma once

#include "testbed/sites/sites.hpp"
#include "tests/support/http_call.hpp"
#include "tests/support/process.hpp"

namespace formsql {

/// A real SPARQL endpoint on loopback, which takes updates and cuts every answer at kRowLimit rows.
class Virtuoso {
public:
    static constexpr int kRowLimit = 450;

    /// Started at the first call, and shared by the tests of a process.
    static Virtuoso& shared();

    /// Replaces all data: 1,000 places `:p0`... with a name, a height and a land, in the graph `:places`; and
    /// roads among the first 30, each with its inverse `:from`, in `:roads`.
    void reset() const;

    /// Passes a POST on.
    ServerResponse relay(const ServerRequest& request) const;

    HttpResponse ask(const std::string& form,
                     const std::string& accept = "application/sparql-results+json") const;

private:
    Virtuoso();

    void administer(const std::string& statement) const;

    ScratchFolder folder_;
    int sql_port_ = free_port();
    int http_port_ = free_port();
    std::optional<Process> process_;
};

/// Declares `:`.
constexpr std::string_view kTestPrefix = "PREFIX : <http://example.org/> ";

}  // namespace formsql
