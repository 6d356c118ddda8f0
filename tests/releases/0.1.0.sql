-- Wrote 0.1.0.db: the results of every function and option of that release, in stored columns,
-- indexes and plain tables. Neither file may change.
PRAGMA page_size = 1024;

-- Where `graphemes` is set, a grapheme has several characters. This release could cut a snippet
-- inside one, which was a fault, so those snippets are left out.
CREATE TABLE sample(body, pattern, terms, graphemes);
INSERT INTO sample VALUES
  ('banana Bananas ana', 'ana', '["an", "ana", "Ban", "nana"]', 0),
  ('<b>Tea</b> & "teapot", it''s tea', 'tea', '["tea", "pot", "<b>", "&"]', 0),
  ('Die Straße, STRASSE, Maß ſs', 'ss', '["strasse", "ß", "s"]', 0),
  ('Łódź café CAFE cafés ıIİi', 'cafe', '["lodz", "é", "i", "CAFÉ"]', 0),
  ('cafe' || char(769) || ' Vie' || char(803, 770) || 't ' || char(769), 'café',
   '["e", "viet", "\u0301"]', 1),
  ('Мир, МИР и мирный й', 'мир', '["мир", "и", "ный"]', 0),
  ('ΟΔΌΣ οδός οδοσ ᾳ αι', 'οδος', '["ς", "αι", "α"]', 0),
  ('我的iPhone手机 がか 手机', '手机', '["iphone", "机", "か"]', 0),
  ('שָׁלוֹם שלום كَتَبَ كتب', 'שלום', '["كتب", "ש"]', 1),
  ('😀😀😀 🇪🇸🇪🇸 𐐀𐐨', '😀😀', '["🇸🇪", "𐐨", "\ud83d\ude00"]', 1),
  ('it’s co' || char(173) || 'op a' || char(160) || 'b a  b ﬁn fin ４04 404', 'a b',
   '["it''s", "coop", "fin", 404, null, ""]', 0),
  ('cat cats cat_1 cat-like C++17 CAT', 'cat', '["cat", "C++", "cat"]', 0),
  (replace(hex(zeroblob(24)), '0', 'a') || 'bA', replace(hex(zeroblob(20)), '0', 'a'),
   '["aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab", "ba"]', 0),
  ('The quick brown fox jumps over the lazy dog; the Quick Brown Fox jumps over the lazy dog.',
   'quick brown fox jumps over the lazy dog', '["the", "he", "dog.", "lazy dog"]', 0),
  (CAST(x'61ff80616200c3a9e28261' AS TEXT), CAST(x'61' AS TEXT), '["\u0000", "E", "ab"]', 1),
  (x'00ff00ff00c3a9c389', x'00ff00', '["é", "\u0000"]', 0),
  (CAST('Élan élan ELAN' AS BLOB), 'élan', '["lan", "é"]', 0),
  (1212.12, 12, '[21, 2.1]', 0),
  ('', 'a', '[]', 0),
  ('abc', '', '[""]', 0),
  (NULL, 'a', '["a"]', 0);

CREATE TABLE choice(options);
INSERT INTO choice VALUES
  (''), ('nooverlap'), ('nocase'), ('noaccent'), ('word'), ('nocase noaccent'),
  ('nocase noaccent word nooverlap'), ('any'), ('any nooverlap'), ('any nocase word'),
  ('any noaccent'), ('any nocase noaccent nooverlap');

CREATE TABLE search(
  id INTEGER PRIMARY KEY, body, pattern, options, graphemes,
  first AS (kmp_find(body, pattern, options)) STORED,
  second_from_3 AS (kmp_find(body, pattern, 3, 2, options)) STORED,
  last AS (kmp_find(body, pattern, 1, -1, options)) STORED,
  total AS (kmp_count(body, pattern, options)) STORED,
  marked AS (kmp_highlight(body, pattern, '[', ']', options)) STORED,
  page AS (kmp_highlight(body, pattern, '<b>', '</b>', options || ' html')) STORED,
  excerpt AS (CASE WHEN NOT graphemes THEN
    kmp_snippet(body, pattern, '[', ']', '…', 4, options || ' html') END) STORED,
  replaced AS (kmp_replace(body, pattern, '#', options)) STORED);
INSERT INTO search(body, pattern, options, graphemes)
SELECT body, CASE WHEN options LIKE 'any%' THEN terms ELSE pattern END, options, graphemes
FROM sample, choice ORDER BY sample.rowid, choice.rowid;

CREATE INDEX by_position ON search(kmp_find(body, pattern, 2, options));
CREATE INDEX by_count ON search(kmp_count(body, pattern, options));
CREATE INDEX by_highlight ON search(kmp_highlight(body, pattern, '', '|', options || ' html'));
CREATE INDEX by_snippet ON search(kmp_snippet(body, pattern, '[', ']', '…', 2, options))
  WHERE NOT graphemes;
CREATE INDEX by_replacement ON search(kmp_replace(body, pattern, '', options));
CREATE INDEX found ON search(id) WHERE kmp_find(body, pattern, options);
CREATE INDEX without_options ON sample(
  kmp_find(body, pattern), kmp_find(body, 'a', 2), kmp_find(body, 'a', 1, 2),
  kmp_count(body, pattern), kmp_highlight(body, pattern, '[', ']'), kmp_replace(body, pattern, ''),
  kmp_pi(pattern));

CREATE TABLE prefix_function(pattern, pi AS (kmp_pi(pattern)) STORED);
INSERT INTO prefix_function SELECT body FROM sample;

CREATE TABLE listed AS
SELECT id, pos, len, matched, term, byte_pos, byte_len
FROM search AS s, kmp_matches(s.body, s.pattern, s.options);

CREATE TABLE of_a_set AS
SELECT s.rowid AS id, pos, term
FROM sample AS s, kmp_matches(s.body, (SELECT kmp_set(pattern) FROM sample), 'any nocase word');

-- Each text twice, so that matches straddle the rows.
CREATE TABLE grouped AS
SELECT id, kmp_group_find(body, pattern, options) AS first,
       kmp_group_count(body, pattern, options) AS total,
       kmp_group_positions(body, pattern, options) AS positions
FROM search, (VALUES (1), (2)) GROUP BY id;

VACUUM;
