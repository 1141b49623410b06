#include "tests/support/random_sql.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/text/strings.hpp"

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
    if (alias == 'h') return hotels;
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
                            "(c, 1) N IN (SELECT CAST(A AS T), 1)"};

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
                               "(c, 1) IN (SELECT A COLLATE L, 1)",
                               "(c, 1) NOT IN (SELECT A COLLATE L, 1)"};

// The generator keeps out these shapes, and no others.
//
// - formsql drops rows of the preserved table of a LEFT JOIN if ON has a LIKE or a GLOB about that table.
// - formsql loses the collation of a subquery's result if a row value is tested with IN against it.
// - formsql refuses an IN that binds a mandatory column through SQLite's planner, if the result of any
//   subquery has a COLLATE. docs/sql.md says so.
// - formsql refuses to bind a CTE from a WHERE that has "AND c IN ()", which SQLite folds to false.
// - SQLite 3.40 itself makes "a = b AND b COLLATE NOCASE = 'x'" test a = 'x' under some join orders, so
//   the oracle has no reliable answer.
//
// SQLite's planner does not look under a NOT, so only the third is kept out there. The collation RTRIM is
// never drawn, since SQLite 3.40 loses rows when it searches an automatic index under it.
const Texts kWrongOnPreservedTable{"c LIKE A", "c GLOB A"};
const Texts kWrongAnywhere{"(c, 1) IN (SELECT A COLLATE L, 1)"};
const Texts kCollatedSubqueries{"c N IN (SELECT A COLLATE L)", "(c, 1) IN (SELECT A COLLATE L, 1)",
                                "(c, 1) NOT IN (SELECT A COLLATE L, 1)"};
const Texts kFoldedToFalse{"c IN ()"};
const Texts kWrongOnJoinColumn{"c COLLATE L = A", "c COLLATE L IN (A, B)", "(c COLLATE L, 1) = (A, 1)"};

/// A Shape is a statement with gaps, which Generator::fill describes.
struct Shape {
    /// A Trait tells which predicates must be kept out of the shape.
    enum class Trait { None, BindsBySubquery, BindsOutsideCte, JoinsOnMeal };

    std::string text;
    Texts sort_keys;
    Trait trait = Trait::None;
};

