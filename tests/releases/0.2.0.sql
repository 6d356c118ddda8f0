-- Wrote 0.2.0.db: the results of the functions and options that this release added, in stored
-- columns, indexes and plain tables, and an FTS5 index. Neither file may change.
PRAGMA page_size = 1024;

CREATE TABLE sample(id INTEGER PRIMARY KEY, body, query);
INSERT INTO sample(body, query) VALUES
  ('We said <it’s> “fine” — it''s fine, isn''t it', 'it''s fine'),
  ('New' || char(160) || 'York, new' || char(13, 10, 32) || 'york, New-York', '"new york"'),
  ('co' || char(173) || 'operate, co-operate, co' || char(8203) || 'operates', 'cooperate'),
  ('cafe' || char(769) || ' café CAFE Œuvre ﬁn ½ ４０４', 'cafe oeuvre fin 1/2 404'),
  ('Straße STRASSE Hauptstraße ᾳ αι α', 'strasse α'),
  ('Ёлка, «ель» и ёлки', 'елк „ель“'),
  ('カタカナ かたかな ｶﾞｽ がす か 手机', 'かたかな ガス か'),
  ('한국 ' || char(4370, 4449, 4523, 4352, 4462, 4520) || ' 하', '하 한국'),
  ('كتـــاب کتاب مدرسة ١٢٣ می' || char(8204) || 'روم', 'کتاب 123 میروم'),
  ('🇪🇸🇪🇸🇪🇸 tea 👩‍👩‍👧 e' || char(769, 803) || ' tea', 'tea'),
  ('k=red42key7788; C# and C', 'red42k key7788 C#'),
  (CAST(x'61ff80206120006220e282' AS TEXT), 'a b'),
  (CAST('one  two’s three, one two''s' AS BLOB), '"one two''s" three'),
  ('a, b', ', ' || char(173)),
  ('abc', ''),
  (NULL, 'a');

CREATE TABLE choice(options);
INSERT INTO choice VALUES
  (''), ('loose'), ('nopunct'), ('wordstart'), ('loose nocase'), ('loose noaccent word'),
  ('nopunct nocase noaccent nooverlap'), ('any'), ('any loose nocase noaccent'),
  ('any nopunct wordstart'), ('all'), ('all nocase noaccent loose wordstart');

CREATE TABLE search(
  id INTEGER PRIMARY KEY, body, pattern, options,
  first AS (kmp_find(body, pattern, options)) STORED,
  last AS (kmp_find(body, pattern, 3, -1, options)) STORED,
  total AS (kmp_count(body, pattern, options)) STORED,
  marked AS (kmp_highlight(body, pattern, '[', ']', options)) STORED,
  excerpt AS (kmp_snippet(body, pattern, '[', ']', '…', 4, options)) STORED,
  tidied AS (kmp_snippet(body, pattern, '<b>', '</b>', '…', 9, options || ' tidy html')) STORED,
  replaced AS (kmp_replace(body, pattern, '#', options)) STORED,
  redacted AS (kmp_redact(body, pattern, '#', options)) STORED);
INSERT INTO search(body, pattern, options)
SELECT body, CASE WHEN options LIKE 'a%' THEN kmp_terms(query)
                  ELSE coalesce(json_extract(kmp_terms(query), '$[0]'), '') END, options
FROM sample, choice ORDER BY sample.id, choice.rowid;

CREATE INDEX by_position ON search(kmp_find(body, pattern, 2, options));
CREATE INDEX by_count ON search(kmp_count(body, pattern, options));
CREATE INDEX by_snippet ON search(kmp_snippet(body, pattern, '', '', '…', 6, options || ' tidy'));
CREATE INDEX by_redaction ON search(kmp_redact(body, pattern, '', options));
CREATE INDEX by_terms ON sample(kmp_terms(query), kmp_redact(body, 'e', '#'));
CREATE INDEX by_replacements ON sample(
  kmp_replace_each(body, '{"tea": "milk", "a": 1.50, "cafe": "", "new york": "NY"}'),
  kmp_replace_each(body, '{"tea": "milk", "a": 1.50, "cafe": "", "new york": "NY"}',
                   'nocase noaccent loose word'));

CREATE TABLE typed(
  query, body,
  terms AS (kmp_terms(query)) STORED,
  swapped AS (kmp_replace_each(body, '{"a": "e", "e": "a", "ea": 0}', 'nocase')) STORED);
INSERT INTO typed SELECT query, body FROM sample;

CREATE TABLE mapped AS
SELECT id, kmp_replace_each(body, (SELECT kmp_set(query, id) FROM sample), 'nopunct nocase') AS body
FROM sample;

CREATE TABLE listed AS
SELECT id, pos, len, matched, term, byte_pos, byte_len, utf16_pos, utf16_len
FROM search AS s, kmp_matches(s.body, s.pattern, s.options);

-- Each text twice, so that matches straddle the rows.
CREATE TABLE grouped AS
SELECT id, kmp_group_find(body, pattern, options) AS first,
       kmp_group_count(body, pattern, options) AS total,
       kmp_group_positions(body, pattern, options) AS positions
FROM search, (VALUES (1), (2)) WHERE options NOT LIKE 'all%' GROUP BY id;

CREATE TABLE file(content, encoding);
INSERT INTO file VALUES
  (x'efbbbf610d0a0d0a620d630a', NULL), (x'610d620d', NULL), (x'fffe61000a003dd800de', NULL),
  (x'feff0061000a00e9', NULL), ('a' || char(10, 10) || 'b', NULL), (x'', NULL),
  (x'c3a90a62', 'utf-8'), (x'61000a00e900', 'utf-16le'), (x'0061000a00e9', 'UTF-16BE'),
  (x'800ae9', 'windows-1252'), (x'e9', 'latin1'), (x'ff0a0061', 'raw');
CREATE TABLE file_lines AS
SELECT f.rowid AS id, number, line FROM file AS f, kmp_lines(f.content) WHERE f.encoding IS NULL
UNION ALL
SELECT f.rowid, number, line FROM file AS f, kmp_lines(f.content, f.encoding);

-- The tokens are fixed. What kmp_query writes is not, so only the rows that it leads to are kept.
CREATE VIRTUAL TABLE sample_index USING fts5(
  body, content=sample, content_rowid=id, tokenize=kmp, detail=none, columnsize=0);
INSERT INTO sample_index(sample_index) VALUES ('rebuild');
CREATE VIRTUAL TABLE temp.vocabulary USING fts5vocab(main, sample_index, instance);
CREATE TABLE tokens AS SELECT CAST(term AS BLOB) AS token, doc FROM vocabulary ORDER BY 1, 2;
CREATE TABLE through_index AS
SELECT s.id, sample.id AS hit
FROM search AS s CROSS JOIN sample_index(kmp_query(s.pattern, s.options)) AS candidate
     CROSS JOIN sample ON sample.id = candidate.rowid
WHERE typeof(sample.body) = 'text' AND kmp_find(sample.body, s.pattern, s.options) ORDER BY 1, 2;

VACUUM;
