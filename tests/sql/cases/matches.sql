-- Columns
SELECT group_concat(name) FROM pragma_table_xinfo('kmp_matches') WHERE hidden;
--> 'kmp_text,kmp_pattern,kmp_options,byte_pos,byte_len,utf16_pos,utf16_len'
SELECT group_concat(name) FROM pragma_table_info('kmp_matches'); --> 'pos,len,matched,term'
SELECT * FROM kmp_matches('ñaña', 'ña'); --> 1,2,'ña','ña' | 3,2,'ña','ña'
SELECT * FROM kmp_matches(x'61c3b1', 'ñ'); --> 2,2,x'c3b1','ñ'
SELECT * FROM kmp_matches('añ', x'c3b1'); --> 2,1,'ñ',x'c3b1'
SELECT * FROM kmp_matches(1212, 21); --> 2,2,'21','21'
SELECT *, byte_pos, byte_len FROM kmp_matches('😀 Maß', 'MASS', 'nocase'); --> 3,3,'Maß','MASS',6,4
SELECT byte_pos, byte_len FROM kmp_matches(x'c3b1c3b1', x'b1'); --> 2,1 | 4,1
SELECT pos, len, matched = char(0, 98) FROM kmp_matches(char(97, 0, 98), char(0, 98)); --> 2,2,1
SELECT len FROM kmp_matches('ééé', 'éé'); --> 2 | 2
SELECT pos FROM kmp_matches('aaaaa', 'aa', 'nooverlap'); --> 1 | 3

-- No rows
SELECT * FROM kmp_matches('abc', ''); --> no rows
SELECT * FROM kmp_matches('', 'a'); --> no rows
SELECT * FROM kmp_matches(x'', x'00'); --> no rows
SELECT * FROM kmp_matches(NULL, 'a'); --> no rows
SELECT * FROM kmp_matches('a', NULL); --> no rows
SELECT * FROM kmp_matches('a', 'a', NULL); --> no rows
SELECT * FROM kmp_matches(NULL, 'a', 'nocas'); --> no rows

-- Hidden columns echo their values, or a default
SELECT kmp_text, kmp_pattern, kmp_options FROM kmp_matches('añ', 'Ñ', 'NoCase'); --> 'añ','Ñ','NoCase'
SELECT kmp_text, kmp_pattern, kmp_options FROM kmp_matches(x'0001', x'01'); --> x'0001',x'01',''
SELECT kmp_text, kmp_pattern FROM kmp_matches(12.5, 2); --> 12.5,2
SELECT kmp_pattern FROM kmp_matches('ab', '["b"]', 'any'); --> '["b"]'
SELECT kmp_pattern FROM kmp_matches('ab', (SELECT kmp_set('b')), 'any'); --> NULL
SELECT pos FROM kmp_matches WHERE kmp_options = 'nocase' AND kmp_pattern = 'B' AND kmp_text = 'ab';
--> 2
SELECT pos FROM kmp_matches('ab') WHERE kmp_pattern = 'b'; --> 2
SELECT pos FROM kmp_matches('ab', 'b') WHERE kmp_pattern = 'a'; --> no rows
SELECT pos FROM kmp_matches('ab', 'b') WHERE kmp_text > 'b'; --> no rows

-- Errors
SELECT * FROM kmp_matches;
--> Error: kmp_matches: the text is missing; write kmp_matches(text, pattern [, options])
SELECT * FROM kmp_matches WHERE kmp_pattern = 'a'; --> Error: kmp_matches: the text is missing...
SELECT * FROM kmp_matches('abc') WHERE kmp_pattern > 'a';
--> Error: kmp_matches: the pattern is missing...
SELECT * FROM kmp_matches('a', 'a', 'nocas'); --> Error: kmp_matches: unknown option 'nocas'...
SELECT * FROM kmp_matches('a', 'a', 'html');
--> Error: kmp_matches: the option html is only for...
SELECT pos FROM kmp_matches('éaa', 'a', '', 3); --> 2
SELECT * FROM kmp_matches('a', 'a', '', 1, 1, 1, 1, 1);
--> Error: too many arguments on kmp_matches()...
CREATE VIRTUAL TABLE stored USING kmp_matches; --> Error: no such module: kmp_matches
DELETE FROM kmp_matches; --> Error: table kmp_matches may not be modified

