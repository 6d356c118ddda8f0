-- Wrote each database in this folder, with the release that it is named after: results that a later
-- release corrected, in every place where SQLite can keep one. None of these files may change.
PRAGMA page_size = 512;

CREATE TABLE notes(id INTEGER PRIMARY KEY, body TEXT, term TEXT, options TEXT,
  preview AS (kmp_snippet(body, term, '[', ']', '…', 2, options)) STORED);
ALTER TABLE notes ADD COLUMN bare AS (kmp_snippet(body, term, '', '', '…', 2, options)) VIRTUAL;
CREATE INDEX by_expression ON notes(kmp_snippet(body, term, '<', '>', '…', 2, options));
CREATE UNIQUE INDEX by_unique_expression ON notes(id, kmp_snippet(body, term, '', '', '', 2, options));
CREATE INDEX partial ON notes(id) WHERE kmp_snippet(body, term, '', '', '', 2, options) GLOB '*[❤ㅠ]*';
CREATE INDEX by_stored_column ON notes(preview);
CREATE INDEX by_virtual_column ON notes(bare);

CREATE TEMP TABLE sample(body, term, options);
INSERT INTO sample VALUES
  ('Tea for two', 'tea', 'nocase'),
  ('I ❤️ tea', 'tea', ''),
  ('tea ❤️ you', 'tea', ''),
  ('tea 🇪🇸', 'tea', ''),
  ('tea e' || char(769) || 'clair', 'tea', ''),
  ('tea.' || char(13, 10), 'tea', ''),
  ('ভালোবাসা', 'ভালোবাস', 'loose'),
  ('தமிழ்நாடு', 'தமிழ்ந', 'nopunct'),
  ('좋아ㅠㅠ', '좋아', 'loose');
DELETE FROM sample WHERE kmp_version() = '0.1.0' AND options IN ('loose', 'nopunct');
INSERT INTO notes(body, term, options) SELECT * FROM sample;

-- Under the corrected results, rows 1 and 2 are duplicates, and row 3 fails the CHECK.
CREATE TABLE constrained(id INTEGER PRIMARY KEY, body TEXT, options TEXT,
  CHECK (kmp_snippet(body, 'tea', '', '', '…', 1, options) NOT IN ('!tea…', '!teaㅠ')));
CREATE UNIQUE INDEX distinct_snippets ON constrained(kmp_snippet(body, 'tea', '', '', '…', 1, options));
INSERT INTO constrained(body, options)
SELECT column1, '' FROM (VALUES ('tea❤️'), ('tea☀️'), ('!tea❤️')) WHERE kmp_version() = '0.1.0'
UNION ALL
SELECT column1, 'loose' FROM (VALUES ('teaㅠㅠ'), ('teaㅠㅜ'), ('!teaㅠ')) WHERE kmp_version() = '0.2.0';
