#include "mediator/analysis/conditions.hpp"

#include "capabilities/forms/naturalise.hpp"
#include "capabilities/regions/pattern.hpp"

namespace formsql {
namespace {

using sql::Kind;
using sql::Node;

Comparison comparison_of(const sql::Token& token) {
    if (token.is("<")) return Comparison::Less;
    if (token.is("<=")) return Comparison::LessEqual;
    return token.is(">") ? Comparison::Greater : Comparison::GreaterEqual;
}

Comparison mirrored(Comparison comparison) {
    switch (comparison) {
        case Comparison::Less: return Comparison::Greater;
        case Comparison::LessEqual: return Comparison::GreaterEqual;
        case Comparison::Greater: return Comparison::Less;
        case Comparison::GreaterEqual: return Comparison::LessEqual;
        default: return comparison;
    }
}

Dnf where(size_t column, ValueSet values) {
    return Dnf(Region::where(column, std::move(values)));
}

/// The timestamps that lie in a set of days.
ValueSet timestamps_in(const ValueSet& days) {
    std::vector<Interval> ranges = days.intervals();
    for (Interval& range : ranges) {
        if (range.high) range.high = Bound{range.high->value.text() + "~"};
    }
    return ValueSet::spanning(Type::Timestamp, ranges);
}

/// Combines the rows of the operands of an AND or an OR. A true AND and a false OR need all operands to have
/// that value, so their rows are intersected. The other two cases need only one, so they are united.
class Combination {
public:
    explicit Combination(bool needs_all)
        : needs_all_(needs_all), rows_(needs_all ? Dnf::everything() : Dnf::nothing()) {}

    Combination& add(const Dnf& part) {
        if (needs_all_) {
            rows_ = rows_.both(part);
        } else {
            rows_.add(part);
        }
        return *this;
    }

