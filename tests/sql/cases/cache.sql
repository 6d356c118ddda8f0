-- A compiled pattern is reused only for the same pattern, type and options.
CREATE TABLE number(n INTEGER PRIMARY KEY);
WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 1500)
INSERT INTO number SELECT n FROM up;

-- Options vary while the pattern is constant, and the other way round
SELECT kmp_count('aAá aa', 'aa', column1)
FROM (VALUES (''), ('nocase'), ('nocase noaccent'), (NULL), ('nocase word'), (''));
--> 1 | 2 | 3 | NULL | 1 | 1
SELECT kmp_count('["a"] a', '["a"]', column1) FROM (VALUES (''), ('any'), ('')); --> 1 | 2 | 1
SELECT kmp_count('aAb', column1, 'nocase') FROM (VALUES ('a'), ('B'), ('ab'), ('a')); --> 2 | 1 | 1 | 2
SELECT kmp_find('a.A.a', 'A', column1) FROM (VALUES ('nocase'), (2), ('4'), ('nocase'));
--> 1 | 3 | 0 | 1
SELECT kmp_highlight('<a', 'a', '[', ']', column1) FROM (VALUES ('html'), (''));
--> '&lt;[a]' | '<[a]'
SELECT kmp_replace('aaa', 'aa', '.', 'nocase'), kmp_count('aaa', 'aa', 'nocase'); --> '.a',2
SELECT term FROM (VALUES ('1'), (x'31'), (1)), kmp_matches('1', column1); --> '1' | x'31' | '1'
SELECT term FROM (VALUES ('a'), ('A')), kmp_matches('a', column1, 'nocase'); --> 'a' | 'A'
SELECT kmp_find(column1, x'b1') FROM (VALUES ('ñ'), (x'c3b1'), ('ñ')); --> 0 | 2 | 0
-- Sets of the same size that differ in their bytes, their split or their types
SELECT (SELECT group_concat(len || typeof(term)) FROM kmp_matches('abc', (
          SELECT kmp_set(CASE n WHEN 1 THEN column1 ELSE column2 END) FROM number WHERE n < 3), 'any'))
FROM (VALUES ('a', 'bc'), ('a', 'bd'), ('ab', 'c'), ('ab', x'63'), ('ab', 'cd'), ('', ''), ('', ''));
--> '1text,2text' | '1text' | '2text,1text' | '2text,1blob' | '2text' | NULL | NULL
-- The first row is too short for the pattern, or NULL
SELECT kmp_find(column1, 'abc') FROM (VALUES ('a'), (NULL), ('.abc')); --> 0 | NULL | 2

-- Reading a constant must not change its type for later rows
SELECT kmp_find(x'c3b121', column1) FROM (VALUES ('!'), ('!')); --> 3 | 3
SELECT kmp_find(x'c3b121', '!', column1) FROM (VALUES ('nocase'), ('word')); --> 3 | 3
SELECT kmp_find(column1, x'c3a9') FROM (VALUES ('aé'), ('aaé')); --> 2 | 3
SELECT kmp_replace(x'61', column1, x'c3a9') FROM (VALUES ('a'), ('a')); --> x'c3a9' | x'c3a9'
SELECT matched, term FROM (VALUES (1), (2)) CROSS JOIN kmp_matches(x'61', x'61');
--> x'61',x'61' | x'61',x'61'
SELECT kmp_find('a.a', 'a', column1), typeof(column1) FROM (VALUES ('2'), (2.0));
--> 3,'text' | 3,'real'

-- More patterns than the cache holds, twice over, while a cursor and a group use older ones
SELECT sum(kmp_find('<<' || n || '>', '<' || n || '>', 'nocase')) FROM (VALUES (1), (2)) CROSS JOIN number;
--> 6000
SELECT sum(pos * kmp_count(n, '[' || n || ']', 'any'))
FROM kmp_matches('xX', '["x"]', 'any nocase') CROSS JOIN number; --> 4500
SELECT kmp_group_count('a', (SELECT 'AA'), 'nocase'), sum(kmp_count(-n, -n, 'word')) FROM number;
--> 1499,1500
-- Long patterns that differ only in the middle
SELECT sum(kmp_find(side || 1007 || side, side || n || side)), sum(kmp_find(side || n || side, side || n))
FROM (SELECT printf('%.300c', '.') AS side), number WHERE n BETWEEN 1000 AND 1099; --> 1,100

-- Matches on each side of the end of the search that needs no compiling
SELECT sum(kmp_find(printf('%.*c', n + 4090, 'a') || 'b', 'b') - 4091 = n),
       sum(kmp_count(printf('%.*c', n + 4090, 'a') || 'b', 'b'))
FROM number WHERE n <= 10; --> 10,10
-- A pattern far longer than the text may still fold to fit it
SELECT kmp_find('xab', printf('%.500c', char(769)) || 'ab', 'noaccent'),
       kmp_find('xab', printf('%.500c', char(769)) || 'abcdefghijk', 'noaccent'); --> 2,0
-- Later rows, which find the pattern and the options kept, answer like the first
SELECT sum(kmp_count(column1, 'aa', 'nooverlap')) FROM (VALUES ('aaaa'), ('aaaa'), ('aaaa')); --> 6
-- Needs UTF-8
SELECT sum(kmp_count(CAST(column1 AS TEXT), x'a9', 'nocase')) FROM (VALUES (x'61a9'), (x'61a9'), (x'a9'));
--> 1
