#include "proxy/protocol.hpp"

#include "base/error.hpp"
#include "web/http/url.hpp"

namespace formsql::sparql {
namespace {

// The other names that clients use for each ResultFormat, in Accept or in `format=`.
constexpr std::array<std::string_view, 4> kOtherNames{"application/json json", "application/xml text/xml xml",
                                                      "csv", "tsv"};

std::optional<ResultFormat> format_named(const std::string& name) {
    for (size_t i = 0; i < kResultTypes.size(); ++i) {
        if (name == kResultTypes.at(i) || has_word(kOtherNames.at(i), name))
            return static_cast<ResultFormat>(i);
    }
    return std::nullopt;
}

/// How much an Accept header wants one format. The most specific media range that matches it decides.
struct Preference {
    double quality = 0;
    int specificity = 0;
    int earliness = 0;

    auto operator<=>(const Preference& other) const = default;
};

Preference preference_for(ResultFormat format, const std::string& header) {
    const std::string_view type = kResultTypes.at(static_cast<size_t>(format));
    const std::string family = std::string(type.substr(0, type.find('/'))) + "/*";
    Preference best;
    int earliness = 0;
    for (const std::string_view range : split(header, ',')) {
        const std::vector<std::string_view> parts = split(range, ';');
        const std::string name(trimmed(parts.front()));
        --earliness;
        Preference candidate{1, 0, earliness};
        if (format_named(name) == format) {
            candidate.specificity = 3;
        } else if (name == family) {
            candidate.specificity = 2;
        } else if (name == "*/*") {
            candidate.specificity = 1;
        }
        for (const std::string_view part : parts) {
            if (trimmed(part).starts_with("q="))
                candidate.quality = parse_real(trimmed(part).substr(2)).value_or(0);
        }
        if (candidate.specificity > 0 &&
            std::pair(candidate.specificity, candidate.quality) > std::pair(best.specificity, best.quality))
            best = candidate;
    }
    return best;
}

void take_parameter(const Field& field, SparqlRequest& request) {
    const bool is_on = field.value != "false" && field.value != "0";
    if (field.name == "incomplete" || field.name == "ticket") {
        bool& flag = field.name == "ticket" ? request.wants_ticket : request.takes_incomplete;
        flag = is_on;
        return;
    }
    request.others.push_back(field);
    if (field.name == "default-graph-uri" || field.name == "named-graph-uri") {
        if (!field.value.empty())
            (field.name == "named-graph-uri" ? request.dataset.named_graphs : request.dataset.default_graphs)
                .push_back(field.value);
    } else if (field.name == "timeout") {
        request.may_store = false;  // Virtuoso may then return a partial answer without saying so.
    } else if (has_word("format output results", field.name)) {
        request.format = format_named(folded(field.value));
    } else {
        request.is_plain = false;
    }
}

}  // namespace

std::optional<ResultFormat> negotiate(std::string_view accept) {
    std::optional<ResultFormat> best;
    Preference best_preference;
    const std::string header = trimmed(accept).empty() ? "*/*" : folded(accept);
    for (size_t i = 0; i < kResultTypes.size(); ++i) {
        const auto format = static_cast<ResultFormat>(i);
        const Preference preference = preference_for(format, header);
        if (preference.quality > 0 && preference > best_preference) {
            best = format;
            best_preference = preference;
        }
    }
    return best;
}

SparqlRequest read_sparql_request(const ServerRequest& request) {
    SparqlRequest parsed;
    parsed.accept = request.header("Accept");
    parsed.format = negotiate(parsed.accept);
    parsed.authorization = request.header("Authorization");
    parsed.host = request.header("Host");
    const std::string control = folded(request.header("Cache-Control"));
    parsed.may_read = control.find("no-cache") == std::string::npos;
    parsed.may_store = control.find("no-store") == std::string::npos;
    Fields fields = request.fields();
    const std::string type = folded(request.header("Content-Type"));
    for (const std::string name : {"query", "update"}) {
        if (request.method == "POST" && type.starts_with("application/sparql-" + name))
            fields.push_back({name, request.body});
    }
    int texts = 0;
    for (Field& field : fields) {
        if (field.name != "query" && field.name != "update") {
            take_parameter(field, parsed);
            continue;
        }
        parsed.is_update = field.name == "update";
        parsed.text = std::move(field.value);
        ++texts;
    }
    if (texts != 1)
        throw usage_error(
            "send one `query` or one `update`: as a parameter, or as a body of the type "
            "application/sparql-query or application/sparql-update");
    if (parsed.is_update && request.method != "POST") throw usage_error("an update must be sent by POST");
    return parsed;
}

}  // namespace formsql::sparql
