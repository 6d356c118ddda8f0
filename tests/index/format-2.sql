-- Wrote format-2.db, which must never be written again: sqlite3 -cmd '.load kmp' format-2.db < this
PRAGMA page_size = 512;
CREATE TABLE notes(id INTEGER PRIMARY KEY, title TEXT COLLATE NOCASE, body);
CREATE TABLE words(word TEXT PRIMARY KEY, meaning, shown AS (word || ': ' || meaning));
CREATE TABLE pairs(a REAL, b NUMERIC, "the ""text""", PRIMARY KEY(b COLLATE RTRIM, a)) WITHOUT ROWID;
INSERT INTO notes VALUES (-1, 'Crème brûlée', 'then green tea'), (2, '北京', NULL);
CREATE VIRTUAL TABLE notes_index USING kmp(notes, title, body);
CREATE VIRTUAL TABLE words_index USING kmp(words, word, shown);
CREATE VIRTUAL TABLE pairs_index USING kmp(pairs, "the ""text""");
INSERT INTO notes VALUES (3, 40412, 1.25), (4, '', x'ff746561e4'), (5, 'gone', 'soon');
UPDATE notes SET body = 'black tea' WHERE id = 2;
DELETE FROM notes WHERE id = 5;
INSERT INTO words VALUES ('tea', 'a drink'), (NULL, 'nothing'), ('milk', 'goes in tea');
INSERT INTO pairs VALUES (1.5, 'x', 'teapot'), (2, 7, 'Straße');
-- A row of which the index has not heard, but for its marks.
CREATE TRIGGER hush AFTER INSERT ON notes BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO notes(title) VALUES ('steam');
