#include "frontends/server/sql_routes.hpp"

#include "base/text/json_escape.hpp"
#include "frontends/output/json.hpp"
#include "frontends/server/sql_request.hpp"
#include "mediator/catalog/overview.hpp"

namespace formsql {
namespace {

constexpr int kMaxValueBytes = 16'000'000;
constexpr size_t kMaxAnswerBytes = 256'000'000;

std::string json_array(const std::vector<std::string>& texts) {
    std::string out = "[";
    for (const std::string& text : texts) {
        if (out.size() > 1) out += ", ";
        append_json_string(out, text);
    }
    return out + "]";
}

/// Writes an answer as the JSON members "columns" and "rows".
class JsonRows final : public RowSink {
public:
    explicit JsonRows(int64_t max_rows) : max_rows_(max_rows) {}

    void begin(const std::vector<std::string>& columns) override {
        out_ = R"("columns": )" + json_array(columns) + R"(, "rows": [)";
        rows_ = 0;
    }

    void add(std::span<const Cell> row) override {
        if (rows_ == max_rows_)
            throw usage_error("the answer has more than {} rows; add a LIMIT, or raise --max-rows",
                              max_rows_);
        out_ += rows_ == 0 ? "[" : ", [";
        ++rows_;
        for (const Cell& cell : row) {
            if (&cell != row.data()) out_ += ", ";
            append_json(out_, cell);
            if (out_.size() > kMaxAnswerBytes)
                throw usage_error("the answer is larger than {}", format_size(kMaxAnswerBytes));
        }
        out_ += ']';
    }

    std::string finish() && {
        out_ += ']';
        return std::move(out_);
    }

private:
    int64_t max_rows_;
    int64_t rows_ = 0;
    std::string out_;
};

std::string origins_json(const std::vector<RowOrigin>& origins) {
    std::vector<std::string> items;
    for (const RowOrigin& origin : origins) {
        items.push_back(fmt::format(
            R"({{"source": {}, "condition": {}, "match": "{}", "cached_rows": {}, "fetched_rows": {}, "views": {}, "searches": {}}})",
            json_string(origin.source), json_string(origin.condition),
            kMatchTypeNames.at(static_cast<size_t>(origin.match)), origin.cached_rows, origin.fetched_rows,
            json_array(origin.views), json_array(origin.searches)));
    }
    return "[" + join(items, ", ") + "]";
}

std::string source_json(Catalog& catalog, const std::string& name) {
    try {
        const Description& description = catalog.outline(name);
        std::vector<std::string> columns;
        for (const Row& row : overview_of(description).rows) {
            std::vector<std::string> cells;
            for (const Value& value : row) cells.push_back(value.to_text());
            columns.push_back(json_array(cells));
        }
        return fmt::format(R"({{"name": {}, "about": {}, "example": {}, "columns": [{}]}})",
                           json_string(name), json_string(description.about),
                           json_string(example_statement(description)), join(columns, ", "));
    } catch (const Error& error) {
        return fmt::format(R"({{"name": {}, "about": {}, "example": "", "columns": []}})", json_string(name),
                           json_string(fmt::format("Cannot be used: {}", error.what())));
    }
}

ServerResponse json_response(std::string body) {
    body += '\n';
    return {std::move(body), 200, "application/json"};
}

}  // namespace

SqlRoutes::SqlRoutes(Mediator& mediator, const EngineOptions& options, int64_t max_rows, Metrics& metrics,
                     Warn warn)
    : mediator_(mediator),
      query_options_(options.query_options),
      max_rows_(max_rows),
      metrics_(metrics),
      warn_(std::move(warn)),
      sessions_(mediator, options, warn_) {}

SessionPool::Loan SqlRoutes::borrow() {
    SessionPool::Loan session = sessions_.borrow();
    session->limit_value_size(kMaxValueBytes);
    return session;
}

ServerResponse SqlRoutes::query(const ServerRequest& request, const Deadline& deadline) {
    SqlRequest asked = read_sql_request(request.body);
    std::vector<std::string> warnings;
    std::vector<RowOrigin> origins;
    int64_t sent = 0;
    const StatementOptions statement_options{
        .query = query_options_,
        .parameters = std::move(asked.parameters),
        .warn = [&](const std::string& warning) { warn_(warnings.emplace_back(warning)); },
        .watch =
            [&](const RequestBudget& budget) {
                sent = budget.requests;
                deadline();
            },
        .origins = asked.wants_origins ? &origins : nullptr};
    JsonRows rows(max_rows_);
    Stats stats;
    try {
        stats = borrow()->run(sql::only_statement(asked.sql), statement_options, rows);
    } catch (...) {
        metrics_.count_requests(sent, mediator_.now());
        throw;
    }
    metrics_.count_statement(stats, mediator_.now());
    std::string body = "{" + std::move(rows).finish() + R"(, "stats": )" + stats.to_json();
    if (!warnings.empty()) body += R"(, "warnings": )" + json_array(warnings);
    if (asked.wants_origins) body += R"(, "portions": )" + origins_json(origins);
    body += '}';
    return json_response(std::move(body));
}

ServerResponse SqlRoutes::explain(const ServerRequest& request, const Deadline& deadline) {
    SqlRequest asked = read_sql_request(request.body);
    const StatementOptions statement_options{query_options_, std::move(asked.parameters), warn_,
                                             [&](const RequestBudget& /*budget*/) { deadline(); }};
    const Explanation explanation = borrow()->explain(sql::only_statement(asked.sql), statement_options);
    return json_response(fmt::format(R"({{"plan": {}, "least_requests": {}}})", json_string(explanation.text),
                                     explanation.min_requests));
}

ServerResponse SqlRoutes::sources() {
    std::vector<std::string> items;
    for (const std::string& name : mediator_.catalog().names())
        items.push_back(source_json(mediator_.catalog(), name));
    for (const auto& [name, columns] : borrow()->local_tables()) {
        items.push_back(fmt::format(R"({{"name": {}, "about": {}, "example": {}, "columns": []}})",
                                    json_string(name), json_string("Attached: " + join(columns, ", ")),
                                    json_string("SELECT * FROM " + name + " LIMIT 100")));
    }
    return json_response("[" + join(items, ", ") + "]");
}

}  // namespace formsql
