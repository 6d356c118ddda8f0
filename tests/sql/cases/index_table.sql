-- The virtual table kmp: searches and plans. tests/index has what needs more than a script.
CREATE TABLE notes(id INTEGER PRIMARY KEY, title TEXT COLLATE NOCASE, body, score);
INSERT INTO notes(title, body) VALUES ('Tea', 'green tea, black tea'), ('Crème brûlée', 'then tea');
CREATE VIRTUAL TABLE notes_index USING kmp(notes, title, body);
SELECT last_insert_rowid(); --> 2
INSERT INTO notes(title, body) VALUES ('北京', NULL), (NULL, 40412), ('WiFi', 1.25),
  ('bytes', x'ff6d696c6be4'), ('last', 'one' || char(0) || 'two');
SELECT last_insert_rowid(), changes(); --> 7,5

-- What was typed, a pattern with options, or nothing.
SELECT * FROM notes_index('creme'); --> 2,'Crème brûlée','then tea'
SELECT id FROM notes_index('tea') ORDER BY score DESC; --> 1 | 2
SELECT score = kmp_score(title, body, 'tea') FROM notes_index('tea'); --> 1 | 1
SELECT id FROM notes_index('tea brulee'); --> 2
SELECT id FROM notes_index('tea -green'); --> 2
SELECT id FROM notes_index('-tea -wifi'); --> 3 | 4 | 6 | 7
SELECT id FROM notes_index('京 OR milk'); --> 3 | 6
SELECT id FROM notes_index('green OR 京 e'); --> 1
SELECT id FROM notes_index('wi-fi'); --> 5
SELECT id FROM notes_index('green black tea, green black tea green black tea green black'); --> 1
SELECT id FROM notes_index('coffee'); --> no rows
SELECT count(*), count(DISTINCT score) FROM notes_index(''); --> 7,1
SELECT count(*) FROM notes_index(NULL); --> 7
SELECT id, score FROM notes_index('Tea', ''); --> 1,NULL
SELECT id FROM notes_index('TEA', 'nocase word html'); --> 1 | 2
SELECT id FROM notes_index('["then","brû"]', 'all'); --> no rows
SELECT id FROM notes_index('["then","京"]', 'any'); --> 2 | 3
SELECT id FROM notes_index((SELECT kmp_set('two')), 'any'); --> 7
SELECT id FROM notes_index('', ''); --> no rows
SELECT id FROM notes_index(NULL, ''); --> no rows
SELECT id FROM notes_index('tea', NULL); --> no rows
SELECT count(*), count(score) FROM notes_index; --> 7,0
SELECT id FROM notes_index('tea', 'nokase'); --> Error: notes_index: unknown option 'nokase'...
SELECT id FROM notes_index((SELECT kmp_set('a'))); --> Error: notes_index: the query is a kmp_set...
SELECT id FROM notes_index('a', '', 1);
--> Error: notes_index: too many arguments; pass what was typed, or a pattern and options

-- Numbers and BLOBs are searched as kmp_find would, and come back as they are.
SELECT id, body FROM notes_index('041'); --> 4,40412
SELECT id, body FROM notes_index('1.25'); --> 5,1.25
SELECT id FROM notes_index(125, 'nopunct'); --> 5
SELECT id, body FROM notes_index('milk'); --> 6,x'ff6d696c6be4'
SELECT id FROM notes_index(x'ff6d696c', ''); --> 6
INSERT INTO notes VALUES (8, 'odd', CAST(x'61efbfbf62' AS BLOB), 0);
SELECT id FROM notes_index(x'61efbfbf62', ''); --> 8
UPDATE notes SET body = x'736fff7570' WHERE id = 8;
SELECT id FROM notes_index(x'736fff7570', ''); --> 8
DELETE FROM notes WHERE id = 8;

