#include "tests/support/random_sql.hpp"

#include <fmt/core.h>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

using Texts = std::vector<std::string>;

struct Attribute {
    std::string name;
    Texts values;
};

/// The values include some of another type, outside the domain, and equal to a wild card.
const std::vector<Attribute>& attributes_of(char alias) {
    static const std::vector<Attribute> flights{
        {"airline", {"'US Airways'", "'US Airways Express'", "'us airways'", "'%express'"}},
        {"stp", {"0", "1", "2", "'1'", "1.5", "-1", "'x'"}},
        {"aircraft", {"'Dash 8'", "'Boeing 757-200'", "'Boeing%'", "'Airbus A319'", "8"}},
        {"flt", {"1", "700", "1999", "2000", "2400.5", "1000 + 500"}},
        {"meal", {"'lunch'", "'snack'", "'supper'", "'any'", "''", "'S%'", "NULL"}}};
    static const std::vector<Attribute> hotels{
        {"name",
         {"'%inn%'", "'Grand%'", "'Grand Inn'", "'%\u00E9%'", "'%''s _nn'", "'*Pine*'", "'% & %'", "'M'"}},
        {"stars", {"1", "3", "5", "2.5"}},
        {"price", {"100", "250", "1000", "'300'"}},
        {"rating", {"5", "7.5", "9.9", "NULL"}},
        {"id", {"1", "17", "60", "100"}}};
    static const std::vector<Attribute> weather{{"day",
                                                 {"'2025-01-31'", "'2025-02-10'", "'2025-02'", "'2025-02-30'",
                                                  "'2025-02%'", "2025", "date('2025-03-01', '-9 days')"}},
                                                {"high", {"0", "5", "12", "-3"}},
                                                {"rain", {"0", "0.5", "12.5"}},
                                                {"sky", {"'rain'", "'clear'", "'C%'", "'cl*'"}}};
    if (alias == 'h') return hotels;
    return alias == 'w' ? weather : flights;
}

class Generator {
public:
    explicit Generator(Random& random) : random_(random) {}

    /// Each {x} stands for a condition on the tables with those aliases; each {!x} for one that binds x's
    /// form.
    std::string fill(std::string text) {
        for (size_t open = text.find('{'); open != std::string::npos; open = text.find('{', open)) {
            const std::string aliases = text.substr(open + 1, text.find('}', open) - open - 1);
            text.replace(open, aliases.size() + 2,
                         aliases.front() == '!' ? binding(aliases.back()) : condition(aliases, 2));
        }
        return text;
    }

private:
    std::string one_of(const Texts& texts) { return random_.pick(texts); }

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

    std::string atom(char alias) {
        const Attribute attribute = random_.pick(attributes_of(alias));
        const std::string form = one_of({"c = A",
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
                                         "c N LIKE A",
                                         "c N LIKE A",
                                         "c N GLOB A",
                                         "c IS N DISTINCT FROM A",
                                         "c = A COLLATE NOCASE",
                                         "+c = A",
                                         "coalesce(c, A) = B",
                                         "(c, 1) = (A, 1)",
                                         "(c > A) IS N TRUE",
                                         "c N IN ()",
                                         "c NOTNULL",
                                         "c N LIKE A ESCAPE 'n'",
                                         "c = CAST(A AS INTEGER)",
                                         "c N IN (SELECT A)"});
        const std::string spaced =
            replace_all(replace_all(replace_all(form, "(", "( "), ")", " )"), ",", " ,");
        Texts words;
        for (const std::string_view word : split(spaced, ' ')) {
            if (word == "A" || word == "B") {
                words.push_back(one_of(attribute.values));
            } else if (word == "c" || word == "+c") {
                words.push_back(replace_all(word, "c", fmt::format("{}.{}", alias, attribute.name)));
            } else {
                words.push_back(word == "N" ? one_of({"", "", "NOT"}) : std::string(word));
            }
        }
        return join(words, " ");
    }

    std::string condition(const std::string& aliases, int depth) {
        if (depth == 0 || random_.chance(0.3)) return atom(random_.pick(aliases));
        const std::string left = condition(aliases, depth - 1);
        const std::string right = condition(aliases, depth - 1);
        const std::string negation = one_of({"", "", "", "NOT "});
        return fmt::format("({}({} {} {}))", negation, left, one_of({"AND", "AND", "OR"}), right);
    }

    Random& random_;
};

}  // namespace

std::string random_statement(Random& random) {
    static const Texts shapes{
        "SELECT * FROM flights f WHERE {!f} AND {f} AND {f}",
        "SELECT * FROM flights f WHERE {!f} AND {f} OR {f} AND {!f}",
        "SELECT * FROM hotels h WHERE {h} AND {!h}",
        "SELECT * FROM hotels h WHERE {!h} AND {h} OR {!h} AND {h} AND {h}",
        "SELECT * FROM weather w WHERE {!w} AND {w}",
        "SELECT sky, count(*), max(day) FROM weather w WHERE {w} AND {!w} AND {w} GROUP BY 1",
        "SELECT count(*) FROM (SELECT * FROM flights f WHERE {!f} AND {f} LIMIT 7 OFFSET 2)",
        "SELECT f.flt, h.id FROM flights f JOIN hotels h ON h.airport = f.dst AND {h} WHERE {!f} AND {f} AND "
        "{fh} AND f.flt < 300",
        "SELECT f.flt, h.id FROM flights f LEFT JOIN hotels h ON h.airport = f.dst AND h.price < 110 AND "
        "{fh} WHERE {!f} AND {fh}",
        "SELECT f.flt, h.id FROM flights f RIGHT JOIN hotels h ON h.stars = f.stp AND {!f} AND {fh} WHERE "
        "{!h} AND {fh}",
        "SELECT f.flt, h.id FROM (SELECT * FROM flights f WHERE {!f} AND {f}) f FULL JOIN (SELECT * FROM "
        "hotels h WHERE {!h}) h ON h.stars = f.stp WHERE {fh}",
        "SELECT f.flt, g.flt FROM flights f JOIN flights g USING (org, dst, meal) WHERE {!f} AND {g} AND "
        "{fg}",
        "SELECT h.id, w.day FROM hotels h LEFT JOIN weather w ON w.airport = h.airport AND w.day BETWEEN "
        "'2025-02-01' AND '2025-02-11' AND w.high > h.stars AND {w} WHERE {!h} AND {hw}",
        "SELECT id FROM hotels h WHERE {!h} AND NOT EXISTS (SELECT 1 FROM flights f WHERE f.dst = h.airport "
        "AND f.org = 'SFO' AND f.flt < h.price AND {fh})",
        "SELECT * FROM hotels h WHERE airport IN (SELECT dst FROM flights f WHERE {!f} AND {f}) AND {h}",
        "SELECT h.id, f.flt FROM hotels h, flights f WHERE {!h} AND h.stars = 5 AND (f.org = h.airport AND "
        "f.dst = 'PIT' AND {f} OR f.dst = h.airport AND f.org = 'PIT' AND {f})",
        "WITH f AS (SELECT * FROM flights f WHERE {f}) SELECT meal FROM f WHERE org = 'LAX' AND dst = 'BOS' "
        "AND {f} UNION ALL SELECT name FROM hotels h WHERE {!h} AND {h}",
    };
    return Generator(random).fill(random.pick(shapes));
}

}  // namespace formsql
