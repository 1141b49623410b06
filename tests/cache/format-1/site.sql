CREATE TABLE books(id INTEGER, genre TEXT, title TEXT, published TEXT, price REAL, pages INTEGER);
INSERT INTO books VALUES
    (1, 'novel', 'The Long Road', '1969-12-31', 12.5, 320),
    (2, 'novel', 'Zoë''s Café', '1999-02-28', 8.0, 96),
    (3, 'novel', '東京 at Night', '2000-02-29', NULL, 410),
    (4, 'novel', 'Roadside', NULL, 0.1, NULL),
    (5, 'novel', 'Salt', '2024-07-01', 30.0, 150),
    (6, 'novel', 'A "Quiet" Year', '2011-11-11', 19.99, 288),
    (9007199254740993, 'novel', 'Last', '2025-01-01', 1e-7, 1),
    (11, 'travel', 'The Silk ROAD', '1988-05-17', 22.0, 512),
    (12, 'travel', 'Railroads of Peru', '2003-09-09', NULL, 204),
    (13, 'travel', 'By Sea', '2003-09-10', 15.25, 180),
    (21, 'history', 'Before', '1989-12-31', 9.0, 100),
    (22, 'history', 'First Day', '1990-01-01', 10.0, 200),
    (23, 'history', 'Midway', '1995-06-15', NULL, 300),
    (24, 'history', 'Last Day', '1999-12-31', 12.0, 400),
    (25, 'history', 'After', '2000-01-01', 13.0, 500),
    (26, 'history', 'Undated', NULL, 14.0, 600),
    (31, 'atlas', 'Rivers', '2010-03-03', 45.5, 700),
    (32, 'atlas', 'Deserts', '2012-04-04', 80.0, 520),
    (33, 'atlas', 'Pocket Atlas', '2015-05-05', 40.0, 64),
    (34, 'atlas', 'Town Plans', '2016-06-06', 6.5, 48);

CREATE TABLE stops(line TEXT, name TEXT, delay INTEGER);
INSERT INTO stops VALUES
    ('red', 'Market', 3),
    ('red', 'Market', 3),
    ('red', 'Harbour', -2),
    ('red', NULL, NULL),
    ('blue', 'Market', 0),
    ('green', 'Mill Lane', 7),
    ('green', 'Mill Pond', NULL),
    ('green', 'mill race', 1),
    ('green', 'Station', 300);
