#include "proxy/proxy.hpp"

#include "base/hash.hpp"
#include "proxy/answer_query.hpp"
#include "proxy/objects.hpp"
#include "web/http/url.hpp"
#include "wrappers/sparql/source_query.hpp"

namespace formsql {

/// A table of SQL that asks an endpoint.
struct PatternSource {
    std::string name;
    std::string url;
    sparql::Footprint reads;
};

namespace {

using sparql::Footprint;

constexpr std::string_view kObjectsPath = "/sparql/objects/";

const Footprint kEverything{sparql::Quad()};

sparql::Term property_from(std::string_view text) {
    if (text.starts_with('<') && text.ends_with('>')) text = text.substr(1, text.size() - 2);
    if (!sparql::is_iri(text)) throw usage_error("--inverse takes two whole IRIs, and not '{}'", text);
    return sparql::Term::iri(text);
}

sparql::Inverses inverses_from(const NamedValues& pairs) {
    sparql::Inverses inverses;
    for (const auto& [first, second] : pairs) {
        for (const auto& [from, to] : {std::pair(first, second), std::pair(second, first)}) {
            if (inverses.try_emplace(property_from(from), property_from(to)).first->second !=
                property_from(to))
                throw usage_error("--inverse gives {} two inverses", from);
        }
    }
    return inverses;
}

std::string place_of(const std::string& url) {
    return origin_of(url) + without_query(path_and_query(url));
}

/// Whether `url` may be the proxy that a client calls `host`. A machine has many names, so the port decides.
bool may_be_proxy(const std::string& url, const std::string& host) {
    const std::string place = place_of(url);
    if (host.find(':') == std::string::npos)
        return place.find("//" + folded(host) + ":") != std::string::npos;
    return place.ends_with(host.substr(host.rfind(':')) + "/sparql");
}

std::vector<PatternSource> pattern_sources(Catalog& catalog) {
    std::vector<PatternSource> found;
    for (const std::string& name : catalog.names()) {
        try {
            const std::shared_ptr<const GraphPattern> pattern = catalog.outline(name).request.pattern;
            if (!pattern) continue;
            const std::optional<sparql::Query> query = sparql::read_query("ASK { " + pattern->text + "}");
            found.push_back({name, catalog.wrapper(name).description.request.url,
                             query ? query->footprint : kEverything});
        } catch (const Error&) {
            // Reported when that source is used.
        }
    }
    return found;
}

}  // namespace

class SparqlProxy::Parts {
public:
    Parts(Mediator& mediator, const ProxyOptions& options, Duration timeout, const Warn& warn)
        : mediator_(mediator),
          endpoint_(options.url, mediator.event_loop(), timeout),
          inverses_(inverses_from(options.inverses)),
          sources_(pattern_sources(mediator.catalog())) {
        if (mediator.cache() == nullptr) return;
        // Whatever the password, it is one store, and an update by any user changes it for all.
        state_.emplace(
            *mediator.cache(), without_credentials(endpoint_.url()),
            sparql::ResultCache::Settings{options.ttl, options.cap, inverses_}, options.slow,
            sparql::Lineage::Settings{options.impact, options.epoch}, [&mediator] { return mediator.now(); },
            warn);
    }

    ServerResponse answer(const ServerRequest& request, RequestBudget& budget) {
        const std::string path = request.path();
        if (path.starts_with(kObjectsPath) && state_)
            return serve_object(state_->results, identity(request.header("Authorization")),
                                percent_decoded(path.substr(kObjectsPath.size())), request);
        if (path != "/sparql")
            return error_response(
                404, "there is no such route; objects are at /sparql/objects/KEY, if the cache is on");
        if (request.method != "GET" && request.method != "POST") return wrong_method(path, "GET, POST");
        sparql::Ask ask = sparql::read_ask(request);
        ask.may_store = ask.may_store && !has_field(own_parameters_, "timeout");
        return ask.is_update ? update(ask,
                                      ask.is_plain || has_only_using(ask)
                                          ? sparql::read_update(ask.text).value_or(kEverything)
                                          : kEverything,
                                      budget)
                             : query(ask, budget);
    }

