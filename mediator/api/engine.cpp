// The implementation of the public Engine (formsql/formsql.hpp). It runs statements on a pool of sessions,
// and converts values and errors to the public types.

#include <cmath>

#include "base/assert.hpp"
#include "mediator/api/formsql/formsql.hpp"
#include "mediator/engine/session_pool.hpp"

namespace formsql {
namespace {

template <class Work>
auto with_public_errors(const Work& work) {
    try {
        return work();
    } catch (const Error& error) {
        throw Failure(static_cast<int>(error.kind()), error.what());
    } catch (const InternalError& bug) {
        throw Failure(static_cast<int>(ErrorKind::Local), bug.what());
    }
}

EngineOptions read_options(const Engine::Options& given) {
    EngineOptions options;
    for (const auto& [name, value] : given) options.set(name, value);
    return options;
}

/// Converts a parameter. A NaN becomes NULL, as in SQLite.
Value value_of(const Datum& datum) {
    if (const auto* integer = std::get_if<int64_t>(&datum)) return *integer;
    if (const auto* text = std::get_if<std::string>(&datum)) return *text;
    const auto* real = std::get_if<double>(&datum);
    return real != nullptr && !std::isnan(*real) ? Value(*real) : Value();
}

Datum datum_of(const Value& value) {
    if (value.is_integer()) return value.integer();
    if (value.is_real()) return value.real();
    return value.is_text() ? Datum(value.text()) : Datum();
}

class ResultSink final : public RowSink {
public:
    explicit ResultSink(Result& result) : result_(result) {}

    void begin(const std::vector<std::string>& columns) override {
        result_.columns = columns;
        result_.rows.clear();
    }

    void add(std::span<const Cell> row) override {
        std::vector<Datum>& values = result_.rows.emplace_back();
        values.reserve(row.size());
        for (const Cell& cell : row) values.push_back(datum_of(cell.value()));
    }

private:
    Result& result_;
};

}  // namespace

struct Engine::Parts {
    explicit Parts(const EngineOptions& options)
        : query_options(options.query_options),
          mediator(options.mediator),
          sessions(mediator, options,
                   [this](const std::string& warning) { attachment_warnings.push_back(warning); }) {}

    StatementOptions statement_options(const std::vector<Datum>& parameters) const {
        StatementOptions options{.query = query_options};
        for (const Datum& datum : parameters) options.parameters.positional.push_back(value_of(datum));
        return options;
    }

    QueryOptions query_options;
    std::vector<std::string> attachment_warnings;
    Mediator mediator;
    SessionPool sessions;
};

Engine::Engine(const Options& options)
    : parts_(with_public_errors([&] { return std::make_unique<Parts>(read_options(options)); })) {}

Engine::~Engine() = default;

Result Engine::query(const std::string& sql, const std::vector<Datum>& parameters) {
    return with_public_errors([&] {
        Result result;
        result.warnings = parts_->attachment_warnings;
        StatementOptions statement_options = parts_->statement_options(parameters);
        statement_options.warn = [&](const std::string& warning) { result.warnings.push_back(warning); };
        ResultSink sink(result);
        const Stats stats = parts_->sessions.borrow()->run(sql::only_statement(sql), statement_options, sink);
        result.requests = stats.requests;
        result.complete = !stats.incomplete;
        result.stats = stats.to_json();
        return result;
    });
}

std::string Engine::explain(const std::string& sql, const std::vector<Datum>& parameters) {
    return with_public_errors([&] {
        return parts_->sessions.borrow()
            ->explain(sql::only_statement(sql), parts_->statement_options(parameters))
            .text;
    });
}

int64_t Engine::invalidate(const std::string& source, const std::string& condition) {
    return with_public_errors([&] {
        return parts_->mediator.invalidate(source,
                                           condition.empty() ? std::nullopt : std::optional(condition));
    });
}

}  // namespace formsql
