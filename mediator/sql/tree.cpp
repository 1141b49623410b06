#include "mediator/sql/tree.hpp"

#include <algorithm>

namespace formsql::sql {

bool Node::has(std::string_view word) const {
    return std::any_of(tokens.begin(), tokens.end(),
                       [code = code_of(word)](const Token& token) { return token.code == code; });
}

const Node* Node::child(Kind wanted) const {
    const Node* node = first;
    while (node != nullptr && node->kind != wanted) node = node->next;
    return node;
}

std::vector<const Node*> Node::children() const {
    std::vector<const Node*> all;
    for (const Node* node = first; node != nullptr; node = node->next) all.push_back(node);
    return all;
}

std::vector<const Node*> Node::children(Kind wanted) const {
    std::vector<const Node*> all;
    for (const Node* node = first; node != nullptr; node = node->next) {
        if (node->kind == wanted) all.push_back(node);
    }
    return all;
}

const Node& Node::bare() const {
    const Node* node = this;
    while (node->kind == Kind::Row && node->first->next == nullptr) node = node->first;
    return *node;
}

}  // namespace formsql::sql