-- Its columns compare as the table's do.
SELECT id FROM notes_index('tea') WHERE id = '1'; --> 1
SELECT id FROM notes_index('tea') WHERE title = 'TEA'; --> 1
SELECT id FROM notes_index('tea') WHERE id = 3; --> no rows
SELECT id FROM notes_index('tea') WHERE id IN (2, '2', 3); --> 2
SELECT id FROM notes_index('tea', '') WHERE id = 2 OR id > 6; --> 2
SELECT rowid FROM notes_index WHERE id = 1 OR id = 7 OR rowid = 3; --> 1 | 3 | 7
SELECT kmp_pattern, kmp_options, kmp_event FROM notes_index('京', ''); --> '京','',NULL
SELECT notes.id, hit.score > 0 FROM notes LEFT JOIN notes_index('tea') AS hit USING (id) LIMIT 3;
--> 1,1 | 2,1 | 3,NULL
SELECT a.id, b.id FROM notes_index('tea') AS a, notes_index('tea') AS b WHERE a.id < b.id; --> 1,2
CREATE TABLE wanted(word, options);
INSERT INTO wanted VALUES ('GREEN', 'nocase'), ('two', '');
SELECT id FROM notes_index(word), wanted; --> 1 | 7
SELECT id FROM wanted LEFT JOIN notes_index(word, options); --> 1 | 7
SELECT id FROM notes_index(word) CROSS JOIN wanted;
--> Error: notes_index: an argument cannot reach the index in this query; in a CROSS or LEFT JOIN...
SELECT id FROM notes_index WHERE kmp_options = '';
--> Error: notes_index: an argument cannot reach the index...
SELECT kmp_pattern FROM notes_index(NULL); --> Error: notes_index: an argument cannot reach...
CREATE VIEW teas AS SELECT id FROM notes_index('tea');
PRAGMA trusted_schema = OFF;
UPDATE notes SET body = 'steam' WHERE id = 3;
SELECT * FROM teas; --> 1 | 2 | 3
DROP VIEW teas;
UPDATE notes SET body = 'milk' WHERE id IN (SELECT id FROM notes_index('steam'));
SELECT id FROM notes_index('milk'); --> 3 | 6

-- Only its triggers write to it.
INSERT INTO notes_index VALUES (9, 'a', 'b');
--> Error: notes_index: an index cannot be written to; write to notes, and it will follow
INSERT INTO notes_index(kmp_event) VALUES ('rebuild'); --> Error: ...cannot be written to...
DELETE FROM notes_index; --> Error: ...cannot be written to...
UPDATE notes_index SET body = ''; --> Error: ...cannot be written to...
BEGIN;
ALTER TABLE notes_index RENAME TO other;
--> Error: notes_index: an index cannot be renamed; drop it, and create it as other
COMMIT;
SELECT id FROM notes_index('green'); --> 1

-- A user's trigger that corrects the text, or trims it.
CREATE TRIGGER correct AFTER UPDATE ON notes BEGIN
  UPDATE notes SET body = replace(body, 'teh', 'the') WHERE id = new.id;
END;
CREATE TRIGGER trim AFTER INSERT ON notes BEGIN
  UPDATE notes SET body = trim(body) WHERE id = new.id;
END;
INSERT INTO notes VALUES (9, '', '  the garden ', 0);
UPDATE notes SET body = 'teh pond' WHERE id = 9;
SELECT id FROM notes_index('the pond', ''); --> 9

-- One that ends the statement before ours has fired. The next write catches up.
CREATE TRIGGER hush AFTER INSERT ON notes WHEN new.score BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO notes(body, score) VALUES ('unheard', 1);
SELECT id FROM notes_index('unheard'); --> 10
SELECT count(*) > 0 FROM notes_index_marks; --> 1
INSERT OR IGNORE INTO notes(id) VALUES (1);
SELECT id, (SELECT count(*) FROM notes_index_marks) FROM notes_index('unheard'); --> 10,0
DROP TABLE notes_index; DROP TABLE notes;

-- A trigger deletes the last rows before a hidden INSERT gets its rowid, which is then 5, below any
-- mark so far. That happens inside another INSERT, so 5 is not the last rowid either.
CREATE TABLE notes(id INTEGER PRIMARY KEY, body);
INSERT INTO notes(id) VALUES (4), (9);
CREATE TRIGGER make_room BEFORE INSERT ON notes WHEN new.body = 'lowered' BEGIN
  DELETE FROM notes WHERE id > 4;
