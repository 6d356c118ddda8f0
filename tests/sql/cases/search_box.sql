-- Worked examples
SELECT kmp_score('Lisbon trip','book a hotel','hotel lisbon') > 0; --> 1
SELECT kmp_score(NULL,'book a hotel','HOTEL') > 0; --> 1
SELECT kmp_score('Lisbon trip',NULL,'hotel lisbon') > 0; --> 0
SELECT kmp_score('old','clocks','"old clocks"') > 0; --> 0
SELECT kmp_score('2024_tax_return.pdf','tax') > 0; --> 1
SELECT kmp_score('sqlite3_open_v2()','open_v2') > 0; --> 1
SELECT kmp_score('قرأت الكتاب','كتاب') > 0; --> 1
SELECT kmp_score('Die Stromrechnung','rechnung') > 0; --> 1
SELECT kmp_score('an article','"art"') > 0; --> 0
SELECT kmp_score('an article','"art') > 0; --> 1
SELECT kmp_score('Martina','mart*') > 0; --> 1
SELECT kmp_score('a WAL checkpoint','wal, checkpoint?') > 0; --> 1
SELECT kmp_score('C and Go','c#') > 0; --> 0
SELECT kmp_score('fine :-)',':-)') > 0; --> 1
SELECT kmp_score('peas','pea -peanut') > 0; --> 1
SELECT kmp_score('peas','and a peanut','pea -peanut') > 0; --> 0
SELECT kmp_score('peas and peanuts','pea -pean') > 0; --> 1
SELECT kmp_score('tea with oat milk','tea -"oat milk"') > 0; --> 0
SELECT kmp_score('rm -rf x','rm "-rf"') > 0; --> 1
SELECT kmp_score('ls --all at -5','--all -5') > 0; --> 1
SELECT kmp_score('my bike','cycle OR bike') > 0; --> 1
SELECT kmp_score('my bike','bike OR') > 0; --> 1
SELECT kmp_score('my bike','cycle or bike') > 0; --> 0
SELECT kmp_score('a write-ahead log','"write ahead"') > 0; --> 1
SELECT kmp_score('free WiFi','wi-fi') > 0; --> 1
SELECT kmp_score('anything','  ') > 0; --> 1
SELECT kmp_score('anything',NULL) > 0; --> 1
SELECT kmp_score('vim','-emacs') > 0; --> 1
SELECT kmp_score('Maple','x','maple') > kmp_score('Maple syrup, maple candy','maple maple maple','maple');
--> 1
SELECT kmp_score('the art x','art') > kmp_score('the artxx','art'); --> 1
SELECT kmp_score('the artxx','art') > kmp_score('thexartxx','art'); --> 1
SELECT kmp_score('get UserName','name') > kmp_score('get Username','name'); --> 1
SELECT kmp_score('a tea','a pie','tea') > kmp_score('a pie','a tea','tea'); --> 1
SELECT kmp_score('red car and old','red car') > kmp_score('red old and car','red car'); --> 1
SELECT kmp_score('một bàn gỗ','bàn') > kmp_score('một bán gỗ','bàn'); --> 1
SELECT kmp_excerpt('Tea & <cake>','cake TEA');
--> '<mark>Tea</mark> &amp; &lt;<mark>cake</mark>&gt;'
SELECT kmp_excerpt('Lisbon trip','lisbon hotel -trip'); --> '<mark>Lisbon</mark> trip'
SELECT kmp_excerpt('start the art class','art'); --> 'start the <mark>art</mark> class'
SELECT kmp_excerpt('a fresh start','art'); --> 'a fresh st<mark>art</mark>'
SELECT kmp_excerpt('Tea & cake','tea',200,'[',']',''); --> '[Tea] & cake'
SELECT kmp_excerpt('one two three four','x',10); --> 'one two…'
SELECT instr(kmp_excerpt('a white shirt'||replace(hex(zeroblob(50)),'00',' and so')||' a white car','white car',40),'<mark>white</mark> <mark>car</mark>') > 0;
--> 1

