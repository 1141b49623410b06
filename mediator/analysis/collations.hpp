#pragma once

#include <set>

#include "mediator/sql/tree.hpp"

namespace formsql {

/// Which columns a statement may compare under a collation of its own. SQLite 3.40 can report such an IN
/// as a plain one, and a table that took it would lose rows. It errs towards more columns.
class Collations {
public:
    Collations() = default;

    /// `root` is null for a statement that was not parsed.
    Collations(const sql::Tokens& tokens, const sql::Node* root);

    bool may_reach(std::string_view column) const {
        return reach_all_ || (!names_.empty() && names_.contains(folded(column)));
    }

private:
    void follow(const sql::Node& node, const sql::Node* comparison);

    bool reach_all_ = false;
    std::set<std::string> names_;
};

}  // namespace formsql
