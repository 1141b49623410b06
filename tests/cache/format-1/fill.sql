SELECT * FROM books WHERE genre = 'novel';
SELECT * FROM books WHERE genre = 'travel' AND title LIKE '%road%';
SELECT * FROM books WHERE genre = 'history' AND published BETWEEN '1990-01-01' AND '1999-12-31';
SELECT * FROM books WHERE genre = 'atlas' AND price > 39.5;
SELECT * FROM books WHERE genre = 'opera';
SELECT * FROM stops WHERE line IN ('red', 'blue');
SELECT * FROM stops WHERE line = 'green' AND name GLOB 'Mill*';
