#include "web/sparql/lexer.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "base/error.hpp"
#include "base/text/charset.hpp"
#include "base/text/unicode.hpp"
#include "web/sparql/portable.hpp"

namespace formsql::sparql {
namespace {

using TokenKind = Token::Kind;

bool is_name_start(char c) {
    return is_letter(c) || static_cast<unsigned char>(c) >= 0x80;
}

bool is_name_character(char c) {
    return is_name_start(c) || is_digit(c) || c == '_';
}

bool is_among(char c, std::string_view characters) {
    return characters.find(c) != std::string_view::npos;
}

Term typed(std::string_view text, std::string_view type) {
    return Term::literal(text, {}, std::string(kXsd).append(type));
}

class Lexer {
public:
    Lexer(std::string_view text, bool must_resolve) : text_(text), must_resolve_(must_resolve) {}

    ForwardedText all() && {
        Tokens tokens;
        tokens.reserve(std::min<size_t>(64, text_.size() / 2));
        if (!is_utf8(text_) || text_.find_first_of("\v\f") != std::string_view::npos) leave_to_store(text_);
        int64_t depth = 0;
        for (skip_blanks(); at_ < text_.size(); skip_blanks()) {
            Token token = next();
            if (token.is("base") && must_resolve_) throw syntax_error("BASE is not supported");
            // Declarations stand at the start of a query, and of each operation of an update.
            const bool may_declare = tokens.empty() || (depth == 0 && tokens.back().is(";"));
            depth += static_cast<int>(token.is("{")) - static_cast<int>(token.is("}"));
            if (may_declare && token.is("prefix")) {
                declare_prefix();
            } else if (may_declare && token.is("base")) {
                declare_base();
            } else {
                tokens.push_back(std::move(token));
            }
        }
        return {std::move(tokens), std::move(store_specific_)};
    }

private:
    Error syntax_error(std::string_view cause) const {
        return usage_error("{}, at '{}'", cause, abridged(text_.substr(start_), 30));
    }

    void leave_to_store(std::string_view written) {
        store_specific_ += fmt::format("{}:{} ", written.size(), written);
    }

    /// The term for the current token, which only the store can expand.
    Term unresolved(std::string_view cause) {
        if (must_resolve_) throw syntax_error(cause);
        leave_to_store(taken());
        return Term::unresolved(taken());
    }

    Term resolved(std::string_view iri) {
        if (!is_portable_iri(iri)) leave_to_store(taken());
        return Term::iri(iri);
    }

    /// Reads the characters of a name that pass `test`.
    template <class Test>
    std::string_view take_name(const Test& test) {
        const std::string_view name = take_while(test);
        if (!is_portable_name(name)) leave_to_store(name);
        return name;
    }