-- What is pasted from a row finds that row, and first
SELECT kmp_score('run ls -la here','ls -la') > 0; --> 1
SELECT kmp_score('run ls -la here','ls -l') > 0; --> 1
SELECT kmp_score('use [-rf] to force','-rf') > 0; --> 1
SELECT kmp_score('tea with milk','tea -milk') > 0; --> 0
SELECT kmp_score('oat-milk','-milk') > 0; --> 0
SELECT kmp_score('ls and la','ls -la') > 0; --> 0
SELECT kmp_score('права доступа','«права доступа»') > 0; --> 1
SELECT kmp_score('设置文件','《设置文件》') > 0; --> 1
SELECT kmp_score('删除','（删除）') > 0; --> 1
SELECT kmp_score('Ordner','Ordner…') > 0; --> 1
SELECT kmp_score('ठीक है','है।') > 0; --> 1
SELECT kmp_score('a write ahead log','"write ahead"?') > 0; --> 1
SELECT kmp_score('a write ahead log','"write ahead", log') > 0; --> 1
SELECT kmp_score('a write ahead log','"write ahead"*') > 0; --> 1
SELECT kmp_score('Lila Fox: Paper Moon','Lila Fox - Paper Moon') > 0; --> 1
SELECT kmp_score('les droits','« droits »') > 0; --> 1
SELECT kmp_score('tea','tea -') > 0; --> 1
SELECT kmp_score('tea','?') > 0; --> 0
SELECT kmp_score('smile','smile :)') > 0; --> 0
SELECT kmp_score('select a','select *') > 0; --> 0
SELECT kmp_score('a div','<div>') > 0; --> 0
SELECT kmp_score('free WiFi','wi‑fi') > 0; --> 1
SELECT kmp_score('Wi-Fi','wifi') > 0; --> 0
SELECT kmp_score('ls','then run ls -la here','ls -la') > kmp_score('ls','ls lists files','ls -la'); --> 1
SELECT kmp_excerpt('run ls -la here','ls -la',200,'[',']','') LIKE 'run [ls%la] here'; --> 1
SELECT kmp_score('apple pear tart','apple OR pear') > kmp_score('apple apple pie','apple OR pear'); --> 1
SELECT kmp_score('how to reset a router password','reset OR router OR password') > kmp_score('router','reset OR router OR password'); --> 1
SELECT kmp_excerpt('किताब','क'); --> '<mark>कि</mark>ताब'
SELECT kmp_score('cafe' || char(769) || '-milk', '-milk'), kmp_score('2-milk', ' -milk'); --> 0.0,0.0
SELECT kmp_score('ls', '-la', 'ls -la'), kmp_score('oat-milk -milk', '-milk') > 0; --> 0.0,1
SELECT kmp_score('?', 'a OR ?') > 0, kmp_score('?', '? OR a') > 0, kmp_score('a', 'a OR b ?') > 0;
--> 1,1,1
SELECT kmp_score('a', '-b ?'), kmp_score('a?', '? !'), kmp_score('a b', '"a"?b'); --> 0.0,0.0,0.0
SELECT kmp_score('the end', 'e E é "e" e') = kmp_score('the end', 'e "e"'), kmp_score('e', 'e -e');
--> 1,0.0
SELECT kmp_score('ab', 'a-b a–b'), kmp_score('a c', 'a OR b a OR c b OR c') > 0; --> 0.0,1
SELECT kmp_excerpt('ls is here' || replace(hex(zeroblob(30)), '00', ' so') || ' ls -la', 'ls -la', 9, '[', ']', '');
--> '…so [ls -la]'
SELECT kmp_excerpt('🇪🇸🇫🇷', '🇸🇫', 9, '[', ']', ''), kmp_excerpt('की की', 'क', 9, '[', ']', '');
--> '[🇪🇸🇫🇷]','[की] [की]'
SELECT kmp_score('to xxxxxxxx', 'to OR password') < kmp_score('xx password', 'to OR password'); --> 1
SELECT kmp_score('red x blue', 'red OR blue') > kmp_score('blue blue blue blue', 'red OR blue'); --> 1
SELECT kmp_score('abcdefghi ' || 'xxxxxxxxxx', 'abcdefghi OR qrstuvwxyz') < kmp_score('xxxxxxxxx qrstuvwxyz', 'abcdefghi OR qrstuvwxyz');
--> 1

