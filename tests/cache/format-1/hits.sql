-- Each view answers the statement that stored it.
-- match: exact
SELECT * FROM books WHERE genre = 'novel';
-- match: exact
SELECT * FROM books WHERE genre = 'travel' AND title LIKE '%road%';
-- match: exact
SELECT * FROM books WHERE genre = 'history' AND published BETWEEN '1990-01-01' AND '1999-12-31';
-- match: exact
SELECT * FROM books WHERE genre = 'atlas' AND price > 39.5;
-- match: exact
SELECT * FROM books WHERE genre = 'opera';
-- match: exact exact
SELECT * FROM stops WHERE line IN ('red', 'blue');
-- match: exact
SELECT * FROM stops WHERE line = 'green' AND name GLOB 'Mill*';

-- The index finds views for narrower statements.
-- match: containing
SELECT * FROM books WHERE genre = 'novel' AND published < '2000-02-29';
-- match: containing
SELECT * FROM books WHERE genre = 'travel' AND title LIKE '%RAILROAD%';
-- match: containing
SELECT * FROM books WHERE genre = 'history' AND published > '1995-06-14' AND published < '2000-01-01';
-- match: containing
SELECT * FROM books WHERE genre = 'atlas' AND price > 45;
-- match: containing
SELECT * FROM stops WHERE line = 'green' AND name GLOB 'Mill P*';
SELECT * FROM books WHERE genre = 'novel' AND (price IS NULL OR published IS NULL) ORDER BY id DESC;

-- The true rule proves that a view has all these rows.
SELECT * FROM books WHERE genre = 'atlas' AND pages >= 600;

-- The key finds this row, though no view covers the genre.
SELECT * FROM books WHERE genre = 'history' AND id = 23;
