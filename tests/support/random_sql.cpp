#include "tests/support/random_sql.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/text/strings.hpp"
#include "tests/support/oracle.hpp"
#include "tests/support/random_sql_shapes.hpp"

namespace formsql {
namespace {

using Texts = std::vector<std::string>;

struct Attribute {
    std::string name;
    Texts values;
};

/// Some values have another type, lie outside the domain, equal a wild card, or match only under a collation.
const std::vector<Attribute>& attributes_of(char alias) {
    static const std::vector<Attribute> flights{
        {"airline", {"'US Airways'", "'US Airways Express'", "'us airways'", "'%express'"}},
        {"stp", {"0", "1", "2", "'1'", "1.5", "-1", "'x'"}},
        {"aircraft", {"'Dash 8'", "'DASH 8'", "'Boeing 757-200'", "'Boeing%'", "'Airbus A319'", "8"}},
        {"flt", {"1", "700", "1999", "2000", "2400.5", "1000 + 500"}},
        {"meal", {"'lunch'", "'Lunch'", "'snack'", "'SNACK'", "'supper'", "'any'", "''", "'S%'", "NULL"}}};
    static const std::vector<Attribute> hotels{{"name",
                                                {"'%inn%'", "'Grand%'", "'Grand Inn'", "'GRAND INN'",
                                                 "'%\u00E9%'", "'%''s _nn'", "'*Pine*'", "'% & %'", "'M'"}},
                                               {"stars", {"1", "3", "5", "2.5"}},
                                               {"price", {"100", "250", "1000", "'300'"}},
                                               {"rating", {"5", "7.5", "9.9", "NULL"}},
                                               {"id", {"1", "17", "60", "100"}}};
    static const std::vector<Attribute> weather{
        {"day",
         {"'2025-01-31'", "'2025-02-10'", "'2025-02'", "'2025-02-30'", "'2025-02%'", "2025",
          "date('2025-03-01', '-9 days')"}},
        {"high", {"0", "5", "12", "-3"}},
        {"rain", {"0", "0.5", "12.5"}},
        {"sky", {"'rain'", "'RAIN'", "'clear'", "'Clear'", "'C%'", "'cl*'"}}};
    static const Texts codes{"7",  "'7'",   "'07'",   "7.0",  "1000",    "'12'",
                             "-5", "'abc'", "'Abc '", "'a%'", "'\u0101'"};
    static const std::vector<Attribute> parts{
        {"code", codes},
        {"code", codes},
        {"name", {"'red bolt'", "'Red%'", "'%nut'", "'*Bolt'", "'\u00E4%'"}},
        {"airport", {"'BOS'", "'bos'", "'LAX '", "'L%'"}},
        {"weight", {"1", "7", "'07'", "12.0"}}};
    if (alias == 'h') return hotels;
    if (alias == 'p' || alias == 'q') return parts;
    return alias == 'w' ? weather : flights;
}

// In a predicate, `c` stands for a column, `A` and `B` for its values, `N` for NOT or nothing, `T` for a type
// and `L` for a collation. A predicate that is listed twice is drawn twice as often.

const Texts kPlainPredicates{"c = A",
                             "c = A",
                             "c < A",
                             "c >= A",
                             "A < c",
                             "A >= c",
                             "c <> A",
                             "c N BETWEEN A AND B",
                             "c N IN (A, B)",
                             "c IS N A",
                             "c IS N NULL",
                             "c IS N DISTINCT FROM A",
                             "+ c = A",
                             "coalesce(c, A) = B",
                             "(c, 1) = (A, 1)",
                             "(c > A) IS N TRUE",
                             "c IN ()",
                             "c NOT IN ()",
                             "c NOTNULL",
                             "c N IN (SELECT A)",
                             "(c, 1) N IN (VALUES (A, 1), (B, 1))"};

const Texts kPatternPredicates{"c LIKE A", "c LIKE A",     "c NOT LIKE A",
                               "c GLOB A", "c NOT GLOB A", "c N LIKE A ESCAPE 'n'"};

const Texts kCastPredicates{"c = CAST(A AS T)",
                            "c < CAST(A AS T)",
                            "c >= CAST(A AS T)",
                            "c IS N CAST(A AS T)",
                            "CAST(c AS T) = A",
                            "CAST(c AS T) > A",
                            "c N IN (CAST(A AS T), B)",
                            "c N IN (SELECT CAST(A AS T))",
                            "c N BETWEEN CAST(A AS T) AND B",
                            "(c, 1) = (CAST(A AS T), 1)",
                            "(c = CAST(A AS T) OR c = B)",
                            "(c, 1) N IN (SELECT CAST(A AS T), 1)",
                            "(1, c) N IN (VALUES (1, A), (1, CAST(B AS T)))",
                            "(c, 1) < (SELECT CAST(A AS T), 2)",
                            "c <= (SELECT CAST(A AS T))"};

const Texts kCollatePredicates{"c = A COLLATE L",
                               "c COLLATE L = A",
                               "c < A COLLATE L",
                               "c COLLATE L >= A",
                               "c IS N A COLLATE L",
                               "c COLLATE L IN (A, B)",
                               "c COLLATE L NOT IN (A, B)",
                               "c N IN (A COLLATE L, B)",
                               "c N IN (SELECT A COLLATE L)",
                               "c N BETWEEN A COLLATE L AND B",
                               "(c, 1) = (A COLLATE L, 1)",
                               "(c COLLATE L, 1) = (A, 1)",
                               "(c = A COLLATE L OR c = B)",
                               "(A COLLATE L = c OR c IN (B))",
                               "(c = A OR c COLLATE L = B)",
                               "(c, 1) N IN (SELECT A COLLATE L, 1)",
                               "(1, c) N IN (SELECT 1, A COLLATE L)",
                               "(c, 1) N IN (VALUES (A, 1), (B COLLATE L, 2))",
                               "(c, 1) >= (SELECT A COLLATE L, 1)"};

// These compare `c` with the columns of the local table m, which are `X` and `Y`.
const Texts kJoinPredicates{"X = c",
                            "c = X",
                            "(X = c OR Y = c)",
                            "(c = X OR c = Y)",
                            "(X = c OR c = A)",
                            "c N IN (X, Y)",
                            "X IS c",
                            "X < c",
                            "c <= X",
                            "c LIKE X",
                            "(X, 1) = (c, 1)",
                            "c IN (SELECT X)",
                            "(c, 1) IN (SELECT m.n, 1)",
                            "(c, 1) IN (SELECT m.a, 1)",
                            "(SELECT X, 1) <= (c, 1)",
                            "c = X AND X = A"};

class Generator {
public:
    Generator(Random& random, StatementShape shape) : random_(random), shape_(std::move(shape)) {}