const std::vector<Shape>& shapes() {
    using enum Shape::Trait;
    static const Texts flight_keys{"flt", "stp", "meal", "aircraft", "dst", "flt % 7"};
    static const Texts hotel_keys{"id", "name", "stars", "price", "rating", "CAST(price AS TEXT)"};
    static const Texts join_keys{"1", "2", "f.meal", "h.rating", "h.stars - f.stp"};
    static const Texts first_two{"1", "2"};
    static const std::vector<Shape> all{
        // These read one table.
        {"SELECT * FROM flights f WHERE {!f} AND {f} AND {f}", flight_keys},
        {"SELECT * FROM flights f WHERE {!f} AND {f} OR {f} AND {!f}", flight_keys},
        {"SELECT * FROM hotels h WHERE {h} AND {!h}", hotel_keys},
        {"SELECT * FROM hotels h WHERE {!h} AND {h} OR {!h} AND {h} AND {h}", hotel_keys},
        {"SELECT CAST(rating AS NUMERIC), CAST(stars AS REAL), price / stars, rating * 2 FROM hotels h WHERE "
         "{!h} AND {h}",
         hotel_keys},
        {"SELECT * FROM weather w WHERE {!w} AND {w}", {"day", "high", "rain", "sky"}},
        {"SELECT sky, count(*), max(day) FROM weather w WHERE {w} AND {!w} AND {w} GROUP BY 1", first_two},
        {"SELECT DISTINCT meal, stp FROM flights f WHERE {!f} AND {f}", first_two},

        // A LIMIT in a subquery follows a total order, or its rows are only counted.
        {"SELECT count(*) FROM (SELECT * FROM flights f WHERE {!f} AND {f} LIMIT 7 OFFSET 2)", {"1"}},
        {"SELECT * FROM (SELECT * FROM hotels h WHERE {!h} AND {h} ORDER BY price DESC, id LIMIT 9 OFFSET 1) "
         "h WHERE {h}",
         hotel_keys},

        // These are inner joins and subqueries.
        {"SELECT f.flt, h.id FROM flights f JOIN hotels h ON h.airport = f.dst AND {h} WHERE {!f} AND {f} "
         "AND {fh} AND f.flt < 300",
         join_keys},
        {"SELECT f.flt, g.flt FROM flights f JOIN flights g USING (org, dst, meal) WHERE {!f} AND {g} AND "
         "{fg}",
         first_two, JoinsOnMeal},
        {"SELECT f.flt, h.id FROM hotels h, flights f WHERE {!h} AND h.stars = 5 AND (f.org = h.airport AND "
         "f.dst = 'PIT' AND {f} OR f.dst = h.airport AND f.org = 'PIT' AND {f})",
         join_keys},
        {"SELECT id FROM hotels h WHERE {!h} AND NOT EXISTS (SELECT 1 FROM flights f WHERE f.dst = h.airport "
         "AND f.org = 'SFO' AND f.flt < h.price AND {fh})",
         hotel_keys},
        {"SELECT * FROM hotels h WHERE airport IN (SELECT dst FROM flights f WHERE {!f} AND {f}) AND {h}",
         hotel_keys, BindsBySubquery},

        // These outer joins have terms about either side in ON.
        {"SELECT f.flt, h.id FROM flights f LEFT JOIN hotels h ON h.airport = f.dst AND h.price < 110 AND "
         "{Fh} WHERE {!f} AND {fh}",
         join_keys},
        {"SELECT f.flt, h.id FROM hotels h LEFT JOIN flights f ON {H} AND f.dst = h.airport AND f.org = "
         "'SFO' AND f.stp = h.stars AND {f} WHERE {!h}",
         join_keys},
        {"SELECT h.id, w.day FROM hotels h LEFT JOIN weather w ON w.airport = h.airport AND w.day BETWEEN "
         "'2025-02-01' AND '2025-02-11' AND w.high > h.stars AND {Hw} WHERE {!h} AND {hw}",
         first_two},
        {"SELECT f.flt, h.id FROM flights f RIGHT JOIN hotels h ON h.stars = f.stp AND {!f} AND {fh} WHERE "
         "{!h} AND {fh}",
         join_keys},
        {"SELECT f.flt, h.id FROM (SELECT * FROM flights f WHERE {!f} AND {f}) f FULL JOIN (SELECT * FROM "
         "hotels h WHERE {!h}) h ON h.stars = f.stp AND {fh} WHERE {fh}",
         join_keys},

        // The first of these uses its CTE once, and the others twice.
        {"WITH f AS (SELECT * FROM flights f WHERE {f}) SELECT meal FROM f WHERE org = 'LAX' AND dst = 'BOS' "
         "AND {f} UNION ALL SELECT name FROM hotels h WHERE {!h} AND {h}",
         {"1"}},
        {"WITH c AS (SELECT * FROM flights f WHERE {!f} AND {f}) SELECT f.flt, g.flt FROM c f JOIN c g ON "
         "f.stp < g.stp AND f.meal = g.meal WHERE {f} AND {g}",
         first_two, JoinsOnMeal},
        {"WITH c AS (SELECT * FROM flights f WHERE {!f}) SELECT f.flt, g.flt FROM c f LEFT JOIN c g ON g.flt "
         "BETWEEN f.flt + 1 AND f.flt + 99 AND {fg} WHERE {f}",
         first_two},
        {"WITH c AS (SELECT * FROM hotels h WHERE {h}) SELECT id, rating FROM c h WHERE airport = 'LAX' AND "
         "{h} UNION ALL SELECT id, stars FROM c h WHERE airport IN ('BOS', 'LAX') AND {h}",
         first_two, BindsOutsideCte},
        {"WITH c AS (SELECT * FROM hotels h WHERE {!h}) SELECT * FROM c h WHERE {h} AND price >= (SELECT "
         "avg(price) FROM c h WHERE {h})",
         hotel_keys},
    };
    return all;
}

