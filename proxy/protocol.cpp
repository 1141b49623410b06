#include "proxy/protocol.hpp"

#include "base/error.hpp"
#include "web/http/url.hpp"

namespace formsql::sparql {
namespace {

// In the order of ResultFormat: what else clients call each, in Accept or as `format=`.
constexpr std::array<std::string_view, 4> kOtherNames{"application/json json", "application/xml text/xml xml",
                                                      "csv", "tsv"};

std::optional<ResultFormat> format_named(const std::string& name) {
    for (size_t i = 0; i < kResultTypes.size(); ++i) {
        if (name == kResultTypes.at(i) || has_word(kOtherNames.at(i), name))
            return static_cast<ResultFormat>(i);
    }
    return std::nullopt;
}

/// What an Accept header says of one format. The range that names it most closely counts.
struct Liking {
    double quality = 0;
    int closeness = 0;
    int earliness = 0;

    auto operator<=>(const Liking& other) const = default;
};

Liking liking_for(ResultFormat format, const std::string& header) {
    const std::string_view type = kResultTypes.at(static_cast<size_t>(format));
    const std::string family = std::string(type.substr(0, type.find('/'))) + "/*";
    Liking best;
    int earliness = 0;
    for (const std::string_view range : split(header, ',')) {
        const std::vector<std::string_view> parts = split(range, ';');
        const std::string name(trimmed(parts.front()));
        Liking own{1,
                   format_named(name) == format ? 3
                   : name == family             ? 2
                   : name == "*/*"              ? 1
                                                : 0,
                   --earliness};
        for (const std::string_view part : parts) {
            if (trimmed(part).starts_with("q="))
                own.quality = parse_real(trimmed(part).substr(2)).value_or(0);
        }
        if (own.closeness > 0 &&
            std::pair(own.closeness, own.quality) > std::pair(best.closeness, best.quality))
            best = own;
    }
    return best;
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
    Liking best_liking;
    const std::string header = trimmed(accept).empty() ? "*/*" : folded(accept);
    for (size_t i = 0; i < kResultTypes.size(); ++i) {
        const auto format = static_cast<ResultFormat>(i);
        const Liking liking = liking_for(format, header);
        if (liking.quality > 0 && liking > best_liking)
            std::tie(best, best_liking) = std::pair(format, liking);
    }
    return best;
}

Ask read_ask(const ServerRequest& request) {
    Ask ask;
    ask.accept = request.header("Accept");
    ask.format = negotiate(ask.accept);
    ask.authorization = request.header("Authorization");
    ask.host = request.header("Host");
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
