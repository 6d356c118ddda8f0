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
SELECT kmp_count('a', 'a', 'html'); --> Error: ...html...
