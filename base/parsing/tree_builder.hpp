// TreeBuilder, which builds a syntax tree from the leaves up as a grammar recognises its parts. The grammar
// does not report backtracking: a node that ends past the current token was backtracked over, and is dropped.
#pragma once

#include <algorithm>
#include <utility>

#include "base/parsing/tree.hpp"

namespace formsql::syntax {

template <class Node>
class TreeBuilder {
public:
    using Token = typename Node::Token;

    struct TooDeep {};

    void enter(const Token* at) {
        if (++depth_ > kMaxDepth) throw TooDeep();
        forget_past(at);
    }

    void leave() { --depth_; }

    /// The start of the node that ends at `at`.
    const Token* start_of_last(const Token* at) const {
        return pending_.empty() ? at : pending_.back()->tokens.data();
    }

    /// Makes a node of the tokens from `begin` to `end`, and adopts the parentless nodes among them. With
    /// `if_several`, it makes none if a single child already covers all those tokens.
    void make(typename Node::Kind kind, const Token* begin, const Token* end, bool if_several) {
        forget_past(end);
        if (begin == end || (if_several && !pending_.empty() && pending_.back()->tokens.data() == begin &&
                             end_of(*pending_.back()) == end))
            return;
        Node& node = tree_.nodes.emplace_back(Node{kind, {begin, end}});
        for (; !pending_.empty() && pending_.back()->tokens.data() >= begin; pending_.pop_back()) {
            pending_.back()->next = node.first;
            node.first = pending_.back();
            node.height = std::max(node.height, pending_.back()->height + 1);
        }
        if (node.height > kMaxHeight) throw TooDeep();
        pending_.push_back(&node);
    }

    Tree<Node> finish() && {
        tree_.root = pending_.back();
        return std::move(tree_);
    }

private:
    // Both limits are higher than SQLite's, so no statement that SQLite accepts is too deep.
    static constexpr int kMaxDepth = 800;
    static constexpr uint32_t kMaxHeight = 1200;

    static const Token* end_of(const Node& node) { return node.tokens.data() + node.tokens.size(); }

    void forget_past(const Token* at) {
        while (!pending_.empty() && end_of(*pending_.back()) > at) pending_.pop_back();
    }

    Tree<Node> tree_;
    std::vector<Node*> pending_;  // The nodes that have no parent yet.
    int depth_ = 0;
};

}  // namespace formsql::syntax
