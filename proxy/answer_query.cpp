#include "proxy/answer_query.hpp"

#include "proxy/graph_syntax.hpp"
#include "proxy/objects.hpp"
#include "proxy/solutions.hpp"
#include "proxy/stored_answer.hpp"
#include "web/sparql/row_limit.hpp"

namespace formsql::sparql {
namespace {

constexpr int kMaxWaits = 3;
constexpr int64_t kMaxRowsOfAPart = 2000;

/// A query and the cache slots for its answer. It is kept after the request has ended, until the answer is
/// stored.
struct CacheableQuery {
    Query query;
    std::vector<CacheSlot> solutions_at;
    CacheSlot answer_at;
    ResultCache::Snapshot begun = {};

    /// Whether an answer with this many rows has all solutions of the pattern.
    bool is_whole(const ResultCache& results, int64_t rows) const {
        const Modifiers& modifiers = query.modifiers;
        return !solutions_at.empty() && query.form == Query::Form::Select && !modifiers.distinct &&
               modifiers.offset == 0 && rows < modifiers.limit && !results.may_be_cut(rows) &&
               are_true_to_the_store(*query.pattern);
    }

    /// Stores the answer as the pattern's solutions if possible, since those serve other queries too. If they
    /// cannot reproduce this answer, stores it under the query's text. Returns the view's id, or 0.
    ViewId store(ProxyState& state, Answer answer) const {
        ResultCache& results = state.results;
        if (answer.solutions) state.column_order.observe(query, answer.solutions->variables);
        if (answer.solutions && answer.row_limit.empty() &&
            is_whole(results, std::ssize(answer.solutions->rows))) {
            std::optional<std::vector<Row>> rows = rows_for(solutions_at.front(), *answer.solutions);
            const ViewId id =
                rows ? results.put(solutions_at.front(), std::move(*rows), query.footprint, begun) : 0;
            if (rows && state.column_order.of_pattern(query) &&
                (query.modifiers.order.empty() || answer_from(*answer.solutions, query)))
                return id;
        }
        if (query.pattern && query.form == Query::Form::Select && !query.selects_all)
            answer.solutions = projected(answer.solutions.value(), query.modifiers.projection);
        std::optional<std::vector<Row>> rows = rows_of_answer(answer, query);
        return rows ? results.put(answer_at, std::move(*rows), query.footprint, begun) : 0;
    }
};

/// Parses the endpoint's response. Returns nothing if it is a failure, breaks off, or is not of the form that
/// the query asks for.
std::optional<Answer> read_answer(const HttpResponse& response, Query::Form form) {
    const std::string limit = find_header(response.headers, kRowLimitHeader).value_or("");
    if (response.status != 200 || find_header(response.headers, kIncompleteHeader)) return std::nullopt;
    if (form == Query::Form::Graph) {
        if (!is_whole_graph(response.content_type(), response.body)) return std::nullopt;
        return Answer{std::nullopt, limit, response.content_type(), response.body};
    }
    try {
        Answer answer{read_results(response.body), limit};
        return answer.solutions->truth.has_value() == (form == Query::Form::Ask)
                   ? std::optional(std::move(answer))
                   : std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
}

Solutions in_order(Solutions answer, const std::vector<Term>& columns) {
    if (answer.truth || answer.variables == columns) return answer;
    return projected(answer, columns);
}

/// The cache key of an answer. A graph is stored as the endpoint's bytes, so its key includes the format.
std::string key_of_answer(const Query& query, const SparqlRequest& request) {
    if (query.form != Query::Form::Graph) return query.normalised;
    return fmt::format("{}\n{} {}{}{}", query.normalised, request.accept, value_of(request.others, "format"),
                       value_of(request.others, "output"), value_of(request.others, "results"));
}

class QueryHandler final : private SubPatterns::PartProvider {
public:
    QueryHandler(ProxyState& state, Endpoint& endpoint, const SparqlRequest& request, Query query,
                 const std::string& context, RequestBudget& budget)
        : state_(state),
          results_(state.results),
          endpoint_(endpoint),
          request_(request),
          budget_(budget),
          context_(context + query.from),
          cacheable_(std::make_shared<CacheableQuery>(CacheableQuery{std::move(query), {}, {}})),
          query_(cacheable_->query) {
        if (query_.pattern) cacheable_->solutions_at = results_.slots_of(*query_.pattern, context_);
    }

    ServerResponse answer() {
        state_.lineage.count_query();
        for (int round = 0; !claim_; ++round) {
            const int64_t claims_ended = state_.pending_writes.claims_ended();
            results_.cache().catch_up();
            if (query_.pattern) columns_ = expected_columns();
            if (std::optional<Answer> hit = request_.may_read ? look_up() : std::nullopt)
                return respond(*hit, "hit");
            const bool may_wait = request_.may_read && round < kMaxWaits;
            if (!may_wait || !wait_for(slots(true)))
                claim_ = state_.pending_writes.claim(slots(cacheable_->is_whole(results_, 0)),
                                                     may_wait ? std::optional(claims_ended) : std::nullopt);
        }
        cacheable_->begun = results_.now();
        if (std::optional<ServerResponse> response =
                request_.may_read && columns_ ? answer_from_parts() : std::nullopt)
            return std::move(*response);
        views_.clear();
        return forward();
    }

private:
    std::optional<std::vector<Term>> expected_columns() {
        if (auto columns = state_.column_order.of_pattern(query_)) return columns;
        state_.pending_writes.flush();  // An answer that waits to be stored may show the order.
        return state_.column_order.of_pattern(query_);
    }

    bool wait_for(const std::vector<CacheSlot>& wanted) {
        return state_.pending_writes.wait_for(wanted, [this] { budget_.watch(budget_); });
    }

    std::vector<CacheSlot> slots(bool with_solutions) const {
        std::vector<CacheSlot> all = with_solutions ? cacheable_->solutions_at : std::vector<CacheSlot>();
        all.push_back(answer_slot());
        return all;
    }

    const CacheSlot& answer_slot() const {
        if (!cacheable_->answer_at.table)
            cacheable_->answer_at =
                results_.slot_of_answer(query_.footprint, context_, key_of_answer(query_, request_));
        return cacheable_->answer_at;
    }

    bool find(const CacheSlot& slot, const std::function<bool(const View&)>& take) {
        const ViewPtr view = results_.find(slot, take);
        if (view) views_.push_back(view->id);
        if (view) oldest_read_ = std::min(oldest_read_, view->fetched_at);
        return view != nullptr;
    }

    /// The answer from all solutions of the pattern, with its columns in the endpoint's order.
    std::optional<Solutions> answer_of(Solutions all) const {
        std::optional<Solutions> answer = columns_ ? answer_from(std::move(all), query_) : std::nullopt;
        return answer && columns_ ? std::optional(in_order(std::move(*answer), *columns_)) : std::nullopt;
    }

    std::optional<Answer> look_up() {
        Answer answer;
        for (const CacheSlot& slot : cacheable_->solutions_at) {
            const auto take = [&](const View& view) {
                std::optional<Solutions> all = solutions_in(view, slot, *query_.pattern);
                if (all) answer.solutions = answer_of(std::move(*all));
                return answer.solutions.has_value();
            };
            if (find(slot, take)) return answer;
        }
        const bool is_found = find(answer_slot(), [&](const View& view) {
            answer = answer_in(view, query_);
            if (!answer.solutions) return true;
            const auto columns = state_.column_order.of_stored(query_, answer.solutions->variables);
            if (columns) answer.solutions = in_order(std::move(*answer.solutions), *columns);
            return columns.has_value();
        });
        return is_found ? std::optional(std::move(answer)) : std::nullopt;
    }

    std::optional<Solutions> find_part(const Pattern& part) override {
        const std::vector<CacheSlot> all = results_.slots_of(part, context_);
        wait_for(all);
        std::optional<Solutions> found;
        for (const CacheSlot& slot : all) {
            const auto take = [&](const View& view) {
                found = solutions_in(view, slot, part);
                return found.has_value();
            };
            if (find(slot, take)) break;
        }
        return found;
    }

    std::optional<Solutions> fetch_part(const Pattern& part, const std::string& values) override {
        if (!request_.may_store) return std::nullopt;
        const std::string pattern = fmt::format("{{ {} {}}}", values, part.to_sparql());
        const std::string text =
            fmt::format("SELECT *{} WHERE {} LIMIT {}", query_.from, pattern, kMaxRowsOfAPart);
        std::optional<Answer> answer =
            read_answer(endpoint_.send(request_, text, true, budget_), Query::Form::Select);
        const std::vector<CacheSlot> all = results_.slots_of(part, context_);
        if (!answer || !answer->row_limit.empty() ||
            results_.may_be_cut(std::ssize(answer->solutions->rows)) || all.empty())
            return std::nullopt;
        std::optional<std::vector<Row>> rows = rows_for(all.front(), *answer->solutions);
        if (rows && values.empty())
            results_.put(all.front(), std::move(*rows), query_.footprint, cacheable_->begun);
        return rows ? std::move(answer->solutions) : std::nullopt;
    }

    /// Answers from cached parts of the pattern or, if the client accepts an incomplete answer, from the
    /// lineage of past answers. Returns nothing if neither can.
    std::optional<ServerResponse> answer_from_parts() {
        if (const std::optional<Solutions> all = state_.sub_patterns.solve(*query_.pattern, *this)) {
            const std::optional<Solutions> answer = answer_of(*all);
            std::optional<std::vector<Row>> rows = budget_.requests > 0 &&
                                                           !cacheable_->solutions_at.empty() &&
                                                           are_true_to_the_store(*query_.pattern)
                                                       ? rows_for(cacheable_->solutions_at.front(), *all)
                                                       : std::nullopt;
            const ResultCache::Snapshot since{std::min(oldest_read_, cacheable_->begun.time),
                                              cacheable_->begun.updates};
            if (budget_.requests > 0)
                views_ = {rows ? results_.put(cacheable_->solutions_at.front(), std::move(*rows),
                                              query_.footprint, since)
                               : 0};
            if (answer)
                return respond({answer},
                               budget_.requests > 0 ? "fwd=partial; detail=parts" : "hit; detail=parts");
        }
        // The first rows of an incomplete answer need not be among the first rows of the complete one.
        const bool is_sliced = query_.modifiers.offset > 0 ||
                               (query_.modifiers.limit != kUnlimited && !query_.modifiers.order.empty());
        std::optional<Solutions> some =
            request_.takes_incomplete && !is_sliced && budget_.requests == 0
                ? state_.lineage.solve(*query_.pattern, context_, cacheable_->begun)
                : std::nullopt;
        if (some && std::ssize(some->rows) > query_.modifiers.limit)
            some->rows.resize(static_cast<size_t>(query_.modifiers.limit));
        if (some) some = answer_of(std::move(*some));
        if (!some) return std::nullopt;
        views_.clear();
        ServerResponse response = respond({std::move(some)}, "hit; detail=provenance");
        response.headers.emplace_back("Formsql-Incomplete", "true");
        return response;
    }

    /// The query's text, changed to select all variables if its answer can be stored whole. That costs the
    /// endpoint no more rows, and the answer then serves other queries.
    std::string widened_text() const {
        std::string text = request_.text;
        const Solutions shown{query_.modifiers.projection};
        for (const Term& variable : cacheable_->is_whole(results_, 0) && query_.modifiers.limit == kUnlimited
                                        ? query_.variables
                                        : std::vector<Term>()) {
            if (shown.column(variable) == shown.variables.size())
                text.insert(query_.end_of_projection, " " + variable.code() + " ");
        }
        return text;
    }

    /// Sends the query to the endpoint. If the client can use the response as it is, parsing is deferred
    /// until it is stored, so that the client does not wait.
    ServerResponse forward() {
        const std::string text = widened_text();
        const bool is_graph = query_.form == Query::Form::Graph;
        const Instant start = std::chrono::steady_clock::now();

        const auto response =
            std::make_shared<const HttpResponse>(endpoint_.send(request_, text, !is_graph, budget_));
        record_cost(std::chrono::floor<Duration>(std::chrono::steady_clock::now() - start));
        const char* reason = request_.may_read ? "fwd=miss" : "fwd=request";
        if (response->status != 200 ||
            (text == request_.text && (is_graph || request_.format == ResultFormat::Json))) {
            keep([response, form = query_.form] { return read_answer(*response, form); });
            return finished(relayed(*response), reason);
        }
        const std::optional<Answer> answer = read_answer(*response, query_.form);
        if (!answer)
            return finished(relayed(endpoint_.send(request_, request_.text, false, budget_)), reason);
        keep([copy = answer]() mutable { return std::move(copy); });
        return respond(
            text == request_.text
                ? *answer
                : Answer{projected(*answer->solutions, query_.modifiers.projection), answer->row_limit},
            reason);
    }

    void record_cost(Duration cost) {
        if (!query_.pattern || !request_.may_store) return;
        if (cacheable_->is_whole(results_, 0)) state_.sub_patterns.record_cached(*query_.pattern, cost);
        state_.sub_patterns.record_miss(*query_.pattern, cost);
    }

    void keep(std::function<std::optional<Answer>()> read) {
        auto store = [&state = state_, cacheable = cacheable_, read = std::move(read)]() -> ViewId {
            state.sub_patterns.save();
            std::optional<Answer> answer = read();
            return answer ? cacheable->store(state, std::move(*answer)) : 0;
        };
        if (request_.may_store && request_.wants_ticket) views_ = {store()};
        if (request_.may_store && !request_.wants_ticket)
            state_.pending_writes.store_later(std::move(claim_), std::move(store));
    }

    ServerResponse respond(const Answer& answer, std::string_view status) const {
        const ResultFormat format = request_.format.value_or(ResultFormat::Json);
        ServerResponse response{answer.bytes, 200, answer.content_type};
        if (answer.solutions)
            response = {write_results(*answer.solutions, format), 200,
                        std::string(kResultTypes.at(static_cast<size_t>(format))) + "; charset=utf-8"};
        if (!answer.row_limit.empty()) response.headers.emplace_back(kRowLimitHeader, answer.row_limit);
        return finished(std::move(response), status);
    }

    ServerResponse finished(ServerResponse response, std::string_view status) const {
        std::vector<std::string> tickets;
        for (const ViewId id : views_) tickets.push_back(id == 0 ? "none" : std::to_string(id));
        if (request_.wants_ticket)
            response.headers.emplace_back(kTicketHeader, tickets.empty() ? "none" : join(tickets, ", "));
        return with_cache_status(std::move(response), status);
    }

    ProxyState& state_;
    ResultCache& results_;
    Endpoint& endpoint_;
    const SparqlRequest& request_;
    RequestBudget& budget_;
    std::string context_;
    std::shared_ptr<CacheableQuery> cacheable_;
    const Query& query_;
    // These are the columns of the answer. They are set if the query has a pattern, and their order is known.
    std::optional<std::vector<Term>> columns_;
    PendingWrites::Claim claim_;
    std::vector<ViewId> views_;  // These are the views that the answer came from.
    Time oldest_read_ = Time::max();
};

}  // namespace

ServerResponse with_cache_status(ServerResponse response, std::string_view parameters) {
    const std::optional<std::string> further = find_header(response.headers, "Cache-Status");
    std::erase_if(response.headers,
                  [](const auto& header) { return equal_folded(header.first, "Cache-Status"); });
    response.headers.emplace_back("Cache-Status",
                                  fmt::format("{}formsql; {}", further ? *further + ", " : "", parameters));
    return response;
}

ServerResponse answer_query(ProxyState& state, Endpoint& endpoint, const SparqlRequest& request, Query query,
                            const std::string& context, RequestBudget& budget) {
    return QueryHandler(state, endpoint, request, std::move(query), context, budget).answer();
}

}  // namespace formsql::sparql
