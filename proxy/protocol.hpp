// SparqlRequest, a query or an update that a client sends by the SPARQL 1.1 Protocol, and the negotiation of
// its result format.
#pragma once

#include "web/server/http_server.hpp"
#include "web/sparql/query.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {

struct SparqlRequest {
    std::string text;
    bool is_update = false;
    Dataset dataset;
    Fields others;  ///< The parameters, other than the text, that are forwarded to the endpoint.
    std::string accept;
    std::string authorization;
    std::string host;  ///< The Host header, which is the client's name for the proxy.
    /// Nothing if the client accepts no format that the proxy can write.
    std::optional<ResultFormat> format;

    bool is_plain = true;  ///< Whether the proxy knows all of the parameters.
    bool may_read = true;
    bool may_store = true;
    bool takes_incomplete = false;
    bool wants_ticket = false;
};

/// Throws a usage Error unless the request has exactly one query, or one update sent by POST.
SparqlRequest read_sparql_request(const ServerRequest& request);

/// The format that an Accept header prefers; nothing if it accepts none of them.
std::optional<ResultFormat> negotiate(std::string_view accept);

}  // namespace formsql::sparql
