// Virtuoso runs a real SPARQL endpoint on loopback, which is also the oracle of the SPARQL tests.

#pragma once

#include "testbed/sites/sites.hpp"
#include "tests/support/http_call.hpp"
#include "tests/support/process.hpp"

namespace formsql {

/// The endpoint takes updates and cuts every answer at kRowLimit rows.
class Virtuoso {
public:
    static constexpr int kRowLimit = 450;

    /// The first call starts the endpoint, and all tests of the process share it.
    static Virtuoso& shared();

    /// Replaces all data: 1,000 places `:p0`... with a name, a height and a land, in the graph `:places`; and
    /// roads among the first 30, each with its inverse `:from`, in `:roads`.
    void reset() const;

    /// Sends the fields of a request to the endpoint, and returns the endpoint's answer.
    ServerResponse relay(const ServerRequest& request) const;

    /// Posts URL-encoded fields, such as "query=...", to the endpoint.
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

/// This prologue declares the prefix `:` that the test data uses.
constexpr std::string_view kTestPrefix = "PREFIX : <http://example.org/> ";

}  // namespace formsql
