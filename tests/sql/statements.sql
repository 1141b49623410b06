-- Chains.
-- means: SELECT * FROM flights WHERE org = 'LAX' AND dst = 'DCA' AND flt >= 6 AND stp BETWEEN 1 AND 2
SELECT * FROM flights WHERE org = 'LAX' AND dst = 'DCA' AND 6<=flt AND 1<=stp<=2;
-- means: SELECT 0, 1, 1, 0
SELECT 3 < 2 < 5, (3 < 2) < 5, NOT 1 < 2 < 3 < 3, 1 < (SELECT 2 < 9 < 4) < 7;

-- Conditions that SQLite's planner does not pass on.
SELECT * FROM hotels WHERE NOT (airport <> 'MIA' OR stars < 4);
SELECT * FROM hotels WHERE (airport = 'ATL' OR airport = 'DEN' AND stars = 5) AND (price < 200 OR rating > 9);
SELECT * FROM flights WHERE (org, dst) IN (VALUES ('LAX', 'BOS'), ('BOS', 'LAX')) AND meal IS NULL;
SELECT * FROM hotels WHERE airport = upper('sea') AND price < 50 * 4;
select "NAME", [stars] /* ; */ from main.Hotels where HOTELS.airport = 'ORD';

-- Values that come from elsewhere in the statement.
SELECT * FROM hotels WHERE airport = (SELECT max(dst) FROM flights WHERE org = 'LAX' AND flt < 900);
SELECT * FROM (SELECT airport AS a, name FROM hotels) WHERE a = 'YUL';
WITH h AS (SELECT * FROM hotels) SELECT x.id, y.id FROM h x JOIN h y USING (price) WHERE x.airport = 'LAX' AND y.airport = 'BOS';
WITH hotels AS (SELECT 'not the source' AS airport) SELECT * FROM hotels;
SELECT hotels.id, other.id FROM hotels, hotels other WHERE hotels.airport = 'LAX' AND other.airport = 'CLT' AND hotels.price = other.price;
SELECT flights.flt, (SELECT count(*) FROM flights WHERE org = 'CLT' AND dst = 'BOS') FROM flights WHERE org = 'CLT' AND dst = 'PIT';
SELECT h.id, w.sky FROM hotels h NATURAL JOIN weather w WHERE airport = 'DEN' AND day = '2025-05-05';
SELECT h.id, f.flt FROM (hotels h JOIN flights f ON f.dst = h.airport) WHERE h.airport = 'SFO' AND f.org = 'BOS' AND h.stars = f.stp;
WITH RECURSIVE reach(airport, hops) AS (
    SELECT 'LAX', 0 UNION SELECT dst, hops + 1 FROM reach JOIN flights ON org = airport WHERE flt < 60 AND hops < 3)
SELECT * FROM reach;
SELECT count(*) FROM hotels WHERE airport = iif(random() IS NULL, 'ATL', 'MIA');
SELECT day, avg(high) OVER (ORDER BY day ROWS BETWEEN 2 PRECEDING AND CURRENT ROW), count(*) FILTER (WHERE rain > 0) OVER w
FROM weather WHERE airport = 'MIA' AND day LIKE '2025-03%' WINDOW w AS (PARTITION BY sky);

-- A collation loses no rows.
SELECT * FROM hotels WHERE airport = 'ATL' AND (name = 'GRAND INN' COLLATE NOCASE OR name = 'Union Lodge');

SELECT * FROM (SELECT name AS n FROM hotels WHERE airport = 'ATL') WHERE n = 'GRAND INN' COLLATE NOCASE OR n = 'Union Lodge';
SELECT * FROM hotels WHERE airport = 'ATL' AND name IN (SELECT 'UNION LODGE' COLLATE NOCASE UNION SELECT 'GRAND INN' COLLATE NOCASE);

-- Forms that our grammar lacks still run.
SELECT * FROM hotels WHERE airport = 'ATL' AND stars = NOT 0;
-- error: write it with AND
SELECT 1 = NOT 0, 1 < 2 < 3;

-- The second side is skipped when the first is empty.
-- requests: 1
SELECT * FROM hotels h JOIN weather w USING (airport) WHERE h.airport = 'ZZZ';

-- LIMIT stops paging, and leaves no view.
-- requests: 2
SELECT count(*) FROM (SELECT * FROM weather WHERE airport = 'SEA' LIMIT 30 OFFSET 5);
-- requests: 12
SELECT * FROM weather WHERE airport = 'SEA' ORDER BY high, day LIMIT 5;
-- requests: 12
SELECT max(high) FROM weather WHERE airport = 'ORD' LIMIT 1;
