-- Worked examples
SELECT kmp_highlight('planet airplane (plate)','pla','[',']','wordstart');
--> '[pla]net airplane ([pla]te)'
SELECT kmp_terms('  sam "old  clocks" 5" '); --> '["sam","old  clocks","5\""]'
SELECT kmp_terms('東京'||char(0x3000)||'“new york'); --> '["東京","new york"]'
SELECT kmp_terms(NULL)||kmp_terms(' "" '); --> '[][]'
SELECT kmp_find('Sam repairs old clocks',kmp_terms('clocks sam'),'all nocase'); --> 1
SELECT kmp_count('Sam repairs old clocks',kmp_terms('sam watches'),'all nocase'); --> 0
SELECT kmp_highlight('Sam repairs old clocks',kmp_terms('sam watches'),'[',']','all nocase');
--> 'Sam repairs old clocks'
SELECT kmp_count('sunset','["sun","sunset"]','all nooverlap'); --> 1
SELECT kmp_find('ab cd','["ab","cd"]',3,'all'); --> 4
SELECT kmp_count('rock roll',kmp_terms('rock & roll'),'all nopunct'); --> 2
SELECT kmp_count('abc','[]','all'); --> 0

-- kmp_terms
SELECT kmp_terms(''), kmp_terms(x''), kmp_terms(char(32, 9, 10, 0x85, 0xa0)); --> '[]','[]','[]'
SELECT kmp_terms(12.5), kmp_terms(x'c3a92061'); --> '["12.5"]','["é","a"]'
SELECT kmp_terms('"'), kmp_terms('" "'), kmp_terms('""a'); --> '[]','[" "]','["a"]'
SELECT kmp_terms('„a b“c ”d e" f'); --> '["a b","c","d e","f"]'
SELECT kmp_terms('a"b c" ''d e'' «f g»'); --> '["a\"b","c\"","''d","e''","«f","g»"]'
SELECT kmp_terms('a a' || char(0x200b) || 'b') = json_array('a', 'a' || char(0x200b) || 'b'); --> 1
SELECT kmp_terms('"\' || char(8, 9, 10, 12, 13, 0, 27) || '/'); --> '["\\\b\t\n\f\r\u0000\u001b/"]'
SELECT kmp_count('a\b' || char(0), kmp_terms('\b' || char(0)), 'all'); --> 1
-- Needs UTF-8
SELECT kmp_count(x'e9ff', kmp_terms(x'ff20e9'), 'all'); --> 2

-- wordstart
SELECT kmp_count('cat cats bobcat', 'cat', 'wordstart'), kmp_count('cat cats', 'cat', 'word wordstart');
--> 2,1
SELECT kmp_group_find(column1, 'cat', 'wordstart') FROM (VALUES ('bob'), ('cat '), ('cats')); --> 8

-- all, in each function
SELECT kmp_find('b a', '["a","b"]', 'all'), kmp_find('b', '["a","b"]', 'all'); --> 1,0
SELECT group_concat(pos) FROM kmp_matches('b a b', '["a","b"]', 'ALL'); --> '1,3,5'
SELECT * FROM kmp_matches('b b', '["a","b"]', 'all'); --> no rows
SELECT kmp_replace(column1, '["a","b"]', '-', 'all'), kmp_redact(column1, '["a","b"]', '-', 'all'),
       kmp_replace_each(column1, '{"a":1,"b":2}', 'all'),
       kmp_snippet(column1, '["a","b"]', '[', ']', '…', 0, 'all')
FROM (VALUES ('ab'), ('aa')); --> '--','--','12','[a]…' | 'aa','aa','aa',NULL
SELECT kmp_count('cats dog', '["cat","dog"]', column1) FROM (VALUES ('all word'), ('all wordstart'));
--> 0 | 2
SELECT kmp_count('a', '["a","",null]', 'all'), kmp_count('', '["a"]', 'all'); --> 1,0
SELECT kmp_count(x'c3a9', (SELECT kmp_set(column1) FROM (VALUES (x'a9'), (x'c3'))), 'all'); --> 2

-- Errors
SELECT kmp_count('abc', '["a"]', 'any all');
--> Error: kmp_count: the options any and all contradict each other; keep one
SELECT kmp_count(NULL, '["a"]', 'any all'); --> NULL
SELECT kmp_group_count('abc', '["a"]', 'all');
--> Error: kmp_group_count: the option all does not work across rows; use any, or call kmp_group_find for each term
SELECT kmp_count('a', NULL, 'all'); --> Error: kmp_count: the set is NULL...
SELECT kmp_count('a', 'a', 'all'); --> Error: kmp_count: ...expected an array...
SELECT kmp_count('a', 'a', 'all' || char(0)); --> Error: kmp_count: unknown option 'all'...
.limit length 100
SELECT kmp_terms(zeroblob(99)); --> Error: string or blob too big