class Generator {
public:
    explicit Generator(Random& random) : random_(random), shape_(random.pick(shapes())) {}

    std::string statement() {
        std::string text = fill(shape_.text);
        if (random_.chance(0.4)) text += order_by(shape_.sort_keys);
        if (random_.chance(0.25)) text += limit();
        return text;
    }

private:
    /// Replaces each {xy} by a condition on the tables with the aliases x and y, and each {!x} by one that
    /// binds the mandatory columns of x. In an ON, a capital marks the table whose rows the join preserves.
    std::string fill(std::string text) {
        for (size_t open = text.find('{'); open != std::string::npos; open = text.find('{', open)) {
            const std::string aliases = text.substr(open + 1, text.find('}', open) - open - 1);
            text.replace(open, aliases.size() + 2,
                         aliases.front() == '!' ? binding(aliases.back()) : condition(aliases, 2, false));
        }
        return text;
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

    bool is_kept_out(const std::string& form, const Attribute& attribute, bool is_preserved,
                     bool is_negated) const {
        using enum Shape::Trait;
        const auto is_in = [&](const Texts& forms) {
            return std::count(forms.begin(), forms.end(), form) > 0;
        };
        if (is_in(kCollatedSubqueries) &&
            (shape_.trait == BindsBySubquery || shape_.trait == BindsOutsideCte))
            return true;
        if (is_negated) return false;
        return is_in(kWrongAnywhere) || (is_in(kWrongOnPreservedTable) && is_preserved) ||
               (is_in(kFoldedToFalse) && shape_.trait == BindsOutsideCte) ||
               (is_in(kWrongOnJoinColumn) && shape_.trait == JoinsOnMeal && attribute.name == "meal");
    }

    std::string predicate(char alias, bool is_preserved, bool is_negated) {
        const Attribute attribute = random_.pick(attributes_of(alias));
        const std::array families{&kPlainPredicates, &kPatternPredicates, &kCastPredicates,
                                  &kCollatePredicates};
        std::string form;
        do {
            form = one_of(*families.at(random_.weighted({12, 3, 2, 2})));
        } while (is_kept_out(form, attribute, is_preserved, is_negated));
        const std::map<std::string_view, Texts> choices{{"c", {fmt::format("{}.{}", alias, attribute.name)}},
                                                        {"A", attribute.values},
                                                        {"B", attribute.values},
                                                        {"N", {"", "", "NOT"}},
                                                        {"T", {"INTEGER", "REAL", "NUMERIC", "TEXT"}},
                                                        {"L", {"NOCASE", "NOCASE", "NOCASE", "BINARY"}}};
        const std::string spaced =
            replace_all(replace_all(replace_all(form, "(", "( "), ")", " )"), ",", " ,");
        Texts words;
        for (const std::string_view word : split(spaced, ' '))
            words.push_back(choices.contains(word) ? one_of(choices.at(word)) : std::string(word));
        return join(words, " ");
    }

    /// `is_negated` says that at least one NOT stands above this condition.
    std::string condition(const std::string& aliases, int depth, bool is_negated) {
        if (depth == 0 || random_.chance(0.35)) {
            const char alias = random_.pick(aliases);
            return predicate(fold(alias), alias != fold(alias), is_negated);
        }
        const bool negates = random_.chance(0.25);
        const std::string left = condition(aliases, depth - 1, is_negated || negates);
        const std::string right = condition(aliases, depth - 1, is_negated || negates);
        return fmt::format("({}({} {} {}))", negates ? "NOT " : "", left, one_of({"AND", "AND", "OR"}),
                           right);
    }

    Random& random_;
    Shape shape_;
};

}  // namespace

std::string random_statement(Random& random) {
    return Generator(random).statement();
}

}  // namespace formsql
