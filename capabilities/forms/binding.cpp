#include "capabilities/forms/binding.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "base/text/strings.hpp"
#include "capabilities/values/decimal.hpp"

namespace formsql {
namespace {

using Kind = TextTest::Kind;

/// A real a little past `real` in `direction`. It differs in the next decimal place, so that a site which
/// rounds still tells the two apart.
std::optional<Value> real_beyond(double real, int direction) {
    const std::string text = Value(real).to_text();
    const size_t point = text.find('.');
    const int places = point == std::string::npos ? 1 : static_cast<int>(text.size() - point);
    const auto rounded =
        parse_decimal(fmt::format("{:.{}f}", real + direction * std::pow(10.0, -places), places));
    if (rounded && (*rounded - real) * direction > 0) return *rounded;
    return std::nextafter(real, direction * std::numeric_limits<double>::infinity());
}

/// A value just past `value` in `direction`, so that a strict operator (< or >) given it includes `value`.
std::optional<Value> beyond(Type type, const Value& value, int direction) {
    return storage_of(type) == Type::Real ? real_beyond(value.real(), direction)
                                          : next_value(type, value, direction);
}

/// Fills in the fields of one column.
class Binder {
public:
    Binder(const Schema& schema, size_t index, const Constraint& wanted)
        : column_(schema[index]), index_(index), binding_{{}, ValueSet::all(column_.type), wanted} {}

    std::optional<Binding> bind() && {
        const ValueSet& values = binding_.wanted.values();
        if (values.has_null()) return std::nullopt;  // Any filled-in field would drop the NULLs.
        if (values.count() == 1) {
            bind_value(values.values().front());
        } else {
            for (const TextTest& test : binding_.wanted.tests()) bind_equality(test);
            if (binding_.terms.empty()) bind_search_box(binding_.wanted.tests());
            if (binding_.terms.empty()) bind_range(values.span());
        }
        if (binding_.terms.empty()) return std::nullopt;
        return std::move(binding_);
    }

private:
    bool can_send(Operator op, const Value& value) const {
        if (!column_.takes(op) || (value.is_real() && !std::isfinite(value.real()))) return false;
        // A site reads a blank field, or its wild card, as no condition.
        if (value.is_text() && trimmed(value.text()).empty()) return false;
        if (column_.any && *column_.any == value.to_text()) return false;
        return !column_.accepts || column_.accepts(op, value);
    }

    bool send(Operator op, const Value& value, const Constraint& returned) {
        if (!can_send(op, value)) return false;
        binding_.terms.push_back({index_, op, value});
        binding_.returned = binding_.returned.intersect(returned);
        return true;
    }

    bool send_equal(const Value& value) {
        const bool folds = column_.ignore_case && is_free_text(column_.type) && column_.shown;
        const Constraint returned =
            folds ? site_test(Kind::Equals, value.text()) : ValueSet::of(column_.type, {value});
        return send(Operator::In, value, returned) || send(Operator::Equal, value, returned);
    }

    Constraint site_test(Kind kind, const std::string& text) const {
        return Constraint::passing(TextTest::make(kind, text, column_.ignore_case));
    }

    bool serves(const TextTest& test) const {
        return !test.negated && (column_.ignore_case || !test.ignore_case || !has_letter(test.text));
    }

    void bind_value(const Value& value) {
        if (send_equal(value) || !column_.shown) return;
        if (is_free_text(column_.type)) bind_search_box({TextTest::make(Kind::Equals, value.text(), false)});
        if (binding_.terms.empty()) bind_range({Bound{value}, Bound{value}});
    }

    void bind_equality(const TextTest& test) {
        if (test.kind == Kind::Equals && serves(test) && column_.shown) send_equal(test.text);
    }