END;
CREATE TRIGGER nest BEFORE INSERT ON notes WHEN new.body = 'outer' BEGIN
  INSERT INTO notes(body) VALUES ('lowered');
END;
CREATE VIRTUAL TABLE notes_index USING kmp(notes, body);
CREATE TRIGGER hush AFTER INSERT ON notes WHEN new.body = 'lowered' BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO notes VALUES (50, 'outer');
SELECT id FROM notes_index('lowered'); --> 5
-- The deletion is hidden too.
UPDATE notes SET id = 60, body = '' WHERE id = 5;
CREATE TRIGGER hush_deletion AFTER DELETE ON notes BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO notes(body) VALUES ('lowered');
SELECT id FROM notes_index('lowered'); --> 5
-- The only other trigger is a temporary one.
DROP TRIGGER make_room; DROP TRIGGER nest; DROP TRIGGER hush; DROP TRIGGER hush_deletion;
CREATE TEMP TRIGGER hush AFTER INSERT ON notes BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO notes VALUES (70, 'unheard');
SELECT id FROM notes_index('unheard'); --> 70
DROP TABLE notes_index; DROP TABLE notes; DROP TABLE wanted;
SELECT name FROM sqlite_master; --> no rows

-- A text key: beside a numeric column, '01' equals 1.
CREATE TABLE words(word TEXT PRIMARY KEY, meaning);
CREATE VIRTUAL TABLE words_index USING kmp(words, word, meaning);
INSERT INTO words VALUES ('01', 'first'), ('tea', 'a drink'), (NULL, 'a drink'), (NULL, 'none');
SELECT rowid, * FROM words_index('drink'); --> 2,'tea','a drink' | 3,NULL,'a drink'
SELECT word FROM words_index('tea') WHERE word = 'TEA' COLLATE NOCASE; --> 'tea'
SELECT meaning FROM words_index('tea') WHERE word = 'tea'; --> 'a drink'
CREATE TABLE numbers(n INTEGER);
INSERT INTO numbers VALUES (1);
SELECT word FROM numbers CROSS JOIN words_index('first') ON word = n; --> '01'
INSERT INTO words VALUES ('2', 'first'), ('3', 'first');
UPDATE numbers SET n = 2;
SELECT word FROM numbers CROSS JOIN words_index('first') ON word = CAST(n AS REAL); --> '2'
SELECT word FROM words_index('first') WHERE word IN (SELECT n FROM numbers UNION SELECT 4); --> '2'
UPDATE words SET word = 'coffee' WHERE word = 'tea';
SELECT word FROM words_index('coffee'); --> 'coffee'

