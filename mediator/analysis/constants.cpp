#include "mediator/analysis/constants.hpp"

#include "base/sqlite/api.hpp"

#include <algorithm>

#include "base/sqlite/database.hpp"
#include "base/text/units.hpp"
#include "mediator/sql/sqlite_values.hpp"

namespace formsql {
namespace {

using sql::Kind;
using sql::Node;
using sql::Token;

bool varies(const Node& node) {
    if (node.kind == Kind::Column || node.kind == Kind::Query) return true;
    if (node.kind != Kind::Call) return false;
    // With too few arguments, the date functions read the clock.
    const std::string name = folded(node.tokens.front().name());
    return node.first == nullptr || name.starts_with("random") ||
           (name == "strftime" && node.first->next == nullptr);
}

std::optional<Value> plain_literal(const Node& node) {
    const Token& last = node.tokens.back();
    if (node.kind == Kind::Literal && last.kind == Token::Kind::String) return last.name();
    if (node.kind == Kind::Literal && last.is("null")) return Value();
    const bool negative = node.tokens.size() == 2 && node.tokens.front().is("-");
    const bool is_number = last.kind == Token::Kind::Number && (negative || node.kind == Kind::Literal);
    const std::optional<int64_t> integer = is_number ? parse_integer(last.text) : std::nullopt;
    if (!integer) return std::nullopt;
    return Value(negative ? -*integer : *integer);
}

}  // namespace

bool is_truth_word(const Node& node) {
    return node.kind == Kind::Column && node.tokens.size() == 1 && (node.has("true") || node.has("false"));
}

bool reads_time_of_day(const sql::Tokens& tokens) {
    for (size_t i = 2; i < tokens.size(); ++i) {
        const Token& token = tokens[i];
        const Token& function = tokens[i - 2];
        const bool is_now =
            token.kind == Token::Kind::String && equal_folded(token.text, "'now'") && !function.is("date");
        const bool is_now_by_default =
            token.is(")") && has_word("datetime julianday time unixepoch", folded(function.text));
        if (is_now || is_now_by_default || equal_folded(token.text, "current_timestamp")) return true;
    }
    return false;
}

const Value* Parameters::find(std::string_view name, size_t number) const {
    for (const std::string_view spelling : {name, name.substr(name.empty() ? 0 : 1)}) {
        if (const auto found = named.find(spelling); found != named.end()) return &found->second;
    }
    return number >= 1 && number <= positional.size() ? &positional[number - 1] : nullptr;
}

Constants::Constants(sqlite3* connection, const sql::Tokens& tokens, const Parameters& parameters,
                     bool has_truth_words)
    : connection_(connection), has_truth_words_(has_truth_words) {
    std::map<std::string_view, size_t> numbers;
    size_t highest = 0;
    for (const Token& token : tokens) {
        if (token.kind != Token::Kind::Parameter) continue;
        size_t number = highest + 1;
        if (token.text.front() != '?') {
            number = numbers.try_emplace(token.text, number).first->second;
        } else if (token.text.size() > 1) {
            number = static_cast<size_t>(parse_integer(token.text.substr(1)).value_or(0));
        }
        highest = std::max(highest, number);
        parameters_[&token] = parameters.find(token.text == "?" ? "" : token.text, number);
    }
}

bool Constants::is_constant(const Node& expression) const {
    const auto is_special = [](const Token& token) {
        return token.is("cast") || token.is("collate") ||
               (token.kind == Token::Kind::String && equal_folded(token.text, "'now'"));
    };
    const auto is_variable = [&](const Node& node) {
        return varies(node) && !(has_truth_words_ && is_truth_word(node));
    };
    return !expression.any(is_variable) &&
           (expression.kind == Kind::Literal ||
            std::none_of(expression.tokens.begin(), expression.tokens.end(), is_special));
}

std::optional<Value> Constants::evaluate(const Node& expression, std::string_view prefix,
                                         std::optional<Type> type) const {
    if (!is_constant(expression)) return std::nullopt;
    std::string text = "SELECT " + std::string(prefix) + "(";
    std::vector<const Value*> bound;
    for (const Token& token : expression.tokens) {
        if (token.kind == Token::Kind::Parameter) bound.push_back(parameters_.at(&token));
        text += token.kind == Token::Kind::Parameter ? "?" : token.text;
        text += ' ';
    }
    sqlite3_stmt* raw = nullptr;
    sqlite3_prepare_v2(connection_, (text + ")").c_str(), -1, &raw, nullptr);
    const SqliteStatement statement(raw);
    for (size_t i = 0; i < bound.size(); ++i) {
        if (bound[i] == nullptr || bind_value(raw, static_cast<int>(i) + 1, *bound[i]) != SQLITE_OK)
            return std::nullopt;
    }
    if (raw == nullptr || sqlite3_step(raw) != SQLITE_ROW) return std::nullopt;
    return type ? with_affinity(sqlite3_column_value(raw, 0), *type)
                : from_sqlite(sqlite3_column_value(raw, 0));
}

std::optional<Value> Constants::value(const Node& expression, std::optional<Type> type) const {
    std::optional<Value> plain = plain_literal(expression.bare());
    if (plain && (!type || plain->is_null() || plain->is_number() == is_numeric(*type))) return plain;
    return evaluate(expression, "", type);
}

std::optional<Value> Constants::truth(const Node& expression) const {
    return evaluate(expression, "NOT NOT ", std::nullopt);
}

}  // namespace formsql
