-- Worked examples
SELECT kmp_group_count(column1, 'GAATTC') FROM (VALUES ('CGA'), ('A'), (NULL), ('TTCGAATTC'));
--> 2
SELECT kmp_group_positions(column1, 'ñu') FROM (VALUES ('éñ'), ('uñu')); --> '[2,4]'
SELECT kmp_group_find(column1, 'cat', 'word') FROM (VALUES ('cat'), ('s ca'), ('t')); --> 6
SELECT kmp_group_count(column1, 'É', 'nocase') FROM (VALUES (x'c3'), (x'a9')); --> 1
SELECT kmp_group_count(column1, 'a') FROM (VALUES (NULL)); --> NULL
SELECT kmp_group_count(column1, 'a') FROM (VALUES ('a'), (x'61'));
--> Error: kmp_group_count: the group has both TEXT and BLOB chunks; CAST them to one type

CREATE TABLE part(stream, chunk);
INSERT INTO part VALUES (1, 'a'), (1, ''), (1, 'aa'), (1, 'a'), (2, 'ba'), (3, NULL), (4, '');
SELECT kmp_group_find(chunk, 'aa'), kmp_group_count(chunk, 'aa'), kmp_group_positions(chunk, 'aa')
FROM part GROUP BY stream; --> 1,3,'[1,2,3]' | 0,0,'[]' | NULL,NULL,NULL | 0,0,'[]'
SELECT kmp_group_find(chunk, 'a'), kmp_group_count(chunk, 'a'), kmp_group_positions(chunk, 'a')
FROM part WHERE 0; --> NULL,NULL,NULL
SELECT kmp_group_positions(chunk, 'aa', 'nooverlap') FROM part; --> '[1,3]'
SELECT kmp_group_positions(chunk, 'ab') FILTER (WHERE chunk <> 'aa') FROM part; --> '[2]'
SELECT kmp_group_count(chunk, ''), kmp_group_count(chunk, '[]', 'any') FROM part; --> 0,0
SELECT kmp_group_count(chunk, NULL), kmp_group_count(chunk, 'a', NULL) FROM part; --> NULL,NULL
SELECT kmp_group_positions(chunk, '["a","ab","aaaab"]', 'any') FROM part; --> '[1,1,2,3,4,4,6]'
SELECT kmp_group_positions(chunk, (SELECT kmp_set(chunk) FROM part), 'any nooverlap') FROM part;
--> '[1,3,5]'
SELECT kmp_group_positions(column1, 23) FROM (VALUES (12), ('3'), (2.5), (23)); --> '[2,7]'
SELECT kmp_group_positions(column1, 'ñ') FROM (VALUES (x'c3b1c3'), (x''), (x'b1')); --> '[1,3]'
SELECT kmp_group_find(zeroblob(column1), x'0000') FROM (VALUES (1), (100000), (1)); --> 1

-- The answer may hang on a later row, or on there being none
SELECT kmp_group_find(column1, '["bc","abcd"]', 'any') FROM (VALUES ('éabc'), ('d')); --> 2
SELECT kmp_group_count(column1, 'cat', 'word') FROM (VALUES ('bob'), ('cat cat'), ('')); --> 1
SELECT kmp_group_count(column1, 'cat', 'word') FROM (VALUES (x'636174c3'), (x'a9')); --> 0
SELECT kmp_group_count(column1, 'cat', 'word') FROM (VALUES (x'636174'), (x'c3')); --> 1
SELECT kmp_group_positions(column1, 'ß', 'nocase') FROM (VALUES ('éS'), ('s'), ('ß')); --> '[2,4]'
SELECT kmp_group_positions(column1, 'ex', 'noaccent')
FROM (VALUES ('ée'), (char(769)), (char(803)), ('x')); --> '[2]'
SELECT kmp_group_find(column1, '𐐨', 'nocase') FROM (VALUES (x'20f0'), (x'90'), (x'90'), (x'80')); --> 2
-- Needs UTF-8
SELECT kmp_group_positions(CAST(column1 AS TEXT), 'a'), kmp_group_count(CAST(column1 AS TEXT), x'a9')
FROM (VALUES (x'c3'), (x'a961')); --> '[2]',0