    /// Sends the longest text that the form takes, since that is likely to find the fewest rows.
    void bind_search_box(const std::vector<TextTest>& tests) {
        std::optional<Term> best;
        for (const TextTest& test : tests) {
            // Sites trim what is typed. Trimming it here is safe, since a shorter text only finds more.
            const std::string text(trimmed(test.text));
            const bool anchored = test.kind != Kind::Contains && test.text.starts_with(text);
            const Operator op =
                anchored && can_send(Operator::Prefix, text) ? Operator::Prefix : Operator::Contains;
            if (serves(test) && can_send(op, text) && (!best || text.size() > best->value.text().size())) {
                best = Term{index_, op, text};
            }
        }
        if (!best) return;
        const Kind kind = best->op == Operator::Prefix ? Kind::Prefix : Kind::Contains;
        send(best->op, best->value, site_test(kind, best->value.text()));
    }

    void bind_range(const Interval& range) {
        // A bound that the domain implies is left out, so that the view claims more.
        const Interval known =
            column_.domain && !column_.must_be_bound() ? column_.domain->span() : Interval{};
        const auto implied = [](const Bound& bound, const std::optional<Bound>& limit) {
            return limit && bound.inclusive && bound.value == limit->value;
        };
        if (range.low && !implied(*range.low, known.low)) bind_bound(*range.low, -1);
        if (range.high && !implied(*range.high, known.high)) bind_bound(*range.high, +1);
    }

    bool send_bound(const Bound& bound, int outwards) {
        const Operator from = bound.inclusive ? Operator::GreaterEqual : Operator::Greater;
        const Operator to = bound.inclusive ? Operator::LessEqual : Operator::Less;
        const Operator op = outwards < 0 ? from : to;
        if (!can_send(op, bound.value)) return false;
        if (column_.reach) return send(op, bound.value, column_.reach(op, bound.value).sure);
        Interval side;
        (outwards < 0 ? side.low : side.high) = bound;
        return send(op, bound.value, ValueSet::spanning(column_.type, {side}));
    }

    void bind_bound(const Bound& bound, int outwards) {
        if (send_bound(bound, outwards)) return;
        if (!bound.inclusive) {
            // "Before midnight" must not be rounded up to the end of the day that then begins.
            const std::optional<Value> last =
                column_.reach && outwards > 0 ? next_value(column_.type, bound.value, -1) : std::nullopt;
            send_bound({last.value_or(bound.value)}, outwards);
        } else if (const std::optional<Value> outside = beyond(column_.type, bound.value, outwards)) {
            send_bound({*outside, false}, outwards);
        }
    }

    const Column& column_;
    size_t index_;
    Binding binding_;
};

std::optional<std::vector<Binding>> bind_each(const Schema& schema, size_t column,
                                              const std::vector<Constraint>& parts) {
    std::vector<Binding> bindings;
    for (const Constraint& part : parts) {
        std::optional<Binding> binding = bind_whole(schema, column, part);
        if (!binding) return std::nullopt;
        bindings.push_back(std::move(*binding));
    }
    return bindings;
}

std::vector<Constraint> each_value(const ValueSet& set) {
    std::vector<Constraint> parts;
    for (const Value& value : set.values()) parts.emplace_back(ValueSet::of(set.type(), {value}));
    return parts;
}

std::vector<Constraint> each_interval(const Constraint& wanted) {
    std::vector<Constraint> parts;
    for (const Interval& interval : wanted.values().intervals()) {
        Constraint part(ValueSet::spanning(wanted.values().type(), {interval}), wanted.tests());
        if (!part.empty()) parts.push_back(std::move(part));
    }
    return parts;
}

}  // namespace

std::optional<Binding> bind_whole(const Schema& schema, size_t column, const Constraint& wanted) {
    return Binder(schema, column, wanted).bind();
}

std::optional<std::vector<Binding>> bind_in_parts(const Schema& schema, size_t column,
                                                  const Constraint& wanted, size_t max_parts) {
    const ValueSet& values = wanted.values();
    if (values.has_null()) return std::nullopt;
    const Column& spec = schema[column];
    const bool takes_ranges = spec.takes_ranges();
    const std::optional<uint64_t> count = values.count();
    if (count && *count <= max_parts && (!takes_ranges || spec.takes(Operator::In))) {
        return bind_each(schema, column, each_value(values));
    }
    const std::vector<Constraint> parts = each_interval(wanted);
    if (!takes_ranges || parts.size() > max_parts) return std::nullopt;
    return bind_each(schema, column, parts);
}

}  // namespace formsql