    char peek(size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
    std::string_view taken() const { return text_.substr(start_, at_ - start_); }

    template <class Test>
    std::string_view take_while(const Test& test) {
        const size_t from = at_;
        while (at_ < text_.size() && test(text_[at_])) ++at_;
        return text_.substr(from, at_ - from);
    }

    bool take(std::string_view expected) {
        const bool found = text_.substr(at_).starts_with(expected);
        at_ += found ? expected.size() : 0;
        return found;
    }

    void skip_blanks() {
        while (true) {
            take_while(is_space);
            start_ = at_;
            if (!take("#")) return;
            // Some stores turn an escape into a line end before they look for comments.
            if (folded(take_while([](char c) { return c != '\n' && c != '\r'; })).find("\\u") !=
                std::string::npos)
                throw syntax_error("a comment has an escape");
        }
    }

    void declare_prefix() {
        skip_blanks();
        const std::string_view name = label();
        const bool has_colon = take(":");
        skip_blanks();
        const std::optional<Term> iri = has_colon ? bracketed_iri() : std::nullopt;
        if (!iri) throw syntax_error("PREFIX needs a name, a colon and an IRI");
        if ((!name.empty() && !is_name_start(name.front())) || !iri->is(Term::Kind::Iri))
            leave_to_store(name);
        prefixes_.erase(name);
        if (iri->is(Term::Kind::Iri)) prefixes_[name] = iri->text();
    }

    void declare_base() {
        skip_blanks();
        if (!bracketed_iri()) throw syntax_error("BASE needs an IRI");
        leave_to_store("BASE " + std::string(taken()));
    }

    /// Reads a prefix or a blank node's label. It may contain a dot, but not end in one.
    std::string_view label() {
        std::string_view name =
            take_name([](char c) { return is_name_character(c) || c == '-' || c == '.'; });
        for (; name.ends_with('.'); --at_) name.remove_suffix(1);
        return name;
    }

    std::optional<Term> bracketed_iri() {
        const size_t end = std::min(text_.find_first_of("<>\"{}|^` \t\r\n", at_ + 1), text_.size() - 1);
        if (peek() != '<' || end <= at_ || text_[end] != '>') return std::nullopt;
        const std::string_view iri = text_.substr(at_ + 1, end - at_ - 1);
        if (iri.find('\\') != std::string_view::npos) throw syntax_error("an IRI has an escape");
        at_ = end + 1;
        return is_iri(iri) ? resolved(iri) : unresolved("an IRI is relative");
    }

    /// Reads the local name after the colon of a prefixed name, and returns the full IRI.
    Term expanded(std::string_view prefix) {
        const auto known = prefixes_.find(prefix);
        std::string iri = known == prefixes_.end() ? "" : known->second;
        for (const size_t first = at_; at_ != first || !is_among(peek(), "-."); ++at_) {
            const size_t dots = std::min(text_.find_first_not_of('.', at_), text_.size()) - at_;
            if (!is_name_character(peek(dots)) && !is_among(peek(dots), "-:%\\")) break;
            iri.append(dots, '.');
            at_ += dots;
            if (take("\\") && !is_among(peek(), "_~.-!$&'()*+,;=/?#@%"))
                throw syntax_error("a name has a wrong escape");
            iri += peek();
        }
        if (known == prefixes_.end()) return unresolved("a prefix is not declared");
        if (!is_portable_name(taken())) leave_to_store(taken());
        return resolved(iri);
    }

    Term iri_after_literal() {
        skip_blanks();
        if (std::optional<Term> iri = bracketed_iri()) return std::move(*iri);
        const std::string_view prefix = label();
        if (!take(":")) throw syntax_error("^^ needs an IRI");
        return expanded(prefix);
    }

    void take_escape(std::string& text) {
        const size_t simple = std::string_view("tbnrf\"'\\").find(peek());
        size_t digits = 0;
        if (peek() == 'u') digits = 4;
        if (peek() == 'U') digits = 8;
        const std::string_view hex = text_.substr(std::min(at_ + 1, text_.size()), digits);
        uint32_t code = 0;
        const bool is_code = digits > 0 && hex.size() == digits &&
                             std::from_chars(hex.begin(), hex.end(), code, 16).ptr == hex.end();
        // Some stores decode numeric escapes before lexing, and would read an escaped quote, backslash or
        // line end differently.
        const bool is_safe = code > 0x5C ? code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF)
                                         : code >= ' ' && !is_among(static_cast<char>(code), "\"'\\");
        if (simple == std::string_view::npos && !(is_code && is_safe))
            throw syntax_error("a string has a wrong escape");
        if (peek() == '\\' && fold(peek(1)) == 'u')
            throw syntax_error("a string has an escape that stores read differently");
        if (is_code) {
            append_character(text, static_cast<char32_t>(code));
        } else {
            text.push_back("\t\b\n\r\f\"'\\"[simple]);
        }
        at_ += 1 + digits;
    }

