#include "frontends/shell/completion.hpp"

#include <algorithm>
#include <set>

#include "base/text/unicode.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "mediator/sql/lexer.hpp"

namespace formsql {
namespace {

using sql::Token;
using Choices = std::set<std::string>;

constexpr std::string_view kKeywords =
    "AND BETWEEN CASE DESC DISTINCT EXISTS FROM GLOB GROUP HAVING JOIN LEFT LIKE LIMIT NOT NULL ORDER SELECT "
    "UNION USING VALUES WHERE WITH";

bool is_name(const Token& token) {
    return token.kind == Token::Kind::Word || token.kind == Token::Kind::Quoted;
}

/// Writes a table's name as SQL. A dot separates a schema from its table, so each is quoted separately.
std::string table_name(const std::string& name) {
    const size_t dot = name.find('.');
    return dot == std::string::npos ? sql_name(name)
                                    : sql_name(name.substr(0, dot)) + "." + sql_name(name.substr(dot + 1));
}

/// The tokens of the last statement; empty if a semicolon has ended it.
sql::Tokens last_tokens(std::string_view text) {
    sql::Lexer lexer(text);
    sql::Tokens last;
    for (sql::Tokens tokens; lexer.next_statement(tokens);)
        last = lexer.terminated() ? sql::Tokens() : tokens;
    return last;
}

class Completer {
public:
    Completer(const Vocabulary& vocabulary, std::string_view before, std::string_view after)
        : vocabulary_(vocabulary), tokens_(last_tokens(before)), all_(tokens_) {
        const bool touches = !tokens_.empty() && tokens_.back().text.end() == before.end();
        if (touches && tokens_.back().kind != Token::Kind::Symbol) {
            typed_ = tokens_.back().text;
            tokens_.pop_back();
        }
        if (typed_.starts_with('\'') && after.starts_with('\'')) after.remove_prefix(1);
        for (const Token& token : sql::tokenise(after)) all_.push_back(token);
    }

    Completion finish() const {
        Completion completion{typed_.size()};
        for (const std::string& choice : choices()) {
            const bool skips_quote = choice.starts_with('"') && !typed_.starts_with('"');
            const bool fits = folded(choice).substr(skips_quote ? 1 : 0).starts_with(folded(typed_));
            if (fits && printable(choice) == choice) completion.choices.push_back(choice);
        }
        return completion;
    }

private:
    bool follows(std::string_view word) const { return !tokens_.empty() && tokens_.back().is(word); }

    Choices choices() const {
        Choices found;
        if (follows("from") || follows("join")) {
            for (const auto& table : vocabulary_.tables) found.insert(table_name(table.first));
            return found;
        }
        const bool is_qualified = follows(".") && tokens_.size() > 1;
        const std::string compared = compared_column();
        Choices values;
        for (const Vocabulary::Column* column :
             columns_of(is_qualified ? tokens_[tokens_.size() - 2].name() : "")) {
            found.insert(sql_name(column->name));
            if (equal_folded(column->name, compared))
                values.insert(column->values.begin(), column->values.end());
        }
        if (!values.empty() && (typed_.empty() || !is_letter(typed_.front()))) return values;
        if (is_qualified || typed_.empty()) return found;
        for (const std::string_view word : split(kKeywords, ' '))
            found.insert(typed_ == folded(typed_) ? folded(word) : std::string(word));
        return found;
    }

    /// The column that a value at the cursor is compared with, as in `a =` and `a NOT IN (1,`.
    std::string compared_column() const {
        auto at = tokens_.rbegin();
        const auto skip = [&](const auto& test) {
            const auto start = at;
            at = std::find_if_not(at, tokens_.rend(), test);
            return at != start;
        };
        skip([](const Token& token) {
            return token.is(",") || token.is("(") || token.kind == Token::Kind::String ||
                   token.kind == Token::Kind::Number;
        });
        const bool compares = skip(
            [](const Token& token) { return has_word("= == <> != < <= > >= in not", folded(token.text)); });
        const bool wants_value = !tokens_.empty() && tokens_.back().kind == Token::Kind::Symbol;
        return compares && wants_value && at != tokens_.rend() && is_name(*at) ? at->name() : "";
    }

    /// Whether the statement has the table, under this name or alias if one is given.
    bool mentions(const std::string& table, const std::string& qualifier) const {
        for (size_t i = 0; i < all_.size(); ++i) {
            if (!is_name(all_[i]) || !equal_folded(all_[i].name(), split(table, '.').back())) continue;
            const size_t alias = i + 1 < all_.size() && all_[i + 1].is("as") ? i + 2 : i + 1;
            if (qualifier.empty() || equal_folded(all_[i].name(), qualifier) ||
                (alias < all_.size() && equal_folded(all_[alias].name(), qualifier)))
                return true;
        }
        return false;
    }

    /// The columns of the tables that the statement mentions, or of all tables if it mentions none.
    std::vector<const Vocabulary::Column*> columns_of(const std::string& qualifier) const {
        std::vector<const Vocabulary::Column*> named;
        std::vector<const Vocabulary::Column*> others;
        for (const auto& [table, columns] : vocabulary_.tables) {
            for (const Vocabulary::Column& column : columns)
                (mentions(table, qualifier) ? named : others).push_back(&column);
        }
        return named.empty() ? others : named;
    }

    const Vocabulary& vocabulary_;
    sql::Tokens tokens_;  // These are the tokens before the word being typed.
    sql::Tokens all_;
    std::string_view typed_;
};

Completion complete_command(const Vocabulary& vocabulary, std::string_view line) {
    const std::vector<std::string_view> words = split(line, ' ');
    Completion completion{words.back().size()};
    for (const auto& [name, arguments] : vocabulary.commands) {
        if (words.size() == 1 && name.starts_with(line)) completion.choices.push_back(name);
        for (const std::string& argument : arguments) {
            if (words.size() == 2 && words.front() == name && argument.starts_with(words.back()))
                completion.choices.push_back(argument);
        }
    }
    return completion;
}

}  // namespace

std::string Completion::common_start() const {
    std::string start = choices.empty() ? "" : choices.front();
    for (const std::string& choice : choices) {
        size_t length = 0;
        while (length < start.size()) {
            const size_t size = first_character(std::string_view(start).substr(length)).size;
            if (!equal_folded(start.substr(length, size), choice.substr(length, size))) break;
            length += size;
        }
        start.resize(length);
    }
    return start;
}

Completion complete(const Vocabulary& vocabulary, std::string_view before, std::string_view after) {
    constexpr std::string_view kExplain = ".explain ";
    if (before.starts_with(kExplain)) before.remove_prefix(kExplain.size());
    return before.starts_with('.') ? complete_command(vocabulary, before)
                                   : Completer(vocabulary, before, after).finish();
}

}  // namespace formsql
