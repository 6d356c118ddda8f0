-- Worked examples
SELECT kmp_find('ABABDABACDABABCABAB', 'ABABCABAB'); --> 11
SELECT kmp_pi('ABABCABAB'); --> '[0,0,1,2,0,1,2,3,4]'
SELECT kmp_pi('ABABAC'); --> '[0,0,1,2,3,0]'
SELECT kmp_pi('AAACAAAA'); --> '[0,1,2,0,1,2,3,3]'
SELECT kmp_pi('ababababca'); --> '[0,0,1,2,3,4,5,6,0,1]'
SELECT kmp_pi('éaé'); --> '[0,0,1]'
SELECT kmp_pi(''); --> '[]'
SELECT kmp_find('ABC', ''); --> 0
SELECT kmp_count('ABC', ''); --> 0
SELECT kmp_find('AB', 'ABC'); --> 0
SELECT kmp_find('ABCDE', 'XYZ'); --> 0
SELECT kmp_count('AAAA', 'A'); --> 4
SELECT kmp_count('TATATAT', 'TAT'); --> 3
SELECT kmp_count('TATATAT', 'TAT', 'nooverlap'); --> 2
SELECT kmp_find('ppqpppqpppr', 'ppqpppr'); --> 5
SELECT kmp_find(NULL, 'a'); --> NULL
SELECT kmp_count('a', 'a', NULL); --> NULL
SELECT kmp_find(20261218, 12); --> 5
SELECT kmp_find('100%_done', '%_'); --> 4
SELECT kmp_find('é-é-é', 'é', 2); --> 3
SELECT kmp_find('é-é-é', 'é', '5'); --> 5
SELECT kmp_find('é-é-é', 'é', 6); --> 0
SELECT kmp_find('é-é-é', 'é', 0); --> 0
SELECT kmp_find('a/b/c/d', '/', 1, 2); --> 4
SELECT kmp_find('a/b/c/d', '/', 1, -1); --> 6
SELECT kmp_find('a/b/c/d', '/', 5, -2); --> 0
SELECT kmp_find('aaaaa', 'aa', 2, 2, 'nooverlap'); --> 4
SELECT kmp_find('abc', 'b', 9223372036854775807); --> 0
SELECT kmp_find('abc', 'b', 1, -9223372036854775808); --> 0
SELECT kmp_find('abc', 'b', -1);
--> Error: kmp_find: start must not be negative (got -1); use n = -1 for the last match
SELECT kmp_find('abc', 'b', 1, 0);
--> Error: kmp_find: n must not be 0; use 1 for the first match, or -1 for the last
SELECT kmp_count('abc', 'b', 'nocas');
--> Error: kmp_count: unknown option 'nocas'; the options are nooverlap, nocase, noaccent, loose, nopunct, word, wordstart, any, all, html and tidy
SELECT kmp_count('k' || char(0) || 'k' || char(0) || 'k', 'k'); --> 3
SELECT kmp_find(x'c3b17521', x'21'); --> 4
SELECT kmp_find(x'c3b17521', '!'); --> 4
SELECT kmp_find(x'c3b17521', x'b1'); --> 2
SELECT kmp_find('ñu!', x'b1'); --> 0
SELECT kmp_find(x'', x'01'); --> 0
SELECT kmp_find(x'0102030405', x'0000'); --> 0
SELECT kmp_find(x'010200', x'0000'); --> 0
SELECT group_concat(kmp_find('wxyz', column1)) FROM (VALUES ('x'), ('z'), (NULL), ('q'));
--> '2,4,0'
SELECT group_concat(pos) FROM kmp_matches('TATATAT', 'TAT'); --> '1,3,5'
SELECT pos || ' ' || len || ' ' || matched || ' ' || term || ' ' || byte_pos || ' ' || byte_len FROM kmp_matches('añño', 'ño');
--> '3 2 ño ño 4 3'
SELECT group_concat(pos) FROM kmp_matches('a.a.a', 'a') WHERE pos=1 OR pos=5; --> '1,5'
SELECT count(*) FROM kmp_matches(d.text, d.pattern), (SELECT 'aba' AS text, 'a' AS pattern) d;
--> 2
SELECT count(*) FROM kmp_matches WHERE (kmp_text='abab' AND kmp_pattern='a') OR (kmp_text='abab' AND kmp_pattern='ab');
--> 4
SELECT max(matched) FROM (VALUES ('za', 'z'), ('ba', 'b')) v, kmp_matches(v.column1, v.column2);
--> 'z'
SELECT count(*) FROM kmp_matches('abc');
--> Error: kmp_matches: the pattern is missing; write kmp_matches(text, pattern [, options])

