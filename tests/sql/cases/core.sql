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
SELECT kmp_find('abc', 'b', -1); --> Error: ...start...
SELECT kmp_find('abc', 'b', 1, 0); --> Error: ...kmp_find...
SELECT kmp_count('abc', 'b', 'nocas'); --> Error: ...nocas...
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
SELECT count(*) FROM kmp_matches('abc'); --> Error: ...pattern...
