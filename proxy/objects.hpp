// Application objects (Martin et al., 4.2): blobs that a client builds from query answers and stores in the
// proxy under a key. An object stays cached as long as all the views that those answers came from.
#pragma once

#include "proxy/result_cache.hpp"
#include "web/server/http_server.hpp"

namespace formsql::sparql {

/// The header that lists the ids of the views that an answer came from, or "none" if it is not cached.
constexpr std::string_view kTicketHeader = "Formsql-Ticket";

/// Serves GET, PUT or DELETE of the object under `key`. A PUT must carry the tickets of the answers that the
/// object was built from; otherwise this throws a usage Error.
ServerResponse serve_object(ResultCache& results, const std::string& context, const std::string& key,
                            const ServerRequest& request);

}  // namespace formsql::sparql
