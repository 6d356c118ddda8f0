-- Worked examples
SELECT kmp_redact('k=red42key7788 ok','["red42k","key7788"]','#','any'); --> 'k=# ok'
SELECT kmp_redact('pin 121212','1212','#'); --> 'pin #'
SELECT kmp_replace_each('left, right.','{"left":"right","right":"left"}'); --> 'right, left.'
SELECT kmp_replace_each('New York, new','{"new":"N","new york":"NYC"}','nocase word'); --> 'NYC, N'
SELECT kmp_replace_each('a404','{"404":500,"404":"x"}'); --> 'a500'
SELECT kmp_replace_each('ab',(SELECT kmp_set(column1,column2) FROM (VALUES('a','b'),('b',''))));
--> 'b'

-- kmp_redact
SELECT kmp_redact('abab', 'ab', '#'), kmp_redact('aaa', 'aa', '#', 'nooverlap'); --> '##','#a'
SELECT kmp_redact('abcdef', '["abcd","b","de"]', '', 'any'); --> 'f'
SELECT kmp_redact('', 'a', '#'), kmp_redact('a', '', '#'), kmp_redact(121, 2, 0); --> '','a','101'
SELECT kmp_redact(x'00000001', x'0000', 'é'); --> x'c3a901'
SELECT kmp_redact('aaa.', 'aa', '12345678901234567'); --> '12345678901234567.'
SELECT kmp_redact(NULL, 'a', '#'), kmp_redact('a', NULL, '#'), kmp_redact('a', 'b', NULL),
       kmp_redact('a', 'a', '#', NULL); --> NULL,NULL,NULL,NULL
SELECT kmp_redact('a', 'a', '#', 'html'); --> Error: kmp_redact: the option html is only for...
SELECT kmp_redact('a', NULL, '#', 'any'); --> Error: kmp_redact: the set is NULL...

-- kmp_replace_each with JSON
SELECT kmp_replace_each('ab', ' { } '), kmp_replace_each('ab', '{"":"x"}'), kmp_replace_each('', '{"a":1}');
--> 'ab','ab',''
SELECT kmp_replace_each('abc', '{ "a" : "" , "":"x", "b":-1.50e0, "\u0063":"\u00e9\"" }');
--> '-1.50e0é"'
SELECT kmp_replace_each('aab', '{"a":""}'), kmp_replace_each('aaa', '{"aa":"a"}'); --> 'b','aa'
SELECT kmp_replace_each('abc', '{"a":"12345678901234567","b":"x","c":"1234567890123456"}');
--> '12345678901234567x1234567890123456'
SELECT kmp_replace_each('go', '{"go":1,"GO":2}', 'nocase'); --> '2'
SELECT kmp_replace_each(x'61ff', x'efbbbf7b2261223a22c3a9227d', 'any nooverlap'); --> x'c3a9ff'
SELECT kmp_replace_each('ab', json_group_object(column1, column2)) FROM (VALUES ('a', 1), ('b', 'é'));
--> '1é'
SELECT kmp_replace_each('a', column1) FROM (VALUES ('{"a":1}'), ('{"a":2}'), ('{"a":1}'));
--> '1' | '2' | '1'
SELECT kmp_replace_each(NULL, '{"a":1}'), kmp_replace_each('a', '{"a":1}', NULL); --> NULL,NULL

-- Neither a set nor a map may be found in the cache as the other
SELECT kmp_count('a', '{"a":1}', 'any'); --> Error: kmp_count: ...offset 0: expected an array...
SELECT kmp_count('ab', '["a"]', 'any'); --> 1
SELECT kmp_replace_each('ab', '["a"]');
--> Error: kmp_replace_each: bad JSON in the map at offset 0: expected an object, such as {"old": "new"}

-- Bad maps
SELECT kmp_replace_each('ab', '{"a":null}');
--> Error: kmp_replace_each: bad JSON in the map at offset 5: a replacement must be a string or a number; "" deletes a term
SELECT kmp_replace_each('a', '{"a":["b"]}'); --> Error: ...offset 5: a replacement must be...
SELECT kmp_replace_each('a', '{"a":'); --> Error: ...offset 5: a replacement must be...
SELECT kmp_replace_each('a', '{"a":"b'); --> Error: ...offset 7: the string is not closed
SELECT kmp_replace_each('a', '{"a'); --> Error: ...offset 3: the string is not closed
SELECT kmp_replace_each('a', '{1:2}'); --> Error: ...offset 1: expected a term in double quotes
SELECT kmp_replace_each('a', '{"a":1,}'); --> Error: ...offset 7: expected a term in double quotes
SELECT kmp_replace_each('a', '{"a"}'); --> Error: ...offset 4: expected :
SELECT kmp_replace_each('a', '{"a":1]'); --> Error: ...offset 6: expected , or }
SELECT kmp_replace_each('a', '{}{}'); --> Error: ...offset 2: more follows the object
SELECT kmp_replace_each('a', NULL);
--> Error: kmp_replace_each: the set is NULL; ...kmp_set(term, replacement)...or pass a JSON object
SELECT kmp_replace_each('a', '{}', 'html'); --> Error: kmp_replace_each: the option html is only for...

-- kmp_set with replacements
CREATE TABLE map(term, replacement);
INSERT INTO map VALUES (NULL, NULL), ('', 'x'), ('a', ''), (x'62', x'c3a9'), (3, 4.5), ('a', 'y');
SELECT kmp_replace_each('ab3', (SELECT kmp_set(term, replacement) FROM map)); --> 'é4.5'
SELECT kmp_replace_each('ab', (SELECT kmp_set(term, replacement) FROM map WHERE 0)); --> 'ab'
SELECT term FROM kmp_matches('ab3', (SELECT kmp_set(term, replacement) FROM map), 'any');
--> 'a' | x'62' | '3'
-- The same terms share a compiled pattern, but not their replacements
SELECT kmp_replace_each('a', (SELECT kmp_set(column1, row.column1) FROM (VALUES ('a'))))
FROM (VALUES (1), (2)) AS row; --> '1' | '2'
SELECT kmp_set('a', NULL);
--> Error: kmp_set: the replacement for 'a' is NULL; use '' to delete a term
SELECT kmp_replace_each('a', (SELECT kmp_set('a') WHERE 0));
--> Error: kmp_replace_each: the kmp_set has no replacements; write kmp_set(term, replacement)

-- A result may reach the length limit, but not pass it
.limit length 1000
SELECT length(kmp_replace_each(zeroblob(100), '{"\u0000":1234567890}')); --> 1000
SELECT kmp_replace_each(zeroblob(143), '{"\u0000":1234567}'); --> Error: string or blob too big
SELECT kmp_redact(zeroblob(143), x'00', zeroblob(7)); --> Error: string or blob too big
