#include "web/formats/graphql.hpp"

#include <algorithm>
#include <span>

#include "base/error.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

/// A name or a punctuation mark, or a whole string.
struct GraphqlToken {
    std::string_view text;
    size_t depth;  // The brackets around it. A bracket itself stands outside its pair.
};

bool is_graphql_name(char c) {
    return is_letter(c) || is_digit(c) || c == '_';
}

size_t graphql_string_length(std::string_view text) {
    const std::string_view mark = text.starts_with(R"(""")") ? R"(""")" : R"(")";
    for (size_t at = mark.size(); at < text.size(); ++at) {
        if (text[at] == '\\' && (mark.size() == 1 || text.substr(at + 1).starts_with(mark))) {
            at += mark.size();
        } else if (text.substr(at).starts_with(mark)) {
            return at + mark.size();
        }
    }
    throw usage_error("the GraphQL query has a string with no closing quote");
}

size_t graphql_token_length(std::string_view text) {
    if (text.front() == '"') return graphql_string_length(text);
    if (text.front() == '#') return std::min(text.find_first_of("\r\n"), text.size());
    return std::max<size_t>(
        1, static_cast<size_t>(std::find_if_not(text.begin(), text.end(), is_graphql_name) - text.begin()));
}

std::vector<GraphqlToken> graphql_tokens(std::string_view text) {
    constexpr std::string_view kOpening = "({[";
    constexpr std::string_view kClosing = ")}]";
    std::vector<GraphqlToken> tokens;
    std::string awaited;
    for (size_t length = 0; !text.empty(); text.remove_prefix(length)) {
        length = graphql_token_length(text);
        const char first = text.front();
        if (is_space(first) || first == ',' || first == '#') continue;
        if (kClosing.find(first) != std::string_view::npos) {
            if (!awaited.ends_with(first)) throw usage_error("the GraphQL query has a stray '{}'", first);
            awaited.pop_back();
        }
        tokens.push_back({text.substr(0, length), awaited.size()});
        if (const size_t kind = kOpening.find(first); kind != std::string_view::npos)
            awaited += kClosing[kind];
    }
    if (!awaited.empty()) throw usage_error("the GraphQL query lacks a closing '{}'", awaited.back());
    return tokens;
}

/// Reads the definitions such as `$first: Int! = 10` that stand between an operation's name and its fields.
std::vector<GraphqlVariable> graphql_variables(std::span<const GraphqlToken> operation) {
    std::vector<GraphqlVariable> variables;
    for (size_t i = 1; i < operation.size(); ++i) {
        const auto [text, depth] = operation[i];
        if (depth == 0 && (text == ")" || text == "@" || text == "{" || text == "}")) break;
        if (operation[i - 1].text == "$") {
            variables.push_back({std::string(text)});
        } else if (variables.empty()) {
            continue;
        } else if (variables.back().type.empty() && is_graphql_name(text.front())) {
            variables.back().type = text;
        } else if (depth == 1 && (text == "!" || text == "=")) {
            variables.back().is_required = text == "!";
        }
    }
    return variables;
}

/// The definitions of a document that are not fragments. Each ends with the brace that closes its fields.
std::vector<std::span<const GraphqlToken>> graphql_operations(std::span<const GraphqlToken> tokens) {
    std::vector<std::span<const GraphqlToken>> operations;
    while (!tokens.empty()) {
        const auto last = std::find_if(tokens.begin(), tokens.end(), [](const GraphqlToken& token) {
            return token.depth == 0 && token.text == "}";
        });
        if (last == tokens.end())
            throw usage_error("the GraphQL query has no {{ fields }} after '{}'",
                              abridged(tokens.front().text));
        if (tokens.front().text != "fragment") operations.emplace_back(tokens.begin(), last + 1);
        tokens = {last + 1, tokens.end()};
    }
    return operations;
}

}  // namespace

GraphqlQuery GraphqlQuery::read(std::string text) {
    const std::vector<GraphqlToken> tokens = graphql_tokens(text);
    const std::vector<std::span<const GraphqlToken>> operations = graphql_operations(tokens);
    if (operations.size() != 1)
        throw usage_error("the GraphQL text has {}; give exactly one query",
                          counted(operations.size(), "operation"));
    const std::string_view kind = operations.front().front().text;
    if (kind != "query" && kind != "{")
        throw usage_error(
            "the GraphQL text begins with '{}'; give a query, since searches are repeated and cached",
            abridged(kind));
    std::vector<GraphqlVariable> variables =
        kind == "query" ? graphql_variables(operations.front()) : std::vector<GraphqlVariable>();
    return {std::move(text), std::move(variables)};
}

const GraphqlVariable* GraphqlQuery::find(std::string_view name) const {
    const auto found = std::find_if(variables.begin(), variables.end(),
                                    [&](const GraphqlVariable& variable) { return variable.name == name; });
    return found != variables.end() ? &*found : nullptr;
}

}  // namespace formsql
