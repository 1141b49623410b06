#include "proxy/answer_query.hpp"

#include "proxy/objects.hpp"
#include "proxy/solutions.hpp"
#include "proxy/stored_answer.hpp"
#include "web/sparql/row_limit.hpp"

namespace formsql::sparql {
namespace {

constexpr int kMaxWaits = 3;
constexpr int64_t kMaxRowsOfAPart = 2000;

/// A query, and where its answer belongs. It outlives the request, until that is stored.
struct Filing {
    Query query;
    std::vector<CacheSlot> solutions_at;
    CacheSlot answer_at;
    ResultCache::Moment begun = {};

    /// Whether an answer with this many rows has all solutions of the pattern.
    bool is_whole(const ResultCache& results, int64_t rows) const {
        const Modifiers& modifiers = query.modifiers;
        return !solutions_at.empty() && query.form == Query::Form::Select && !modifiers.distinct &&
               modifiers.offset == 0 && rows < modifiers.limit && !results.may_be_cut(rows) &&
               are_true_to_the_store(*query.pattern);
    }

    /// As solutions where that can be, since they serve other queries too; else, or as well, by text.
    ViewId store(ResultCache& results, Answer answer) const {
        if (answer.solutions && answer.row_limit.empty() &&
            is_whole(results, std::ssize(answer.solutions->rows))) {
            std::optional<std::vector<Row>> rows = rows_for(solutions_at.front(), *answer.solutions);
            const ViewId id =
                rows ? results.put(solutions_at.front(), std::move(*rows), query.footprint, begun) : 0;
            if (rows && (query.modifiers.order.empty() || answer_from(*answer.solutions, query))) return id;
        }
        if (query.pattern && query.form == Query::Form::Select)
            answer.solutions = projected(answer.solutions.value(), query.modifiers.projection);
        std::optional<std::vector<Row>> rows = rows_of_answer(answer, query);
        return rows ? results.put(answer_at, std::move(*rows), query.footprint, begun) : 0;
    }
};

/// Nothing if it is not what the query asks for.
std::optional<Answer> read_answer(const HttpResponse& response, Query::Form form) {
    const std::string limit = find_header(response.headers, kCutHeader).value_or("");
    if (response.status != 200 || find_header(response.headers, kGivenUpHeader)) return std::nullopt;
    if (form == Query::Form::Graph) {
        // It is not parsed, so a page that says "try later" is told only by its type.
        if (folded(response.content_type()).starts_with("text/html")) return std::nullopt;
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

/// A graph is kept in the format that it was asked in.
std::string key_of_answer(const Query& query, const Ask& ask) {
    if (query.form != Query::Form::Graph) return query.normalised;
    return fmt::format("{}\n{} {}{}{}", query.normalised, ask.accept, value_of(ask.others, "format"),
                       value_of(ask.others, "output"), value_of(ask.others, "results"));
}

class Exchange final : private SubPatterns::Means {
public:
    Exchange(ProxyState& state, Endpoint& endpoint, const Ask& ask, Query query, const std::string& context,
             RequestBudget& budget)
        : state_(state),
          results_(state.results),
          endpoint_(endpoint),
          ask_(ask),
          budget_(budget),
          context_(context + query.from),
          filing_(std::make_shared<Filing>(Filing{std::move(query), {}, {}})),
          query_(filing_->query) {
        if (query_.pattern) filing_->solutions_at = results_.slots_of(*query_.pattern, context_);
    }

    ServerResponse answer() {
        state_.lineage.count_query();
        for (int round = 0; !claim_; ++round) {
            const int64_t claims_ended = state_.pending_writes.claims_ended();
            results_.cache().catch_up();
            if (std::optional<Answer> hit = ask_.may_read ? look_up() : std::nullopt)
                return respond(*hit, "hit");
            const bool is_patient = ask_.may_read && round < kMaxWaits;
            if (!is_patient || !wait_for(slots(true)))
                claim_ = state_.pending_writes.claim(slots(filing_->is_whole(results_, 0)),
                                                     is_patient ? std::optional(claims_ended) : std::nullopt);
        }
        filing_->begun = results_.now();
        if (std::optional<ServerResponse> response =
                ask_.may_read && query_.pattern ? from_pieces() : std::nullopt)
            return std::move(*response);
        views_.clear();
        return forward();
    }

private:
    bool wait_for(const std::vector<CacheSlot>& wanted) {
        return state_.pending_writes.wait_for(wanted, [this] { budget_.watch(budget_); });
    }

    std::vector<CacheSlot> slots(bool with_solutions) const {
        std::vector<CacheSlot> all = with_solutions ? filing_->solutions_at : std::vector<CacheSlot>();
        all.push_back(answer_slot());
        return all;
    }

    const CacheSlot& answer_slot() const {
        if (!filing_->answer_at.table)
            filing_->answer_at =
                results_.slot_of_answer(query_.footprint, context_, key_of_answer(query_, ask_));
        return filing_->answer_at;
    }

    bool find(const CacheSlot& slot, const std::function<bool(const View&)>& take) {
        const ViewPtr view = results_.find(slot, take);
        if (view) views_.push_back(view->id);
        if (view) oldest_read_ = std::min(oldest_read_, view->fetched_at);
        return view != nullptr;
    }

    std::optional<Answer> look_up() {
        Answer answer;
        for (const CacheSlot& slot : filing_->solutions_at) {
            const auto take = [&](const View& view) {
                std::optional<Solutions> all = solutions_in(view, slot, *query_.pattern);
                if (all) answer.solutions = answer_from(std::move(*all), query_);
                return answer.solutions.has_value();
            };
            if (find(slot, take)) return answer;
        }
        const bool is_found = find(answer_slot(), [&](const View& view) {
            answer = answer_in(view, query_);
            return true;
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
        if (!ask_.may_store) return std::nullopt;
        const std::string pattern = fmt::format("{{ {} {}}}", values, part.to_sparql());
        const std::string text =
            fmt::format("SELECT *{} WHERE {} LIMIT {}", query_.from, pattern, kMaxRowsOfAPart);
        std::optional<Answer> answer =
            read_answer(endpoint_.send(ask_, text, true, budget_), Query::Form::Select);
        const std::vector<CacheSlot> all = results_.slots_of(part, context_);
        if (!answer || !answer->row_limit.empty() ||
            results_.may_be_cut(std::ssize(answer->solutions->rows)) || all.empty())
            return std::nullopt;
        std::optional<std::vector<Row>> rows = rows_for(all.front(), *answer->solutions);
        if (rows && values.empty())
            results_.put(all.front(), std::move(*rows), query_.footprint, filing_->begun);
        return rows ? std::move(answer->solutions) : std::nullopt;
    }

    /// From cached parts of the pattern or, for a client that takes it, from the lineage of past answers.
    std::optional<ServerResponse> from_pieces() {
        if (const std::optional<Solutions> all = state_.parts.solve(*query_.pattern, *this)) {
            const std::optional<Solutions> own = answer_from(*all, query_);
            std::optional<std::vector<Row>> rows = budget_.requests > 0 && !filing_->solutions_at.empty() &&
                                                           are_true_to_the_store(*query_.pattern)
                                                       ? rows_for(filing_->solutions_at.front(), *all)
                                                       : std::nullopt;
            const ResultCache::Moment since{std::min(oldest_read_, filing_->begun.time),
                                            filing_->begun.updates};
            if (budget_.requests > 0)
                views_ = {rows ? results_.put(filing_->solutions_at.front(), std::move(*rows),
                                              query_.footprint, since)
                               : 0};
            if (own)
                return respond({own},
                               budget_.requests > 0 ? "fwd=partial; detail=parts" : "hit; detail=parts");
        }
        // The first rows of a part of the answer need not be among the first of all.
        const bool is_sliced = query_.modifiers.offset > 0 ||
                               (query_.modifiers.limit != kUnlimited && !query_.modifiers.order.empty());
        std::optional<Solutions> some = ask_.takes_incomplete && !is_sliced && budget_.requests == 0
                                            ? state_.lineage.solve(*query_.pattern, context_, filing_->begun)
                                            : std::nullopt;
        if (some && std::ssize(some->rows) > query_.modifiers.limit)
            some->rows.resize(static_cast<size_t>(query_.modifiers.limit));
        if (some) some = answer_from(std::move(*some), query_);
        if (!some) return std::nullopt;
        views_.clear();
        ServerResponse response = respond({std::move(some)}, "hit; detail=provenance");
        response.headers.emplace_back("Formsql-Incomplete", "true");
        return response;
    }

    /// Asking for all variables costs the endpoint no more rows, and the answer then serves other queries.
    std::string widened_text() const {
        std::string text = ask_.text;
        const Solutions shown{query_.modifiers.projection};
        for (const Term& variable : filing_->is_whole(results_, 0) && query_.modifiers.limit == kUnlimited
                                        ? query_.variables
                                        : std::vector<Term>()) {
            if (shown.column(variable) == shown.variables.size())
                text.insert(query_.end_of_projection, " " + variable.code() + " ");
        }
        return text;
    }

    /// Where the endpoint's bytes will do for the client, they are read only after it has them.
    ServerResponse forward() {
        const std::string text = widened_text();
        const bool is_graph = query_.form == Query::Form::Graph;
        const Instant start = std::chrono::steady_clock::now();

        const auto response =
            std::make_shared<const HttpResponse>(endpoint_.send(ask_, text, !is_graph, budget_));
        note_cost(std::chrono::floor<Duration>(std::chrono::steady_clock::now() - start));
        const char* reason = ask_.may_read ? "fwd=miss" : "fwd=request";
        if (response->status != 200 ||
            (text == ask_.text && (is_graph || ask_.format == ResultFormat::Json))) {
            keep([response, form = query_.form] { return read_answer(*response, form); });
            return finished(relayed(*response), reason);
        }
        const std::optional<Answer> answer = read_answer(*response, query_.form);
        if (!answer) return finished(relayed(endpoint_.send(ask_, ask_.text, false, budget_)), reason);
        keep([own = answer]() mutable { return std::move(own); });
        return respond(text == ask_.text ? *answer
                                         : Answer{projected(*answer->solutions, query_.modifiers.projection),
                                                  answer->row_limit},
                       reason);
    }

    void note_cost(Duration cost) {
        if (!query_.pattern || !ask_.may_store) return;
        if (filing_->is_whole(results_, 0)) state_.parts.note_kept(*query_.pattern, cost);
        state_.parts.note_miss(*query_.pattern, cost);
    }

    void keep(std::function<std::optional<Answer>()> read) {
        auto store = [&state = state_, filing = filing_, read = std::move(read)]() -> ViewId {
            state.parts.save();
            std::optional<Answer> answer = read();
            return answer ? filing->store(state.results, std::move(*answer)) : 0;
        };
        if (ask_.may_store && ask_.wants_ticket) views_ = {store()};
        if (ask_.may_store && !ask_.wants_ticket)
            state_.pending_writes.store_later(std::move(claim_), std::move(store));
    }

    ServerResponse respond(const Answer& answer, std::string_view status) const {
        const ResultFormat format = ask_.format.value_or(ResultFormat::Json);
        ServerResponse response{answer.bytes, 200, answer.content_type};
        if (answer.solutions)
            response = {write_results(*answer.solutions, format), 200,
                        std::string(kResultTypes.at(static_cast<size_t>(format))) + "; charset=utf-8"};
        if (!answer.row_limit.empty()) response.headers.emplace_back(kCutHeader, answer.row_limit);
        return finished(std::move(response), status);
    }

    ServerResponse finished(ServerResponse response, std::string_view status) const {
        std::vector<std::string> tickets;
        for (const ViewId id : views_) tickets.push_back(id == 0 ? "none" : std::to_string(id));
        if (ask_.wants_ticket)
            response.headers.emplace_back(kTicketHeader, tickets.empty() ? "none" : join(tickets, ", "));
        return with_cache_status(std::move(response), status);
    }

    ProxyState& state_;
    ResultCache& results_;
    Endpoint& endpoint_;
    const Ask& ask_;
    RequestBudget& budget_;
    std::string context_;
    std::shared_ptr<Filing> filing_;
    const Query& query_;
    PendingWrites::Claim claim_;
    std::vector<ViewId> views_;  // that the answer rests on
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

ServerResponse exchange(ProxyState& state, Endpoint& endpoint, const Ask& ask, Query query,
                        const std::string& context, RequestBudget& budget) {
    return Exchange(state, endpoint, ask, std::move(query), context, budget).answer();
}

}  // namespace formsql::sparql
