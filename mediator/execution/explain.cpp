#include "mediator/execution/explain.hpp"

#include "base/sqlite/api.hpp"

#include <cmath>

#include "capabilities/forms/sql_text.hpp"
#include "mediator/vtab/access.hpp"

#include "wrappers/search/search.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxShown = 40;

struct JoinStep {
    const SourceTable* table;
    Access access;
};

/// The scans of sources in SQLite's plan, outermost first.
std::vector<JoinStep> steps_of(const Prepared& prepared, const SourceTables& tables) {
    constexpr std::string_view kMark = " VIRTUAL TABLE INDEX ";
    sqlite3_stmt* raw = nullptr;
    const std::string text = std::string("EXPLAIN QUERY PLAN ") + sqlite3_sql(prepared.statement.get());
    sqlite3_prepare_v2(sqlite3_db_handle(prepared.statement.get()), text.c_str(), -1, &raw, nullptr);
    const SqliteStatement plan(raw);
    std::vector<JoinStep> steps;
    while (raw != nullptr && sqlite3_step(raw) == SQLITE_ROW) {
        std::string_view detail = reinterpret_cast<const char*>(sqlite3_column_text(raw, 3));
        const size_t mark = detail.rfind(kMark);
        if (mark == std::string_view::npos) continue;
        detail.remove_prefix(mark + kMark.size());
        detail = detail.substr(0, detail.find(' '));
        const size_t colon = detail.find(':');
        const SourceTable* table =
            tables.find_by_number(static_cast<int>(parse_integer(detail.substr(0, colon)).value_or(-1)));
        if (table != nullptr && table->accepted)
            steps.push_back({table, decode_access(detail.substr(colon + 1))});
    }
    return steps;
}

std::string fields_text(const Description& description, const std::vector<Term>& terms) {
    std::vector<std::string> fields;
    for (const Field& field : search_fields(description, terms))
        fields.push_back(field.name + "=" + field.value);
    return fields.empty() ? "(no fields)" : abridged(description.secrets.hide(join(fields, " & ")), 300);
}

class ExplanationWriter {
public:
    ExplanationWriter(const Prepared& prepared, SourceTables& tables)
        : scheduler_(*tables.scheduler()), tables_(tables) {
        std::set<const TableReference*> shown;
        for (const Scan* scan : scheduler_.scans()) {
            if (!scan->supplying_rule.empty() && shown.insert(scan->reference).second)
                write_reference(*scan->reference, {});
        }
        for (const JoinStep& step : steps_of(prepared, tables)) {
            if (!shown.insert(&step.table->reference).second) continue;
            write_reference(step.table->reference, step.access);
            write_details(*step.table);
        }
        write_requests();
    }

    Explanation finish() && { return std::move(result_); }

private:
    void line(int depth, std::string_view label, const std::string& text) {
        result_.text += fmt::format("{:{}}{:<{}} {}\n", "", 2 * depth, label, 16 - 2 * depth, text);
    }

    void write_reference(const TableReference& reference, const Access& access) {
        const Schema& schema = tables_.catalog().wrapper(reference.source).schema();
        const std::vector<Region>& stated = reference.restriction.rows.regions();
        result_.text += reference.source + "\n";
        std::set<std::string> joined;
        for (const Argument& argument : access) {
            const auto is_stated = [&](const Region& region) {
                return region.on(argument.column) != nullptr;
            };
            if (!std::all_of(stated.begin(), stated.end(), is_stated))
                joined.insert(schema[argument.column].name);
        }
        if (!joined.empty())
            line(1, "join",
                 fmt::format("takes {} from the rest of the statement",
                             join({joined.begin(), joined.end()}, ", ")));
        if (reference.restriction.limit != kUnlimited)
            line(1, "limit",
                 fmt::format("paging stops at {}",
                             counted(static_cast<size_t>(reference.restriction.limit), "row")));
        if (stated.empty()) line(1, "conjunction", "none: the conditions contradict each other");
        size_t native_count = 0;
        bool scanned = false;
        for (const Scan* scan : scheduler_.scans()) {
            if (scan->reference != &reference) continue;
            if (!scanned && !scan->supplying_rule.empty())
                line(1, "rule", "lists values by: " + scan->supplying_rule);
            scanned = true;
            write_plan(*scan, native_count);
        }
        if (native_count > kMaxShown)
            line(1, "...", fmt::format("and {} more native queries", native_count - kMaxShown));
        if (scanned || stated.empty()) return;
        for (size_t i = 0; i < std::min(stated.size(), kMaxShown); ++i)
            line(1, "conjunction", to_sql(stated[i], schema));
        line(2, "match",
             scheduler_.pass_is_complete()
                 ? "not needed: no row leads here"
                 : "known once the rows above are fetched; its values are then injected or, if "
                   "that is cheaper, all of it is fetched");
        has_unplanned_join_ = has_unplanned_join_ || !scheduler_.pass_is_complete();
    }