-- Several columns, without a rowid; and one column twice in a key.
CREATE TABLE pairs(a INT, b VARCHAR(9), c DOUBLE, d DECIMAL, e CLOB, f BLOB, PRIMARY KEY(a, b))
WITHOUT ROWID;
CREATE VIRTUAL TABLE pairs_index USING kmp(pairs, c, d, e, f);
SELECT group_concat(type) FROM pragma_table_info('pairs_index');
--> 'INTEGER,TEXT,REAL,NUMERIC,TEXT,BLOB'
INSERT INTO pairs(a, b, e) VALUES (1, 'x', 'tea'), (1, 'y', 'tea'), (2, 'x', 'tea');
SELECT a, b FROM pairs_index WHERE (a = 1 AND b = 'y') OR (a = 2 AND b = 'x'); --> 1,'y' | 2,'x'
SELECT a, b FROM pairs_index('tea') WHERE (a = 1 AND b = 'y') OR (a = 2 AND b = 'z'); --> 1,'y'
SELECT count(DISTINCT rowid) FROM pairs_index('tea'); --> 3
CREATE TRIGGER hush AFTER INSERT ON pairs BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO pairs(a, b, e) VALUES (3, 'x', 'milk');
SELECT a FROM pairs_index('milk'); --> 3
INSERT INTO pairs(a, b, e) VALUES (3.5, 'x', 'milk'), (3.25, x'', 'milk');
SELECT count(DISTINCT rowid) FROM pairs_index('milk OR tea'); --> 6
-- Needs SQLite 3.39
SELECT count(n), count(*) FROM numbers RIGHT JOIN pairs_index ON a = n; --> 1,6
CREATE TABLE twice(a TEXT, b, _rowid_, PRIMARY KEY(a, a COLLATE NOCASE));
CREATE VIRTUAL TABLE twice_index USING kmp(twice, b, b);
INSERT INTO twice VALUES ('a', 'tea', 5), ('A', 'tea', 5);
SELECT * FROM twice_index('tea') WHERE a = 'A'; --> 'A','tea'
INSERT INTO twice VALUES (NULL, 'milk', 5);
SELECT rowid FROM twice_index('milk'); --> Error: twice_index: rows with a NULL in their key have no rowid here...
-- Needs SQLite 3.37
CREATE TABLE strict(id ANY PRIMARY KEY, body ANY) STRICT;
CREATE VIRTUAL TABLE strict_index USING kmp(strict, body);
INSERT INTO strict VALUES ('1', 'tea'), (1, 'tea');
SELECT id FROM strict_index('tea') WHERE id = '1'; --> '1'

-- Foreign keys change a key and a text.
PRAGMA foreign_keys = ON;
CREATE TABLE uses(word PRIMARY KEY REFERENCES words ON UPDATE CASCADE,
  other DEFAULT '01' REFERENCES words ON DELETE SET DEFAULT);
CREATE VIRTUAL TABLE uses_index USING kmp(uses, word, other);
INSERT INTO uses VALUES ('coffee', '3');
UPDATE words SET word = 'cocoa' WHERE word = 'coffee'; DELETE FROM words WHERE word = '3';
SELECT * FROM uses_index('cocoa 01'); --> 'cocoa','01'

-- A generated column changes with others.
CREATE TABLE people(id INTEGER PRIMARY KEY, first, last, name AS (first || ' ' || last));
CREATE VIRTUAL TABLE people_index USING kmp(people, name);
INSERT INTO people(first, last) VALUES ('Ada', 'Byron');
UPDATE people SET last = 'Lovelace';
SELECT name FROM people_index('ada love'); --> 'Ada Lovelace'

-- Two indexes on one table, and a join that needs to tell rows apart.
CREATE VIRTUAL TABLE last_index USING kmp(people, last);
INSERT INTO people VALUES (1, '', 'King') ON CONFLICT(id) DO UPDATE SET last = 'King';
SELECT id FROM last_index('king') JOIN people_index('ada king') USING (id); --> 1
-- Needs SQLite 3.39
SELECT count(n), count(*) FROM numbers RIGHT JOIN words_index ON word = n; --> 1,5

