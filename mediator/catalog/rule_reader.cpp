#include "mediator/catalog/rule_reader.hpp"

#include <numeric>

#include "base/sqlite/database.hpp"
#include "base/text/suggestion.hpp"
#include "mediator/sql/statement.hpp"

namespace formsql {
namespace {

using sql::Kind;
using sql::Node;

size_t column_named(const Node& name, const Schema& schema) {
    const std::string column_name = name.tokens.back().name();
    const std::optional<size_t> column = schema.find(column_name);
    if (column && schema[*column].is_detail)
        throw usage_error(
            "{} is on a detail page, and only the columns of a search's results can be named here",
            column_name);
    if (column) return *column;
    throw usage_error("{} has no column '{}'{}", schema.name(), column_name,
                      suggestion(column_name, schema.column_names()));
}

class RuleReader {
public:
    Dnf condition(std::string_view text, const Schema& schema, bool exact) {
        const sql::Tokens tokens = sql::only_statement(text).tokens;
        const std::optional<sql::Tree> tree = sql::parse_expression(tokens);
        if (!tree) throw usage_error("syntax error in the condition: {}", abridged(text));
        return rows(*tree->root, tokens, schema, exact);
    }

    Projection projection(std::string_view text, const SchemaFinder& schemas) {
        const sql::Tokens tokens = sql::only_statement(text).tokens;
        const std::optional<sql::Tree> tree = sql::parse_query(tokens);
        const Node* core =
            tree && tree->root->first->next == nullptr ? tree->root->child(Kind::Core) : nullptr;
        const std::vector<const Node*> items =
            core != nullptr ? core->children(Kind::Item) : std::vector<const Node*>();
        if (items.size() != 1 || items.front()->first->kind != Kind::Table ||
            core->child(Kind::Grouping) != nullptr) {
            throw usage_error("write SELECT columns FROM source, with or without WHERE, and not: {}",
                              abridged(text));
        }
        const std::string name = items.front()->first->tokens.back().name();
        const Schema* schema = schemas(name);
        if (schema == nullptr) throw usage_error("there is no source '{}'", name);
        const Node* where = core->child(Kind::Where);
        return {schema->name(), columns(*core, *schema),
                where != nullptr ? rows(*where->first, tokens, *schema, true) : Dnf::everything()};
    }

private:
    static std::vector<size_t> columns(const Node& core, const Schema& schema) {
        std::vector<size_t> all;
        for (const Node* result : core.children(Kind::Result)) {
            if (result->first == nullptr) {
                for (size_t column = 0; column < schema.size(); ++column) {
                    if (!schema[column].is_detail) all.push_back(column);
                }
            } else if (result->first->kind == Kind::Column) {
                all.push_back(column_named(*result->first, schema));
            } else {
                throw usage_error("a rule selects plain columns, and not {}", abridged(result->text()));
            }
        }
        return all;
    }

    Dnf rows(const Node& condition, const sql::Tokens& tokens, const Schema& schema, bool exact) {
        condition.any([&](const Node& node) {
            if (node.kind == Kind::Column && !is_truth_word(node)) column_named(node, schema);
            return false;
        });
        const Constants constants(database_.handle(), tokens, no_parameters_,
                                  !schema.find("true") && !schema.find("false"));
        const auto resolver = [&](const Node& name) { return schema.find(name.tokens.back().name()); };
        Dnf result = ConditionReader(schema, resolver, constants, exact).rows(condition);
        if (exact && !result.exact()) {
            throw usage_error(
                "a rule may only compare columns with constants (=, <, IN, BETWEEN, IS NULL, a simple LIKE), "
                "and not: {}",
                abridged(condition.text()));
        }
        return result;
    }

    Database database_{":memory:", "SQLite"};
    Parameters no_parameters_;
};

bool is_query(std::string_view text) {
    const sql::Tokens tokens = sql::tokenise(text);
    return !tokens.empty() && tokens.front().is("select");
}

void check_pairs(const Inclusion& inclusion, const SchemaFinder& schemas) {
    const std::vector<size_t>& ours = inclusion.fragment.columns;
    const std::vector<size_t>& theirs = inclusion.other.columns;
    if (ours.size() != theirs.size())
        throw usage_error("the two sides select {} and {} columns", ours.size(), theirs.size());
    for (size_t i = 0; i < ours.size(); ++i) {
        const Column& a = (*schemas(inclusion.fragment.source))[ours[i]];
        const Column& b = (*schemas(inclusion.other.source))[theirs[i]];
        if (a.type != b.type)
            throw usage_error("{} has the type {}, and {} has the type {}", a.name, type_name(a.type), b.name,
                              type_name(b.type));
    }
}

/// Whether both sides select all columns of this source in the same order, so that the inclusion only relates
/// two regions of it.
bool is_plain_rule(const Inclusion& inclusion, const Schema& schema) {
    const std::vector<size_t>& columns = inclusion.fragment.columns;
    return inclusion.fragment.source == schema.name() && inclusion.other.source == schema.name() &&
           columns == inclusion.other.columns &&
           std::set(columns.begin(), columns.end()).size() == schema.size();
}

void add(const FindSpec& find, const Schema& schema, const SchemaFinder& schemas, RuleReader& reader,
         Knowledge& knowledge) {
    if (is_query(find.fragment) != is_query(find.other))
        throw usage_error("both sides must be conditions, or both SELECT statements");
    if (!is_query(find.fragment)) {
        const Dnf fragment = reader.condition(find.fragment, schema, true);
        knowledge.rules.push_back(
            Rule::inclusion(find.text(), fragment, reader.condition(find.other, schema, true), find.equal));
        return;
    }
    Inclusion inclusion{find.text(), reader.projection(find.fragment, schemas),
                        reader.projection(find.other, schemas), find.equal};
    check_pairs(inclusion, schemas);
    if (is_plain_rule(inclusion, schema)) {
        knowledge.rules.push_back(
            Rule::inclusion(find.text(), inclusion.fragment.rows, inclusion.other.rows, find.equal));
    } else {
        knowledge.inclusions.push_back(std::move(inclusion));
    }
}

}  // namespace

Knowledge read_knowledge(const Description& description, const SchemaFinder& schemas) {
    Knowledge knowledge;
    if (description.finds.empty()) return knowledge;
    RuleReader reader;
    for (const FindSpec& find : description.finds) {
        try {
            add(find, description.schema, schemas, reader, knowledge);
        } catch (const Error& error) {
            throw description_error(find.position, fmt::format("in this rule: {}", error.what()));
        }
    }
    return knowledge;
}

Dnf read_condition(std::string_view text, const Schema& schema, bool exact) {
    return RuleReader().condition(text, schema, exact);
}

}  // namespace formsql
