-- requests: 0
-- error: hotels cannot be asked without a value for airport. Add a condition such as airport = '...'
SELECT * FROM hotels WHERE airport = 'LAX' OR stars = 5;
-- requests: 0
-- error: hotels cannot be asked without a value for airport
SELECT * FROM flights f LEFT JOIN hotels h ON h.stars = f.stp WHERE f.org = 'LAX' AND f.dst = 'BOS';
-- error: The form cannot take: airport
SELECT * FROM hotels WHERE airport > 'L';
-- error: cannot be asked for an empty airport
SELECT * FROM hotels WHERE airport IN ('BOS', '');
-- error: CAST
SELECT * FROM hotels JOIN (SELECT CAST(7 AS INTEGER) AS code UNION SELECT 8) ON airport = code;
-- error: line 1, column 15: no such table: hotles; did you mean 'hotels'?
SELECT * FROM hotles;
-- error: line 2, column 8: no such column: strs; did you mean 'stars'?
SELECT a.id,
       strs FROM hotels a, hotels b WHERE 1 < a.id < 5;
-- error: line 1, column 10: near "FORM": syntax error
SELECT * FORM hotels;
-- error: did you mean 'length'?
SELECT lenght('a');
-- error: the statement stops short
SELECT * FROM hotels WHERE;
-- error: only reads
DELETE FROM hotels;
-- error: only reads
PRAGMA writable_schema = 1;
-- error: not authorized
SELECT load_extension('x');
-- error: the parameter :city has no value
SELECT :city;
