-- Pins format 1 of the index: every kind of gram, their order, and what the fold drops.
PRAGMA page_size = 512;
CREATE TABLE sample(id INTEGER PRIMARY KEY, title TEXT, body TEXT);
INSERT INTO sample(title, body) VALUES
  ('Latin', 'Internationalisation: the Straße’s ﬁrst café, Łódź & Việt Nam. I am a C++ fan; hahahaha'),
  ('Кириллица', 'Съешь же ещё этих мягких французских булок, да выпей чаю'),
  ('Ελληνικά', 'ᾳδω τραγῳδία ΟΔΥΣΣΕΎΣ ιιι'),
  ('中文', '我在 北京大学读MBA。第３章 𠮷野家'),
  ('かな', 'ガラス ｶﾞﾗｽ か' || char(0x3099) || 'らす'),
  ('한국어', '대한민국 ' || char(0x1112, 0x1161, 0x11ab)),
  ('عربى', 'كِتَابـة ١٢٣٤ שָׁלוֹם हिन्दी ภาษาไทย'),
  ('Log', '2025-03-01T00:12:33.123Z ERROR gateway[1007]: 10.0.4.21 "GET /a/b_c?x=1" id=9f3c01ab77de'),
  ('Symbols', '★ €5 ™ ½ 👩‍💻 🇪🇸 ' || char(0x1fff, 0x20ac, 0x1fff, 0xffff, 0x10ffff)),
  ('Gaps', 'soft' || char(0xad) || 'hyphen' || char(10, 9, 0xa0) || 'two - words' || char(0) || 'nul'),
  ('Ill-formed', CAST(x'6162ff63e58c20e58c97eda0806465c080' AS TEXT)),
  (':-)', ''), (NULL, 40412.5);

CREATE VIRTUAL TABLE plain_index USING fts5(
  body, content=sample, content_rowid=id, tokenize=kmp, detail=none, columnsize=0);
CREATE VIRTUAL TABLE full_index USING fts5(title, body, content=sample, content_rowid=id, tokenize=kmp);
INSERT INTO plain_index(plain_index) VALUES ('rebuild');
INSERT INTO full_index(full_index) VALUES ('rebuild');

CREATE VIRTUAL TABLE temp.vocabulary USING fts5vocab(main, full_index, instance);
CREATE TABLE tokens AS
SELECT doc, col, offset, CAST(term AS BLOB) AS token FROM vocabulary ORDER BY 1, 2, 3;
VACUUM;
