-- Worked examples
SELECT kmp_find('Привет, МИР', 'мир', 'nocase'); --> 9
SELECT kmp_find('İİ fox', 'FOX', 'NoCase'); --> 4
SELECT pos || ' ' || len || ' ' || matched FROM kmp_matches('Die Straße', 'STRASSE', 'nocase');
--> '5 6 Straße'
SELECT kmp_count('Maß', 's', 'nocase'); --> 0
SELECT kmp_count('sßs', 'ss', 'nocase'); --> 1
SELECT kmp_find('ȺȺz', 'ⱥZ', 'nocase'); --> 2
SELECT kmp_find('οδος', 'ΟΣ', 'nocase'); --> 3
SELECT kmp_find('300 ' || char(8490), 'k', 'nocase'); --> 5
SELECT kmp_find('an oﬃce', 'OFFICE', 'nocase'); --> 4
SELECT kmp_find('aaaaaaaaaaaaaaaЖ', 'ж', 'nocase'); --> 16
-- Needs UTF-8
SELECT kmp_find(CAST('é É' AS BLOB), 'é', 2, 'nocase'); --> 4
-- Needs UTF-8
SELECT kmp_find(CAST(x'636166e9204d454e55' AS TEXT), 'menu', 'nocase'); --> 6
SELECT kmp_find('w Łódź', 'Lodz', 'noaccent'); --> 3
SELECT kmp_find('w Łódź', 'lodz', 'noaccent'); --> 0
SELECT kmp_find('İstanbul', 'istanbul', 'nocase, noaccent'); --> 1
SELECT len FROM kmp_matches('cafe' || char(769) || 's', 'café', 'noaccent'); --> 5
SELECT kmp_count('がか', 'か', 'noaccent'); --> 1
SELECT kmp_count('a≠b', '=', 'noaccent'); --> 0
SELECT kmp_count('abc', char(769), 'noaccent'); --> 0
SELECT kmp_find('naïve ve', 've', 'word'); --> 7
SELECT kmp_count('cat cats cat_1 (cat)', 'cat', 'word'); --> 2
SELECT kmp_count('C++ and C++17, not ObjC++', 'C++', 'word'); --> 2
SELECT kmp_count('我的iPhone手机', '手机', 'word'); --> 1
SELECT kmp_count(char(10084, 65039) || 'love', 'love', 'word'); --> 1
SELECT kmp_find('xa a a', 'a a', 'word nooverlap'); --> 4
