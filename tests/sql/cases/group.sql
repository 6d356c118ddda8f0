-- Worked examples
SELECT kmp_group_count(column1, 'GAATTC') FROM (VALUES ('CGA'), ('A'), (NULL), ('TTCGAATTC'));
--> 2
SELECT kmp_group_positions(column1, 'ñu') FROM (VALUES ('éñ'), ('uñu')); --> '[2,4]'
SELECT kmp_group_find(column1, 'cat', 'word') FROM (VALUES ('cat'), ('s ca'), ('t')); --> 6
SELECT kmp_group_count(column1, 'É', 'nocase') FROM (VALUES (x'c3'), (x'a9')); --> 1
SELECT kmp_group_count(column1, 'a') FROM (VALUES (NULL)); --> NULL
SELECT kmp_group_count(column1, 'a') FROM (VALUES ('a'), (x'61')); --> Error: ...BLOB...
