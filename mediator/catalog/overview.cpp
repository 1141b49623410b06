#include "mediator/catalog/overview.hpp"

#include "capabilities/forms/sql_text.hpp"

namespace formsql {
namespace {

std::string domain_text(const Column& column, const ColumnSpec& spec) {
    if (!column.domain) return "";
    std::vector<std::string> values;
    for (const Value& value : spec.listed) values.push_back(value.to_text());
    const auto [low, high] = column.domain->span();
    return values.empty() && low && high ? low->value.to_text() + " to " + high->value.to_text()
                                         : join(values, ", ");
}

std::string requirement_text(const Column& column) {
    if (column.must_be_bound())
        return (column.domain && column.domain->count()) || column.type == Type::Boolean
                   ? "required, or each value is tried"
                   : "required";
    if (column.is_detail) return "on a detail page";
    return column.ops.empty() ? "filtered here" : "optional";
}

}  // namespace

Overview overview_of(Catalog& catalog) {
    Overview overview{{"table", "requires", "description"}};
    for (const std::string& name : catalog.names()) {
        try {
            const Description& description = catalog.outline(name);
            std::vector<std::string> required;
            for (const Column& column : description.schema.columns()) {
                if (column.must_be_bound()) required.push_back(column.name);
            }
            overview.rows.push_back({name, join(required, ", "), description.about});
        } catch (const Error& error) {
            overview.rows.push_back({name, "", fmt::format("cannot be used: {}", error.what())});
        }
    }
    return overview;
}

Overview overview_of(const Description& description) {
    Overview overview{{"column", "type", "form", "accepts", "domain"}};
    const Schema& schema = description.schema;
    for (size_t i = 0; i < schema.size(); ++i) {
        std::vector<std::string> ops;
        for (const auto& [op, field] : schema[i].ops) ops.emplace_back(operator_name(op));
        const bool is_key = std::find(schema.key().begin(), schema.key().end(), i) != schema.key().end();
        overview.rows.push_back({schema[i].name,
                                 std::string(type_name(schema[i].type)) + (is_key ? ", key" : ""),
                                 requirement_text(schema[i]) + (schema[i].shown ? "" : "; not shown"),
                                 join(ops, " "), domain_text(schema[i], description.columns[i])});
    }
    return overview;
}

std::string example_statement(const Description& description) {
    Region wanted;
    for (size_t i = 0; i < description.schema.size(); ++i) {
        const Column& column = description.schema[i];
        const ColumnSpec& spec = description.columns[i];
        if (!column.must_be_bound()) continue;
        // Columns that share a domain, such as an origin and a destination, get different values.
        Value value =
            spec.listed.empty() ? spec.example : spec.listed[wanted.sides().size() % spec.listed.size()];
        if (value.is_null())
            value =
                is_numeric(column.type) ? Value(0) : Value(std::string(traits_of(column.type).sample_text));
        wanted = wanted.with(i, ValueSet::of(column.type, {value}));
    }
    const std::string where =
        wanted.sides().empty() ? " LIMIT 20" : " WHERE " + to_sql(wanted, description.schema);
    return "SELECT * FROM " + sql_name(description.name()) + where;
}

}  // namespace formsql
