-- kmp_query and the tokenizer. tests/index has what needs more than a script.
CREATE VIRTUAL TABLE note USING fts5(body, tokenize=kmp, detail=none, columnsize=0);
INSERT INTO note(rowid, body) VALUES
  (1, 'Crème brûlée, then tea'), (2, '我在北京大学'), (3, 'say "AND" OR NOT NEAR(a b) :-) x*'),
  (4, 'ᾳδω τραγῳδία'), (5, 'one' || char(0) || 'two'), (6, 'Привет,  МИР'), (7, ''), (8, 40412),
  (9, 'tea 🍵 time'), (10, '...');
CREATE VIEW every AS SELECT count(*) AS size FROM note;

-- The index narrows the search, whatever the options.
SELECT rowid FROM note(kmp_query('tea')); --> 1 | 9
SELECT rowid FROM note(kmp_query('CREME BRULEE', 'nocase noaccent')); --> 1
SELECT rowid FROM note(kmp_query('привет мир', 'nocase nopunct')); --> 6
SELECT rowid FROM note(kmp_query('en te')); --> 1
SELECT rowid FROM note(kmp_query('京')); --> 2
SELECT rowid FROM note(kmp_query('北京')); --> 2
SELECT rowid FROM note(kmp_query('我在北京大学')); --> 2
SELECT rowid FROM note(kmp_query('京北')); --> no rows
SELECT rowid FROM note(kmp_query('a 🍵 t')); --> 9
SELECT rowid FROM note(kmp_query(404)); --> 8
SELECT rowid FROM note(kmp_query('e' || char(0) || 't')); --> 5
SELECT rowid FROM note(kmp_query('"AND" OR NOT NEAR(')); --> 3
SELECT rowid FROM note(kmp_query('tea', 'word nooverlap html tidy')); --> 1 | 9
SELECT rowid FROM note(kmp_query('tea')) ORDER BY rowid DESC; --> 9 | 1
SELECT rowid FROM note(kmp_query('coffee')); --> no rows

-- The iota subscript is a letter under nocase, and an accent under noaccent.
SELECT rowid FROM note(kmp_query('ΑΙΔΩ', 'nocase')); --> 4
SELECT rowid FROM note(kmp_query('αδω', 'noaccent')); --> 4

-- An exact pattern may begin on an accent, or end in part of a character.
SELECT rowid FROM note(kmp_query(char(0x301) || 'tea')); --> 1 | 9
SELECT rowid FROM note(kmp_query(x'e58c97e4ba')); --> 2

-- With too little to look up, it selects every row.
SELECT column1, (SELECT count(*) FROM note(kmp_query(column1, column2))) = size
FROM every, (VALUES ('e', ''), ('te', 'nocase'), (':-)', 'loose'), ('"', ''), ('*', ''), (' ', 'nocase'),
                    ('a b', ''), ('ιιι', ''), (x'e4', ''), ('["tea","e"]', 'any'), ('["e"]', 'all'));
--> 'e',1 | 'te',1 | ':-)',1 | '"',1 | '*',1 | ' ',1 | 'a b',1 | 'ιιι',1 | x'e4',1 | '["tea","e"]',1 | '["e"]',1

-- What matches nowhere selects none.
SELECT count(*), total((SELECT count(*) FROM note(kmp_query(column1, column2))))
FROM (VALUES (NULL, ''), ('tea', NULL), ('', ''), (char(0x301), 'noaccent'), (' ', 'loose'),
             (':-)', 'nopunct'), ('[]', 'any'), ('[]', 'all'), ('["", null, "-"]', 'all nopunct'));
--> 9,0.0

-- Sets.
SELECT rowid FROM note(kmp_query('["мир", "北京", "time"]', 'any nocase')); --> 2 | 6 | 9
SELECT rowid FROM note(kmp_query('["time", "..."]', 'any nopunct')); --> 9
SELECT rowid FROM note(kmp_query('["e", "tea", "time"]', 'all')); --> 9
SELECT rowid FROM note(kmp_query((SELECT kmp_set('大学')), 'any')); --> 2
CREATE TABLE term AS
WITH up(n) AS (SELECT 1000 UNION ALL SELECT n + 1 FROM up WHERE n < 1031) SELECT 'term' || n AS word FROM up;
UPDATE term SET word = 'time' WHERE rowid = 32;
SELECT rowid FROM note(kmp_query((SELECT kmp_set(word) FROM term), 'any')); --> 9
SELECT rowid FROM note(kmp_query((SELECT kmp_set(word) FROM term), 'all')); --> no rows
INSERT INTO term VALUES ('北京');
SELECT rowid FROM note(kmp_query((SELECT kmp_set(word) FROM term), 'any'))
WHERE kmp_find(body, (SELECT kmp_set(word) FROM term), 'any'); --> 2 | 9

-- Of a long pattern only the first grams count, whichever kind comes last.
CREATE VIRTUAL TABLE long USING fts5(body, tokenize=kmp, detail=none);
INSERT INTO long SELECT replace(hex(zeroblob(100)), '0', column1)
FROM (VALUES ('北'), ('x京'), ('ab '), ('tea'));
SELECT (SELECT group_concat(rowid) FROM long(kmp_query(own.body))) FROM long AS own;
--> '1' | '2' | '3' | '4'

-- Errors.
SELECT kmp_query('tea', 'nocas'); --> Error: kmp_query: unknown option 'nocas'...
SELECT kmp_query('["tea"', 'any'); --> Error: kmp_query: bad JSON in the set...
SELECT kmp_query(NULL, 'all'); --> Error: kmp_query: the set is NULL...
SELECT kmp_query((SELECT kmp_set('tea'))); --> Error: kmp_query: the pattern is a kmp_set...
CREATE VIRTUAL TABLE bad USING fts5(body, tokenize='kmp nocase'); --> Error: ...tokenizer constructor

-- A query that kmp_query did not write fails, even one that is much like its own.
SELECT rowid FROM note('tea'); --> Error: SQL logic error
SELECT rowid FROM note('""'); --> Error: SQL logic error
SELECT rowid FROM note('"*"'); --> Error: SQL logic error
SELECT rowid FROM note('twelve_bytes'); --> Error: SQL logic error
SELECT rowid FROM note(kmp_query('tea') || ' OR time'); --> Error: SQL logic error
SELECT rowid FROM note(replace(kmp_query('tea'), ')', '*)')); --> Error: SQL logic error
SELECT rowid FROM note('kmp1_00000x0'); --> Error: SQL logic error
SELECT rowid FROM note('kmp1_9999999'); --> Error: SQL logic error
SELECT highlight(note, 0, '[', ']') FROM note(kmp_query('tea')); --> Error: SQL logic error

-- Several columns, and one of them alone.
CREATE VIRTUAL TABLE mail USING fts5(subject, body, tokenize=kmp, detail=column);
INSERT INTO mail VALUES ('tea', 'milk'), ('milk', 'tea'), (NULL, ':-)');
SELECT rowid FROM mail(kmp_query('tea')); --> 1 | 2
SELECT rowid FROM mail WHERE body MATCH kmp_query('["tea", "sugar"]', 'any'); --> 2
SELECT rowid FROM mail WHERE body MATCH kmp_query(':-)'); --> 1 | 2 | 3
