#include "mediator/analysis/collations.hpp"

#include <algorithm>

namespace formsql {
namespace {

using sql::Kind;
using sql::Node;

bool is_comparison(const Node& node) {
    return node.first != nullptr && node.first->next != nullptr && node.first->next->kind == Kind::Operator;
}

/// Whether `node` may give a column a second name that is in `names`: through an alias, the column list of a
/// CTE, or a compound subquery.
bool may_rename(const Node& node, const Node& root, const std::set<std::string>& names) {
    if (node.kind == Kind::Query)
        return &node != &root && node.children(Kind::Core).size() + node.children(Kind::Values).size() > 1;
    if (node.kind != Kind::Alias && node.kind != Kind::Cte) return false;
    const sql::Token* end =
        node.kind == Kind::Cte ? node.first->tokens.data() : node.tokens.data() + node.tokens.size();
    return std::any_of(node.tokens.data(), end,
                       [&](const sql::Token& token) { return names.contains(folded(token.name())); });
}

}  // namespace

Collations::Collations(const sql::Tokens& tokens, const Node* root) {
    if (std::none_of(tokens.begin(), tokens.end(),
                     [](const sql::Token& token) { return token.is("collate"); }))
        return;
    affects_all_ = root == nullptr;
    if (root != nullptr) follow(*root, nullptr);
    if (!names_.empty() && root->any([&](const Node& node) { return may_rename(node, *root, names_); }))
        affects_all_ = true;
}

/// Records the columns that each COLLATE under `node` affects. In a comparison it affects the columns
/// compared, and in ORDER BY or GROUP BY none. In a result column it carries over to outer queries, so it may
/// affect any.
void Collations::follow(const Node& node, const Node* comparison) {
    if (!node.has("collate")) return;
    if (node.kind == Kind::Result || node.kind == Kind::Values) affects_all_ = true;
    if (node.kind == Kind::Query) comparison = nullptr;
    if (is_comparison(node)) comparison = &node;
    if (node.kind == Kind::Other && comparison != nullptr) {
        comparison->any([&](const Node& part) {
            if (part.kind == Kind::Column) names_.insert(folded(part.tokens.back().name()));
            return false;
        });
    }
    for (const Node* child = node.first; child != nullptr; child = child->next) follow(*child, comparison);
}

}  // namespace formsql
