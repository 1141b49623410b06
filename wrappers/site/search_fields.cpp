#include "wrappers/site/search_fields.hpp"

#include <algorithm>

#include "base/assert.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

const FieldSyntax& syntax_of(const ColumnSpec& spec, Operator op) {
    static const FieldSyntax plain{};
    const auto found = spec.syntax.find(op);
    return found != spec.syntax.end() ? found->second : plain;
}

/// A term's value as it goes into its field or its template.
SpelledValue written_value(const Description& description, const Term& term) {
    const ColumnSpec& spec = description.columns[term.column];
    const Type type = description.schema[term.column].type;
    const FieldSyntax& syntax = syntax_of(spec, term.op);
    SpelledValue spelled = spell(type, spec.spelling, term.op, term.value);
    if (spelled.is_code || (!syntax.filter && !is_free_text(type))) return spelled;
    std::optional<std::string> safe =
        syntax.filter ? syntax.filter->quote(spelled.text) : escaped(spelled.text, syntax.escape);
    // The column refuses a text that cannot be made safe. Any other value is spelled by the description.
    FORMSQL_ASSERT(safe || !is_free_text(type));
    if (safe) spelled.text = std::move(*safe);
    return spelled;
}

/// Collects the fields of one search.
class FieldWriter {
public:
    explicit FieldWriter(const Description& description) : description_(description) {}

    void add(const Term& term) {
        const ColumnSpec& spec = description_.columns[term.column];
        const SpelledValue value = written_value(description_, term);
        const bool joins = term.op == Operator::In && !spec.separator.empty();
        if (Part* list = joins ? find(term.column, term.op) : nullptr) {
            list->field.value += spec.separator + value.text;
            return;
        }
        const std::string& name = description_.schema[term.column].ops.at(term.op).name;
        parts_.push_back({{name, value.text, value.is_bare && !joins, term.op == Operator::In && !joins},
                          term.column,
                          term.op});
        for (const Field& other : syntax_of(spec, term.op).with) {
            if (!has(other.name)) parts_.push_back({other});
        }
    }

    /// A wild card goes in the field for equality, or else in every field of its column that is still open.
    void add_wild_card(size_t index) {
        const Column& column = description_.schema[index];
        if (!column.any || find(index, Operator::Equal) != nullptr || find(index, Operator::In) != nullptr)
            return;
        const bool has_equality = column.takes(Operator::Equal) || column.takes(Operator::In);
        for (const auto& [op, field] : column.ops) {
            const bool is_open = field.is_shared ? find(index, op) == nullptr : !has(field.name);
            if (!is_open || (has_equality && op != Operator::Equal && op != Operator::In)) continue;
            parts_.push_back({{field.name, *column.any, description_.columns[index].is_any_bare}, index, op});
            if (has_equality && field.is_shared) return;
        }
    }

    Fields finish() const {
        Fields fields;
        for (const Part& part : parts_) {
            if (!description_.request.joins.contains(part.field.name)) fields.push_back(part.field);
        }
        for (const auto& [name, join] : description_.request.joins) add_joined(name, join, fields);
        return fields;
    }

private:
    /// A field's value, before any template is put around it. One that a `with` sets has no operator.
    struct Part {
        Field field;
        size_t column = 0;
        std::optional<Operator> op = {};
    };

    Part* find(size_t column, Operator op) {
        const auto found = std::find_if(parts_.begin(), parts_.end(), [&](const Part& part) {
            return part.column == column && part.op == op;
        });
        return found != parts_.end() ? &*found : nullptr;
    }

    bool has(const std::string& name) const {
        return std::any_of(parts_.begin(), parts_.end(),
                           [&](const Part& part) { return part.field.name == name; });
    }

    std::string in_its_template(const Part& part) const {
        if (!part.op) return part.field.value;
        const std::optional<FilterTemplate>& filter =
            syntax_of(description_.columns[part.column], *part.op).filter;
        return filter ? filter->fill(part.field.value) : part.field.value;
    }

    void add_joined(const std::string& name, const Join& how, Fields& fields) const {
        std::vector<std::string> texts;
        for (const Field& fixed : description_.request.fields) {
            if (fixed.name == name && !fixed.value.empty()) texts.push_back(fixed.value);
        }
        for (const Part& part : parts_) {
            if (part.field.name == name) texts.push_back(in_its_template(part));
        }
        if (!how.repeats && !texts.empty()) {
            const std::string joined = join(texts, how.separator);
            texts = {how.around ? how.around->fill(joined) : joined};
        }
        for (std::string& text : texts) fields.push_back({name, std::move(text), how.is_json, how.repeats});
    }

    const Description& description_;
    std::vector<Part> parts_;
};

}  // namespace

std::string field_text(const Description& description, const Term& term) {
    return written_value(description, term).text;
}

Fields form_fields(const Description& description, const std::vector<Term>& terms) {
    FieldWriter writer(description);
    for (size_t column = 0; column < description.schema.size(); ++column) {
        for (const Term& term : terms) {
            if (term.column == column) writer.add(term);
        }
    }
    for (size_t column = 0; column < description.schema.size(); ++column) writer.add_wild_card(column);
    return writer.finish();
}

}  // namespace formsql
