-- Worked examples
SELECT kmp_highlight('aaa b aa', 'aa', '[', ']'); --> '[aaa] b [aa]'
SELECT kmp_highlight('abab', 'ab', '[', ']'); --> '[ab][ab]'
SELECT kmp_highlight('go em', '["go","em"]', '<em>', '</em>', 'any'); --> '<em>go</em> <em>em</em>'
SELECT kmp_highlight('<i>a&b</i> amp', 'amp', '<b>', '</b>', 'html');
--> '&lt;i&gt;a&amp;b&lt;/i&gt; <b>amp</b>'
SELECT kmp_highlight('Crème', 'creme', '[', ']', 'nocase noaccent'); --> '[Crème]'
SELECT kmp_snippet('one two three two one', 'two', '[', ']', '…', 2); --> '…e [two] t…'
SELECT kmp_snippet('ab ab ab', 'ab', '[', ']', '…', 2); --> '[ab] [a]…'
SELECT kmp_snippet('abc', 'x', '[', ']', '…', 2); --> NULL
SELECT kmp_replace('abcd', 'cd', 'XYZ'); --> 'abXYZ'
SELECT kmp_replace('aaaaa', 'aa', 'a'); --> 'aaa'
SELECT kmp_replace('Cat scatter CAT', 'cat', 'dog', 'nocase word'); --> 'dog scatter dog'
SELECT kmp_replace(x'000100', x'00', x'ffff'); --> x'ffff01ffff'
SELECT kmp_count('a', 'a', 'html');
--> Error: kmp_count: the option html is only for...

-- kmp_highlight
SELECT kmp_highlight('abc', 'x', '[', ']'), kmp_highlight('abc', '', '[', ']'); --> 'abc','abc'
SELECT kmp_highlight('', 'a', '[', ']'), kmp_highlight(x'', 'a', '[', ']'); --> '',x''
SELECT kmp_highlight('aaa', 'aa', '[', ']', 'nooverlap'), kmp_highlight('aba', 'b', '', x'');
--> '[aa]a','aba'
SELECT kmp_highlight('abcdef', '["abcd","b","de","f"]', '[', ']', 'any'); --> '[abcde][f]'
SELECT kmp_highlight('go', '["Go","GO"]', '[', ']', 'any nocase'); --> '[go]'
SELECT kmp_highlight('Maße MASSE Maßes', 'masse', '«', '»', 'nocase word'); --> '«Maße» «MASSE» Maßes'
SELECT kmp_highlight(char(101, 769, 120), 'e', '[', ']', 'noaccent') = char(91, 101, 769, 93, 120);
--> 1
SELECT kmp_highlight(x'0001', x'01', 'é', 7), kmp_highlight(123, 2, x'c3a9', 0);
--> x'00c3a90137','1é203'
SELECT kmp_highlight(123, 4, '[', ']'), kmp_replace(1.5, 4, ''); --> '123','1.5'
SELECT kmp_highlight(char(0, 97, 0), 'a', char(0), ']') = char(0, 0, 97, 93, 0); --> 1

-- html
SELECT kmp_highlight('&<>"''é', 'x', '', '', 'html'); --> '&amp;&lt;&gt;&quot;&#39;é'
SELECT kmp_highlight('a<b', '<', '<i a="&">', '</i>', 'html'); --> 'a<i a="&">&lt;</i>b'
SELECT kmp_highlight(x'3cff', x'ff', '<', '>', 'HTML'); --> x'266c743b3cff3e'
SELECT kmp_snippet('<<<a>>>', 'a', '<b>', '</b>', '&hellip;', 1, 'html');
--> '&hellip;&lt;<b>a</b>&gt;&hellip;'
SELECT kmp_replace('a', 'a', 'b', 'html');
--> Error: kmp_replace: the option html is only for...

