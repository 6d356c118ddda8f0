-- The three core functions on a small table.
-- Run: sqlite3 -cmd '.load build/kmp' :memory: < sql/demo.sql
CREATE TABLE notes(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO notes(body) VALUES
  ('a banana in a bandana'),
  ('Ananas ist süß'),
  ('Die Straße nach Łódź'),
  ('no fruit here');
.mode box
.echo on
-- Where is the first match, and how many are there? Matches may overlap.
SELECT id, body, kmp_find(body, 'ana') AS first, kmp_count(body, 'ana') AS count FROM notes;
-- A row for each match, in any letter case.
SELECT id, pos, matched FROM notes, kmp_matches(body, 'ana', 'nocase');
-- Several terms in one pass: whole words, whatever their case and accents.
SELECT id, pos, len, matched, term
FROM notes, kmp_matches(body, '["STRASSE", "lodz", "suss", "ban"]', 'any nocase noaccent word');
