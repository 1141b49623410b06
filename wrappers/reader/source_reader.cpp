#include "wrappers/reader/source_reader.hpp"

#include "capabilities/forms/sql_text.hpp"
#include "wrappers/fetch/fetcher.hpp"

#include <deque>

namespace formsql {
namespace {

/// The rows of a view do not have the columns of detail pages, so conditions on those are left to SQLite.
void leave_out_details(const Schema& schema, ScanRequest& request) {
    for (Region& region : request.conjunctions) {
        for (size_t column = 0; column < schema.size(); ++column) {
            if (!schema[column].is_detail || region.on(column) == nullptr) continue;
            region = region.without(column);
            request.limit = kUnlimited;
        }
    }
}

}  // namespace

SourceReader::SourceReader(Wrapper& wrapper, StatementContext& context, CrossSourceMatcher match_elsewhere)
    : wrapper_(wrapper),
      context_(context),
      views_(wrapper.source, wrapper.services.cache, context.options, wrapper.services.clock),
      planner_(wrapper.description, wrapper.cost_model,
               wrapper.services.cache != nullptr ? wrapper.services.cache->budget() : kUnlimited, views_,
               context, std::move(match_elsewhere)),
      gaps_(wrapper, context, views_),
      counter_(wrapper, context) {}

Plan SourceReader::plan(ScanRequest request) {
    leave_out_details(wrapper_.schema(), request);
    Plan plan = planner_.plan(std::move(request), wrapper_.rules.in_force(context_.warn));
    const auto uses_a_rule = [](const NativeQueryPlan& part) { return !part.match.rules.empty(); };
    if (!rules_relied_on_ && std::any_of(plan.parts.begin(), plan.parts.end(), uses_a_rule))
        rules_relied_on_ = plan.rules;
    return plan;
}

void SourceReader::fetch(std::vector<FetchBatch> batches) {
    if (batches.empty()) return;
    StatementContext& context = batches.front().reader->context_;
    std::deque<Fetcher> fetchers;
    int64_t min_requests = 0;
    for (auto& [reader, plan] : batches) {
        Fetcher& fetcher =
            fetchers.emplace_back(reader->wrapper_, context, reader->views_, reader->gaps_, std::move(plan));
        min_requests += fetcher.min_requests();
        if (context.options.offline) {
            fetcher.stay_offline();
        } else {
            context.budget.expect(min_requests, reader->wrapper_.description.name());
        }
    }
    if (context.options.offline) return;

    // One round is enough, unless another statement is fetching some of the same rows.
    do {
        batches.front().reader->wrapper_.services.event_loop.run(context.budget, [&] {
            for (Fetcher& fetcher : fetchers) fetcher.send_more();
        });
        for (size_t i = 0; i < batches.size(); ++i)
            fetchers[i].put_first(batches[i].reader->replan(fetchers[i].take_deferred()));
    } while (!std::all_of(fetchers.begin(), fetchers.end(), std::mem_fn(&Fetcher::done)));
    for (const FetchBatch& batch : batches) batch.reader->wrapper_.cost_model.save();
}

std::vector<PlannedSearch> SourceReader::replan(const std::vector<PlannedSearch>& deferred) {
    if (deferred.empty()) return {};
    // A search is deferred only where there is a cache. The other statement's views and costs are in it.
    wrapper_.services.cache->catch_up();
    wrapper_.cost_model.save();
    std::vector<PlannedSearch> searches;
    for (const PlannedSearch& planned : deferred) {
        SourcePlanner::Replacement replacement = planner_.replan(planned);
        for (ViewPtr& view : replacement.views) views_.hold(std::move(view));
        std::move(replacement.searches.begin(), replacement.searches.end(), std::back_inserter(searches));
    }
    return searches;
}

std::vector<const Row*> SourceReader::answer(const Plan& plan) {
    if (context_.is_dry_run) return views_.read(plan);
    std::vector<const Row*> rows =
        views_.read(plan, [this](const NativeQueryPlan& part, const std::vector<const Row*>& read) {
            counter_.count(part, read);
        });
    if (const Row* row = views_.versions().fetched_twice();
        row != nullptr && !std::exchange(has_doubted_key_, true)) {
        context_.warn(
            fmt::format("{}: two searches gave different rows for one key, and only the later is used: {}. "
                        "If the row has not just changed, `key` is wrong",
                        wrapper_.schema().name(), abridged(describe_row(*row, wrapper_.schema()), 200)));
    }
    return rows;
}

bool SourceReader::rule_was_contradicted() {
    if (!rules_relied_on_ || rules_relied_on_ == wrapper_.rules.in_force(context_.warn)) return false;
    rules_relied_on_.reset();
    return true;
}

}  // namespace formsql
