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
SELECT kmp_count('abc', '["a",', 'any'); --> Error: kmp_count: ...offset 5: expected a string...
SELECT kmp_count('abc', NULL, 'any');
--> Error: kmp_count: the set is NULL; a kmp_set does not survive a table or a CTE, so write (SELECT kmp_set(term) FROM ...) in the call itself, or pass a JSON array
SELECT kmp_count('abc', (SELECT kmp_set('a')));
--> Error: kmp_count: the pattern is a kmp_set; add the option 'any' or 'all'

-- Rows come by position, then longest first, then by the bytes of the term
SELECT pos, term FROM kmp_matches('ushers', '["he","she","his","hers"]', 'any');
--> 2,'she' | 3,'hers' | 3,'he'
SELECT pos, len FROM kmp_matches('aaa', '["a","aa","aaa"]', 'any');
--> 1,3 | 1,2 | 1,1 | 2,2 | 2,1 | 3,1
SELECT matched, term FROM kmp_matches('ß', '["ß","ss","SS","s"]', 'any nocase');
--> 'ß','SS' | 'ß','ss' | 'ß','ß'
SELECT term FROM kmp_matches('go', '["go","GO","Go"]', 'any nocase nooverlap'); --> 'GO'
SELECT pos, term FROM kmp_matches('aaab', '["a","aaac","ab"]', 'any nooverlap');
--> 1,'a' | 2,'a' | 3,'ab'
SELECT kmp_find('abc', '["a","ab","c"]', 1, column1, 'any') FROM (VALUES (2), (3), (-1), (-2), (-4));
--> 1 | 3 | 3 | 1 | 0
SELECT kmp_find('abcd', '["abc","bc","cd"]', 2, 'any nooverlap'); --> 2
SELECT kmp_count('é', '["\u0301","e"]', 'any noaccent'), kmp_count('é', '["\u0301"]', 'any noaccent');
--> 1,0
SELECT kmp_count('a', '["a","far longer than the text"]', 'any'), kmp_count('', '["a"]', 'any'); --> 1,0

-- kmp_set
CREATE TABLE keyword(word);
INSERT INTO keyword VALUES ('ñu'), (x'62'), ('b'), (12), (1.5), (NULL), (''), (x''), ('ñu');
SELECT pos, matched, term FROM kmp_matches('ñu b 12 1.5', (SELECT kmp_set(word) FROM keyword), 'any');
--> 1,'ñu','ñu' | 4,'b',x'62' | 6,'12','12' | 9,'1.5','1.5'
SELECT term FROM kmp_matches('b', (SELECT kmp_set(column1) FROM (VALUES ('b'), (x'62'))), 'any');
--> 'b'
SELECT kmp_count('ñ', (SELECT kmp_set(x'b1')), 'any'), kmp_count(x'c3b1', (SELECT kmp_set(x'b1')), 'any');
--> 0,1
SELECT kmp_count('a', (SELECT kmp_set(NULL)), 'any'), kmp_count('a', (SELECT kmp_set('')), 'any');
--> 0,0
SELECT kmp_count(NULL, (SELECT kmp_set('a')), 'any'), kmp_count('a', (SELECT kmp_set('a')), NULL);
--> NULL,NULL
SELECT kmp_count('ab', kmp_set(column2), 'any') FROM (VALUES (1, 'a'), (1, 'b'), (2, 'a'), (3, 'z'))
GROUP BY column1; --> 2 | 1 | 0
SELECT kmp_count('ñu', (SELECT json_group_array(word) FROM keyword WHERE typeof(word) <> 'blob'), 'any');
--> 1
-- One set under changing options, and a set that changes with the row
SELECT kmp_count('ÑU nu ñus', (SELECT kmp_set(word) FROM keyword), 'any ' || column1)
FROM (VALUES (''), ('nocase'), ('nocase noaccent'), ('nocase word'), ('')); --> 1 | 2 | 3 | 1 | 1
SELECT kmp_count('abb', (SELECT kmp_set(t.column1) FROM (VALUES ('a'), ('b')) t
                         WHERE t.column1 <= v.column1), 'any')
FROM (VALUES ('a'), ('b'), (''), ('a')) v; --> 1 | 3 | 0 | 1
WITH RECURSIVE byte(value) AS (SELECT 0 UNION ALL SELECT value + 1 FROM byte WHERE value < 255)
SELECT kmp_count(char(0, 127, 128, 255, 256), kmp_set(char(value)), 'any') FROM byte; --> 4

SELECT kmp_set((SELECT kmp_set('a')));
--> Error: kmp_set: a term is itself a kmp_set; join the terms with UNION ALL instead
SELECT kmp_pi((SELECT kmp_set('a')));
--> Error: kmp_pi: the pattern is a kmp_set; pass one term at a time
SELECT kmp_count('a', (SELECT kmp_set('a')), 'anny'); --> Error: kmp_count: unknown option 'anny'...

-- A lost pointer, or a set without any, never looks like "no matches"
CREATE TABLE stored AS SELECT kmp_set(word) AS terms FROM keyword;
SELECT kmp_count('ñu', terms, 'any') FROM stored; --> Error: kmp_count: the set is NULL...
WITH lost(terms) AS (SELECT kmp_set(word) FROM keyword UNION SELECT NULL)
SELECT pos FROM lost, kmp_matches('ñu', terms, 'any'); --> Error: kmp_matches: the set is NULL...
SELECT kmp_find(NULL, NULL, 'any'); --> Error: kmp_find: the set is NULL...
SELECT kmp_find('a', NULL, 0, 'any'); --> Error: kmp_find: the set is NULL...
SELECT * FROM kmp_matches(NULL, NULL, 'any'); --> Error: kmp_matches: the set is NULL...
SELECT kmp_highlight('a', NULL, '[', ']', 'any'); --> Error: kmp_highlight: the set is NULL...
SELECT kmp_snippet('a', NULL, '[', ']', '', 1, 'any'); --> Error: kmp_snippet: the set is NULL...
SELECT kmp_replace('a', NULL, 'b', 'any'); --> Error: kmp_replace: the set is NULL...
SELECT kmp_group_count('a', NULL, 'any'); --> Error: kmp_group_count: the set is NULL...
SELECT kmp_find(NULL, (SELECT kmp_set('a'))); --> Error: kmp_find: the pattern is a kmp_set...
SELECT kmp_count('a', (SELECT kmp_set('a')), 'nocase');
--> Error: kmp_count: the pattern is a kmp_set...
SELECT * FROM kmp_matches('a', (SELECT kmp_set('a')));
--> Error: kmp_matches: the pattern is a kmp_set...
SELECT kmp_replace('a', (SELECT kmp_set('a')), 'b');
--> Error: kmp_replace: the pattern is a kmp_set...
SELECT kmp_group_find('a', (SELECT kmp_set('a')));
--> Error: kmp_group_find: the pattern is a kmp_set...

-- Few letters, so that the dense table could hold more nodes than its entries can name
WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 12000),
     code(word) AS (SELECT printf('%012d', n * 2654435761 % 999999999989) FROM up)
SELECT kmp_count(group_concat(word, ' '), kmp_set(word), 'any') FROM code; --> 12000

-- The Kelvin sign, at each distance from the edge of a block.
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 130)
SELECT sum(kmp_count(printf('%.*c', i, '-') || 's' || char(0x212a) || 'ate-----', '["skate", "other"]',
                     'any nocase')) FROM n;
--> 130