    std::string statement() {
        std::string text = fill(shape_.text);
        if (random_.chance(0.4)) text += order_by(shape_.sort_keys);
        if (random_.chance(0.25)) text += limit();
        return text;
    }

private:
    std::string fill(std::string text) {
        for (size_t open = text.find('{'); open != std::string::npos; open = text.find('{', open)) {
            const std::string gap = text.substr(open + 1, text.find('}', open) - open - 1);
            text.replace(open, gap.size() + 2, filling(gap));
        }
        return text;
    }

    /// {xy} is a condition on the tables with the aliases x and y, and {!x} binds the mandatory columns of x.
    /// {=x} joins x to the local table m. {?name} asks for words in the hidden column that has this name.
    std::string filling(const std::string& gap) {
        switch (gap.front()) {
            case '!': return binding(gap.back());
            case '=': return predicate(gap.back(), kJoinPredicates);
            case '?': return keywords(gap.substr(1));
            default: return condition(gap, 2);
        }
    }

    std::string keywords(const std::string& column) {
        return fmt::format(fmt::runtime(one_of({"{0} = 'bolt'", "{0} = 'red'", "{0} IN ('nut', 'red')",
                                                "({0} = 'nut' OR 'bolt' = {0})", "NOT {0} <> 'nut'",
                                                "{0} IN (SELECT 'bolt')", "{0} || '' = 'nut'"})),
                           column);
    }