-- Pattern and options may differ between groups, but not within one
SELECT kmp_group_count(column2, column1) FROM (VALUES ('a', 'aa'), ('b', 'ab'), ('a', 'a'))
GROUP BY column1; --> 3 | 1
SELECT kmp_group_count('A ', 'a', column1) FROM (VALUES ('nocase word'), ('WORD,nocase')); --> 2
SELECT kmp_group_count(column1, column2, column3)
FROM (VALUES (NULL, 'x', 'nocas'), ('a', 'aa', ''), (NULL, NULL, 'any'), ('a', 'aa', '')); --> 1
SELECT kmp_group_count('a', column1) FROM (VALUES ('a'), ('b'));
--> Error: kmp_group_count: the pattern changes within the group; keep it the same, or add it to GROUP BY
SELECT kmp_group_find('a', column1) FROM (VALUES ('a'), ('a'), ('ab'));
--> Error: kmp_group_find: the pattern changes within the group...
SELECT kmp_group_count('a', column1) FROM (VALUES ('a'), (NULL));
--> Error: kmp_group_count: the pattern or the options argument changes to or from NULL within the group; keep it the same, or add it to GROUP BY
SELECT kmp_group_count('a', column1) FROM (VALUES (NULL), ('a'));
--> Error: kmp_group_count: the pattern or the options argument changes to or from NULL within the group...
SELECT kmp_group_count('a', CASE column1 WHEN 1 THEN '["a"]' ELSE (SELECT kmp_set('a')) END, 'any')
FROM (VALUES (1), (2)); --> Error: kmp_group_count: the pattern changes within the group...
SELECT kmp_group_count('a', (SELECT kmp_set('a') FROM part WHERE stream = 2 AND column1), 'any')
FROM (VALUES (1), (2)); --> 2
SELECT kmp_group_count('a', column1, 'any') FROM (VALUES ('["a"]'), ('["b"]'));
--> Error: kmp_group_count: the pattern changes within the group...
SELECT kmp_group_count('a', (SELECT kmp_set(chunk) FROM part WHERE stream = column1), 'any')
FROM (VALUES (1), (2)); --> Error: kmp_group_count: the pattern changes within the group...
SELECT kmp_group_positions('a', 'a', column1) FROM (VALUES (''), ('nocase'));
--> Error: kmp_group_positions: the options argument changes within the group; keep it the same, or add it to GROUP BY
SELECT kmp_group_count('a', 'a', column1) FROM (VALUES (''), (NULL));
--> Error: kmp_group_count: the pattern or the options argument changes to or from NULL within the group...
SELECT kmp_group_find(column1, 'a') FROM (VALUES (x'61'), (x'61'), (''));
--> Error: kmp_group_find: the group has both TEXT and BLOB chunks...
SELECT kmp_group_count('a', 'a', 'html');
--> Error: kmp_group_count: the option html is only for...
SELECT kmp_group_count('a', 'a', 'nocas'); --> Error: kmp_group_count: unknown option 'nocas'...
SELECT kmp_group_count(chunk, 'a') OVER () FROM part;
--> Error: kmp_group_count() may not be used as a window function

-- The order of the rows
SELECT kmp_group_find(chunk, 'bz') FROM (SELECT column1 AS chunk FROM (VALUES ('z'), ('b')) ORDER BY 1);
--> 1
-- Needs SQLite 3.44
SELECT kmp_group_find(column1, 'bz' ORDER BY column1) FROM (VALUES ('z'), ('b')); --> 1
-- Needs SQLite 3.44
SELECT kmp_group_find(column1, '["bz"]', 'any' ORDER BY column1) FROM (VALUES ('z'), ('b')); --> 1
-- Needs SQLite 3.44
SELECT kmp_group_find(column1, (SELECT kmp_set('bz')), 'any' ORDER BY column1)
FROM (VALUES ('z'), ('b')); --> Error: kmp_group_find: the set is NULL...

-- Many terms, all longer than the window looks ahead, with matches across each of its slides.
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000)
SELECT kmp_group_count(printf('%d%.*c%.*c', 10 + i % 30, 200, 'x', 100 + i % 97, '-'),
                       (SELECT kmp_set(printf('%d%.*c', i, 200, 'x')) FROM n WHERE i BETWEEN 10 AND 39),
                       'any') FROM n;
--> 1000
