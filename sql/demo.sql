-- The core functions on a small table, then a search box.
-- Run: sqlite3 -cmd '.load build/kmp' :memory: < sql/demo.sql
CREATE TABLE notes(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO notes(body) VALUES
  ('a banana in a bandana'),
  ('Ananas ist süß'),
  ('Die Straße nach Łódź'),
  ('no fruit here'),
  ('On a rainy Sunday we all had tea at Zoë’s, with crème brûlée and far too much cake');
.mode box
.echo on
-- Where is the first match, and how many are there? Matches may overlap.
SELECT id, body, kmp_find(body, 'ana') AS first, kmp_count(body, 'ana') AS count FROM notes;
-- A row for each match, in any letter case.
SELECT id, pos, matched FROM notes, kmp_matches(body, 'ana', 'nocase');
-- Several terms in one pass: whole words, whatever their case and accents.
SELECT id, pos, len, matched, term
FROM notes, kmp_matches(body, '["STRASSE", "lodz", "suss", "ban"]', 'any nocase noaccent word');
-- Cut a text at its matches: one part, or a row for each.
SELECT id, kmp_part(body, ' ', -1) AS last_word FROM notes WHERE id <= 3;
SELECT number, part FROM kmp_split('tea AND cake and jam', ' and ', 'nocase');
-- A search box: the rows that answer what was typed, best first, with the part to show.
.parameter set :typed "'strasse OR brul'"
SELECT id, kmp_excerpt(body, :typed, 40, '[', ']', '') AS excerpt
FROM notes WHERE kmp_score(body, :typed) ORDER BY kmp_score(body, :typed) DESC;
-- Redact, even where secrets overlap; or give each term its own replacement.
SELECT kmp_redact('k=red42key7788', '["red42k", "key7788"]', '***', 'any') AS redacted,
       kmp_replace_each('left, right', '{"left": "right", "right": "left"}') AS swapped;
