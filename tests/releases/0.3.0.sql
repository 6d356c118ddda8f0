-- Wrote 0.3.0.db: what this release fixed for good, which is where `loose` lets a match end and
-- which rows answer a query. Scores and excerpts may change, so none is here; tests/index pins the
-- index's format. Neither file may change.
PRAGMA page_size = 1024;

CREATE TABLE ending(
  body, pattern, options,
  first AS (kmp_find(body, pattern, options)) STORED,
  total AS (kmp_count(body, pattern, options)) STORED,
  redacted AS (kmp_redact(body, pattern, '#', options)) STORED);
INSERT INTO ending(body, pattern, options)
SELECT sample.column1, sample.column2, choice.column1
FROM (VALUES ('ভালোবাসা', 'ভালোবাস'), ('ব' || char(2503, 2494), 'ব' || char(2503)),
             ('தமிழ்நாடு', 'தமிழ்ந'), ('कागज' || char(2364), 'कागज'),
             ('감사합니다ㅠㅠ', '감사합니다'), ('하' || char(4523) || ' 하', '하'),
             ('cafe' || char(769) || ' cafe' || char(173, 769), 'cafe'), ('x' || char(769), 'x'),
             ('ｶﾞ か' || char(12441) || ' か', 'か'), ('Michael', 'Micha')) AS sample
CROSS JOIN (VALUES ('loose'), ('nopunct'), ('loose nocase noaccent'), ('loose word')) AS choice;
CREATE INDEX by_count ON ending(kmp_count(body, pattern, options));
CREATE INDEX by_presence ON ending(pattern) WHERE kmp_find(body, pattern, options);

CREATE TABLE note(id INTEGER PRIMARY KEY, title, body);
INSERT INTO note(title, body) VALUES
  ('Crème brûlée', 'Peas and a peanut, with oat milk'), ('Wi-Fi', 'a write-ahead log'),
  ('WiFi', NULL), (NULL, 'write ahead, or not'), ('2024_tax_return.pdf', 404),
  ('C# and .NET :-)', CAST('rm -rf --all -5' AS BLOB)), ('東京', '我在北京。'),
  ('Martina', 'قرأت الكتاب'), ('', '');

CREATE TABLE answering AS
SELECT typed.column1 AS typed, id
FROM (VALUES (NULL), (' '), ('creme PEA'), ('pea -peanut'), ('pea -pean'), ('-"oat milk"'),
             ('wi-fi'), ('wifi'), ('"write ahead"'), ('"write ah'), ('"write ah"'), ('tax 404'),
             ('mart*'), ('(¿log?)'), ('c# .net :-)'), ('"-rf" --all -5'), ('北京。 OR كتاب'),
             ('log OR'), ('OR not'), ('log OR -wifi'), ('log OR OR not'), (char(173))) AS typed
CROSS JOIN note
WHERE kmp_score(title, body, typed.column1);

VACUUM;