-- Filters and orders that the table must leave to SQLite, or get right
SELECT pos FROM kmp_matches('a.a.a', 'a') ORDER BY pos DESC; --> 5 | 3 | 1
SELECT pos FROM kmp_matches('a.a.a', 'a') WHERE pos > 1 LIMIT 1 OFFSET 1; --> 5
SELECT pos FROM kmp_matches('a.a.a', 'a') WHERE byte_pos = 3 AND byte_len = 1; --> 3
SELECT term FROM kmp_matches('abc', '["a","abc","b"]', 'any') ORDER BY pos, len;
--> 'a' | 'abc' | 'b'
SELECT DISTINCT pos FROM kmp_matches('abc', '["a","abc","b"]', 'any'); --> 1 | 2
SELECT pos, count(*) FROM kmp_matches('abc', '["a","abc","b"]', 'any') GROUP BY pos; --> 1,2 | 2,1
SELECT pos FROM kmp_matches WHERE kmp_text = 'baba' AND kmp_pattern IN ('a', 'b') ORDER BY pos;
--> 1 | 2 | 3 | 4
SELECT min(pos), max(pos), max(matched) FROM kmp_matches('aAb', 'a', 'nocase'); --> 1,2,'a'

-- IN lists: a column type would turn 12 into text, or '007' into 7
SELECT count(*) FROM kmp_matches WHERE kmp_text IN (12, '12', x'3132') AND kmp_pattern = '2'; --> 3
SELECT len FROM kmp_matches WHERE kmp_text = 'a007' AND kmp_pattern IN ('007', '1.50'); --> 3

-- A multi-index OR drops rows whose keys repeat, and must drop only those
SELECT count(*) FROM kmp_matches
WHERE (kmp_text = 'ab' AND kmp_pattern = 'a') OR (kmp_text = 'ac' AND kmp_pattern = 'a'); --> 2
SELECT count(*) FROM kmp_matches
WHERE (kmp_text = 'aa' AND kmp_pattern = 'a' AND pos < 3)
   OR (kmp_text = 'aa' AND kmp_pattern = 'a' AND pos > 1); --> 2
SELECT count(*) FROM kmp_matches
WHERE (kmp_text = 'aA' AND kmp_pattern = 'a' AND kmp_options = '')
   OR (kmp_text = 'aA' AND kmp_pattern = 'a' AND kmp_options = 'nocase'); --> 3
SELECT count(*) FROM kmp_matches
WHERE (kmp_text = 'go' AND kmp_pattern = '["Go","GO","g"]' AND kmp_options = 'any nocase')
   OR (kmp_text = 'o' AND kmp_pattern = 'o' AND kmp_options = ''); --> 4
SELECT count(*) FROM kmp_matches('aaa', 'a') WHERE pos < 3 OR byte_pos > 1; --> 3
SELECT count(*) FROM kmp_matches('abab', (SELECT kmp_set('a')), 'any') WHERE pos = 1 OR pos = 3;
--> 2