-- NUL is a character like any other
SELECT kmp_find('ab' || char(0) || 'c', char(0) || 'c'), kmp_find('ab', 'b' || char(0)); --> 3,0
SELECT kmp_pi(char(0, 97, 0)); --> '[0,0,1]'

-- Numbers are read as their text
SELECT kmp_find(3.25, '.'), kmp_find('v1.5', 1.5), kmp_find(-7, '-'), kmp_count(1111, 11);
--> 2,2,1,3
SELECT kmp_pi(1212); --> '[0,0,1,2]'

-- The text's type sets the unit, whatever the pattern's
SELECT kmp_find('ñu!', x'21'), kmp_find('añu', x'c3b1'), kmp_find(x'c3b1c3b1', 'ñ', 2); --> 3,2,3
SELECT kmp_find('a€😀𝄞z', 'z'), kmp_find('😀😁😀', '😀', 2), kmp_find('😀😁😀', '😀', 1, -2);
--> 5,3,1
SELECT kmp_count('ññ', x'b1'), kmp_count(x'c3b1c3b1', x'b1'), kmp_count('ññ', x'b1c3'); --> 0,2,0
SELECT kmp_find('añ', x'c3'); --> 2
SELECT kmp_pi(x'c3a961c3a9'), kmp_pi(x''), kmp_pi('éè'), kmp_pi('😀😁😀😁');
--> '[0,0,0,1,2]','[]','[0,0]','[0,0,1,2]'

-- Empty values are not NULL
SELECT kmp_find('', ''), kmp_find('', 'a'), kmp_count(x'', x''), kmp_count(x'00', x''); --> 0,0,0,0
SELECT kmp_count(zeroblob(100), zeroblob(3)), kmp_count(zeroblob(0), x'00'); --> 98,0

-- Ill-formed UTF-8 is searched as instr searches it
-- Needs UTF-8
WITH piece(bytes) AS (VALUES (''), ('a'), (x'80'), (x'a9'), (x'c3'), (x'e2'), (x'ff')),
     pair(text) AS (SELECT CAST(a.bytes || b.bytes AS TEXT) FROM piece a, piece b),
     quad(text) AS (SELECT a.text || b.text FROM pair a, pair b)
SELECT count(*), sum(kmp_find(t.text, p.text) <> instr(t.text, p.text))
FROM quad t, pair p WHERE p.text <> ''; --> 115248,0
-- Needs UTF-8
SELECT kmp_count(CAST(x'808061808061' AS TEXT), x'80'), kmp_find(CAST(x'808061' AS TEXT), 'a', 2);
--> 1,2
-- Needs UTF-8
SELECT kmp_pi(CAST(x'80618061' AS TEXT)), kmp_pi(CAST(x'c3c3a9c3' AS TEXT)); --> '[0,0,0]','[0,0,1]'

-- start and n
SELECT kmp_find('abab', 'ab', 3), kmp_find('abab', 'ab', 4), kmp_find('abab', 'ab', 5); --> 3,0,0
SELECT kmp_find('aaaa', 'aa', 1, 3), kmp_find('aaaa', 'aa', 1, 4); --> 3,0
SELECT kmp_find('aaaa', 'aa', 1, -3), kmp_find('aaaa', 'aa', 1, -4); --> 1,0
SELECT kmp_find('aaaaa', 'aa', 1, -1, 'nooverlap'), kmp_find('aaaaa', 'aa', 2, -1, 'nooverlap');
--> 3,4
SELECT kmp_find('abc', 'b', 1, 9223372036854775807), kmp_find('abc', 'b', 4294967297); --> 0,0
SELECT kmp_find('abc', 'b', 1, 4294967297), kmp_find('abc', 'b', 1, -4294967297); --> 0,0
SELECT kmp_find('abc', 'b', 1e30), kmp_find('abc', 'b', 1, -1e30); --> 0,0
SELECT kmp_find('abc', 'b', 0, -1), kmp_find(x'0102', x'02', 3), kmp_find(x'0102', x'02', 2);
--> 0,0,2
SELECT kmp_find(column1, ']', kmp_find(column1, '[')) FROM (VALUES ('a] [b]'), ('a]')); --> 6 | 0
SELECT kmp_find('a.a.a', 'a', 3.0), kmp_find('a.a.a', 'a', '2', '2'), kmp_find('a.a', 'a', '3.0');
--> 3,5,3
SELECT kmp_find('a.a.a', 'a', 1, '-1'), kmp_find('a.a.a', 'a', 1, -2.0); --> 5,3
SELECT kmp_find('aAa', 'A', 'nocase'), kmp_find('abAa', 'a', 2, 'nocase'), kmp_find('ab', 'b', '');
--> 1,3,2
SELECT kmp_find('abc', 'b', -2);
--> Error: kmp_find: start must not be negative (got -2)...
SELECT kmp_find('', 'longer', -2); --> Error: kmp_find: start must not be negative (got -2)...
SELECT kmp_find('abc', 'b', 1.5);
--> Error: kmp_find: start must be an integer (got 1.5); use round()
SELECT kmp_find('abc', 'b', '1.5'); --> Error: kmp_find: start must be an integer (got 1.5)...
SELECT kmp_find('abc', 'b', 1, 0.5);
--> Error: kmp_find: n must be an integer (got 0.5); use round()
SELECT kmp_find('abc', 'b', 1, 0); --> Error: kmp_find: n must not be 0...
SELECT kmp_find('abc', 'b', 'two', 1);
--> Error: kmp_find: start must be an integer (got 'two'); options go last
SELECT kmp_find('abc', 'b', 1, 'two', '');
--> Error: kmp_find: n must be an integer (got 'two'); options go last
SELECT kmp_find('abc', 'b', x'31');
--> Error: kmp_find: start must be an integer (got a BLOB); use CAST(... AS INTEGER)
SELECT kmp_find('abc', 'b', 1, 1, 1); --> Error: kmp_find: unknown option '1'...