    void write_details(const SourceTable& table) {
        const Description& description = tables_.catalog().wrapper(table.reference.source).description;
        const auto is_unfetched = [&](const Scan* scan) {
            return scan->reference == &table.reference && !scan->ready;
        };
        for (size_t i = 0; i < description.details.size(); ++i) {
            const DetailSpec& detail = description.details[i];
            std::vector<std::string> names;
            for (const size_t column : detail.columns) {
                if (table.details_read.contains(column)) names.push_back(description.schema[column].name);
            }
            if (names.empty()) continue;
            line(1, "detail",
                 fmt::format("{} from the page behind {}", join(names, ", "),
                             description.schema[detail.link].name));
            const DetailReader& pages = scheduler_.detail_reader(table.reference.source, i);
            const bool is_known =
                std::none_of(scheduler_.scans().begin(), scheduler_.scans().end(), is_unfetched) &&
                (scheduler_.pass_is_complete() || pages.wanted_count() > 0);
            line(2, "pages",
                 is_known ? fmt::format("{} cached, {} to fetch", pages.cached_count(), pages.wanted_count())
                          : "one for each row that passes the other conditions, unless it is cached");
            has_unplanned_details_ = has_unplanned_details_ || !is_known;
        }
    }

    void write_plan(const Scan& scan, size_t& native_count) {
        const Schema& schema = scan.reader->wrapper().schema();
        auto part = scan.plan.parts.begin();
        for (size_t i = 0; i < scan.plan.request.conjunctions.size(); ++i) {
            const bool has_parts = part != scan.plan.parts.end() && part->conjunction == i;
            if (native_count < kMaxShown)
                line(1, "conjunction", to_sql(scan.plan.request.conjunctions[i], schema));
            if (native_count < kMaxShown && !has_parts) line(2, "match", "no row can satisfy it");
            for (; part != scan.plan.parts.end() && part->conjunction == i; ++part) {
                if (native_count < kMaxShown) write_part(scan, *part);
                ++native_count;
            }
        }
    }

    void write_part(const Scan& scan, const NativeQueryPlan& part) {
        const Description& description = scan.reader->wrapper().description;
        const Schema& schema = description.schema;
        const Match& match = part.match;

        line(2, "native",
             fmt::format("{}   [{}]", to_sql(part.native.region, schema),
                         fields_text(description, part.native.terms)));
        Region filter;
        for (const auto& [column, wanted] : part.native.filter.sides()) {
            if (!Region::where(column, *wanted).contains(part.native.region))
                filter = filter.with(column, *wanted);
        }
        if (!filter.sides().empty()) line(3, "filter", to_sql(filter, schema));
        line(3, "match",
             std::string(kMatchTypeNames.at(static_cast<size_t>(match.type))) +
                 (match.by_knowledge ? ", by knowledge" : "") +
                 (match.why.empty() ? "" : ": " + std::string(match.why)));
        for (const ViewPtr& view : std::span(match.views).first(std::min(match.views.size(), kMaxShown))) {
            line(3, view->id != 0 ? fmt::format("view {}", view->id) : "rows",
                 fmt::format("{}   ({})", to_sql(view->region, schema),
                             counted(static_cast<size_t>(view->row_count), "row")));
        }
        for (const size_t rule : match.rules) line(3, "rule", (*scan.plan.rules)[rule].text);
        for (const NativeQuery& search : part.searches) {
            if (part.is_remainder) line(3, "remainder", to_sql(search.region, schema));
        }
        if (!part.searches.empty() && !part.is_remainder && match.type != MatchType::Disjoint) {
            line(3, "remainder", "none that the form takes for fewer requests, so it is asked whole");
        }
    }

    void write_search(Wrapper& wrapper, const PlannedSearch& planned) {
        const std::string fields =
            wrapper.schema().name() + ": " + fields_text(wrapper.description, planned.terms());
        line(1, "search", fields);
        if (!planned.is_widened()) return;
        const std::string size = planned.expected_pages
                                     ? fmt::format("expected to take {:.1f} pages", *planned.expected_pages)
                                     : "its first page will show its size";
        line(2, "widened",
             fmt::format("in place of {} now and those likely to follow; {}, and it is given up past {}",
                         planned.instead_of.size() == 1
                             ? "1 narrower search"
                             : fmt::format("{} narrower searches", planned.instead_of.size()),
                         size, counted(static_cast<size_t>(planned.max_pages), "page")));
    }

    void write_evidence(Wrapper& wrapper) {
        line(1, "whole when", wrapper.description.request.protocol->end_of_search(wrapper.site));
    }

    void write_requests() {
        const std::vector<FetchBatch> batches = scheduler_.plan_missed();
        double expected = 0;
        if (!batches.empty()) result_.text += "to send\n";
        for (const auto& [reader, plan] : batches) {
            for (const PlannedSearch& planned : plan.searches) {
                if (std::cmp_less(result_.min_requests, kMaxShown)) write_search(reader->wrapper(), planned);
                ++result_.min_requests;
                expected +=
                    planned.expected_pages.value_or(reader->wrapper().cost_model.requests_per_search());
            }
            if (!plan.searches.empty()) write_evidence(reader->wrapper());
        }
        if (result_.min_requests == 0) {
            result_.text += "expected requests: 0\n";
            return;
        }
        result_.text +=
            fmt::format("expected requests: {:.0f} (at least {}){}{}\n",
                        std::max(std::round(expected), static_cast<double>(result_.min_requests)),
                        result_.min_requests, has_unplanned_join_ ? ", and then those of the join" : "",
                        has_unplanned_details_ ? ", and then the detail pages" : "");
    }

    ScanScheduler& scheduler_;
    SourceTables& tables_;
    bool has_unplanned_join_ = false;
    bool has_unplanned_details_ = false;
    Explanation result_;
};

}  // namespace

Explanation explanation_of(const Prepared& prepared, SourceTables& tables) {
    return ExplanationWriter(prepared, tables).finish();
}

}  // namespace formsql
