#pragma once

#include "web/server/http_server.hpp"
#include "web/sparql/query.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {

/// A request by the SPARQL 1.1 Protocol.
struct Ask {
    std::string text;
    bool is_update = false;
    Dataset dataset;
    Fields others;  ///< all parameters that the endpoint is to get besides the text
    std::string accept;
    std::string authorization;
    std::string host;                    ///< what the client calls the proxy
    std::optional<ResultFormat> format;  ///< nothing if the client takes none of ours

    bool is_plain = true;  ///< no parameter that we do not know
    bool may_read = true;
    bool may_store = true;
    bool takes_incomplete = false;
    bool wants_ticket = false;
};

/// Throws a usage Error.
Ask read_ask(const ServerRequest& request);

/// The one that an Accept header likes best.
std::optional<ResultFormat> negotiate(std::string_view accept);

}  // namespace formsql::sparql