-- Joins: the planner also tries orders in which the arguments are not yet known
CREATE TABLE doc(id INTEGER PRIMARY KEY, body);
INSERT INTO doc VALUES (1, 'abab'), (2, NULL), (3, 'xyz'), (4, 'Ba'), (5, x'62');
CREATE TABLE query(pattern, options);
INSERT INTO query VALUES ('a', ''), ('b', 'nocase');
SELECT id, pos FROM kmp_matches(body, 'b'), doc ORDER BY 1, 2; --> 1,2 | 1,4 | 5,1
SELECT id, pos FROM doc LEFT JOIN kmp_matches(body, 'a') ORDER BY 1, 2;
--> 1,1 | 1,3 | 2,NULL | 3,NULL | 4,2 | 5,NULL
SELECT count(*) FROM kmp_matches(body, pattern, options), query, doc; --> 7
SELECT count(*) FROM kmp_matches('bB', 'b', options), query; --> 3
SELECT count(*) FROM kmp_matches m JOIN doc ON m.kmp_text = body JOIN query ON m.kmp_pattern = pattern;
--> 6
SELECT id, pos FROM doc, kmp_matches(body, 'a') WHERE id = 1 OR body = 'Ba' ORDER BY 1, 2;
--> 1,1 | 1,3 | 4,2
SELECT id, pos FROM doc, kmp_matches(body, 'a') WHERE pos = id; --> 1,1
SELECT a.pos, b.pos FROM kmp_matches('abab', 'a') a, kmp_matches('abab', 'b') b
WHERE b.pos > a.pos ORDER BY 1, 2; --> 1,2 | 1,4 | 3,4
SELECT a.pos, b.pos FROM kmp_matches('xaAb', 'aab', 'nocase') a, kmp_matches(a.matched, 'A') b;
--> 2,2
SELECT * FROM kmp_matches(body, 'a') CROSS JOIN doc; --> Error: kmp_matches: the text is missing...
-- Needs SQLite 3.39
SELECT a.pos, id FROM kmp_matches('a....a', 'a') a FULL JOIN doc ON id = a.pos
WHERE a.pos IS NOT NULL ORDER BY 1; --> 1,1 | 6,NULL

-- Subqueries reopen the cursor, or leave it half read
SELECT (SELECT count(*) FROM kmp_matches(body, 'b')) FROM doc; --> 2 | 0 | 0 | 0 | 1
SELECT (SELECT pos FROM kmp_matches(body, 'b', 'nocase')) FROM doc; --> 2 | NULL | NULL | 1 | 1
SELECT id FROM doc WHERE EXISTS (SELECT 1 FROM kmp_matches(body, '["a","z"]', 'any')); --> 1 | 3 | 4
SELECT id FROM doc WHERE id IN (SELECT pos FROM kmp_matches('.a.a', 'a')); --> 2 | 4
SELECT pos - lag(pos) OVER (ORDER BY pos) FROM kmp_matches('a.a..a', 'a'); --> NULL | 2 | 3
WITH RECURSIVE tail(rest) AS (
  SELECT 'a/b/c' UNION SELECT substr(rest, pos + 1) FROM tail, kmp_matches(rest, '/'))
SELECT rest FROM tail ORDER BY 1; --> 'a/b/c' | 'b/c' | 'c'

-- UTF-16 positions
SELECT utf16_pos||','||utf16_len FROM kmp_matches(char(0x1f389)||' tea'||char(0x1f375),'tea'||char(0x1f375));
--> '4,5'
SELECT pos, utf16_pos, utf16_len FROM kmp_matches('é😀€😀a', '["😀€😀","€","a"]', 'any');
--> 2,2,5 | 3,4,1 | 5,7,1
SELECT pos, utf16_pos, utf16_len FROM kmp_matches(x'f09f988020c39f', 'SS', 'nocase'); --> 6,4,1
SELECT utf16_pos FROM (VALUES ('😀a'), ('é'), ('éa')), kmp_matches(column1, 'a'); --> 3 | 2
-- Over many of the counts that are kept, with ends that go back and forth
SELECT count(*), sum(utf16_pos = pos + (pos - 1) / 12), sum(utf16_len = len + len / 12)
FROM kmp_matches(replace(hex(zeroblob(100)), '00', 'plain texté😀'),
                 json_array('p', replace(hex(zeroblob(30)), '00', 'plain texté😀')), 'any');
--> 171,171,171
-- Ill-formed bytes count as the U+FFFDs that a decoder makes of them
SELECT utf16_pos - 1
FROM (VALUES (x'a961'), (x'e961'), (x'e28261'), (x'f09f9861'), (x'eda08061'), (x'c3a9a961'),
             (x'f09f98808061')), kmp_matches(column1, 'a'); --> 1 | 1 | 1 | 1 | 3 | 2 | 3