    void settle() {
        if (state_) state_->pending_writes.settle();
    }

private:
    static bool has_only_using(const sparql::Ask& ask) {
        return std::all_of(ask.others.begin(), ask.others.end(),
                           [](const Field& own) { return own.name.starts_with("using-"); });
    }

    /// Only a hash is kept of what may be secret.
    std::string identity(const std::string& authorization) const {
        std::string text = endpoint_.url() + " " + authorization;
        for (const auto& [property, inverse] : inverses_) text += property.code() + inverse.code();
        return fmt::format("{:016x}", stable_hash(text));
    }

    std::string context_of(const sparql::Ask& ask) const {
        std::string context = identity(ask.authorization);
        for (const std::string& graph : ask.dataset.default_graphs)
            context += " default=" + percent_encoded(graph);
        for (const std::string& graph : ask.dataset.named_graphs)
            context += " named=" + percent_encoded(graph);
        return context;
    }

    ServerResponse passed(const sparql::Ask& ask, std::string_view reason, RequestBudget& budget) {
        ServerResponse response = sparql::relayed(endpoint_.send(ask, ask.text, false, budget));
        if (ask.wants_ticket) response.headers.emplace_back(sparql::kTicketHeader, "none");
        return sparql::with_cache_status(std::move(response), reason);
    }

    ServerResponse query(const sparql::Ask& ask, RequestBudget& budget) {
        std::optional<sparql::Query> read = sparql::read_query(ask.text, ask.dataset);
        // Virtuoso runs an update that comes as a query.
        if (!read && sparql::read_update(ask.text))
            throw usage_error("this is an update; POST it as `update`");
        if (!read && sparql::may_write(ask.text)) return update(ask, kEverything, budget);
        if (!read || !state_ || !ask.is_plain || (!ask.format && read->form != sparql::Query::Form::Graph))
            return passed(ask, "fwd=bypass", budget);
        if (!own_parameters_.empty()) {  // they may add graphs to those that the query names
            for (sparql::Quad& quad : read->footprint) quad.graphs.clear();
        }
        return exchange(*state_, endpoint_, ask, std::move(*read), context_of(ask), budget);
    }

    /// What those tables fetch is not stored unless they began at `until` or later.
    void invalidate_sources(const sparql::Ask& ask, const Footprint& changes, Time until) {
        for (const auto& [name, url, reads] : sources_) {
            if ((place_of(url) == place_of(endpoint_.url()) || may_be_proxy(url, ask.host)) &&
                may_meet(reads, with_inverses(changes, inverses_)))
                mediator_.cache()->invalidate(name, 0, {}, until);
        }
    }

    /// If no answer comes, the update may still be running, and nothing is stored for a while.
    ServerResponse update(const sparql::Ask& ask, const Footprint& changes, RequestBudget& budget) {
        if (!state_) return passed(ask, "fwd=method", budget);
        settle();  // or the update would void answers that it does not touch
        invalidate_sources(ask, changes, mediator_.now());
        const Time closed_until = state_->results.begin_update(
            changes, 2 * std::min<Duration>(endpoint_.timeout(), std::chrono::hours(1)));
        ServerResponse response;
        try {
            response = passed(ask, "fwd=method", budget);
        } catch (...) {
            invalidate_sources(ask, changes, closed_until);
            throw;
        }
        const bool has_ended = response.status != 502 && response.status != 504;
        if (has_ended) state_->results.end_update(changes, closed_until);
        invalidate_sources(ask, changes, has_ended ? mediator_.now() : closed_until);
        return response;
    }

    Mediator& mediator_;
    sparql::Endpoint endpoint_;
    Fields own_parameters_ = form_decoded(query_of(endpoint_.url()));
    sparql::Inverses inverses_;
    std::vector<PatternSource> sources_;
    std::optional<sparql::ProxyState> state_;
};

SparqlProxy::SparqlProxy(Mediator& mediator, const ProxyOptions& options, Duration timeout, const Warn& warn)
    : parts_(std::make_unique<Parts>(mediator, options, timeout, warn)) {}

SparqlProxy::~SparqlProxy() = default;

ServerResponse SparqlProxy::answer(const ServerRequest& request, RequestBudget& budget) {
    return parts_->answer(request, budget);
}

void SparqlProxy::settle() {
    parts_->settle();
}

}  // namespace formsql
