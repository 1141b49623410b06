// The parser of CSS selectors. It accepts Selectors Level 4, as far as that makes sense without a browser,
// and :contains().

#include <algorithm>
#include <boost/spirit/home/x3.hpp>
#include <charconv>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"
#include "base/text/unicode.hpp"
#include "base/text/units.hpp"
#include "web/html/css/syntax.hpp"

namespace formsql::css {
namespace {

namespace x3 = boost::spirit::x3;
using Kind = Test::Kind;

constexpr size_t kMaxBytes = 4096;
constexpr int kMaxDepth = 16;

/// The text of a name or a string, with its backslash escapes decoded.
std::string unescaped(std::string_view text) {
    std::string result;
    for (const char* at = text.data(); at != text.data() + text.size();) {
        const char* end = text.data() + text.size();
        if (*at != '\\') {
            result += *at++;
            continue;
        }
        uint32_t code = 0;
        ++at;
        const char* digits = at;
        at = std::from_chars(digits, digits + std::min<ptrdiff_t>(6, end - digits), code, 16).ptr;
        if (at == digits) {
            result += *at++;
        } else {
            append_character(result, code);
            if (at != end && is_space(*at)) ++at;
        }
    }
    return result;
}

std::string unquoted(std::string_view text) {
    const bool quoted = text.starts_with('"') || text.starts_with('\'');
    return unescaped(quoted ? text.substr(1, text.size() - 2) : text);
}

/// Reads "odd", "3" or "-2n + 1".
void read_formula(std::string_view given, Test& test) {
    std::string text = replace_all(folded(given), " ", "");
    if (text == "odd" || text == "even") text = text == "odd" ? "2n+1" : "2n";
    const auto number = [&](std::string_view digits, int if_only_a_sign) {
        if (digits.empty() || digits == "+" || digits == "-")
            return digits == "-" ? -if_only_a_sign : if_only_a_sign;
        const std::optional<int64_t> value = parse_integer(digits.substr(digits.starts_with('+') ? 1 : 0));
        if (!value || *value > 1'000'000'000 || *value < -1'000'000'000)
            throw usage_error("'{}' is not of the form an+b", given);
        return static_cast<int>(*value);
    };
    const size_t n = text.find('n');
    test.step = n == std::string::npos ? 0 : number(text.substr(0, n), 1);
    test.first = number(n == std::string::npos ? text : text.substr(n + 1), 0);
}

/// Builds the syntax tree from the grammar's actions. An action runs only once its text is certain to match,
/// so nothing has to be undone.
class Builder {
public:
    Chains finish() { return std::move(chains_); }

    void combine(char combinator) { chains_.back().push_back({combinator}); }
    void next_chain() { chains_.emplace_back(); }
    void add(Test test) { chains_.back().back().tests.push_back(std::move(test)); }
    Test& last() { return chains_.back().back().tests.back(); }

    void add_pseudo_class(const std::string& name, std::string_view argument, int depth) {
        static const std::vector<std::string> names{"not",
                                                    "is",
                                                    "where",
                                                    "has",
                                                    "contains",
                                                    "scope",
                                                    "root",
                                                    "empty",
                                                    "checked",
                                                    "first-child",
                                                    "last-child",
                                                    "only-child",
                                                    "first-of-type",
                                                    "last-of-type",
                                                    "only-of-type",
                                                    "nth-child",
                                                    "nth-last-child",
                                                    "nth-of-type",
                                                    "nth-last-of-type"};
        static const std::vector<Kind> kinds{Kind::Not,  Kind::Is,       Kind::Is,
                                             Kind::Has,  Kind::Contains, Kind::Scope,
                                             Kind::Root, Kind::Empty,    Kind::Checked};
        const auto position =
            static_cast<size_t>(std::find(names.begin(), names.end(), name) - names.begin());
        if (position == names.size())
            throw usage_error("unknown pseudo-class ':{}'{}", name, suggestion(name, names));
        Test test{position < kinds.size() ? kinds[position] : Kind::Nth};
        const bool takes_selectors =
            test.kind == Kind::Not || test.kind == Kind::Is || test.kind == Kind::Has;
        if ((takes_selectors || test.kind == Kind::Contains || name.starts_with("nth")) == argument.empty()) {
            throw usage_error("':{}' {} argument", name, argument.empty() ? "needs an" : "takes no");
        }
        if (takes_selectors) test.inner = parse_at_depth(argument, depth + 1);
        if (test.kind == Kind::Contains) test.value = squeezed(unquoted(argument));
        if (name.starts_with("nth")) read_formula(argument, test);
        test.of_type = name.ends_with("type");
        if (name.starts_with("only")) add(test);
        test.from_end = name.find("last") != std::string::npos || name.starts_with("only");
        add(std::move(test));
    }

