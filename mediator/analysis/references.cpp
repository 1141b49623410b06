#include "mediator/analysis/references.hpp"

#include <algorithm>

#include "mediator/analysis/from_clause.hpp"

namespace formsql {
namespace {

using sql::Kind;
using sql::Node;

bool is_aggregate_or_window(const Node& node) {
    constexpr std::string_view kAggregates =
        "avg count group_concat json_group_array json_group_object max min string_agg sum total";
    return node.kind == Kind::Call &&
           (node.has("over") || has_word(kAggregates, folded(node.tokens.front().name())));
}

class Analyser {
public:
    Analyser(const SchemaFinder& schemas, const Constants& constants)
        : schemas_(schemas), constants_(constants) {}

    Analysis run(const Node& root) && {
        analysis_.stops_after = rows_needed(root);
        root_ = &root;
        visit(root);
        return std::move(analysis_);
    }

private:
    /// LIMIT plus OFFSET for a query that passes rows on one by one, and kUnlimited for any other.
    int64_t rows_needed(const Node& query) const {
        const Node* limit = query.child(Kind::Limit);
        const Node* core = query.child(Kind::Core);
        if (limit == nullptr || core == nullptr || core->next != limit ||
            query.child(Kind::Values) != nullptr)
            return kUnlimited;
        if (core->tokens[1].is("distinct") || core->child(Kind::Grouping) != nullptr ||
            core->any(is_aggregate_or_window))
            return kUnlimited;
        int64_t needed = 0;
        for (const Node* part = limit->first; part != nullptr; part = part->next) {
            const std::optional<Value> count = constants_.value(*part);
            if (!count || !count->is_integer() || count->integer() < 0 || count->integer() > INT32_MAX)
                return kUnlimited;
            needed += count->integer();
        }
        return needed;
    }

    void visit(const Node& node) {
        const size_t outer_names = ctes_.size();
        for (const Node* child = node.first; child != nullptr && child->kind == Kind::Cte;
             child = child->next)
            ctes_.push_back(child->tokens.front().name());
        if (node.kind == Kind::Group) add_references(node, nullptr);
        for (const Node* child = node.first; child != nullptr; child = child->next) {
            if (child->kind == Kind::Core) add_references(*child, &node);
            visit(*child);
        }
        ctes_.resize(outer_names);
    }

    const Schema* schema_of(const Node& item) const {
        const Node* table = item.child(Kind::Table);
        if (table == nullptr) return nullptr;
        const std::string name = table->tokens.back().name();
        if (table->tokens.size() > 1)
            return equal_folded(table->tokens.front().name(), "main") ? schemas_(name) : nullptr;
        const bool is_cte = std::any_of(ctes_.begin(), ctes_.end(),
                                        [&](const std::string& cte) { return equal_folded(cte, name); });
        return is_cte ? nullptr : schemas_(name);
    }

    /// `query` is null for joins in brackets, which only the ON clauses inside the brackets restrict.
    void add_references(const Node& from, const Node* query) {
        const FromClause clause(from, [this](const Node& item) { return schema_of(item); });
        for (size_t i = 0; i < clause.size(); ++i) {
            if (clause.schema(i) == nullptr) continue;
            Restriction restriction = clause.restriction(i, constants_);
            if (query != nullptr && clause.size() == 1 && restriction.rows.exact()) {
                restriction.limit = rows_needed(*query);
                restriction.has_all_conditions = (query == root_ && from.child(Kind::Grouping) == nullptr) ||
                                                 restriction.limit != kUnlimited;
            }
            analysis_.references.push_back({&clause.item(i), clause.schema(i), std::move(restriction)});
        }
    }

    const SchemaFinder& schemas_;
    const Constants& constants_;
    const Node* root_ = nullptr;
    std::vector<std::string> ctes_;
    Analysis analysis_;
};

}  // namespace

Analysis analyse(const Node& query, const SchemaFinder& schemas, const Constants& constants) {
    return Analyser(schemas, constants).run(query);
}

}  // namespace formsql
