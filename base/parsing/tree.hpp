// Node and Tree, the syntax tree that the parsers produce. A tree points into the tokens that it was parsed
// from, so they must outlive it.
#pragma once

#include <algorithm>
#include <deque>
#include <span>

#include "base/parsing/word_code.hpp"

namespace formsql::syntax {

/// A node of a syntax tree. TokenType must have a `text` and a `code`. KindType must have the enumerator Row,
/// which stands for expressions in brackets.
template <class TokenType, class KindType>
struct Node {
    using Token = TokenType;
    using Kind = KindType;

    Kind kind;
    std::span<const Token> tokens;
    const Node* first = nullptr;  ///< The first child.
    const Node* next = nullptr;   ///< The next sibling.
    uint32_t height = 1;

    std::string_view text() const { return {tokens.front().text.begin(), tokens.back().text.end()}; }

    /// Whether one of its tokens is this word or symbol.
    bool has(std::string_view word) const {
        return std::any_of(tokens.begin(), tokens.end(),
                           [code = code_of(word)](const Token& token) { return token.code == code; });
    }

    /// The first child of the kind `wanted`; null if there is none.
    const Node* child(Kind wanted) const {
        const Node* node = first;
        while (node != nullptr && node->kind != wanted) node = node->next;
        return node;
    }

    std::vector<const Node*> children() const {
        std::vector<const Node*> all;
        for (const Node* node = first; node != nullptr; node = node->next) all.push_back(node);
        return all;
    }

    std::vector<const Node*> children(Kind wanted) const {
        std::vector<const Node*> all = children();
        std::erase_if(all, [&](const Node* node) { return node->kind != wanted; });
        return all;
    }

    /// This node without any brackets that enclose just one expression.
    const Node& bare() const {
        const Node* node = this;
        while (node->kind == Kind::Row && node->first->next == nullptr) node = node->first;
        return *node;
    }

    /// Whether `test` holds for this node or any node below it.
    template <class Test>
    bool any(const Test& test) const {
        if (test(*this)) return true;
        for (const Node* node = first; node != nullptr; node = node->next) {
            if (node->any(test)) return true;
        }
        return false;
    }
};

/// Owns the nodes of a syntax tree.
template <class Node>
struct Tree {
    std::deque<Node> nodes;
    const Node* root = nullptr;
};

}  // namespace formsql::syntax
