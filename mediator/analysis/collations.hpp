// Collations, the columns that a statement may compare under an explicit COLLATE. SQLite 3.40 can report such
// an IN as a plain one, and a virtual table that took it as an argument would lose rows. When in doubt, a
// column is included.

#pragma once

#include <set>

#include "mediator/sql/tree.hpp"

namespace formsql {

class Collations {
public:
    Collations() = default;

    /// `root` is null for a statement that was not parsed.
    Collations(const sql::Tokens& tokens, const sql::Node* root);

    bool may_affect(std::string_view column) const {
        return affects_all_ || (!names_.empty() && names_.contains(folded(column)));
    }

private:
    void follow(const sql::Node& node, const sql::Node* comparison);

    bool affects_all_ = false;
    std::set<std::string> names_;
};

}  // namespace formsql
