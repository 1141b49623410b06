#include "mediator/analysis/lineage.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace formsql {
namespace {

using sql::Kind;
using sql::Node;
using NamedLineages = std::vector<NamedLineage>;

// SQLite refuses more columns than this. The limit matters since each "*" of a join can double their number.
constexpr size_t kMaxResultColumns = 2000;

// A WITH table may use one that is defined later, so the parser's limit on nesting does not bound the stack.
constexpr int kMaxTraceDepth = 1000;

/// A table of a FROM clause.
struct Relation {
    const Node* item;
    std::vector<std::string> names;  // Its name or alias, and the aliases of the brackets around it.
    NamedLineages columns;
    std::vector<std::string> merged = {};  // The columns that USING or NATURAL leaves out of a "*".
};

struct WithTable {
    const Node* node;
    NamedLineages columns = {};
    bool is_started = false;
};

/// The names that one SELECT or one WITH defines.
struct NameScope {
    NameScope* outer = nullptr;
    std::map<std::string, WithTable> with = {};
    std::vector<Relation> relations = {};
    NamedLineages aliases = {};
};

bool has_name(const std::vector<std::string>& names, std::string_view name) {
    return std::any_of(names.begin(), names.end(),
                       [&](const std::string& other) { return equal_folded(other, name); });
}

const NamedLineage* find_column(const NamedLineages& columns, std::string_view name) {
    const auto found = std::find_if(columns.begin(), columns.end(), [&](const NamedLineage& column) {
        return equal_folded(column.name, name);
    });
    return found != columns.end() ? &*found : nullptr;
}

/// The names in the brackets that open at `bracket`.
std::vector<std::string> names_in(const sql::Token* bracket) {
    std::vector<std::string> names;
    for (const sql::Token* at = bracket; at->is("(") || at->is(","); at += 2) names.push_back(at[1].name());
    return names;
}

/// The name before the last dot of a name such as `t.a` or `t.*`, or an empty text.
std::string qualifier_of(std::span<const sql::Token> name) {
    return name.size() >= 3 ? name[name.size() - 3].name() : "";
}

bool is_cast(const Node& node) {
    return node.tokens.front().is("cast") && node.first->tokens.data() != node.tokens.data();
}

/// Whether an expression has the affinity of its only operand: brackets, a COLLATE or a subquery.
bool passes_affinity_on(const Node& node) {
    if (node.kind == Kind::Other && is_cast(node)) return false;
    return node.kind == Kind::Row ||
           (node.kind == Kind::Other && node.first->next == nullptr &&
            (node.first->kind == Kind::Query || node.first->tokens.data() == node.tokens.data()));
}

/// Whether one of the node's own operands is followed by a COLLATE other than BINARY.
bool names_collation(const Node& node) {
    const sql::Token* const end = node.tokens.data() + node.tokens.size();
    for (const Node* operand = node.first; operand != nullptr; operand = operand->next) {
        for (const sql::Token* at = &operand->tokens.back() + 1; at != end && at->is("collate"); at += 2) {
            if (!equal_folded(at[1].name(), "binary")) return true;
        }
    }
    return false;
}

class LineageTracer {
public:
    LineageTracer(const SchemaFinder& schemas, sqlite3* connection)
        : schemas_(schemas), connection_(connection) {}

    Lineages run(const Node& root) && {
        query(root, nullptr);
        return std::move(found_);
    }

private:
    /// `partial` is updated after each SELECT of a compound, for those that refer to their own WITH table.
    const NamedLineages& query(const Node& node, NameScope* outer, WithTable* partial = nullptr) {
        NameScope with{outer};
        const std::vector<const Node*> ctes = node.children(Kind::Cte);
        for (const Node* cte : ctes)
            with.with.try_emplace(folded(cte->tokens.front().name()), WithTable{cte});
        for (const Node* cte : ctes) with_table(cte->tokens.front().name(), &with);
        NamedLineages columns;
        NameScope scope;
        for (const Node* part = node.first; part != nullptr; part = part->next) {
            if (part->kind == Kind::Core || part->kind == Kind::Values) {
                scope = {&with};
                unite(columns, part->kind == Kind::Core ? select(*part, scope) : values(*part, scope));
                if (partial != nullptr) define(*partial, columns);
            } else if (part->kind != Kind::Cte) {
                expression(*part, scope);
            }
        }
        return found_.results[&node] = std::move(columns);
    }

    static void unite(NamedLineages& columns, const NamedLineages& more) {
        for (size_t i = 0; i < more.size(); ++i) {
            if (i == columns.size()) columns.push_back({more[i].name, {}});
            columns[i].lineage.add(more[i].lineage);
        }
    }

    static void define(WithTable& table, const NamedLineages& columns) {
        table.columns = columns;
        const std::vector<std::string> names = names_in(&table.node->tokens[1]);
        for (size_t i = 0; i < std::min(names.size(), columns.size()); ++i) table.columns[i].name = names[i];
    }

