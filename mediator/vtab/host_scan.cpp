#include "mediator/vtab/host_scan.hpp"

#include "base/text/units.hpp"

namespace formsql {
namespace {

constexpr std::string_view kRefused = "refused: ";

/// The arguments of a scan that it may rely on.
struct Reliable {
    Access access;
    std::vector<sqlite3_value*> values;
    std::string_view why_not_all;
};

Reliable reliable_arguments(HostStatement& statement, const Schema& schema, const Access& access,
                            sqlite3_value** values) {
    Reliable reliable;
    for (size_t i = 0; i < access.size(); ++i) {
        Argument argument = access[i];
        if (const std::string_view reason = statement.reason_to_ignore(schema, argument, values[i]);
            !reason.empty()) {
            reliable.why_not_all = reason;
            continue;
        }
        if (statement.has(Hazard::CastNumber, schema, argument.column)) argument.is_literal = false;
        reliable.access.push_back(argument);
        reliable.values.push_back(values[i]);
    }
    return reliable;
}

}  // namespace

std::string host_plan(const Access& access, const std::vector<size_t>& hidden_read) {
    std::string plan = encode_access(access);
    for (const size_t column : hidden_read) plan += fmt::format(" {}", column);
    return plan;
}

std::string refused_host_plan(const Error& reason) {
    return std::string(kRefused) + reason.what();
}

const std::vector<const Row*>* scan_for_host(ScanScheduler& scheduler, HostStatement& statement,
                                             const TableReference& reference, const Schema& schema,
                                             std::string_view plan, sqlite3_value** values) {
    if (plan.starts_with(kRefused))
        throw make_error(ErrorCode::UnsupportedCondition, "{}", plan.substr(kRefused.size()));
    const Access access = decode_access(plan.substr(0, plan.find(' ')));
    Reliable reliable = reliable_arguments(statement, schema, access, values);
    const int64_t requests = scheduler.context().budget.requests;
    const std::vector<const Row*>* rows = nullptr;
    try {
        const Region given =
            region_given(schema, reference.restriction, reliable.access, reliable.values.data());
        for (const std::string_view word : split(plan, ' ')) {
            const std::optional<int64_t> read = parse_integer(word);
            const auto column = static_cast<size_t>(read.value_or(0));
            if (read && !given.empty() && given.on(column) == nullptr &&
                (has_argument(access, column) || statement.has(Hazard::HiddenTested, schema, column)))
                throw unreached_condition_error(schema, column);
        }
        rows = scheduler.scan(reference, given);
    } catch (const Error& error) {
        if (error.code() != ErrorCode::UnsupportedCondition || reliable.why_not_all.empty()) throw;
        throw error.with_message(fmt::format("{}\n{}", error.what(), reliable.why_not_all));
    }
    if (scheduler.context().budget.requests > requests && scheduler.fetch_missed())
        throw source_error("{}: a rule that the statement relied on does not hold; run it again",
                           reference.source);
    return rows;
}

}  // namespace formsql