-- Names stay names.
CREATE TABLE "a ""b"" $c"("select" INTEGER PRIMARY KEY, "it's {x|}", "y]", "9`");
CREATE VIRTUAL TABLE "order" USING kmp("A ""b"" $c", 'it''s {x|}', `y]`, [9`]);
INSERT INTO "a ""b"" $c" VALUES (1, 'tea', 'milk', 'sugar');
SELECT * FROM "order"('sugar tea'); --> 1,'tea','milk','sugar'
DROP TRIGGER order_after_update;
SELECT * FROM "order";
--> Error: order: the index no longer follows its table, which has been changed or rebuilt; to repair it, run: DROP TABLE "order"; CREATE VIRTUAL TABLE "order" USING kmp("A ""b"" $c", "it's {x|}", "y]", "9`");

-- Attached and temporary, beside a table of the same name.
ATTACH ':memory:' AS other;
CREATE TABLE other.people(id INTEGER PRIMARY KEY, name);
CREATE VIRTUAL TABLE other.people_index USING kmp(people, name);
CREATE TEMP TABLE people(id TEXT PRIMARY KEY, name);
CREATE VIRTUAL TABLE temp.people_index USING kmp(people, name);
INSERT INTO other.people VALUES (2, 'Adam'); INSERT INTO temp.people VALUES (3, 'Nadal');
INSERT INTO main.people VALUES (4, 'Adair', '');
SELECT id FROM main.people_index('ada') UNION ALL SELECT id FROM other.people_index('ada')
UNION ALL SELECT id FROM temp.people_index('ada'); --> 1 | 4 | 2 | '3'
DROP TABLE other.people;
SELECT id FROM other.people_index;
--> Error: ...run: DROP TABLE other.people_index; CREATE VIRTUAL TABLE other.people_index USING kmp(people, name);
DROP TABLE other.people_index; DROP TABLE temp.people_index; DROP TABLE temp.people;
SELECT name FROM other.sqlite_master UNION ALL SELECT name FROM temp.sqlite_master; --> no rows

-- The schema of a vacuumed database has the private tables before the index, which is left unbuilt.
CREATE TABLE other.notes(id INTEGER PRIMARY KEY, body);
CREATE TABLE other."late_rows"(number INTEGER PRIMARY KEY, digest INTEGER);
CREATE TABLE other."late_marks"(mark INTEGER PRIMARY KEY, last_rowid INTEGER, key1);
CREATE TABLE other."late_columns"(position INTEGER PRIMARY KEY, role TEXT, affinity TEXT, name TEXT, collation TEXT, key_collation TEXT);
CREATE TABLE other."late_config"(name TEXT UNIQUE, value);
CREATE TABLE other.'late_tokens_data'(id INTEGER PRIMARY KEY, block BLOB);
CREATE TABLE other.'late_tokens_idx'(segid, term, pgno, PRIMARY KEY(segid, term)) WITHOUT ROWID;
CREATE TABLE other.'late_tokens_config'(k PRIMARY KEY, v) WITHOUT ROWID;
INSERT INTO other.notes VALUES (1, 'tea');
CREATE VIRTUAL TABLE other.late USING kmp(notes, body);
SELECT id FROM late('tea'); --> 1
INSERT INTO other.notes VALUES (2, 'steam');
SELECT id FROM late('tea'); --> 1 | 2
SELECT count(*) FROM late_rows; --> 0
DROP TABLE late; DROP TABLE other.notes;

-- A refusal leaves nothing behind.
CREATE TABLE other.plain(body); CREATE VIEW other.seen AS SELECT 1 AS body;
CREATE TABLE other.marks(id INTEGER PRIMARY KEY, body, Score);
CREATE TABLE other.taken_tokens(mine);
CREATE VIRTUAL TABLE other.bad USING kmp(marks);
--> Error: bad: name a table and the columns to index, as in kmp(notes, title, body)
CREATE VIRTUAL TABLE other.bad USING kmp(words, word);
--> Error: bad: other has no ordinary table named 'words'; an index must be in the same database as its table
CREATE VIRTUAL TABLE other.bad USING kmp(seen, body); --> Error: ...no ordinary table named 'seen'...
CREATE VIRTUAL TABLE other.bad USING kmp(marks, title); --> Error: bad: marks has no column named 'title'
CREATE VIRTUAL TABLE other.bad USING kmp(marks, "body" x); --> Error: ...no column named '"body" x'
CREATE VIRTUAL TABLE other.bad USING kmp(plain, body);
--> Error: bad: plain has no primary key, so VACUUM may renumber its rows; give it one...
CREATE VIRTUAL TABLE other.bad USING kmp(marks, score);
--> Error: bad: the index needs the name Score for a column of its own; rename that of marks
BEGIN;
CREATE VIRTUAL TABLE other.taken USING kmp(marks, body); --> Error: taken: ...taken_tokens... already exists
INSERT INTO other.marks VALUES (1, 'tea', 0);
SAVEPOINT undone;
CREATE VIRTUAL TABLE other.fine USING kmp(marks, body);
ROLLBACK TO undone;
COMMIT;
SELECT name FROM other.sqlite_master; --> 'plain' | 'seen' | 'marks' | 'taken_tokens'