    Term string() {
        const std::string mark(peek(1) == peek() && peek(2) == peek() ? 3 : 1, peek());
        at_ += mark.size();
        std::string text;
        while (!take(mark)) {
            if (at_ == text_.size() || (mark.size() == 1 && is_among(peek(), "\r\n")))
                throw syntax_error("a string does not end");
            if (take("\\")) {
                take_escape(text);
            } else {
                text.push_back(text_[at_++]);
            }
        }
        if (take("^^")) {
            const size_t start = start_;
            const Term datatype = iri_after_literal();
            start_ = start;
            return datatype.is(Term::Kind::Iri) ? Term::literal(text, {}, datatype.text())
                                                : Term::unresolved(taken());
        }
        if (!is_letter(peek(1)) || !take("@")) return Term::literal(text);
        const std::string_view language =
            take_while([](char c) { return is_letter(c) || is_digit(c) || c == '-'; });
        if (!is_portable_language(language)) leave_to_store(language);
        return Term::literal(text, language);
    }

    bool has_exponent(size_t ahead) const {
        return fold(peek(ahead)) == 'e' && is_digit(peek(ahead + (is_among(peek(ahead + 1), "+-") ? 2 : 1)));
    }

    Term number() {
        take_while(is_digit);
        const bool has_point = (is_digit(peek(1)) || has_exponent(1)) && take(".");
        take_while(is_digit);
        if (!has_exponent(0)) return typed(taken(), has_point ? "decimal" : "integer");
        at_ += 2;
        take_while(is_digit);
        return typed(taken(), "double");
    }

    Token make_token(TokenKind kind, Term term) const { return {kind, taken(), 0, std::move(term)}; }

    Token word_or_name() {
        const std::string_view prefix = label();
        if (take(":"))
            return prefix == "_" ? make_token(TokenKind::Blank, Term::blank(label()))
                                 : make_token(TokenKind::Iri, expanded(prefix));
        at_ = start_;
        const uint64_t code = code_of(take_while(is_name_character));
        const bool is_boolean = code == code_of("true") || code == code_of("false");
        // Some stores want these words in lower case.
        if ((is_boolean || code == code_of("a")) && taken() != folded(taken())) leave_to_store(taken());
        if (is_boolean) return make_token(TokenKind::Literal, typed(folded(taken()), "boolean"));
        return {TokenKind::Word, taken(), code};
    }

    Token next() {
        const char first = peek();
        const size_t sign = is_among(first, "+-") ? 1 : 0;
        if (is_digit(peek(sign)) || (peek(sign) == '.' && is_digit(peek(sign + 1)))) {
            at_ += sign;
            return make_token(sign == 0 ? TokenKind::Literal : TokenKind::SignedNumber, number());
        }
        if (is_among(first, "?$") && is_name_character(peek(1))) {
            ++at_;
            return make_token(TokenKind::Variable, Term::variable(take_name(is_name_character)));
        }
        if (is_among(first, "\"'")) return make_token(TokenKind::Literal, string());
        if (is_name_character(first) || first == ':') return word_or_name();
        if (std::optional<Term> iri = first == '<' ? bracketed_iri() : std::nullopt)
            return make_token(TokenKind::Iri, std::move(*iri));
        if (!take("&&") && !take("||") && !take("!=") && !take("<=") && !take(">=") &&
            !is_among(text_[at_++], "{}()[].,;*+-/|^?!=<>"))
            throw syntax_error("a character is out of place");
        return {TokenKind::Symbol, taken(), code_of(taken())};
    }

    std::string_view text_;
    bool must_resolve_;
    std::string store_specific_;
    size_t at_ = 0;
    size_t start_ = 0;  // This is where the current token starts.
    std::map<std::string_view, std::string> prefixes_;
};

}  // namespace

Tokens tokenise(std::string_view text) {
    return Lexer(text, true).all().tokens;
}

ForwardedText tokenise_forwarded(std::string_view text) {
    return Lexer(text, false).all();
}

}  // namespace formsql::sparql
