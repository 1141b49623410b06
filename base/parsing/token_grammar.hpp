// The pieces of a Boost.Spirit X3 grammar that reads tokens and builds a Tree. This header is slow to
// compile: include it only in the one file that defines a grammar.
#pragma once

#include <array>
#include <boost/spirit/home/x3.hpp>
#include <optional>

#include "base/parsing/tree_builder.hpp"

namespace formsql::syntax {

namespace x3 = boost::spirit::x3;

/// A parser that consumes one token if it passes a test.
template <class Test>
struct TokenParser : x3::parser<TokenParser<Test>> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false;

    constexpr explicit TokenParser(Test token_test) : test(token_test) {}

    template <class Token, class Context, class RuleContext, class Attribute>
    bool parse(const Token*& at, const Token* const& end, const Context& /*context*/, RuleContext& /*rule*/,
               Attribute& /*attribute*/) const {
        if (at == end || !test(*at)) return false;
        ++at;
        return true;
    }

    Test test;
};

struct IsOneOf {
    std::array<uint64_t, 12> codes;

    template <class Token>
    constexpr bool operator()(const Token& token) const {
        for (size_t i = 0; i < codes.size() && codes[i] != 0; ++i) {
            if (codes[i] == token.code) return true;
        }
        return false;
    }
};

struct IsOfKind {
    unsigned kinds;

    template <class Token>
    constexpr bool operator()(const Token& token) const {
        return (kinds >> static_cast<unsigned>(token.kind) & 1U) != 0;
    }
};

/// A parser for one token that is any of these words or symbols.
template <class... Words>
constexpr auto t(Words... words) {
    return TokenParser(IsOneOf{{code_of(words)...}});
}

/// A parser for one token of any of these kinds.
template <class... Kinds>
constexpr auto of_kind(Kinds... kinds) {
    return TokenParser(IsOfKind{((1U << static_cast<unsigned>(kinds)) | ...)});
}

struct BuilderTag;

/// When a NodeParser makes a node, and of which tokens.
enum class NodeMode : uint8_t {
    Always,      ///< The node covers the tokens parsed.
    IfSeveral,   ///< As Always, but no node is made if a single child covers all of them.
    AroundLast,  ///< The node also covers the preceding node, which becomes its first child.
};

/// A parser that runs `subject` and makes a node of the tokens that it consumes.
template <class Kind, class Subject>
struct NodeParser : x3::parser<NodeParser<Kind, Subject>> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false;

    constexpr NodeParser(Kind node_kind, NodeMode node_mode, Subject inner)
        : kind(node_kind), mode(node_mode), subject(inner) {}

    template <class Token, class Context, class RuleContext, class Attribute>
    bool parse(const Token*& at, const Token* const& end, const Context& context, RuleContext& rule,
               Attribute& /*attribute*/) const {
        auto& builder = x3::get<BuilderTag>(context);
        builder.enter(at);
        const Token* begin = mode == NodeMode::AroundLast ? builder.start_of_last(at) : at;
        const bool parsed = subject.parse(at, end, context, rule, x3::unused);
        builder.leave();
        if (parsed) builder.make(kind, begin, at, mode == NodeMode::IfSeveral);
        return parsed;
    }

    Kind kind;
    NodeMode mode;
    Subject subject;
};

template <class Kind, class Subject>
constexpr auto node(Kind kind, Subject subject) {
    return NodeParser(kind, NodeMode::Always, subject);
}

template <class Kind, class Subject>
constexpr auto if_several(Kind kind, Subject subject) {
    return NodeParser(kind, NodeMode::IfSeveral, subject);
}

/// A parser for an operator and what follows it. The operand before the operator becomes the first child.
template <class Kind, class Operator, class Rest>
constexpr auto postfix(Kind kind, Operator op, Rest rest) {
    return NodeParser(kind, NodeMode::AroundLast, node(Kind::Operator, op) >> rest);
}

/// Parses `tokens` into a tree. Returns nothing if `rule` does not consume them all, or they nest too deep.
template <class Node, class Rule>
std::optional<Tree<Node>> parse(const std::vector<typename Node::Token>& tokens, const Rule& rule) {
    TreeBuilder<Node> builder;
    const auto* at = tokens.data();
    const auto* const end = at + tokens.size();
    try {
        if (!rule.parse(at, end, x3::make_context<BuilderTag>(builder), x3::unused, x3::unused) || at != end)
            return std::nullopt;
    } catch (const typename TreeBuilder<Node>::TooDeep&) {
        return std::nullopt;
    }
    return std::move(builder).finish();
}

}  // namespace formsql::syntax