-- kmp_snippet
SELECT kmp_snippet('abcde', 'c', '[', ']', '…', column1)
FROM (VALUES (0), (1), (2), (3), ('1'), (1.0), (9223372036854775807));
--> '…[c]…' | '…b[c]d…' | 'ab[c]de' | 'ab[c]de' | '…b[c]d…' | '…b[c]d…' | 'ab[c]de'
SELECT kmp_snippet('ab', 'ab', '[', ']', '…', 0), kmp_snippet('abab', 'ab', '[', ']', '…', 0);
--> '[ab]','[ab]…'
SELECT kmp_snippet('é😀€x€😀é', 'x', '[', ']', '…', 2); --> '…😀€[x]€😀…'
SELECT kmp_snippet(x'c3a978c3a9', 'x', '[', ']', '.', 1); --> x'2ea95b785dc32e'
SELECT kmp_snippet('.aaaaa...', 'aa', '[', ']', '…', 1); --> '.[aaaaa].…'
SELECT kmp_snippet('aa.aaaaa', 'aa', '[', ']', '…', 4), kmp_snippet('a.a', 'a', '[', ']', '…', 1);
--> '[aa].[aaa]…','[a].…'
SELECT kmp_snippet('aaaaa', 'aa', '[', ']', '…', 1, 'nooverlap'); --> '[aa][a]…'
-- A match that the window cuts is judged in the whole text
SELECT kmp_snippet('cat cats', 'cat', '[', ']', '…', 4, 'word'); --> '[cat] cat…'
SELECT kmp_snippet('a bcdefg', '["a","bcdefg"]', '[', ']', '…', 2, 'any'); --> '[a] [b]…'
SELECT kmp_snippet('ss Straße', '["ß","STRASSE"]', '[', ']', '…', 3, 'any nocase'); --> '[ss] [St]…'
SELECT kmp_snippet('', 'a', '[', ']', '…', 1), kmp_snippet('a', '', '[', ']', '…', 1); --> NULL,NULL
SELECT kmp_snippet('a', 'a', '[', ']', '…', -1);
--> Error: kmp_snippet: context must not be negative (got -1); use 0 for the match alone
SELECT kmp_snippet('a', 'b', '[', ']', '…', 0.5);
--> Error: kmp_snippet: context must be an integer (got 0.5); use round()
SELECT kmp_snippet('a', 'a', '[', ']', '…', 'nocase');
--> Error: kmp_snippet: context must be an integer (got 'nocase'); options go last

-- kmp_replace
SELECT kmp_replace('aa', 'a', ''), kmp_replace(x'00', x'00', x''), kmp_replace('ab', '', 'x');
--> '',x'','ab'
SELECT kmp_replace('aabb', 'ab', ''), kmp_replace('a', 'a', 'aa'), kmp_replace(101, 0, 2.5);
--> 'ab','aa','12.51'
SELECT kmp_replace('abcde', '["ab","abc","cd","de"]', '*', 'any'); --> '**'
SELECT kmp_replace('go', '["Go","GO"]', '*', 'any nocase nooverlap'); --> '*'
SELECT kmp_replace('Cafe' || char(769) || ' café', 'cafe', 'thé', 'nocase noaccent'); --> 'thé thé'
SELECT kmp_replace('a', 'a', x'c3a9'), kmp_replace(x'61', 'a', 'é'); --> 'é',x'c3a9'
SELECT length(kmp_replace(zeroblob(5000), x'00', zeroblob(300))); --> 1500000

-- NULL in each place
SELECT kmp_highlight(NULL, 'a', '[', ']'), kmp_highlight('a', NULL, '[', ']'),
       kmp_highlight('a', 'b', NULL, ']'), kmp_highlight('a', 'a', '[', NULL),
       kmp_highlight('a', 'a', '[', ']', NULL); --> NULL,NULL,NULL,NULL,NULL
SELECT kmp_snippet(NULL, 'a', '[', ']', '…', -1), kmp_snippet('a', NULL, '[', ']', '…', 1),
       kmp_snippet('a', 'a', NULL, ']', '…', 1), kmp_snippet('a', 'a', '[', NULL, '…', 1),
       kmp_snippet('a', 'a', '[', ']', NULL, 1), kmp_snippet('a', 'a', '[', ']', '…', NULL),
       kmp_snippet('a', 'a', '[', ']', '…', 1, NULL); --> NULL,NULL,NULL,NULL,NULL,NULL,NULL
SELECT kmp_replace(NULL, 'a', 'b'), kmp_replace('a', NULL, 'b'), kmp_replace('a', 'x', NULL),
       kmp_replace('a', 'a', 'b', NULL); --> NULL,NULL,NULL,NULL

-- A result may reach the length limit, but not pass it
.limit length 1000
SELECT length(kmp_replace(zeroblob(100), x'00', zeroblob(10))); --> 1000
SELECT kmp_replace(zeroblob(143), x'00', zeroblob(7)); --> Error: string or blob too big
SELECT length(kmp_replace(zeroblob(999), x'0000', 'a')); --> 500
SELECT kmp_highlight(zeroblob(400), x'00', '[', ']'); --> Error: string or blob too big
SELECT kmp_highlight(printf('%.300c', '<'), 'a', '', '', 'html'); --> Error: string or blob too big
SELECT kmp_snippet('.a.', 'a', '', '', zeroblob(500), 0); --> Error: string or blob too big
SELECT kmp_pi(zeroblob(400)); --> Error: string or blob too big
SELECT kmp_group_positions(zeroblob(400), x'00'); --> Error: string or blob too big

-- Replacements on each side of the size that is copied in one move
SELECT sum(kmp_replace('a-b-c', '-', column1) = replace('a-b-c', '-', column1))
FROM (VALUES ('123456789012345'), ('1234567890123456'), ('12345678901234567')); --> 3
