// RequestSpec, the `[request]` table of a description, which says how to send a search.
#pragma once

#include "web/client/channel.hpp"
#include "web/formats/filter_template.hpp"
#include "web/formats/graphql.hpp"
#include "wrappers/description/detail_address.hpp"
#include "wrappers/description/form_location.hpp"

namespace formsql {

class SearchProtocol;
struct GraphPattern;

/// How the templates that fill one field are put together.
struct Join {
    std::string separator = " ";
    std::optional<FilterTemplate> around = {};
    bool repeats = false;  ///< The field is sent once for each template.
    bool is_json = false;  ///< The result is JSON, and goes into a JSON body as it stands.
};

struct RequestSpec {
    std::string url;  ///< Empty if searches go to the form's action.
    std::optional<FormLocation> form;
    /// The method and the body type. Where one is not set, that of the form is used.
    std::optional<bool> post;
    std::optional<BodyType> body;
    Fields fields;
    std::map<std::string, Join> joins;  ///< It has an entry for each field that templates fill.
    std::optional<GraphqlQuery> graphql;
    Headers headers;
    std::optional<DetailAddress> detail;  ///< It is set if the source is the detail pages of another.
    Limits limits;
    int retries = 3;
    bool robots = false;
    const SearchProtocol* protocol = nullptr;     ///< The loader always sets it.
    std::shared_ptr<const GraphPattern> pattern;  ///< Null unless the source is a SPARQL endpoint.

    /// The URL of searches, or that of the form's page if only the form knows where they go.
    const std::string& site_url() const { return url.empty() && form ? form->url : url; }
};

}  // namespace formsql
