// RequestSpec, the `[request]` table of a description, which says how to send a search.
#pragma once

#include "web/client/channel.hpp"
#include "wrappers/description/form_location.hpp"

namespace formsql {

class SearchProtocol;
struct GraphPattern;

struct RequestSpec {
    std::string url;  ///< Empty if searches go to the form's action.
    std::optional<FormLocation> form;
    /// The method and the body type. Where one is not set, that of the form is used.
    std::optional<bool> post;
    std::optional<BodyType> body;
    Fields fields;
    Headers headers;
    Limits limits;
    int retries = 3;
    bool robots = false;
    const SearchProtocol* protocol = nullptr;     ///< The loader always sets it.
    std::shared_ptr<const GraphPattern> pattern;  ///< Null unless the source is a SPARQL endpoint.
};

}  // namespace formsql