    Dnf take() { return std::move(rows_); }

private:
    bool needs_all_;
    Dnf rows_;
};

}  // namespace

std::optional<size_t> ConditionReader::column(const Node& expression, bool by_equality) const {
    const std::optional<size_t> found =
        expression.bare().kind == Kind::Column ? resolver_(expression.bare()) : std::nullopt;
    if (found && !schema_[*found].shown && !by_equality && !strict_)
        throw hidden_column_error(schema_, *found);
    return found;
}

/// Whether an expression is a boolean column. With one, `<>` names a value as well as `=` does.
bool ConditionReader::is_flag(const Node& expression) const {
    const std::optional<size_t> index = column(expression, true);
    return index && is_enumerable(schema_[*index].type);
}

std::optional<Value> ConditionReader::operand(const Node& expression, size_t column) const {
    const Column& spec = schema_[column];
    if (const std::optional<Value> given = strict_ ? constants_.value(expression) : std::nullopt;
        given && !given->is_null()) {
        const bool is_day_of_timestamp = spec.type == Type::Timestamp && fits_type(*given, Type::Date);
        if (!fits_type(*given, spec.type) && !is_day_of_timestamp) {
            throw usage_error("{} has the wrong type for {}, which is {}", given->to_sql(), spec.name,
                              type_name(spec.type));
        }
    }
    return constants_.value(expression, spec.type);
}

/// The column of `date(column)`, if it is a timestamp that the results show.
std::optional<size_t> ConditionReader::column_under_date(const Node& expression) const {
    const Node& call = expression.bare();
    if (call.kind != Kind::Call || !call.tokens.front().is("date") || call.first == nullptr ||
        call.first->next != nullptr)
        return std::nullopt;
    const std::optional<size_t> index = column(*call.first, true);
    return index && schema_[*index].type == Type::Timestamp && schema_[*index].shown ? index : std::nullopt;
}

Dnf ConditionReader::day_compared(size_t column, Comparison comparison, const Node& other, bool truth) const {
    // The result of a function has no affinity, so the constant is taken as it is.
    const std::optional<Value> value = constants_.value(other);
    if (!value) return Dnf::unknown();
    if (value->is_null()) return Dnf::nothing();
    const ValueSet days = ValueSet::where(Type::Date, comparison, *value);
    // It is not exact, since date() gives NULL for the last moments of the year 9999.
    return Dnf(Region::where(column, timestamps_in(truth ? days : days.complement())), false);
}

Dnf ConditionReader::compared(const Node& left, Comparison comparison, const Node& right, bool truth) const {
    if (const std::optional<size_t> time = column_under_date(left))
        return day_compared(*time, comparison, right, truth);
    if (const std::optional<size_t> time = column_under_date(right))
        return day_compared(*time, mirrored(comparison), left, truth);
    const bool by_equality = comparison == Comparison::Equal && (truth || is_flag(left) || is_flag(right));
    const std::optional<size_t> on_left = column(left, by_equality);
    const std::optional<size_t> index = on_left ? on_left : column(right, by_equality);
    const std::optional<Value> value = index ? operand(on_left ? right : left, *index) : std::nullopt;
    if (!value) return Dnf::unknown();
    if (value->is_null()) return Dnf::nothing();
    ValueSet values =
        ValueSet::where(schema_[*index].type, on_left ? comparison : mirrored(comparison), *value);
    return where(*index, truth ? std::move(values) : values.complement().with_null(false));
}

Dnf ConditionReader::equality(const Node& left, const Node& right, bool truth) const {
    if (left.bare().kind != Kind::Row || right.bare().kind != Kind::Row)
        return compared(left, Comparison::Equal, right, truth);
    Combination all(truth);
    for (const Node *a = left.bare().first, *b = right.bare().first; a != nullptr && b != nullptr;
         a = a->next, b = b->next) {
        all.add(compared(*a, Comparison::Equal, *b, truth));
    }
    return all.take();
}

Dnf ConditionReader::identity(const Node& left, const Node& right, bool truth) const {
    const std::optional<size_t> on_left = column(left, truth);
    const std::optional<size_t> index = on_left ? on_left : column(right, truth);
    // IS TRUE holds for every number but 0, so only for a boolean is it the same as IS 1.
    if (right.any(is_truth_word) && !is_flag(left)) return Dnf::unknown();
    const std::optional<Value> value = index ? operand(on_left ? right : left, *index) : std::nullopt;
    if (!value) return Dnf::unknown();
    const ValueSet same = ValueSet::of(schema_[*index].type, {*value});
    return where(*index, truth ? same : same.complement());
}

/// Reads an expression that is a condition by itself, as in `WHERE done`.
Dnf ConditionReader::flag(const Node& expression, bool truth) const {
    const std::optional<size_t> index = is_flag(expression) ? column(expression, true) : std::nullopt;
    return index ? where(*index, ValueSet::of(schema_[*index].type, {truth ? 1 : 0})) : Dnf::unknown();
}

Dnf ConditionReader::null_test(const Node& expression, bool truth) const {
    const std::optional<size_t> index = column(expression, false);
    if (!index) return Dnf::unknown();
    return where(
        *index, truth ? ValueSet::only_null(schema_[*index].type) : ValueSet::not_null(schema_[*index].type));
}

/// Reads `(a, b) IN (...)`. Affinity follows other rules for row values, so a constant is understood only if
/// it needs no conversion.
Dnf ConditionReader::row_membership(const Node& row, const Node* first, bool truth) const {
    if (first != nullptr && first->kind == Kind::Query) {
        if (first->first->kind != Kind::Values || first->first->next != nullptr) return Dnf::unknown();
        first = first->first->first;
    }
    // One row's collation or affinity can apply to all the rows.
    for (const Node* other = first; other != nullptr; other = other->next) {
        if (other->kind != Kind::Row || other->has("collate") || other->has("cast")) return Dnf::unknown();
    }
    Combination any(!truth);
    for (const Node* other = first; other != nullptr; other = other->next) {
        Combination all(truth);
        for (const Node *a = row.first, *b = other->first; a != nullptr && b != nullptr;
             a = a->next, b = b->next) {
            const std::optional<size_t> index = column(*a, truth);
            const std::optional<Value> value = index ? constants_.value(*b) : std::nullopt;
            const bool fits =
                value && (value->is_null() || value->is_number() == is_numeric(schema_[*index].type));
            all.add(fits ? compared(*a, Comparison::Equal, *b, truth) : Dnf::unknown());
        }
        any.add(all.take());
    }
    return any.take();
}

Dnf ConditionReader::membership(const Node& node, bool truth) const {
    const Node* first = node.first->next->next;
    if (first == nullptr) return truth ? Dnf::nothing() : Dnf::everything();
    if (node.first->bare().kind == Kind::Row) return row_membership(node.first->bare(), first, truth);
    const std::optional<size_t> index = column(*node.first, truth);
    if (!index) return Dnf::unknown();
    std::vector<Value> values;
    for (const Node* member = first; member != nullptr; member = member->next) {
        std::optional<Value> value = operand(*member, *index);
        if (!value) return Dnf::unknown();
        values.push_back(std::move(*value));
    }
    const ValueSet members = ValueSet::of(schema_[*index].type, std::move(values));
    if (!truth && members.has_null()) return Dnf::nothing();
    return where(*index, (truth ? members : members.complement()).with_null(false));
}

Dnf ConditionReader::pattern(const Node& node, bool truth) const {
    const Node& op = *node.first->next;
    const std::optional<size_t> index = column(*node.first, false);
    const std::optional<Value> text =
        index && (op.has("like") || op.has("glob")) ? constants_.value(*op.next, Type::Text) : std::nullopt;
    const std::optional<Value> escape =
        op.next->next != nullptr ? constants_.value(*op.next->next, Type::Text) : Value("");
    if (!text || !escape || escape->to_text().size() > 1 || text->to_text().find('\0') != std::string::npos)
        return Dnf::unknown();
    if (text->is_null() || escape->is_null()) return Dnf::nothing();
    const Type type = schema_[*index].type;
    const std::optional<char> escape_character =
        escape->text().empty() ? std::nullopt : std::optional(escape->text().front());
    const PatternMatch match =
        op.has("like") ? like(type, text->text(), escape_character) : glob(type, text->text());
    if (truth) return Dnf(Region::where(*index, match.constraint), match.exact);
    if (!match.exact) return Dnf(Region::where(*index, ValueSet::not_null(type)), false);
    Dnf others = Dnf::nothing();
    for (const Constraint& part : match.constraint.complement())
        others.add(Dnf(Region::where(*index, part.intersect(ValueSet::not_null(type)))));
    return others;
}

/// Reads a node whose children are an operand, an operator and any further operands.
Dnf ConditionReader::predicate(const Node& node, bool truth) const {
    const Node& left = *node.first;
    const Node& op = *left.next;
    const bool negated = op.has("not") || op.has("notnull") || op.has("<>") || op.has("!=");
    const bool wanted = (truth != negated) != op.has("distinct");
    switch (node.kind) {
        case Kind::Equality:
            return op.has("is") ? identity(left, *op.next, wanted) : equality(left, *op.next, wanted);
        case Kind::NullTest: return null_test(left, wanted);
        case Kind::In: return membership(node, wanted);
        case Kind::Match: return pattern(node, wanted);
        case Kind::Between:
            return Combination(wanted)
                .add(compared(left, Comparison::GreaterEqual, *op.next, wanted))
                .add(compared(left, Comparison::LessEqual, *op.next->next, wanted))
                .take();
        default: break;
    }
    Combination links(truth);
    for (const Node* side = &left; side->next != nullptr; side = side->next->next) {
        links.add(compared(*side, comparison_of(side->next->tokens.front()), *side->next->next, truth));
    }
    return links.take();
}

Dnf ConditionReader::rows(const Node& condition, bool truth) const {
    const Node& node = condition.bare();
    if (node.kind == Kind::Not) return rows(*node.first, !truth);
    if (node.kind == Kind::And || node.kind == Kind::Or) {
        Combination parts((node.kind == Kind::And) == truth);
        for (const Node* part = node.first; part != nullptr; part = part->next) parts.add(rows(*part, truth));
        return parts.take();
    }
    if (const std::optional<Value> constant = constants_.truth(node))
        return *constant == (truth ? 1 : 0) ? Dnf::everything() : Dnf::nothing();
    const bool is_predicate =
        node.first != nullptr && node.first->next != nullptr && node.first->next->kind == Kind::Operator;
    return is_predicate ? predicate(node, truth) : flag(node, truth);
}

}  // namespace formsql
