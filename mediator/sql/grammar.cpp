// The grammar of SQLite's SELECT, over tokens. It accepts more than SQLite does, which is safe because SQLite
// checks every statement too. Where both accept a statement, they must group its operators alike.

#include "base/parsing/token_grammar.hpp"
#include "mediator/sql/tree.hpp"

namespace formsql::sql {
namespace {

namespace x3 = boost::spirit::x3;
using syntax::if_several;
using syntax::node;
using syntax::of_kind;
using syntax::postfix;
using syntax::t;
using TokenKind = Token::Kind;

// NOLINTBEGIN(readability-identifier-naming): The rules are named as in a written grammar.
constexpr x3::rule<class Query> query = "query";
constexpr x3::rule<class Core> core = "core";
constexpr x3::rule<class Items> items = "items";
constexpr x3::rule<class Item> item = "item";
constexpr x3::rule<class Expression> expression = "expression";
constexpr x3::rule<class Negation> negation = "negation";
constexpr x3::rule<class Order> order = "order";
constexpr x3::rule<class Operand> operand = "operand";
constexpr x3::rule<class Call> call = "call";
constexpr x3::rule<class Window> window = "window";
constexpr x3::rule<class Ordering> ordering = "ordering";

constexpr auto name = of_kind(TokenKind::Word, TokenKind::Quoted);
constexpr auto any_name = of_kind(TokenKind::Word, TokenKind::Quoted, TokenKind::String);
constexpr auto names = t("(") >> any_name % t(",") >> t(")");
constexpr auto expressions = expression % t(",");
constexpr auto subquery = t("(") >> &t("select", "with", "values") >> query >> t(")");
constexpr auto no_subquery = !(t("(") >> t("select", "with", "values"));
constexpr auto row = node(Kind::Row, t("(") >> expressions >> t(")"));

// Expressions. Everything that binds tighter than a comparison becomes one flat node of the kind Other.

constexpr auto ordering_def = t("order") >> t("by") >>
                              (expression >> -t("asc", "desc") >> -(t("nulls") >> t("first", "last"))) %
                                  t(",");
constexpr auto frame_bound = (t("unbounded") >> t("preceding", "following")) | (t("current") >> t("row")) |
                             (order >> t("preceding", "following"));
constexpr auto frame = t("range", "rows", "groups") >>
                       ((t("between") >> frame_bound >> t("and") >> frame_bound) | frame_bound) >>
                       -(t("exclude") >> +t("no", "others", "current", "row", "group", "ties"));
constexpr auto window_def = t("(") >> -(!t("partition", "range", "rows", "groups") >> name) >>
                            -(t("partition") >> t("by") >> expressions) >> -ordering >> -frame >> t(")");
constexpr auto call_def =
    node(Kind::Call, name >> t("(") >> -t("distinct", "all") >> -(t("*") | expressions) >> t(")") >>
                         -(t("filter") >> t("(") >> t("where") >> expression >> t(")")) >>
                         -(t("over") >> (window | name)));
constexpr auto cast = t("cast") >> t("(") >> expression >> t("as") >> *any_name >>
                      -(t("(") >> +(t("+", "-", ",") | of_kind(TokenKind::Number)) >> t(")")) >> t(")");
constexpr auto choice = t("case") >> -expression >> +(t("when") >> expression >> t("then") >> expression) >>
                        -(t("else") >> expression) >> t("end");
constexpr auto literal =
    of_kind(TokenKind::String, TokenKind::Number, TokenKind::Blob, TokenKind::Parameter) | t("null");
constexpr auto operand_def =
    (!(name >> t("(")) >> !(of_kind(TokenKind::String) >> !t(".")) >> node(Kind::Column, any_name % t("."))) |
    node(Kind::Literal, literal) | (no_subquery >> row) | (!t("cast") >> call) |
    node(Kind::Other, cast | choice | (-t("exists") >> subquery));
constexpr auto term =
    if_several(Kind::Other, (*t("-", "+", "~") >> operand >> *(t("collate") >> any_name)) %
                                t("+", "-", "*", "/", "%", "||", "&", "|", "<<", ">>", "->", "->>"));
constexpr auto order_def = if_several(Kind::Order, term % node(Kind::Operator, t("<", "<=", ">", ">=")));
constexpr auto test =
    postfix(Kind::Equality,
            t("=", "==", "<>", "!=") | (t("is") >> -t("not") >> -(t("distinct") >> t("from"))), order) |
    postfix(Kind::In, -t("not") >> t("in"), subquery | (no_subquery >> t("(") >> -expressions >> t(")"))) |
    postfix(Kind::Between, -t("not") >> t("between"), order >> t("and") >> order) |
    postfix(Kind::Match, -t("not") >> t("like", "glob", "regexp", "match"),
            order >> -(t("escape") >> order)) |
    postfix(Kind::NullTest, t("isnull", "notnull") | (t("not") >> t("null")), x3::eps);
constexpr auto negation_def =
    (&t("not") >> node(Kind::Not, t("not") >> negation)) |
    (order >>
     *(&t("=", "==", "<>", "!=", "is", "not", "in", "between", "like", "glob", "regexp", "match") >> test |
       &t("isnull", "notnull") >> test));
constexpr auto expression_def = if_several(Kind::Or, if_several(Kind::And, negation % t("and")) % t("or"));

// Queries.

constexpr auto join_word = t("natural", "left", "right", "full", "inner", "cross", "outer");
constexpr auto window_clause = t("window") >> (any_name >> t("as") >> window) % t(",");
constexpr auto alias =
    node(Kind::Alias, (t("as") >> any_name) |
                          (!join_word >> !t("indexed") >> !(t("window") >> any_name >> t("as")) >> any_name));
constexpr auto table = (&(any_name % t(".") >> t("(")) >>
                        node(Kind::Call, any_name % t(".") >> t("(") >> -expressions >> t(")"))) |
                       node(Kind::Table, any_name % t("."));
constexpr auto item_def = (table | subquery |
                           (no_subquery >> node(Kind::Group, t("(") >> items >> t(")")))) >>
                          -alias >> -((t("indexed") >> t("by") >> any_name) | (t("not") >> t("indexed"))) >>
                          -(node(Kind::On, t("on") >> expression) | node(Kind::Using, t("using") >> names));
constexpr auto items_def = node(Kind::Item, item) >>
                           *node(Kind::Item, node(Kind::Join, t(",") | (*join_word >> t("join"))) >> item);
constexpr auto result = node(Kind::Result, (*(any_name >> t(".")) >> t("*")) | (expression >> -alias));
constexpr auto grouping = node(Kind::Grouping, -(t("group") >> t("by") >> expressions) >>
                                                   -(t("having") >> expression) >> -window_clause);
constexpr auto core_def =
    node(Kind::Core, t("select") >> -t("distinct", "all") >> result % t(",") >> -(t("from") >> items) >>
                         -node(Kind::Where, t("where") >> expression) >> grouping) |
    node(Kind::Values, t("values") >> row % t(","));
constexpr auto cte =
    node(Kind::Cte, any_name >> -names >> t("as") >> -(-t("not") >> t("materialized")) >> subquery);
constexpr auto query_def =
    node(Kind::Query, -(t("with") >> -t("recursive") >> cte % t(",")) >>
                          core % (t("union", "intersect", "except") >> -t("all")) >>
                          -node(Kind::OrderBy, ordering) >>
                          -node(Kind::Limit, t("limit") >> expression >> -(t("offset", ",") >> expression)));

BOOST_SPIRIT_DEFINE(query, core, items, item, expression, negation, order, operand, call, window, ordering)
// NOLINTEND(readability-identifier-naming)

}  // namespace

std::optional<Tree> parse_query(const Tokens& tokens) {
    return syntax::parse<Node>(tokens, query);
}

std::optional<Tree> parse_expression(const Tokens& tokens) {
    return syntax::parse<Node>(tokens, expression);
}

}  // namespace formsql::sql
