#pragma once

#include "proxy/result_cache.hpp"
#include "web/server/http_server.hpp"

namespace formsql::sparql {

/// Lists the views that an answer came from; "none" if it is not cached.
constexpr std::string_view kTicketHeader = "Formsql-Ticket";

/// Application objects (Martin et al., 4.2): GET, PUT or DELETE of a blob under a key. A PUT brings the
/// tickets of the answers that the blob was built from, and the blob is there for as long as all of their
/// views are. Throws a usage Error.
ServerResponse serve_object(ResultCache& results, const std::string& context, const std::string& key,
                            const ServerRequest& request);

}  // namespace formsql::sparql
