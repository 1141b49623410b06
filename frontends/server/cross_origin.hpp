// CrossOrigin, which lets the pages of named origins use the SPARQL proxy from a browser, by the CORS
// protocol of the Fetch standard. It opens no other route.
#pragma once

#include "web/server/http_server.hpp"

namespace formsql {

/// Whether a request is for /sparql or a path below it.
bool is_for_proxy(const ServerRequest& request);

class CrossOrigin {
public:
    /// Throws a usage Error unless each of `origins` is a scheme and a host, with or without a port.
    explicit CrossOrigin(const std::vector<std::string>& origins);

    /// Whether the request is for the proxy, and comes from a page of a named origin.
    bool allows(const ServerRequest& request) const;

    /// The response to the preflight of a request that is allowed; nothing for any other request.
    std::optional<ServerResponse> preflight(const ServerRequest& request) const;

    /// Adds the headers that let the page read the response, if the request is allowed.
    void add_headers(const ServerRequest& request, ServerResponse& response) const;

private:
    std::vector<std::string> origins_;
};

}  // namespace formsql