    std::string one_of(const Texts& texts) { return random_.pick(texts); }

    std::string order_by(const Texts& keys) {
        Texts terms(1 + random_.below(2));
        for (std::string& term : terms) {
            term = one_of(keys);
            term += one_of({"", "", "", " COLLATE NOCASE"});
            term += one_of({"", "", " DESC", " DESC", " NULLS LAST", " DESC NULLS FIRST"});
        }
        return " ORDER BY " + join(terms, ", ");
    }

    std::string limit() {
        const std::string count = one_of({"0", "1", "5", "16", "40", "-1"});
        return " LIMIT " + count + one_of({"", "", " OFFSET 1", " OFFSET 14", ", 8"});
    }

    std::string airports(const std::string& column) {
        const std::string first = one_of({"'LAX'", "'DCA'", "'BOS'"});
        const std::string second = one_of({"'LAX'", "'PIT'", "'ZZZ'"});
        return fmt::format(fmt::runtime(one_of({"{0} = {1}", "{0} = {1}", "{0} IN ({1}, {2})",
                                                "NOT ({0} <> {1} AND {2} != {0})", "{0} IS {1}"})),
                           column, first, second);
    }

    std::string binding(char alias) {
        if (alias == 'h') return airports("h.airport");
        if (alias == 'w') return airports("w.airport") + " AND w.day < '2025-03-15'";
        const std::string origin = airports(alias + std::string(".org"));
        return origin + " AND " + airports(alias + std::string(".dst"));
    }

    std::string predicate(char alias, const Texts& forms) {
        static const Texts local_columns{"m.a", "m.a", "m.b", "m.b", "m.r", "m.n", "m.u"};
        const Attribute attribute = random_.pick(attributes_of(alias));
        const std::string form = one_of(forms);
        const std::map<std::string_view, Texts> choices{{"c", {fmt::format("{}.{}", alias, attribute.name)}},
                                                        {"A", attribute.values},
                                                        {"B", attribute.values},
                                                        {"N", {"", "", "NOT"}},
                                                        {"T", {"INTEGER", "REAL", "NUMERIC", "TEXT"}},
                                                        {"L", {"NOCASE", "NOCASE", "RTRIM", "BINARY"}},
                                                        {"X", {one_of(local_columns)}},
                                                        {"Y", local_columns}};
        const std::string spaced =
            replace_all(replace_all(replace_all(form, "(", "( "), ")", " )"), ",", " ,");
        Texts words;
        for (const std::string_view word : split(spaced, ' '))
            words.push_back(choices.contains(word) ? one_of(choices.at(word)) : std::string(word));
        return join(words, " ");
    }

    std::string condition(const std::string& aliases, int depth) {
        if (depth == 0 || random_.chance(0.45)) {
            const std::array families{&kPlainPredicates, &kPatternPredicates, &kCastPredicates,
                                      &kCollatePredicates};
            const char alias = random_.pick(aliases);
            return predicate(alias, *families.at(random_.weighted({10, 3, 3, 3})));
        }
        const bool negates = random_.chance(0.25);
        const std::string left = condition(aliases, depth - 1);
        const std::string right = condition(aliases, depth - 1);
        return fmt::format("({}({} {} {}))", negates ? "NOT " : "", left, one_of({"AND", "AND", "OR"}),
                           right);
    }

    Random& random_;
    StatementShape shape_;
};

}  // namespace

std::string random_statement(Random& random) {
    return Generator(random, random.pick(example_shapes())).statement();
}

RandomCase random_case(Random& random, Oracle& oracle) {
    constexpr int kMaxDraws = 4;
    const StatementShape shape = random.pick(random.chance(0.5) ? example_shapes() : parts_shapes());
    Generator generator(random, shape);
    std::string statement = generator.statement();
    for (int draws = 1; draws < kMaxDraws && oracle.rows(statement).empty(); ++draws)
        statement = generator.statement();
    return {statement, shape.may_be_refused};
}

}  // namespace formsql
