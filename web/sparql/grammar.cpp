// The grammar of SPARQL 1.1 queries and updates, over tokens. It accepts a little more than the standard, but
// only in queries that are cached by their text, once the endpoint has answered them. A view also answers
// queries that the endpoint has not seen, so the rules for what a Pattern and Modifiers express are exact.

#include "web/sparql/grammar.hpp"

#include <algorithm>

#include "base/parsing/token_grammar.hpp"

namespace formsql::sparql {
namespace {

namespace x3 = boost::spirit::x3;
using syntax::if_several;
using syntax::node;
using syntax::of_kind;
using syntax::t;
using TokenKind = Token::Kind;

// NOLINTBEGIN(readability-identifier-naming): The rules are named as in a written grammar.
constexpr x3::rule<class Select> select = "select";
constexpr x3::rule<class Modifiers> modifiers = "modifiers";
constexpr x3::rule<class Group> group = "group";
constexpr x3::rule<class Elements> elements = "elements";
constexpr x3::rule<class Values> values = "values";
constexpr x3::rule<class Quads> quads = "quads";
constexpr x3::rule<class Triples> triples = "triples";
constexpr x3::rule<class Properties> properties = "properties";
constexpr x3::rule<class Vertex> vertex = "vertex";
constexpr x3::rule<class Path> path = "path";
constexpr x3::rule<class Expression> expression = "expression";
constexpr x3::rule<class Sum> sum = "sum";
constexpr x3::rule<class Condition> condition = "condition";

constexpr auto iri = of_kind(TokenKind::Iri);
constexpr auto variable = of_kind(TokenKind::Variable);
constexpr auto constant = of_kind(TokenKind::Iri, TokenKind::Literal, TokenKind::SignedNumber);
constexpr auto name = node(Kind::Term, of_kind(TokenKind::Iri, TokenKind::Variable));

// Expressions. Everything that binds tighter than a comparison becomes one flat Other node.

constexpr auto expressions = expression % t(",");
constexpr auto aggregate = t("count", "sum", "min", "max", "avg", "sample", "group_concat") | iri;
constexpr auto function = !t("having", "values", "filter", "bind", "in", "not", "select", "distinct",
                             "reduced", "asc", "desc") >>
                          of_kind(TokenKind::Word);
constexpr auto call = (aggregate >> t("(") >> -t("distinct") >> -(t("*") | expressions) >>
                       -(t(";") >> t("separator") >> t("=") >> constant) >> t(")")) |
                      (!aggregate >> function >> t("(") >> -expressions >> t(")"));
constexpr auto condition_def = node(Kind::Row, t("(") >> expression >> t(")")) |
                               node(Kind::Other, -t("not") >> t("exists") >> group) | node(Kind::Call, call);
constexpr auto operand = *t("!", "+", "-") >>
                         ((!(iri >> t("(")) >> node(Kind::Term, constant | variable)) | condition);
constexpr auto sum_def =
    if_several(Kind::Other, operand % (t("+", "-", "*", "/") | &of_kind(TokenKind::SignedNumber)));
constexpr auto comparison =
    if_several(Kind::Comparison,
               sum >> -((node(Kind::Operator, t("=", "!=", "<", "<=", ">", ">=")) >> sum) |
                        (node(Kind::Operator, -t("not") >> t("in")) >> t("(") >> -expressions >> t(")"))));
constexpr auto expression_def = if_several(Kind::Or, if_several(Kind::And, comparison % t("&&")) % t("||"));
constexpr auto assignment = t("(") >> expression >> -(t("as") >> variable) >> t(")");

// Patterns.

constexpr auto step = -t("!") >> -t("^") >> (iri | t("a") | (t("(") >> path >> t(")"))) >> -t("?", "*", "+");
constexpr auto path_def = node(Kind::Path, (-t("^") >> step) % t("/", "|"));
constexpr auto verb = (&((iri | variable | t("a")) >> !t("/", "|", "?", "*", "+")) >>
                       node(Kind::Term, iri | variable | t("a"))) |
                      path;
constexpr auto vertex_def = node(Kind::Term, constant | of_kind(TokenKind::Variable, TokenKind::Blank)) |
                            node(Kind::Anonymous, t("[") >> -properties >> t("]")) |
                            node(Kind::Collection, t("(") >> *vertex >> t(")"));
constexpr auto properties_def = node(Kind::Property, verb >> vertex % t(",")) % +t(";") >> *t(";");
constexpr auto triples_def =
    node(Kind::Triples, (&t("[", "(") >> vertex >> -properties) | (!t("[", "(") >> vertex >> properties));
constexpr auto value = constant | t("undef");
constexpr auto values_def =
    node(Kind::Values, t("values") >> (variable | (t("(") >> *variable >> t(")"))) >> t("{") >>
                           *(value | (t("(") >> *value >> t(")"))) >> t("}"));
constexpr auto element =
    node(Kind::Filter, t("filter") >> condition) | node(Kind::Graph, t("graph") >> name >> group) |
    node(Kind::Service, t("service") >> -t("silent") >> name >> group) | values |
    node(Kind::Other, (t("optional", "minus") >> group) | (t("bind") >> assignment) | group % t("union"));
constexpr auto elements_def =
    *((triples >> (t(".") | &t("}", "{") | &of_kind(TokenKind::Word) | x3::eoi)) | (element >> -t(".")));
constexpr auto contents = (&t("select") >> node(Kind::Query, select)) | elements;
constexpr auto group_def = node(Kind::Group, t("{") >> contents >> t("}"));

// Queries.

constexpr auto from = node(Kind::From, t("from") >> -t("named") >> node(Kind::Term, iri));
constexpr auto where = -t("where") >> group;
constexpr auto order_key =
    node(Kind::OrderKey, node(Kind::Term, variable) | (-(t("asc", "desc") >> &t("(")) >> condition));
constexpr auto digits = syntax::TokenParser(
    [](const Token& token) { return std::all_of(token.text.begin(), token.text.end(), is_digit); });
constexpr auto limit = node(Kind::Slice, t("limit") >> digits);
constexpr auto offset = node(Kind::Slice, t("offset") >> digits);
constexpr auto modifiers_def = node(Kind::Grouping, -(t("group") >> t("by") >>
                                                      +(variable | assignment | (!t("(") >> condition))) >>
                                                        -(t("having") >> +condition)) >>
                               -(t("order") >> t("by") >> +order_key) >>
                               -((limit >> -offset) | (offset >> -limit)) >> -values;
constexpr auto select_def =
    node(Kind::Projection, t("select") >> -t("distinct", "reduced") >>
                               (t("*") | +(node(Kind::Term, variable) | node(Kind::Other, assignment)))) >>
    *from >> where >> modifiers;
constexpr auto quads_def =
    node(Kind::Template,
         t("{") >> *((triples | node(Kind::Graph, t("graph") >> name >> quads)) >> -t(".")) >> t("}"));
constexpr auto query =
    node(Kind::Query, select | (((t("construct") >> -quads) | t("ask")) >> *from >> where >> modifiers) |
                          (t("describe") >> (t("*") | +name) >> *from >> -where >> modifiers));

// Updates.

constexpr auto graphs = t("default", "named", "all") | (-t("graph") >> node(Kind::Term, iri));
constexpr auto on_graphs = t("load", "clear", "drop", "create", "add", "move", "copy") >>
                           -t("silent") >> graphs >> -(t("into", "to") >> graphs);
constexpr auto on_triples = -node(Kind::With, t("with") >> node(Kind::Term, iri)) >>
                            +(t("insert", "delete") >> -t("data", "where") >> quads) >>
                            *(t("using") >> -t("named") >> iri) >> -(t("where") >> group);
constexpr auto update = node(Kind::Update, node(Kind::Operation, on_graphs | on_triples) % t(";") >> -t(";"));

BOOST_SPIRIT_DEFINE(select, modifiers, group, elements, values, quads, triples, properties, vertex, path,
                    expression, sum, condition)
// NOLINTEND(readability-identifier-naming)

}  // namespace

std::optional<Tree> parse_query(const Tokens& tokens) {
    return syntax::parse<Node>(tokens, query);
}

std::optional<Tree> parse_update(const Tokens& tokens) {
    return syntax::parse<Node>(tokens, update);
}

std::optional<Tree> parse_pattern(const Tokens& tokens) {
    return tokens.empty() ? std::nullopt : syntax::parse<Node>(tokens, node(Kind::Group, contents));
}

Term term_of(const Node& node) {
    return node.tokens.front().is("a") ? Term::rdf("type") : node.tokens.front().term;
}

}  // namespace formsql::sparql