    /// The columns of the WITH table of this name, or null if there is none.
    const NamedLineages* with_table(const std::string& name, NameScope* scope) {
        while (scope != nullptr && !scope->with.contains(folded(name))) scope = scope->outer;
        if (scope == nullptr) return nullptr;
        WithTable& table = scope->with.at(folded(name));
        if (!std::exchange(table.is_started, true)) {
            const auto height = static_cast<int>(table.node->height);
            if (depth_ > kMaxTraceDepth) throw usage_error("WITH tables nest too deep");
            depth_ += height;
            query(*table.node->first, scope, &table);
            depth_ -= height;
        }
        return &table.columns;
    }

    NamedLineages values(const Node& node, NameScope& scope) {
        NamedLineages columns;
        for (const Node* row = node.first; row != nullptr; row = row->next) {
            size_t position = 0;
            for (const Node* value = row->first; value != nullptr; value = value->next, ++position) {
                if (position == columns.size())
                    columns.push_back({fmt::format("column{}", position + 1), {}});
                columns[position].lineage.add(expression(*value, scope));
            }
        }
        return columns;
    }

    NamedLineages select(const Node& core, NameScope& scope) {
        add_relations(core, scope);
        NamedLineages columns;
        for (const Node* result : core.children(Kind::Result)) add_result(*result, scope, columns);
        scope.aliases = columns;
        trace_conditions(core, scope);
        return columns;
    }

    void add_result(const Node& result, NameScope& scope, NamedLineages& columns) {
        if (result.first != nullptr) {
            const Node* alias = result.child(Kind::Alias);
            const Node* name = alias != nullptr ? alias : &result.first->bare();
            // SQLite names "a COLLATE b" after its column.
            if (name->kind == Kind::Other && passes_affinity_on(*name) && name->first->kind == Kind::Column)
                name = name->first;
            const bool has_plain_name = name->kind == Kind::Alias || name->kind == Kind::Column;
            columns.push_back({has_plain_name ? name->tokens.back().name() : std::string(result.text()),
                               expression(*result.first, scope)});
            return;
        }
        const std::string table = qualifier_of(result.tokens);
        for (const Relation& relation : scope.relations) {
            for (const NamedLineage& column : relation.columns) {
                if (columns.size() < kMaxResultColumns &&
                    (table.empty() ? !has_name(relation.merged, column.name)
                                   : has_name(relation.names, table)))
                    columns.push_back(column);
            }
        }
    }

    /// Traces the clauses of a Core or a Group that may use all of its tables and aliases.
    void trace_conditions(const Node& node, NameScope& scope) {
        for (const Node* part = node.first; part != nullptr; part = part->next) {
            if (part->kind == Kind::Item || part->kind == Kind::Group) {
                trace_conditions(*part, scope);
            } else if (part->kind != Kind::Result && part->kind != Kind::Query) {
                expression(*part, scope);
            }
        }
    }

    void add_relations(const Node& owner, NameScope& scope) {
        const size_t first = scope.relations.size();
        for (const Node* item : owner.children(Kind::Item)) {
            const size_t added = scope.relations.size();
            if (const Node* group = item->child(Kind::Group)) {
                add_relations(*group, scope);
            } else {
                scope.relations.push_back(relation_of(*item, scope));
            }
            const std::span all(scope.relations);
            for (Relation& relation : all.subspan(added)) {
                if (const Node* alias = item->child(Kind::Alias))
                    relation.names.push_back(alias->tokens.back().name());
                join(*item, all.subspan(first, added - first), relation);
            }
        }
    }

    /// Records the columns on which USING or NATURAL joins `right` to the tables before it.
    void join(const Node& item, std::span<Relation> before, Relation& right) {
        const Node* list = item.child(Kind::Using);
        if (list == nullptr && (item.first->kind != Kind::Join || !item.first->has("natural"))) return;
        for (const NamedLineage& column : right.columns) {
            if (list != nullptr && !has_name(names_in(&list->tokens[1]), column.name)) continue;
            for (const Relation& left : before) {
                const NamedLineage* partner = find_column(left.columns, column.name);
                if (partner == nullptr) continue;
                found_.joined.add(partner->lineage);
                found_.joined.add(column.lineage);
                right.merged.push_back(column.name);
            }
        }
    }

    Relation relation_of(const Node& item, NameScope& scope) {
        const Node& table = item.first->kind == Kind::Join ? *item.first->next : *item.first;
        Relation relation{&item, {}, {}};
        if (table.kind == Kind::Query) {
            relation.columns = query(table, scope.outer);
        } else {
            const auto bracket = std::find_if(table.tokens.begin(), table.tokens.end(),
                                              [](const sql::Token& token) { return token.is("("); });
            const std::span name(table.tokens.begin(), bracket);
            relation.columns = named_table(item, qualifier_of(name), name.back().name(), scope);
            if (item.child(Kind::Alias) == nullptr) relation.names.push_back(name.back().name());
        }
        for (NamedLineage& column : relation.columns)
            column.lineage.collation = std::min(column.lineage.collation, Collation::OfColumn);
        return relation;
    }

