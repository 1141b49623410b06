#pragma once

// The pieces of a Boost.Spirit X3 grammar that reads tokens and builds a Tree. It is heavy: include it only
// in the one file of a grammar.

#include <array>
#include <boost/spirit/home/x3.hpp>
#include <optional>

#include "base/parsing/tree_builder.hpp"

namespace formsql::syntax {

namespace x3 = boost::spirit::x3;

/// Takes one token that passes a test.
template <class Test>
struct TokenParser : x3::parser<TokenParser<Test>> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false;

    constexpr explicit TokenParser(Test own) : test(own) {}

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

template <class... Words>
constexpr auto t(Words... words) {
    return TokenParser(IsOneOf{{code_of(words)...}});
}

template <class... Kinds>
constexpr auto of_kind(Kinds... kinds) {
    return TokenParser(IsOfKind{((1U << static_cast<unsigned>(kinds)) | ...)});
}

struct BuilderTag;

enum class Making : uint8_t { Always, IfSeveral, AroundLast };

/// Makes a node of what its subject takes.
template <class Kind, class Subject>
struct NodeParser : x3::parser<NodeParser<Kind, Subject>> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false;

    constexpr NodeParser(Kind own_kind, Making own_making, Subject own_subject)
        : kind(own_kind), making(own_making), subject(own_subject) {}

    template <class Token, class Context, class RuleContext, class Attribute>
    bool parse(const Token*& at, const Token* const& end, const Context& context, RuleContext& rule,
               Attribute& /*attribute*/) const {
        auto& builder = x3::get<BuilderTag>(context);
        builder.enter(at);
        const Token* begin = making == Making::AroundLast ? builder.start_of_last(at) : at;
        const bool parsed = subject.parse(at, end, context, rule, x3::unused);
        builder.leave();
        if (parsed) builder.make(kind, begin, at, making == Making::IfSeveral);
        return parsed;
    }

    Kind kind;
    Making making;
    Subject subject;
};

template <class Kind, class Subject>
constexpr auto node(Kind kind, Subject subject) {
    return NodeParser(kind, Making::Always, subject);
}

template <class Kind, class Subject>
constexpr auto if_several(Kind kind, Subject subject) {
    return NodeParser(kind, Making::IfSeveral, subject);
}

/// An operator and what follows it, with the operand before it as the first child.
template <class Kind, class Operator, class Rest>
constexpr auto postfix(Kind kind, Operator op, Rest rest) {
    return NodeParser(kind, Making::AroundLast, node(Kind::Operator, op) >> rest);
}

/// Nothing unless `rule` takes all tokens, and they do not nest too deep.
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
