-- Worked examples
SELECT kmp_snippet(char(0x1f1ea,0x1f1f8,0x1f1ea,0x1f1f8)||' tea','tea','[',']','…',4)
     = '…'||char(0x1f1ea,0x1f1f8)||' [tea]'; --> 1
SELECT kmp_snippet('cafe'||char(0x301)||' tea','tea','[',']','…',2); --> '… [tea]'
SELECT kmp_snippet('Preheat the oven before baking bread','oven','[',']','…',9);
--> '…heat the [oven] before b…'
SELECT kmp_snippet('Preheat the oven before baking bread','oven','[',']','…',9,'tidy');
--> '…the [oven] before…'
SELECT kmp_snippet('Preheat the oven before baking bread','oven','[',']','…',4,'tidy');
--> '…the [oven]…'
SELECT kmp_snippet('我们今天讨论了部署方案和时间','部署','[',']','…',2,'tidy'); --> '…论了[部署]方案…'

-- tidy, at each width
CREATE TABLE width(n);
INSERT INTO width VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
SELECT kmp_snippet('ab cd  ex fg  hi j', 'x', '[', ']', '…', n, 'tidy') FROM width;
--> '…[x]…' | '…e[x]…' | '…e[x]…' | '…e[x] fg…' | '…e[x] fg…' | '…cd  e[x] fg…' | '…cd  e[x] fg…' | '…cd  e[x] fg  hi…' | 'ab cd  e[x] fg  hi…' | 'ab cd  e[x] fg  hi j'
SELECT kmp_snippet('abc x def', 'x', '[', ']', '…', 2, 'tidy'); --> '…[x]…'
SELECT kmp_snippet('abc  x  def', ' x ', '[', ']', '…', 2, 'tidy'); --> '…c [ x ] d…'
SELECT kmp_snippet('ab' || char(0x3000) || 'cxd' || char(0xa0) || 'ef', 'x', '[', ']', '…', 3, 'tidy');
--> '…c[x]d…'
SELECT kmp_snippet('a b c d', '["a","b c"]', '[', ']', '…', 3, 'any tidy'); --> '[a] [b]…'
SELECT kmp_snippet('a <b> x <c> d', 'x', '', '', '…', 5, 'tidy html'); --> '…&lt;b&gt; x &lt;c&gt;…'
SELECT kmp_highlight('a', 'a', '[', ']', 'tidy');
--> Error: kmp_highlight: the option tidy is only for kmp_snippet; leave it out
SELECT * FROM kmp_matches('a', 'a', 'tidy'); --> Error: kmp_matches: the option tidy is only for...

-- A BLOB is cut at any byte, unless under tidy
SELECT kmp_snippet(x'c3a9c3a978c3a9c3a9', 'x', '', '', '', 3, column1) FROM (VALUES (''), ('tidy'));
--> x'a9c3a978c3a9c3' | x'c3a978c3a9'
SELECT kmp_snippet(x'c3a9c3a9c3a9', x'a9c3', '[', ']', '.', 0, 'tidy'); --> x'2e5ba9c35d2e'
SELECT kmp_snippet(x'ff80788080', 'x', '', '', '', 1, 'tidy'); --> x'807880'

-- The rules of UAX #29. For each text, the sizes at which a snippet may cut it, from either side.
CREATE TABLE sample(text);
CREATE VIEW cuts AS
SELECT (SELECT group_concat(DISTINCT length(kmp_snippet('#' || char(1) || text, '#', '', '', '', n + 1)) - 2)
        FROM width),
       (SELECT group_concat(DISTINCT length(kmp_snippet(text || char(1) || '#', '#', '', '', '', n + 1)) - 2)
        FROM width)
FROM sample WHERE rowid = (SELECT max(rowid) FROM sample);
-- CR LF is one, and a control takes no mark
INSERT INTO sample VALUES (char(13, 10, 10, 0x301, 13, 0x301, 9, 0x301)); SELECT * FROM cuts;
--> '0,2,3,4,5,6,7,8','0,1,2,3,4,5,6,8'
-- Marks, spacing marks and joiners
INSERT INTO sample VALUES (char(101, 0x301, 0x323, 0x915, 0x93f, 97, 0x200d, 98)); SELECT * FROM cuts;
--> '0,3,5,7,8','0,1,3,5,8'
-- Hangul
INSERT INTO sample VALUES (char(0x1100, 0x1100, 0x1161, 0x1161, 0x11a8, 0x11a8, 0x1161, 0x1100, 0xac00)); SELECT * FROM cuts;
--> '0,6,7,9','0,2,3,9'
-- Hangul syllables
INSERT INTO sample VALUES (char(0xac00, 0x1161, 0xac00, 0x11a8, 0x1100, 0xac01, 0x11a8, 0xac01, 0x1161)); SELECT * FROM cuts;
--> '0,2,4,7,8,9','0,1,2,5,7,9'
-- A prefix joins anything but a control
INSERT INTO sample VALUES (char(0x600, 0x600, 49, 0x600, 10, 97)); SELECT * FROM cuts;
--> '0,3,4,5,6','0,1,2,3,6'
-- Conjuncts need a consonant and a linker
INSERT INTO sample VALUES (char(0x915, 0x93c, 0x94d, 0x200d, 0x937, 0x915, 0x93c, 0x915)); SELECT * FROM cuts;
--> '0,5,7,8','0,1,3,8'
-- A linker alone joins nothing
INSERT INTO sample VALUES (char(97, 0x94d, 0x915, 0x94d, 97)); SELECT * FROM cuts;
--> '0,2,4,5','0,1,3,5'
-- Emoji joined
INSERT INTO sample VALUES (char(0x1f469, 0x1f3fd, 0x200d, 0x1f52c, 0x1f469, 97, 0x200d, 0x1f469)); SELECT * FROM cuts;
--> '0,4,5,7,8','0,1,3,4,8'
-- Flags
INSERT INTO sample VALUES (char(0x1f1ea, 0x1f1f8, 0x1f1ea, 0x1f1f8, 0x301, 0x1f1ea, 0x1f1f8, 0x1f1ea, 97)); SELECT * FROM cuts;
--> '0,2,5,7,8,9','0,1,2,4,7,9'

-- A cut stops at the span, even inside a cluster
SELECT kmp_snippet(char(101, 0x301, 0x302, 0x303, 0x304, 0x305), char(0x303), '[', ']', '…', 1)
     = '…[' || char(0x303) || ']…'; --> 1
-- A run that reaches the start of the text
SELECT length(kmp_snippet(char(0x94d, 0x915, 120), 'x', '', '', '', 1)); --> 2
