#include "proxy/proxy.hpp"

#include "base/hash.hpp"
#include "proxy/answer_query.hpp"
#include "proxy/objects.hpp"
#include "web/http/url.hpp"
#include "web/sparql/may_write.hpp"
#include "wrappers/sparql/source_query.hpp"

namespace formsql {

/// An SQL table whose rows come from a SPARQL endpoint, and the triples that it reads.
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

std::string location_of(const std::string& url) {
    return origin_of(url) + path_of(url);
}

/// Whether `url` may be the proxy that a client calls `host`. A machine has many names, so the port decides.
bool may_be_proxy(const std::string& url, const std::string& host) {
    const std::string location = location_of(url);
    if (host.find(':') == std::string::npos)
        return location.find("//" + folded(host) + ":") != std::string::npos;
    return location.ends_with(host.substr(host.rfind(':')) + "/sparql");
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
            // The error is reported when that source is used.
        }
    }
    return found;
}

}  // namespace

class SparqlProxy::Impl {
public:
    Impl(Mediator& mediator, const ProxyOptions& options, Duration timeout, const Warn& warn)
        : mediator_(mediator),
          endpoint_(options.url, options.update_url, mediator.event_loop(), timeout),
          inverses_(inverses_from(options.inverses)),
          sources_(pattern_sources(mediator.catalog())) {
        if (mediator.cache() == nullptr) return;
        // Credentials are left out of the key, since an update by any user changes the store for all of them.
        state_.emplace(
            *mediator.cache(), without_credentials(endpoint_.url()),
            sparql::ResultCache::Settings{options.ttl, options.cap, inverses_}, options.slow,
            sparql::Lineage::Settings{options.impact, options.epoch}, [&mediator] { return mediator.now(); },
            warn);
    }

    ServerResponse answer(const ServerRequest& http_request, RequestBudget& budget) {
        const std::string path = http_request.path();
        if (path.starts_with(kObjectsPath) && state_)
            return serve_object(state_->results, identity(http_request.header("Authorization")),
                                percent_decoded(path.substr(kObjectsPath.size())), http_request);
        if (path != "/sparql")
            return error_response(
                404, "there is no such route; objects are at /sparql/objects/KEY, if the cache is on");
        if (!has_word("GET HEAD POST", http_request.method)) return wrong_method(path, "GET, HEAD, POST");
        sparql::SparqlRequest request = sparql::read_sparql_request(http_request);
        request.may_store = request.may_store && !has_field(endpoint_parameters_, "timeout");
        if (!request.is_update) return query(request, budget);
        const Footprint changes = request.is_plain || has_only_using(request)
                                      ? sparql::read_update(request.text).value_or(kEverything)
                                      : kEverything;
        return update(request, changes, budget);
    }

    void flush() {
        if (state_) state_->pending_writes.flush();
    }

private:
    static bool has_only_using(const sparql::SparqlRequest& request) {
        return std::all_of(request.others.begin(), request.others.end(),
                           [](const Field& field) { return field.name.starts_with("using-"); });
    }

    /// Identifies the endpoint, the client's credentials and the inverses. It is a hash, since these may be
    /// secret.
    std::string identity(const std::string& authorization) const {
        std::string text = endpoint_.url() + " " + authorization;
        for (const auto& [property, inverse] : inverses_) text += property.code() + inverse.code();
        return fmt::format("{:016x}", stable_hash(text));
    }

    std::string context_of(const sparql::SparqlRequest& request) const {
        std::string context = identity(request.authorization);
        for (const std::string& graph : request.dataset.default_graphs)
            context += " default=" + percent_encoded(graph);
        for (const std::string& graph : request.dataset.named_graphs)
            context += " named=" + percent_encoded(graph);
        return context;
    }

    ServerResponse pass_through(const sparql::SparqlRequest& request, std::string_view reason,
                                RequestBudget& budget) {
        ServerResponse response = sparql::relayed(endpoint_.send(request, request.text, false, budget));
        if (request.wants_ticket) response.headers.emplace_back(sparql::kTicketHeader, "none");
        return sparql::with_cache_status(std::move(response), reason);
    }

    ServerResponse query(const sparql::SparqlRequest& request, RequestBudget& budget) {
        std::optional<sparql::Query> read = sparql::read_query(request.text, request.dataset);
        // Virtuoso runs an update that comes as a query.
        if (!read && sparql::read_update(request.text))
            throw usage_error("this is an update; POST it as `update`");
        if (!read && sparql::may_write(request.text)) return update(request, kEverything, budget);
        if (!read || !state_ || !request.is_plain ||
            (!request.format && read->form != sparql::Query::Form::Graph))
            return pass_through(request, "fwd=bypass", budget);
        if (!endpoint_parameters_.empty()) {  // They may add graphs to those that the query names.
            for (sparql::Quad& quad : read->footprint) quad.graphs.clear();
        }
        return answer_query(*state_, endpoint_, request, std::move(*read), context_of(request), budget);
    }

    /// Invalidates the SQL tables that `changes` may affect. Their searches that began before `until` are not
    /// stored.
    void invalidate_sources(const sparql::SparqlRequest& request, const Footprint& changes, Time until) {
        for (const auto& [name, url, reads] : sources_) {
            if ((location_of(url) == location_of(endpoint_.url()) || may_be_proxy(url, request.host)) &&
                may_overlap(reads, with_inverses(changes, inverses_)))
                mediator_.cache()->invalidate(name, 0, {}, until);
        }
    }

    /// Forwards an update, and removes what it may change from the cache. If no response arrives, the update
    /// may still be running, so nothing is stored for a while.
    ServerResponse update(const sparql::SparqlRequest& request, const Footprint& changes,
                          RequestBudget& budget) {
        if (!state_) return pass_through(request, "fwd=method", budget);
        flush();  // Otherwise the update would discard queued answers that it does not affect.
        invalidate_sources(request, changes, mediator_.now());
        const Time closed_until = state_->results.begin_update(
            changes, 2 * std::min<Duration>(endpoint_.timeout(), std::chrono::hours(1)));
        ServerResponse response;
        try {
            response = pass_through(request, "fwd=method", budget);
        } catch (...) {
            invalidate_sources(request, changes, closed_until);
            throw;
        }
        const bool has_ended = response.status != 502 && response.status != 504;
        if (has_ended) state_->results.end_update(changes, closed_until);
        invalidate_sources(request, changes, has_ended ? mediator_.now() : closed_until);
        return response;
    }

    Mediator& mediator_;
    sparql::Endpoint endpoint_;
    Fields endpoint_parameters_ = form_decoded(query_of(endpoint_.url()));
    sparql::Inverses inverses_;
    std::vector<PatternSource> sources_;
    std::optional<sparql::ProxyState> state_;
};

SparqlProxy::SparqlProxy(Mediator& mediator, const ProxyOptions& options, Duration timeout, const Warn& warn)
    : impl_(std::make_unique<Impl>(mediator, options, timeout, warn)) {}

SparqlProxy::~SparqlProxy() = default;

ServerResponse SparqlProxy::answer(const ServerRequest& request, RequestBudget& budget) {
    return impl_->answer(request, budget);
}

void SparqlProxy::flush() {
    impl_->flush();
}

}  // namespace formsql