    NamedLineages named_table(const Node& item, const std::string& database, const std::string& name,
                              NameScope& scope) {
        if (const NamedLineages* columns = database.empty() ? with_table(name, &scope) : nullptr)
            return *columns;
        // SQLite finds a source under the name of any database that has no such table.
        const bool is_stored = !database.empty() && !equal_folded(database, "main") &&
                               has_stored_table(connection_, database, name);
        NamedLineages columns;
        if (const Schema* schema = is_stored ? nullptr : schemas_(name)) {
            found_.sources.emplace_back(&item, schema);
            for (size_t i = 0; i < schema->size(); ++i) {
                const Column& column = (*schema)[i];
                const Affinity affinity = is_numeric(column.type) ? Affinity::Numeric : Affinity::NoneOrText;
                columns.push_back({column.name, {{{&item, schema, i}}, Collation::Binary, affinity}});
            }
            return columns;
        }
        for (const LocalColumn& column : local_columns(connection_, database, name)) {
            const bool is_collated = column.is_collated && item.child(Kind::Call) == nullptr;
            columns.push_back(
                {column.name, {{}, is_collated ? Collation::OfColumn : Collation::Binary, column.affinity}});
        }
        return columns;
    }

    Lineage column(const Node& node, const NameScope* scope) {
        const std::string name = node.tokens.back().name();
        const std::string table = qualifier_of(node.tokens);
        Lineage lineage;
        for (; scope != nullptr && !found_.items.contains(&node); scope = scope->outer) {
            for (const Relation& relation : scope->relations) {
                const NamedLineage* match = find_column(relation.columns, name);
                if (match == nullptr || (!table.empty() && !has_name(relation.names, table))) continue;
                found_.items.try_emplace(&node, relation.item);
                lineage.add(match->lineage);
            }
            const NamedLineage* alias = table.empty() ? find_column(scope->aliases, name) : nullptr;
            if (alias != nullptr && !found_.items.contains(&node)) return alias->lineage;
        }
        return lineage;
    }

    /// A subquery as a value has the affinity of its result, but not the collation.
    Lineage subquery(const Node& node, NameScope& scope) {
        Lineage lineage;
        for (const NamedLineage& result : query(node, &scope)) lineage.add(result.lineage);
        lineage.collation = Collation::Binary;
        return lineage;
    }

    Lineage operation(const Node& node, NameScope& scope) {
        Lineage lineage;
        for (const Node* operand = node.first; operand != nullptr; operand = operand->next)
            lineage.add(expression(*operand, scope));
        if (!passes_affinity_on(node)) lineage.affinity = Affinity::NoneOrText;
        if (node.kind != Kind::Other) return lineage;
        if (node.tokens.front().is("exists") && node.first->kind == Kind::Query) return {};
        if (is_cast(node))
            lineage.affinity = affinity_of(sql::text_of((&node.first->tokens.back())[1], node.tokens.back()));
        if (names_collation(node)) lineage.collation = Collation::Explicit;
        return lineage;
    }

    Lineage expression(const Node& node, NameScope& scope) {
        if (node.kind != Kind::Column && node.first == nullptr) return {};
        Lineage lineage = node.kind == Kind::Column  ? column(node, &scope)
                          : node.kind == Kind::Query ? subquery(node, scope)
                                                     : operation(node, scope);
        return found_.expressions[&node] = std::move(lineage);
    }

    const SchemaFinder& schemas_;
    sqlite3* connection_;
    Lineages found_;
    int depth_ = 0;
};

}  // namespace

void Lineage::add(const Lineage& other) {
    for (const ColumnOrigin& origin : other.origins) {
        const auto at = std::lower_bound(origins.begin(), origins.end(), origin);
        if (at == origins.end() || *at != origin) origins.insert(at, origin);
    }
    collation = std::max(collation, other.collation);
    affinity = std::max(affinity, other.affinity);
}

const Lineage& Lineages::of(const Node& expression) const {
    static const Lineage none;
    const auto found = expressions.find(&expression);
    return found != expressions.end() ? found->second : none;
}

bool Lineages::has_collations() const {
    return joined.collation != Collation::Binary ||
           std::any_of(expressions.begin(), expressions.end(),
                       [](const auto& entry) { return entry.second.collation != Collation::Binary; });
}

Lineages trace_lineages(const Node& query, const SchemaFinder& schemas, sqlite3* connection) {
    return LineageTracer(schemas, connection).run(query);
}

}  // namespace formsql
