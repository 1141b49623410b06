#include "tests/support/random_sql_shapes.hpp"

namespace formsql {

const std::vector<StatementShape>& example_shapes() {
    static const std::vector<std::string> flight_keys{"flt", "stp", "meal", "aircraft", "dst", "flt % 7"};
    static const std::vector<std::string> hotel_keys{"id",    "name",   "stars",
                                                     "price", "rating", "CAST(price AS TEXT)"};
    static const std::vector<std::string> join_keys{"1", "2", "f.meal", "h.rating", "h.stars - f.stp"};
    static const std::vector<std::string> first_two{"1", "2"};
    static const std::vector<StatementShape> all{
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
         first_two},
        {"SELECT f.flt, h.id FROM hotels h, flights f WHERE {!h} AND h.stars = 5 AND (f.org = h.airport AND "
         "f.dst = 'PIT' AND {f} OR f.dst = h.airport AND f.org = 'PIT' AND {f})",
         join_keys},
        {"SELECT id FROM hotels h WHERE {!h} AND NOT EXISTS (SELECT 1 FROM flights f WHERE f.dst = h.airport "
         "AND f.org = 'SFO' AND f.flt < h.price AND {fh})",
         hotel_keys},
        {"SELECT * FROM hotels h WHERE airport IN (SELECT dst FROM flights f WHERE {!f} AND {f}) AND {h}",
         hotel_keys},

        // These outer joins have terms about either side in ON.
        {"SELECT f.flt, h.id FROM flights f LEFT JOIN hotels h ON h.airport = f.dst AND h.price < 110 AND "
         "{fh} WHERE {!f} AND {fh}",
         join_keys},
        {"SELECT f.flt, h.id FROM hotels h LEFT JOIN flights f ON {h} AND f.dst = h.airport AND f.org = "
         "'SFO' AND f.stp = h.stars AND {f} WHERE {!h}",
         join_keys},
        {"SELECT h.id, w.day FROM hotels h LEFT JOIN weather w ON w.airport = h.airport AND w.day BETWEEN "
         "'2025-02-01' AND '2025-02-11' AND w.high > h.stars AND {hw} WHERE {!h} AND {hw}",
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
         first_two},
        {"WITH c AS (SELECT * FROM flights f WHERE {!f}) SELECT f.flt, g.flt FROM c f LEFT JOIN c g ON g.flt "
         "BETWEEN f.flt + 1 AND f.flt + 99 AND {fg} WHERE {f}",
         first_two},
        {"WITH c AS (SELECT * FROM hotels h WHERE {h}) SELECT id, rating FROM c h WHERE airport = 'LAX' AND "
         "{h} UNION ALL SELECT id, stars FROM c h WHERE airport IN ('BOS', 'LAX') AND {h}",
         first_two},
        {"WITH c AS (SELECT * FROM hotels h WHERE {!h}) SELECT * FROM c h WHERE {h} AND price >= (SELECT "
         "avg(price) FROM c h WHERE {h})",
         hotel_keys},
    };
    return all;
}

const std::vector<StatementShape>& parts_shapes() {
    // SQLite 3.40 does not sort by a column that equals a constant, though '7' and '07' both equal a cast 7.
    static const std::vector<std::string> part_keys{"id", "+code", "+name"};
    static const std::vector<StatementShape> all{
        {"SELECT * FROM parts p WHERE {p}", part_keys},
        {"SELECT * FROM (SELECT * FROM parts) p WHERE {p} AND {p}", part_keys},
        {"SELECT p.id, q.id FROM parts p JOIN parts q USING (code) WHERE {p} AND {q}"},
        {"SELECT p.id, q.id FROM parts p LEFT JOIN parts q ON q.code = p.weight AND {pq} WHERE {p}"},
        {"SELECT p.id, q.id FROM (SELECT * FROM parts) p LEFT JOIN parts q ON {p} AND q.id = p.id + 1"},
        {"SELECT id FROM parts p WHERE (code, airport) IN (SELECT weight, airport FROM parts q WHERE {q})"},
        {"SELECT id FROM (SELECT id, code COLLATE NOCASE AS code, name, airport, weight, code AS plain FROM "
         "parts) p WHERE (code = 'abc' OR plain = '7') AND {p}"},
        {"WITH c AS (SELECT * FROM parts p WHERE {p}) SELECT p.id, q.id FROM c p JOIN c q ON p.code = q.code "
         "COLLATE RTRIM WHERE {q}"},
        // The grammar lacks IN with the name of a table, so this statement is not analysed.
        {"WITH c AS (VALUES ('BOS'), ('LAX')) SELECT p.id, q.id FROM parts p LEFT JOIN parts q ON {p} AND "
         "q.id = p.id WHERE p.airport IN c AND {p}"},

        {"SELECT p.id, m.a FROM mine.codes m JOIN parts p ON {=p} WHERE {p}"},
        {"SELECT p.id, m.a FROM mine.codes m LEFT JOIN parts p ON {=p} AND {p}"},
        {"SELECT p.id, m.a FROM parts p LEFT JOIN mine.codes m ON {=p} AND {p}"},
        {"SELECT p.id FROM parts p WHERE EXISTS (SELECT 1 FROM mine.codes m WHERE {=p})"},
        {"SELECT m.b FROM mine.codes m WHERE EXISTS (SELECT 1 FROM parts p WHERE {=p} AND {p})"},

        // A condition on the hidden column reaches the scan.
        {"SELECT * FROM finds p WHERE word IN ('bolt', 'red') AND {p}", part_keys},
        {"SELECT * FROM (SELECT id, code, name, airport, weight, word AS w FROM finds) p WHERE w = 'nut' AND "
         "{p}",
         part_keys},
        {"WITH c AS (SELECT * FROM finds) SELECT p.id FROM c p JOIN c q USING (id) WHERE p.word = 'bolt' AND "
         "q.word = 'red' AND {pq}"},

        // It may not.
        {"SELECT * FROM finds p WHERE {?word} AND {p}", part_keys, true},
        {"WITH c AS MATERIALIZED (SELECT * FROM finds p WHERE {p}) SELECT id FROM c WHERE {?word}",
         {"1"},
         true},
        {"WITH c(a, b, c, d, e, w) AS (SELECT * FROM finds p WHERE {p}) SELECT a FROM c WHERE {?w} UNION "
         "SELECT -a FROM c WHERE {?w}",
         {"1"},
         true},
        {"SELECT id FROM (SELECT *, rank() OVER (ORDER BY weight) FROM finds p WHERE {p}) WHERE {?word}",
         {"1"},
         true},
        {"SELECT word, count(*) FROM finds p WHERE {p} GROUP BY word HAVING {?word}", {"2"}, true},
        {"SELECT count(*) FILTER (WHERE {?word}) FROM finds p WHERE {p}", {"1"}, true},
        {"SELECT id FROM finds p WHERE {p} AND EXISTS (SELECT 1 FROM mine.codes WHERE {?word})", {"1"}, true},
        {"SELECT id FROM (SELECT id, name FROM parts p WHERE {p} UNION SELECT id, word FROM finds) WHERE "
         "{?name}",
         {"1"},
         true},
        {"SELECT id FROM (SELECT * FROM finds p WHERE {p} LIMIT 999) NATURAL JOIN (SELECT 'nut' AS word)",
         {"1"},
         true},
    };
    return all;
}

}  // namespace formsql
