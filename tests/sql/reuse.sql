-- The five match types, on days at 31 a page.
-- match: disjoint
-- requests: 1
SELECT * FROM weather WHERE airport = 'BOS' AND day BETWEEN '2025-01-01' AND '2025-01-31';
-- match: exact
-- requests: 0
SELECT sky FROM weather WHERE NOT day > '2025-01-31' AND 'BOS' IN (airport, airport) AND airport IN ('BOS') AND day > '2024-12-31';
-- match: containing
-- requests: 0
SELECT * FROM weather WHERE airport = 'BOS' AND day BETWEEN '2025-01-10' AND '2025-01-20' AND high > 3;
-- match: contained
-- requests: 1
SELECT * FROM weather WHERE airport = 'BOS' AND day BETWEEN '2025-01-01' AND '2025-02-28';
-- match: overlapping
-- requests: 1
SELECT * FROM weather WHERE airport = 'BOS' AND day BETWEEN '2025-02-10' AND '2025-03-31';

-- Views together.
-- requests: 0
SELECT * FROM weather WHERE airport = 'BOS' AND day BETWEEN '2025-01-20' AND '2025-03-10';

-- A remainder in two pieces, since the rows spared pay for the second.
-- requests: 2
SELECT * FROM weather WHERE airport = 'BOS' AND day BETWEEN '2024-12-01' AND '2025-04-30';

-- Values travel together, and each is then a view of its own.
-- requests: 1
SELECT * FROM weather WHERE airport IN ('LAX', 'PIT', 'ZZZ') AND day BETWEEN '2025-06-01' AND '2025-06-09';
-- match: exact
-- requests: 0
SELECT * FROM weather WHERE airport = 'ZZZ' AND day BETWEEN '2025-06-01' AND '2025-06-09';

-- The native query is kept, and not only what the filter left of it.
SELECT * FROM hotels WHERE airport = 'SEA' AND name LIKE '%inn%' AND rating > 9;
-- requests: 0
SELECT * FROM hotels WHERE airport = 'SEA' AND name LIKE 'Grand INN';

-- A domain is covered value by value, but its NULLs are not.
SELECT * FROM flights WHERE org = 'PIT' AND dst = 'SFO' AND stp = 0;
SELECT * FROM flights WHERE org = 'PIT' AND dst = 'SFO' AND stp = 1;
SELECT * FROM flights WHERE org = 'PIT' AND dst = 'SFO' AND stp = 2;
-- requests: 0
SELECT * FROM flights WHERE org = 'PIT' AND dst = 'SFO';
SELECT * FROM flights WHERE org = 'PIT' AND dst = 'BOS' AND meal IN ('breakfast', 'lunch');
SELECT * FROM flights WHERE org = 'PIT' AND dst = 'BOS' AND meal IN ('snack', 'supper');
SELECT * FROM flights WHERE org = 'PIT' AND dst = 'BOS';

-- What cannot exist is not asked for.
-- requests: 0
SELECT * FROM flights WHERE org = 'LAX' AND dst = 'BOS' AND (flt > 10 AND flt < 11 OR aircraft = 'Concorde' OR stp IS NULL OR meal = NULL);
