-- Worked examples
SELECT kmp_find('moto', '["motor","ot"]', 'any'); --> 2
SELECT group_concat(pos || term, ' ') FROM kmp_matches('SUNSET', '["sun","set","sunset"]', 'any nocase');
--> '1sunset 1sun 4set'
SELECT group_concat(term) FROM kmp_matches('abcde', '["ab","abc","cd","de"]', 'any nooverlap');
--> 'abc,de'
SELECT kmp_find('abcd', '["bc","abcd"]', 'any'); --> 1
SELECT kmp_count('new yorker', '["new york","new"]', 'any word nooverlap'); --> 1
SELECT kmp_count('a 404', '["a","a","",null,404]', 'any'); --> 2
SELECT kmp_count('go', '["Go","GO"]', 'any nocase'); --> 2
SELECT kmp_count('é😀', '["\u00e9","\ud83d\ude00"]', 'any'); --> 2
SELECT kmp_count('abc', '[]', 'any'); --> 0
SELECT kmp_count('["a"]', '["a"]'); --> 1
SELECT kmp_count(x'00ff00fe', (SELECT kmp_set(column1) FROM (VALUES (x'00ff'), (x'fe'), (NULL))), 'any');
--> 2
SELECT kmp_count('abc', (SELECT kmp_set(1) WHERE 0), 'any'); --> 0
SELECT kmp_count('abc', '["a",', 'any'); --> Error: ...JSON...
SELECT kmp_count('abc', NULL, 'any'); --> Error: ...kmp_set...
SELECT kmp_count('abc', (SELECT kmp_set('a'))); --> Error: ...any...