-- A NULL argument gives NULL before any other is checked
SELECT kmp_find('a', NULL), kmp_find('a', 'a', NULL), kmp_find('a', 'a', 1, NULL); --> NULL,NULL,NULL
SELECT kmp_find('a', 'a', 1, 1, NULL), kmp_find('a', 'a', NULL, 'nocase'); --> NULL,NULL
SELECT kmp_count(NULL, 'a'), kmp_count('a', NULL), kmp_pi(NULL); --> NULL,NULL,NULL
SELECT kmp_find(NULL, 'a', -1), kmp_find('a', 'a', NULL, 0), kmp_count(NULL, 'a', 'nocas');
--> NULL,NULL,NULL
SELECT kmp_count('a', NULL, 'nocas'), kmp_count(NULL, '[', 'any'); --> NULL,NULL

-- Options
SELECT kmp_count('aAaA', 'aa', ''), kmp_count('aAaA', 'aa', ' , '); --> 0,0
SELECT kmp_count('aAaA', 'aa', column1)
FROM (VALUES ('NOCASE'), ('nocase nocase'), ('nooverlap,nocase'), (', NoCase ,,  NOOVERLAP '));
--> 3 | 3 | 2 | 2
SELECT kmp_count('A', 'a', char(9) || 'nocase' || char(13, 10) || 'word'); --> 1
SELECT kmp_count('a', 'a', 'nocase wrod anny'); --> Error: kmp_count: unknown option 'wrod'...
SELECT kmp_count('a', 'a', 'nocases'); --> Error: kmp_count: unknown option 'nocases'...
SELECT kmp_count('a', 'a', 'nocase;word'); --> Error: kmp_count: unknown option 'nocase;word'...
SELECT kmp_count('a', 'a', 'nocase' || char(0) || 'word');
--> Error: kmp_count: unknown option 'nocase'...
SELECT kmp_count('a', 'a', 1); --> Error: kmp_count: unknown option '1'...
SELECT kmp_count('', 'longer', 'é'); --> Error: kmp_count: unknown option 'é'...
SELECT kmp_count('a', 'a', printf('%.5000c', 'x')); --> Error: kmp_count: unknown option 'xxx...'...
SELECT kmp_find('a', 'a', 'html');
--> Error: kmp_find: the option html is only for kmp_highlight and kmp_snippet; leave it out

-- A pattern of more than 64 MiB
SELECT kmp_find('a', zeroblob(67108865));
--> Error: kmp_find: the pattern has more than 64 MiB (got 67108865 bytes); search for a part of it
SELECT kmp_count('a', zeroblob(67108865), 'nocase');
--> Error: kmp_count: the pattern has more than 64 MiB (got 67108865 bytes)...
SELECT sum(kmp_count('a', zeroblob(column1))) FROM (VALUES (1), (2), (67108865));
--> Error: kmp_count: the pattern has more than 64 MiB...
SELECT kmp_pi(zeroblob(67108865));
--> Error: kmp_pi: the pattern has more than 64 MiB (got 67108865 bytes)...

-- Wrong numbers of arguments
SELECT kmp_find('a'); --> Error: wrong number of arguments to function kmp_find()
SELECT kmp_find('a', 'a', 1, 1, '', ''); --> Error: wrong number of arguments to function kmp_find()
SELECT kmp_count('a', 'a', '', ''); --> Error: wrong number of arguments to function kmp_count()

SELECT kmp_version() GLOB '[0-9]*.[0-9]*.[0-9]*'; --> 1