-- What was typed
SELECT kmp_score('b', 'a OR OR b'), kmp_score('or b', 'a OR OR b') > 0; --> 0.0,1
SELECT kmp_score('a', 'OR a'), kmp_score('a', 'a "OR" b'), kmp_score('a', 'a OR, b');
--> 0.0,0.0,0.0
SELECT kmp_score('a', 'a OR -b') > 0, kmp_score('a b', 'a OR -b'), kmp_score('c', '-a OR c');
--> 1,0.0,0.0
SELECT kmp_score('b', 'a OR ' || char(173) || ' b') > 0, kmp_score('x', char(769) || ' "" -"') > 0;
--> 1,1
SELECT kmp_score('¿qué?', '[(¿que?)]') > 0, kmp_score('net', '.net'), kmp_score('a', '?');
--> 1,0.0,0.0
SELECT kmp_score('oat milky', '-"oat milk') > 0, kmp_score('wifi', '-wi-fi'); --> 1,0.0
SELECT kmp_score('writeahead', '"write ahead"'), kmp_score('utf8', 'utf-8'); --> 0.0,0.0
SELECT kmp_score('a', replace(hex(zeroblob(32)), '00', 'a ') || 'b') > 0; --> 1
SELECT kmp_score('a', replace(hex(zeroblob(31)), '00', 'a ') || 'b'); --> 0.0
SELECT kmp_score(2024, x'c3a9', '24 E') > 0, kmp_score(1.5, 5) > 0, kmp_score('é', x'65') > 0;
--> 1,1,1
SELECT kmp_score(NULL, 'a'), typeof(kmp_score(NULL, NULL)), kmp_score('', '') = kmp_score('abc', 'd', ' ');
--> 0.0,'real',1
SELECT kmp_score('a', '-b') = kmp_score('-b a', 'c d', '-e'); --> 1
SELECT kmp_score('Maple', column1) > kmp_score('Maple, maple', 'maple', column1)
FROM (VALUES ('"maple"'), ('maple*'), ('«Maple»?'), ('maple -sugar'));
--> 1 | 1 | 1 | 1
SELECT kmp_score('Lila Fox', 'lila - fox') > kmp_score('Lila Fox, Lila Fox', 'lila fox', 'lila - fox'); --> 1
SELECT kmp_score('bye bye love', 'bye bye') > kmp_score('bye love bye', 'bye bye'); --> 1
SELECT kmp_score('Car pet barrier', 'car pet') > kmp_score('Carpet', 'car pet'); --> 1
SELECT kmp_score('x bàn', 'bàn OR bán') > kmp_score('x bạn', 'bàn OR bán'); --> 1
SELECT kmp_score('red blue', 'red OR blue') > kmp_score('Blue', 'red OR blue'); --> 1
SELECT kmp_score('東京大学の都', '東京 大学') > kmp_score('東京都の大学', '東京 大学'); --> 1
SELECT kmp_score('a' || printf('%.90c', '.') || 'b', 'a b') = kmp_score('b' || printf('%.90c', '.') || 'a', 'a b');
--> 1
SELECT kmp_score('a');
--> Error: kmp_score: an argument is missing; write kmp_score(text [, text ...], query)
SELECT kmp_score('a', (SELECT kmp_set('b')));
--> Error: kmp_score: the query is a kmp_set; pass what was typed, as text

-- A row that is like the last one is still scored on its own
SELECT kmp_score(column1, column2, 'ab') > 0
FROM (VALUES ('ab', 'c'), ('a', 'bc'), ('ab', 'c'), ('ax', 'c'));
--> 1 | 0 | 1 | 0
SELECT kmp_score('ab', column1) > 0 FROM (VALUES ('a'), ('c'), (NULL), ('a')); --> 1 | 0 | 1 | 1

-- A query is no pattern to the cache
SELECT kmp_count('a b', column1, ''), kmp_score('b a', column1) > 0 FROM (VALUES ('a b')); --> 1,1

-- kmp_excerpt
SELECT kmp_excerpt(NULL, 'a'), kmp_excerpt('<a>', NULL), kmp_excerpt('', 'a'), kmp_excerpt(12, 2);
--> NULL,'&lt;a&gt;','','1<mark>2</mark>'
SELECT kmp_excerpt('a', 'a', NULL), kmp_excerpt('a', 'a', 9, NULL, '', ''), kmp_excerpt('a', 'a', 9, '', '', NULL);
--> NULL,NULL,NULL
SELECT kmp_excerpt(x'c3a9', 'e'), kmp_excerpt('<a', 'a', '9', '<b>', '</b>', 'HTML');
--> '<mark>é</mark>','&lt;<b>a</b>'
SELECT kmp_excerpt('abc', 'b', 0), kmp_excerpt('', 'b', 0), kmp_excerpt('abc', 'x', 9e18);
--> '…','','abc'
SELECT kmp_excerpt('banana anaana', 'ana nab', 99, '[', ']', ''); --> 'banana [ana]ana'
SELECT kmp_excerpt('banana', 'ana ban', 99, '[', ']', ''), kmp_excerpt('x_id myId grid', 'id', 99, '[', ']', '');
--> '[banana]','x_[id] my[Id] grid'
SELECT kmp_excerpt('a white shirt and so on, and a white car at the gate', 'white car', 20, '[', ']', '');
--> '…a [white] [car] at the…'
SELECT kmp_excerpt('red' || replace(hex(zeroblob(30)), '00', ' so') || ' green' || replace(hex(zeroblob(30)), '00', ' so') || ' blue',
                   'blue green red', 30, '[', ']', '');
