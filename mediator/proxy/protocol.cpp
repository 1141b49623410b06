#include "mediator/proxy/protocol.hpp"

#include "capabilities/error.hpp"
#include "wrappers/http/url.hpp"

namespace formsql::sparql {
namespace {

// In the order of ResultFormat: what else clients call each, in Accept or as `format=`.
constexpr std::array<std::string_view, 4> kOtherNames{"application/json json */* application/*",
                                                      "application/xml text/xml xml", "csv text/*", "tsv"};

std::optional<ResultFormat> format_named(const std::string& name) {
    for (size_t i = 0; i < kResultTypes.size(); ++i) {
        if (name == kResultTypes.at(i) || has_word(kOtherNames.at(i), name))
            return static_cast<ResultFormat>(i);
    }
    return std::nullopt;
}

void take_parameter(const Field& field, Ask& ask) {
    const bool is_on = field.value != "false" && field.value != "0";
    if (field.name == "incomplete" || field.name == "ticket") {
        (field.name == "ticket" ? ask.wants_ticket : ask.takes_incomplete) = is_on;
        return;
    }
    ask.others.push_back(field);
    if (field.name == "default-graph-uri" || field.name == "named-graph-uri") {
        if (!field.value.empty())
            (field.name == "named-graph-uri" ? ask.dataset.named_graphs : ask.dataset.default_graphs)
                .push_back(field.value);
    } else if (field.name == "timeout") {
        ask.may_store = false;  // Virtuoso then gives what it has found so far, and may not say so
    } else if (has_word("format output results", field.name)) {
        ask.format = format_named(folded(field.value));
    } else {
        ask.is_plain = false;
    }
}

}  // namespace

std::optional<ResultFormat> negotiate(std::string_view accept) {
    std::optional<ResultFormat> best;
    double best_quality = 0;
    const std::string header = trimmed(accept).empty() ? "*/*" : folded(accept);
    for (const std::string_view range : split(header, ',')) {
        const std::vector<std::string_view> parts = split(range, ';');
        double quality = 1;
        for (const std::string_view part : parts) {
            if (trimmed(part).starts_with("q=")) quality = parse_real(trimmed(part).substr(2)).value_or(0);
        }
        if (trimmed(parts.front()).ends_with('*')) quality *= 0.9999;  // a named type goes before a wild card
        const std::optional<ResultFormat> format = format_named(std::string(trimmed(parts.front())));
        if (format && quality > best_quality) std::tie(best, best_quality) = std::pair(format, quality);
    }
    return best;
}

Ask read_ask(const ServerRequest& request) {
    Ask ask;
    ask.format = negotiate(ask.accept = request.header("Accept"));
    ask.authorization = request.header("Authorization");
    const std::string control = folded(request.header("Cache-Control"));
    ask.may_read = control.find("no-cache") == std::string::npos;
    ask.may_store = control.find("no-store") == std::string::npos;
    Fields fields = request.fields();
    const std::string type = folded(request.header("Content-Type"));
    for (const std::string name : {"query", "update"}) {
        if (request.method == "POST" && type.starts_with("application/sparql-" + name))
            fields.push_back({name, request.body});
    }
    int texts = 0;
    for (Field& field : fields) {
        if (field.name != "query" && field.name != "update") {
            take_parameter(field, ask);
            continue;
        }
        ask.is_update = field.name == "update";
        ask.text = std::move(field.value);
        ++texts;
    }
    if (texts != 1)
        throw usage_error(
            "send one `query` or one `update`: as a parameter, or as a body of the type "
            "application/sparql-query or application/sparql-update");
    if (ask.is_update && request.method != "POST") throw usage_error("an update must be sent by POST");
    return ask;
}

}  // namespace formsql::sparql
