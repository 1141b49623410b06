#pragma once

#include <algorithm>
#include <deque>
#include <span>

#include "base/parsing/word_code.hpp"

namespace formsql::syntax {

/// A node of a language whose tokens have a `text` and a `code`, and whose kinds include Row, for brackets.
template <class OwnToken, class OwnKind>
struct Node {
    using Token = OwnToken;
    using Kind = OwnKind;

    Kind kind;
    std::span<const Token> tokens;
    const Node* first = nullptr;  ///< child
    const Node* next = nullptr;   ///< sibling
    uint32_t height = 1;

    std::string_view text() const { return {tokens.front().text.begin(), tokens.back().text.end()}; }

    /// Whether one of its tokens is this word or symbol.
    bool has(std::string_view word) const {
        return std::any_of(tokens.begin(), tokens.end(),
                           [code = code_of(word)](const Token& token) { return token.code == code; });
    }

    /// The first child of a kind; null if there is none.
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

    /// What is inside any brackets around a single expression.
    const Node& bare() const {
        const Node* node = this;
        while (node->kind == Kind::Row && node->first->next == nullptr) node = node->first;
        return *node;
    }

    /// Whether `test` holds for this or a node below it.
    template <class Test>
    bool any(const Test& test) const {
        if (test(*this)) return true;
        for (const Node* node = first; node != nullptr; node = node->next) {
            if (node->any(test)) return true;
        }
        return false;
    }
};

/// It points into the tokens that it was parsed from.
template <class Node>
struct Tree {
    std::deque<Node> nodes;
    const Node* root = nullptr;
};

}  // namespace formsql::syntax