--> '[red] so so…so [green] so…so so [blue]'
SELECT kmp_excerpt('carpet red' || replace(hex(zeroblob(30)), '00', ' so') || ' car red' || replace(hex(zeroblob(30)), '00', ' so') ||
                   ' red car', 'red car', 7, '[', ']', '');
--> '…[red] [car]'
SELECT kmp_excerpt('articles' || replace(hex(zeroblob(30)), '00', ' so') || ' art', 'art', 8, '[', ']', '');
--> '…so [art]'
SELECT kmp_excerpt('so unbelievably long', 'unbelievably', 5, '[', ']', ''); --> '…[unbel]…'
SELECT kmp_excerpt('  我们今天讨论了部署方案', 'x', 5), kmp_excerpt('我们今天讨论了部署方案和时间', '部署', 6, '[', ']', '');
--> '  我们今…','…论了[部署]方案…'
CREATE VIEW far AS SELECT replace(hex(zeroblob(30)), '00', ' so') || ' ' AS gap;
SELECT kmp_excerpt('红色的汽车' || gap || '红色汽车', '红色 汽车', 5, '[', ']', '') FROM far;
--> '…[红色][汽车]'
SELECT kmp_excerpt('bb a c' || gap || 'a bb c', 'a bb c', 6, '[', ']', '') FROM far;
--> '…[a] [bb] [c]'
SELECT kmp_excerpt('a theory' || gap || 'the theory', 'the theory', 10, '[', ']', '') FROM far;
--> '…[the] [theory]'
SELECT kmp_excerpt('bán' || gap || 'bàn', 'bàn', 3, '[', ']', '') FROM far; --> '…[bàn]'
SELECT kmp_excerpt('a b' || gap || 'c' || gap || 'd' || gap || 'e', 'a b c c c d d d e e e', 9, '[', ']', '')
FROM far;
--> '[a] [b]…[c]…[d] so…'
SELECT kmp_excerpt('so one two three four', '"one two three four"', 12, '[', ']', ''); --> '…[one two]…'
SELECT kmp_excerpt('中文中文中文 Linux 中文中文中文', 'linux', 13, '[', ']', '');
--> '…文中文 [Linux] 中文中…'
SELECT kmp_excerpt('a', 'a', -1); --> Error: kmp_excerpt: size must not be negative (got -1)
SELECT kmp_excerpt('a', 'a', 'html');
--> Error: kmp_excerpt: the third argument is the size, and must be an integer; ...
SELECT kmp_excerpt('a', 'a', 1.5); --> Error: kmp_excerpt: size must be an integer (got 1.5); ...
SELECT kmp_excerpt('a', 'a', 9, '[', ']');
--> Error: kmp_excerpt: marks need options; after size write open, close, and 'html' ...
SELECT kmp_excerpt('a', 'a', 9, '[', ']', 'html word');
--> Error: kmp_excerpt: the options must be 'html' or '' (got 'html word')
SELECT kmp_excerpt('a', 'a', 9, '[', ']', 'htlm');
--> Error: kmp_excerpt: the options must be 'html' or '' (got 'htlm')

-- Neither may be stored in a schema, and both may be used by one
CREATE TABLE notes(title, body); INSERT INTO notes VALUES ('Tea', 'green');
CREATE INDEX by_score ON notes(kmp_score(title, 'tea')); --> Error: ...deterministic...
CREATE INDEX by_excerpt ON notes(kmp_excerpt(title, 'tea')); --> Error: ...deterministic...
PRAGMA trusted_schema = OFF;
CREATE VIEW found AS SELECT kmp_excerpt(body, 'gre') FROM notes WHERE kmp_score(title, body, 'tea');
SELECT * FROM found; --> '<mark>gre</mark>en'

-- A first text that begins with the query
SELECT column1 FROM (VALUES ('daily post'),('post office')) ORDER BY kmp_score(column1,'post') DESC LIMIT 1;
--> 'post office'
SELECT column1 FROM (VALUES ('Hot Chocolate'),('Chocolate Chip Cookies')) ORDER BY kmp_score(column1,'choc') DESC LIMIT 1;
--> 'Chocolate Chip Cookies'
