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

-- nocase: whole characters, in both directions
SELECT kmp_count('STRASSE', 'straße', 'nocase'), kmp_count('ẞ', 'ß', 'nocase'); --> 1,1
SELECT kmp_count('ßß', 'sss', 'nocase'), kmp_count('ßsß', 'sss', 'nocase'); --> 0,2
SELECT kmp_count('ﬃ', 'ff', 'nocase'), kmp_count('ﬃ', 'fi', 'nocase'), kmp_count('fﬁ', 'ﬃ', 'nocase');
--> 0,0,1
SELECT kmp_count('Σσς', 'ς', 'nocase'), kmp_count('sſS', 'S', 'nocase'), kmp_count('Ǆǅǆ', 'ǅ', 'nocase');
--> 3,3,3
SELECT kmp_find('a𐐀', '𐐨', 'nocase'), kmp_find('ꭰ', 'Ꭰ', 'nocase'); --> 2,1
SELECT kmp_count('@[`{', '`{', 'nocase'), kmp_count(char(0, 32), char(32), 'nocase'); --> 1,1
-- A pattern with more bytes than the text may still match
SELECT kmp_find('k', char(8490), 'nocase'), kmp_find('e', 'e' || char(769), 'noaccent'); --> 1,1
-- No locale rules, and no normalisation
SELECT kmp_count('ı', 'I', 'nocase'), kmp_count('İ', 'i', 'nocase'); --> 0,0
SELECT kmp_count('İ', 'i' || char(775), 'nocase'), kmp_count('é', 'E' || char(769), 'nocase'); --> 1,0
-- A pair that Unicode 17.0 added
SELECT kmp_count(char(0x16EA0), char(0x16EBB), 'nocase'); --> 1

-- noaccent
SELECT kmp_find('øØłŁđĐħĦŧŦı', 'oOlLdDhHtTi', 'noaccent'), kmp_find('Lodz', 'Łódź', 'noaccent');
--> 1,1
SELECT kmp_count('йи', 'и', 'noaccent'), kmp_count('Việt', 'Viet', 'noaccent'); --> 2,1
SELECT kmp_count('æß', 'ae', 'noaccent'), kmp_count('æß', 'ss', 'noaccent'); --> 0,0
SELECT pos, len FROM kmp_matches(char(1513, 1464, 1473, 1500), char(1513, 1500), 'noaccent'); --> 1,4
SELECT pos, len FROM kmp_matches(char(1603, 1614, 1578, 1614), char(1603, 1578), 'noaccent'); --> 1,4
SELECT kmp_count(char(2325, 2369, 2354), char(2325, 2354), 'noaccent'); --> 0
SELECT kmp_count('が', char(12363, 12441), 'noaccent'); --> 1
SELECT kmp_count('한', '하', 'noaccent'), kmp_count('한', char(4370, 4449, 4523), 'noaccent'); --> 0,1
-- A match starts on a character that folds to something, and takes in the accents after it
SELECT pos, len FROM kmp_matches(char(769, 101, 769, 803, 101), 'e', 'noaccent'); --> 2,3 | 5,1
SELECT pos, len FROM kmp_matches('xe', char(769, 101), 'noaccent'); --> 2,1
SELECT kmp_find(char(101, 769, 101), 'e', 2, 'noaccent'); --> 3
SELECT len FROM kmp_matches('a' || replace(printf('%.5000c', '.'), '.', char(769)) || 'b', 'ab', 'noaccent');
--> 5002
SELECT kmp_count('ıIİi', 'i', 'noaccent nocase'), kmp_count('ᾳ', 'Α', 'noaccent nocase'); --> 4,1
SELECT kmp_count('ᾳ', 'ΑΙ', 'nocase'), kmp_count('Ǿ', 'o', 'noaccent nocase'); --> 1,1

-- word
SELECT kmp_count('cat', 'cat', 'word'), kmp_count('bobcat cat9 écat', 'cat', 'word'); --> 1,0
SELECT kmp_count('cat-cat''s.cat', 'cat', 'word'), kmp_count('a-b', '-', 'word'); --> 3,1
SELECT kmp_count('cafe' || char(769), 'cafe', 'word'); --> 0
SELECT kmp_count('cafe' || char(769), 'cafe', 'word noaccent'); --> 1
SELECT kmp_count('cafe' || char(769) || 's', 'cafe', 'word noaccent'); --> 0
SELECT kmp_count('x² x‿ x€ x😀', 'x', 'word'), kmp_count('мир миры', 'МИР', 'word nocase'); --> 2,1
SELECT kmp_count('我的iPhone手机', 'iPhone', 'word'), kmp_count('コーヒーcup', 'cup', 'word'); --> 1,1
SELECT kmp_count('ภาษาไทย', 'ไทย', 'word'), kmp_count('한국어', '한국', 'word'); --> 1,0
SELECT kmp_count(char(2325, 2367), char(2325), 'word'); --> 0
-- The edge is judged in the whole text, even where start cuts it
SELECT kmp_find('bobcat cat', 'cat', 4, 'word'), kmp_find('écat cat', 'cat', 2, 'word'); --> 8,6
SELECT kmp_find('cat cat cats', 'cat', 1, -1, 'word'); --> 5

-- A BLOB is read as UTF-8, and a byte outside a well-formed sequence stands for itself
SELECT * FROM kmp_matches(x'20c389', 'e', 'nocase noaccent'); --> 2,2,x'c389','e'
SELECT kmp_count(x'e9c9', x'e9', 'nocase'), kmp_count(x'e9', 'é', 'nocase'); --> 1,0
SELECT kmp_find(x'e9636174e9', 'cat', 'word'), kmp_find(x'e28241', 'a', 'nocase'); --> 2,3
SELECT kmp_count(x'c181e08181f0808181', 'a', 'nocase'); --> 0
SELECT kmp_find(x'eda080f490808041', 'a', 'nocase word'), kmp_find(x'41c3', x'61c3', 'nocase'); --> 8,1
SELECT kmp_count(x'c3a9', x'a9', column1), kmp_count(x'c3a9', x'c3', column1)
FROM (VALUES (''), ('nocase'), ('noaccent'), ('word')); --> 1,1 | 0,0 | 0,0 | 0,0
SELECT kmp_find(x'c389c389', 'é', 2, 'nocase'), kmp_find(x'c3a9a9', x'a9', 2, 'nocase'); --> 3,3

-- A NUL does not make up for a capital that is shorter than its small letter.
SELECT kmp_count(x'7a71786ac8ba00612d2d2d2d2d2d2d2d', 'zqxjⱥa', 'nocase');
--> 0
-- An overlong pair of bytes is not the stray byte that it would stand for.
SELECT kmp_count(x'7a71786ac1a92d2d2d2d2d2d2d2d', x'7a71786ae9', 'nocase');
--> 0
