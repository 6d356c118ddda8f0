-- Wrote 0.5.0.db: parts in generated columns and indexes, the rows of kmp_split with an index of
-- them, and the lines of files that this release was the first to read. Neither file may change.
PRAGMA page_size = 1024;

CREATE TABLE cut(
  id INTEGER PRIMARY KEY, text, separator, options,
  first AS (kmp_part(text, separator, 1, options)) STORED,
  third AS (kmp_part(text, separator, 3, options)) STORED,
  last AS (kmp_part(text, separator, -1, options)) STORED,
  all_but_first AS (kmp_part(text, separator, 2, -1, options)) STORED,
  all_but_last AS (kmp_part(text, separator, 1, -2, options)) STORED,
  too_wide AS (kmp_part(text, separator, -9, 9, options)) STORED);
CREATE INDEX cut_by_second ON cut(kmp_part(text, separator, 2, options));
CREATE INDEX cut_with_three ON cut(id) WHERE kmp_part(text, separator, -3, options) NOT NULL;
INSERT INTO cut(text, separator, options) VALUES
  ('usr/lib/a.so', '/', ''), ('red;;;blue', ';', ''), (';', ';', ''), ('README', '/', ''),
  ('', ',', ''), ('abc', '', ''), (NULL, ',', ''), ('xaaaaay', 'aa', ''), (20.25, '.', ''),
  (x'00ff0001ff', x'ff', ''), ('Tea AND milk and sugar', ' and ', 'nocase'),
  ('Maße, Masse', 'ss', 'nocase'), ('un café, deux cafe' || char(769) || 's', 'cafe', 'noaccent'),
  ('one  ' || char(160) || '–  two - three', '-', 'loose'), ('or orbit or nor', 'or', 'word'),
  ('a, b,c;d', '[",", ", ", ";"]', 'any'), ('a,b,c', '[",", ";"]', 'all'), ('北京，上海，广州', '，', '');

CREATE TABLE piece(id INTEGER PRIMARY KEY, cut, number, part);
CREATE VIRTUAL TABLE piece_index USING kmp(piece, part);
INSERT INTO piece(cut, number, part)
SELECT id, number, part FROM cut CROSS JOIN kmp_split(text, separator, options) ORDER BY id, number;

CREATE VIEW missed_by_index AS
SELECT sought.id, piece.id FROM piece AS sought CROSS JOIN piece WHERE kmp_find(piece.part, sought.part)
EXCEPT
SELECT sought.id, piece_index.id FROM piece AS sought CROSS JOIN piece_index(sought.part, '');

CREATE TABLE line AS SELECT column1 AS file, column2 AS encoding, number, line FROM (VALUES
  (CAST('.' || char(0) || './a' || char(0) || './b' || char(0) AS BLOB), ''),
  (x'636166c3a90a', 'utf8'), (x'636166e90d0a80', 'ISO-8859-1'),
  (x'fffe6f006b000a004230', 'utf-16'), (x'feff006f006b000a3042', 'utf-16'))
CROSS JOIN kmp_lines(column1, column2);