-- A surplus argument filters, unless it is the fourth and a literal that spells options
-- Needs SQLite 3.38
SELECT count(*) FROM kmp_matches('Tea tea', 'tea', 'nocase', 'word');
--> Error: kmp_matches: too many arguments (got 'word'); write the options as one string, such as 'nocase word'
-- Needs SQLite 3.38
SELECT * FROM doc, kmp_matches(body, 'tea', '', 'Word, loose', 'any'); --> Error: ...(got 'Word, loose')...
SELECT * FROM doc, kmp_matches(body, 'tea', '', 'word') WHERE id = 0; --> no rows
SELECT * FROM query, kmp_matches('a', pattern, 'word', options); --> no rows
SELECT pos FROM kmp_matches('tea', 'tea', '') WHERE 'word one' = byte_pos; --> no rows
SELECT pos FROM kmp_matches('tea', 'tea', '') WHERE 'word' > byte_pos; --> 1
SELECT pos FROM kmp_matches('word', 'word', '') WHERE 'word' = matched; --> 1
SELECT count(*) FROM kmp_matches('tea','tea','') WHERE byte_pos=1 OR byte_pos=''; --> 1
SELECT count(*) FROM kmp_matches('tea','tea','') WHERE byte_pos='word' OR byte_pos=1; --> 1
SELECT pos FROM (VALUES ('word'), (3)), kmp_matches('a.a', 'a', '') WHERE column1 = byte_pos; --> 3
SELECT count(*) FROM (SELECT 'tea' body UNION SELECT 'x') n, (SELECT 'tea' word UNION SELECT 'y') k,
  kmp_matches(body,k.word,'nocase') m JOIN kmp_matches(body,m.term) b ON b.byte_pos=m.byte_pos; --> 1
SELECT pos FROM kmp_matches('Tea tea', 'tea', 'nocase', 5); --> 5
SELECT pos FROM kmp_matches('Tea tea', 'tea', 'nocase', '5', 3.0, 5, 3); --> 5
SELECT pos FROM kmp_matches('Tea tea', 'tea', 'nocase', NULL); --> no rows
SELECT pos FROM kmp_matches('Tea tea', 'tea', 'nocase') WHERE byte_pos = 'word'; --> no rows
SELECT pos FROM kmp_matches('a.a.a', 'a', '') WHERE byte_pos = 5 OR byte_pos = 1 ORDER BY pos; --> 1 | 5
SELECT pos FROM doc JOIN kmp_matches('a.a', 'a', '') ON id + 0 = byte_pos ORDER BY 1; --> 1 | 3
SELECT pos FROM kmp_matches WHERE kmp_text = 'aa' AND kmp_pattern = 'a' AND kmp_options = '' AND byte_pos > 1;
--> 2

-- Past its 16th constraint, SQLite compares an argument with its column, which a kmp_set fails
CREATE VIEW crowded AS SELECT * FROM kmp_matches('ab', (SELECT kmp_set('b')), 'any')
WHERE pos > -1 AND pos > -2 AND pos > -3 AND pos > -4 AND pos > -5 AND pos > -6 AND pos > -7
  AND len > -1 AND len > -2 AND len > -3 AND len > -4 AND len > -5 AND len > -6 AND len > -7;
SELECT pos FROM crowded; --> 2
SELECT pos FROM crowded WHERE +pos < 9; --> 2
SELECT pos FROM crowded WHERE pos < 9;
--> Error: kmp_matches: SQLite loses a kmp_set among so many comparisons with this table's columns; write +pos for pos, and so on, or pass a JSON array

-- An OR over the options, on the versions that pass the options of each arm
-- Needs SQLite 3.52
SELECT pos FROM kmp_matches('aA', '["a"]')
WHERE (kmp_options = 'any' AND pos = 1) OR (kmp_options = 'any nocase' AND pos > 1); --> 1 | 2

-- A kmp_set's column may be read any number of times
SELECT kmp_pattern FROM kmp_matches('aa', (SELECT kmp_set('a'))) WHERE kmp_options = 'any'; --> NULL | NULL
SELECT kmp_pattern, typeof(kmp_pattern) FROM kmp_matches('a', (SELECT kmp_set('a')), 'any'); --> NULL,'null'
SELECT pos FROM kmp_matches('a', (SELECT kmp_set('a')))
WHERE kmp_options = 'any' AND coalesce(kmp_pattern, +kmp_pattern, 1);
--> 1