    static Chains parse_at_depth(std::string_view text, int depth);

private:
    Chains chains_{1};
};

const x3::rule<class Brackets> brackets;
const auto any = x3::standard::char_;
const auto spaces = *x3::standard::char_(" \t\r\n\f");
const auto hex = x3::standard::char_("0-9a-fA-F");
const auto escape = '\\' >> ((x3::repeat(1, 6)[hex] >> -x3::lit(' ')) | any);
const auto name = +(escape | ~x3::standard::char_(" \t\r\n\f!\"#$%&'()*+,./:;<=>?@[\\]^`{|}~"));
const auto string = ('"' >> *(escape | ~any('"')) >> '"') | ('\'' >> *(escape | ~any('\'')) >> '\'');
const auto brackets_def = x3::omit['(' >> *(string | escape | brackets | ~any("()")) >> ')'];
BOOST_SPIRIT_DEFINE(brackets)

/// Calls `action` with the text that `parser` matches.
template <class Parser, class Action>
auto on(const Parser& parser, Action action) {
    return x3::raw[parser][([action](auto& context) {
        const auto& range = x3::_attr(context);
        action(std::string_view(range.begin(), range.end()));
    })];
}

auto compound(Builder& out, int depth) {
    using Text = std::string_view;
    const auto add_attribute = [&out](const char* attribute, char op) {
        return [&out, attribute, op](Text text) {
            out.add({Kind::Attribute, attribute, op, unescaped(text)});
        };
    };
    const auto tag = '*' | on(name, [&out](Text text) { out.add({Kind::Tag, folded(unescaped(text))}); });
    const auto comparison =
        on(-any("~|^$*") >> '=', [&out](Text text) { out.last().op = text.front(); }) >> spaces >>
        on(string | +(escape | ~any("] ")), [&out](Text text) { out.last().value = unquoted(text); }) >>
        spaces >>
        -on(any("iIsS"), [&out](Text text) { out.last().ignore_case = fold(text.front()) == 'i'; }) >> spaces;
    const auto attribute = '[' >> spaces >> on(name,
                                               [&out](Text text) {
                                                   out.add({Kind::Attribute, folded(unescaped(text))});
                                               }) >>
                           spaces >> -comparison >> ']';
    const auto pseudo_class =
        ':' >> on(name >> -brackets, [&out, depth](Text text) {
            const size_t open = std::min(text.find('('), text.size());
            const Text argument =
                open == text.size() ? Text() : trimmed(text.substr(open + 1, text.size() - open - 2));
            out.add_pseudo_class(folded(text.substr(0, open)), argument, depth);
        });
    const auto qualifier = ('#' >> on(name, add_attribute("id", '='))) |
                           ('.' >> on(name, add_attribute("class", '~'))) | attribute | pseudo_class;
    return &(name | any("*#.[:")) >> -tag >> *qualifier;
}

Chains Builder::parse_at_depth(std::string_view text, int depth) {
    if (depth > kMaxDepth) throw usage_error("it nests more than {} deep", kMaxDepth);
    Builder out;
    const auto combinator =
        on(spaces >> -any(">+~") >> spaces >> &(name | any("*#.[:")), [&out](std::string_view between) {
            out.combine(trimmed(between).empty() ? ' ' : trimmed(between).front());
        });
    const auto chain =
        combinator >> compound(out, depth) >> *(&any(" \t\r\n\f>+~") >> combinator >> compound(out, depth));
    const auto comma = on(spaces >> ',', [&out](std::string_view /*text*/) { out.next_chain(); });
    const char* at = text.data();
    const char* end = at + text.size();
    if (!x3::parse(at, end, x3::omit[chain % comma >> spaces]) || at != end) {
        throw usage_error("cannot read it from '{}' on", abridged({at, end}, 30));
    }
    return out.finish();
}

}  // namespace

Chains parse(std::string_view text) {
    try {
        if (text.size() > kMaxBytes || std::count(text.begin(), text.end(), '(') > 256)
            throw usage_error("it is too long");
        if (std::count(text.begin(), text.end(), '(') >
            std::count(text.begin(), text.end(), ')') + kMaxDepth / 2) {
            throw usage_error("its brackets are not closed");
        }
        return Builder::parse_at_depth(text, 0);
    } catch (const Error& error) {
        throw error.prefixed(fmt::format("bad CSS selector '{}'", abridged(text)));
    }
}

}  // namespace formsql::css
