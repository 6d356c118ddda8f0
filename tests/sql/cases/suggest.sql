-- Worked examples
SELECT kmp_suggest(column1,'calender entrys') FROM (VALUES ('a calendar entry'),('tea'));
--> 'calendar entry'
SELECT kmp_suggest(column1,'Calend') FROM (VALUES ('a calendar')); --> 'Calend'
SELECT kmp_suggest(column1,'xylophone') FROM (VALUES ('a calendar')); --> 'xylophone'
SELECT kmp_suggest(column1,'recieve') FROM (VALUES ('we receive it')); --> 'receive'
SELECT kmp_suggest(column1,'mueller') FROM (VALUES ('Frau Müller')); --> 'Müller'
SELECT kmp_suggest(column1,'tomatoes') FROM (VALUES ('one tomato')); --> 'tomato'
SELECT kmp_suggest(column1,'книги') FROM (VALUES ('новая книга')); --> 'книга'
SELECT kmp_suggest(column1,'spiderman') FROM (VALUES ('Spider-Man 2')); --> 'Spider-Man'
SELECT kmp_suggest(column1,'dont stop') FROM (VALUES ('don''t stop')); --> 'don''t stop'
SELECT kmp_suggest(column1,'utf-8') FROM (VALUES ('in utf8 only')); --> 'utf8'
SELECT kmp_suggest(column1,'stras') FROM (VALUES ('Die Straße')); --> 'Straße'
SELECT kmp_suggest(column1,'정볼') FROM (VALUES ('파일 정보를 보기')); --> '정보를'
SELECT kmp_suggest(column1,'北京天气') FROM (VALUES ('北京的天气很好')); --> '北京 天气'
SELECT kmp_suggest(column1,'how to reset my router') FROM (VALUES ('Router reset')); --> 'reset router'
SELECT kmp_suggest(column1,'error 404') FROM (VALUES ('error 403')); --> 'error'
SELECT kmp_suggest(column1,'cot') FROM (VALUES ('a cat')); --> 'cot'
SELECT kmp_suggest(column1,'hoyse') FROM (VALUES ('the house'),('the horse'),('a horse')); --> 'horse'
SELECT kmp_suggest(column1,'calender -paper') FROM (VALUES ('a paper calendar'),('a wall calendar'));
--> 'calendar -paper'
SELECT kmp_suggest(column1,'calender -paper') FROM (VALUES ('a paper calendar')); --> 'calender -paper'
SELECT kmp_suggest(column1,'"write ahead"') FROM (VALUES ('ahead of the write')); --> 'write ahead'
SELECT kmp_suggest(column1,'xylophonist quagmire of') FROM (VALUES ('a history of tea'));
--> 'xylophonist quagmire of'
SELECT kmp_score('call (555) 010-0199',(SELECT kmp_suggest('call (555) 010-0199','5550100199'))) > 0;
--> 1
SELECT kmp_suggest('a','b') WHERE 0; --> NULL

-- A suggestion never says something else
SELECT instr(kmp_suggest(column1,'beer garden'),'been') FROM (VALUES ('it has been a garden'),('cold beer'));
--> 0
SELECT instr(kmp_suggest(column1,'winter holiday'),'interv') FROM (VALUES ('holidays intervene'),('a cold winter'));
--> 0
SELECT kmp_suggest(column1,'wifi drivers') FROM (VALUES ('wifi tools'),('one wifi driver'),('Wii drivers'));
--> 'wifi driver'
SELECT kmp_suggest(column1,'syrup 2.5 ml') FROM (VALUES ('syrup 25 ml'));
--> 'syrup ml'
SELECT kmp_suggest(column1,'router 192.168.1.11') FROM (VALUES ('router 192.168.11.1'));
--> 'router'
SELECT kmp_suggest(column1,'invoice 2024-1-12') FROM (VALUES ('invoice 2024-11-2'));
--> 'invoice'
SELECT kmp_suggest(column1,'-5 degrees') FROM (VALUES ('at 5 degrees'));
--> 'degrees'
SELECT kmp_suggest(column1,'flour 12 cup') FROM (VALUES ('flour ½ cup'));
--> 'flour cup'
SELECT kmp_suggest(column1,'learn C++') FROM (VALUES ('learn C today'));
--> 'learn'
SELECT kmp_suggest(column1,'colour colours') FROM (VALUES ('a color'));
--> 'color'
SELECT kmp_suggest(column1,'tar -xzf archvie') FROM (VALUES ('tar -xzf archive.tgz'));
--> 'tar -xzf archive'
SELECT instr(kmp_suggest(t,'how do i use nginx'),'nginx') > 0 FROM (SELECT 'nginx' AS t UNION ALL SELECT 'how do i use '||value FROM json_each('['||substr(replace(hex(zeroblob(100)),'0','1,'),1,399)||']'));
--> 1
SELECT kmp_suggest(column1, 'beer gardn') FROM (VALUES ('it has been a garden'), ('cold beer')); --> 'garden'
SELECT kmp_suggest(column1, 'beer gardn') FROM (VALUES ('cold beer'), ('it has been a garden')); --> 'garden'
SELECT kmp_suggest(column1, 'beer gardn') FROM (VALUES ('cold beers'), ('it has been a garden')); --> 'been garden'
SELECT kmp_suggest(column1, '"beer garden" -cold') FROM (VALUES ('it has been a garden'), ('cold beer')); --> 'garden -cold'
SELECT kmp_suggest(column1, 'notes today') FROM (VALUES ('not especially today'), ('my notes'), ('notes')); --> 'today'
SELECT kmp_suggest(column1, 'notebooks today') FROM (VALUES ('note book today')); --> 'note book today'
SELECT kmp_suggest(column1, 'notebooks today') FROM (VALUES ('note book today'), ('notebooks')); --> 'notebooks'
SELECT kmp_suggest(column1, 'walkers garden') FROM (VALUES ('talkers garden'), ('walking garden'), ('walkers')); --> 'walking garden'
SELECT kmp_suggest(column1, 'email today') FROM (VALUES ('e-mail today'), ('email')); --> 'e-mail today'
SELECT kmp_suggest(column1, 'てか garden') FROM (VALUES ('てがみ garden'), ('てか')); --> 'garden'
SELECT kmp_suggest(column1, '天气预报 garden') FROM (VALUES ('预报 garden'), ('天气预报')); --> 'garden'
SELECT kmp_suggest('1920x1080', '1920y1080'), kmp_suggest('123a4567', '1234567'), kmp_suggest('1x2abc', '1x2abd');
--> '1920y1080','1234567','1x2abc'
SELECT kmp_suggest('2.5 ml', '2.5ml'), kmp_suggest('5 ml', '.5ml'), kmp_suggest('-5 degrees', '-5degrees'), kmp_suggest('5 degrees', '−5degrees');
--> '2.5 ml','.5ml','-5 degrees','−5degrees'
SELECT kmp_suggest('at 5 degrees', '"-5 degrees"'), kmp_suggest('25英寸硬盘', '2.5英寸硬盘'), kmp_suggest('20 room㎡', 'roomm');
--> 'degrees','英寸硬盘','roomm'
SELECT kmp_suggest('555.010.0199', '5550100199'), kmp_suggest('555.010.0199', '555-010-0199'), kmp_suggest('555 010 0199', '555-0100199');
--> '555.010.0199','555-010-0199','555 010 0199'
SELECT kmp_suggest('2.5 on 2024-01-12', '25 2024-01-12'); --> '2024-01-12'
SELECT kmp_suggest('Notepad++', 'notpad++'), kmp_suggest('Notepad', 'notpad++'), kmp_suggest('C++ code', 'C# code');
--> 'Notepad++','notpad++','code'
SELECT kmp_suggest('ls --verbose', 'ls --verbsoe'), kmp_suggest('verbose', '--verbsoe'); --> 'ls --verbose','--verbsoe'
SELECT kmp_suggest('Spider man', 'spider spiderman'), kmp_suggest('St. Louis', 'st stlouis'), kmp_suggest('tea cake', 'tea OR teas cakke');
--> 'spider man','st Louis','tea cake'
SELECT kmp_suggest(column1, 'tar -xzf archvie') FROM (VALUES ('tar xzf archive'), ('tar -xzf archive')); --> 'tar -xzf archive'
SELECT kmp_suggest('archive: tar -xzf', 'tar -xzf archvie'); --> 'tar -xzf archvie'
-- Without its slip, the pasted command would not be in the row
SELECT kmp_suggest(column1, 'tarball -x beer gardens') FROM (VALUES ('tarball -x been gardens'), ('beer')); --> 'tarball -x beer gardens'
SELECT kmp_suggest(column1, 'beer gardens -x') FROM (VALUES ('been gardens -x'), ('gardens'), ('beer')); --> 'gardens -x'

-- Each cost and bound decides a choice. The better row comes last, and has fewer votes.
SELECT kmp_suggest(column1, 'buton') FROM (VALUES ('burton'), ('burton'), ('button')); --> 'button'
SELECT kmp_suggest(column1, 'cammel') FROM (VALUES ('cammeo'), ('cammeo'), ('camel')); --> 'camel'
SELECT kmp_suggest(column1, 'lamb') FROM (VALUES ('limb'), ('limb'), ('lamcb')); --> 'lamcb'
SELECT kmp_suggest(column1, 'hoyse') FROM (VALUES ('household'), ('household'), ('house')); --> 'house'
SELECT kmp_suggest(column1, 'walkers') FROM (VALUES ('walking'), ('walking'), ('talkers')); --> 'talkers'
SELECT kmp_suggest(column1, 'teapot') FROM (VALUES ('t-e-apot'), ('t-e-apot'), ('tea-pot')); --> 'tea-pot'
SELECT kmp_suggest(column1, '"write ahead" xyz') FROM (VALUES ('ahead write'), ('ahead write'), ('write ahead')); --> '"write ahead"'
SELECT kmp_suggest(column1, 'tea OR chocolate pies') FROM (VALUES ('chocolate'), ('chocolate'), ('tea pie')); --> 'tea pie'
SELECT kmp_suggest(column1, 'a.bs') FROM (VALUES ('a-bß'), ('a-bß'), ('a-bs')); --> 'a-bs'
SELECT kmp_suggest(column1, '北京天气预报') FROM (VALUES ('北京的天气的预报'), ('北京的天气的预报'), ('北京天气的预报')); --> '北京天气 预报'
SELECT kmp_suggest('tea', 'tea OR chocolate xyz'); --> 'tea'
SELECT kmp_suggest('abcd', 'abcd qqqqqqq'), kmp_suggest('abcd', 'abcd qqqqqqqqq'); --> 'abcd','abcd qqqqqqqqq'
-- A third of the letters will do, though they are common; and so will a third of the weight
WITH up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 300)
SELECT kmp_suggest('abcd', 'abcd qqqqqqq'), kmp_suggest(CASE n WHEN 9 THEN 'git' WHEN 8 THEN 'x' ELSE
  CASE n % 3 WHEN 0 THEN 'where' WHEN 1 THEN 'could' ELSE 'found' END END, 'where could git found') FROM up;
--> 'abcd','git'
-- The rows that come near a word do not make it common if a row has it, but do if none has
WITH up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 300)
SELECT kmp_suggest(CASE n WHEN 9 THEN 'jsonnet' ELSE 'what is JSON' END, 'what is jsonnet'),
       kmp_suggest(CASE n WHEN 9 THEN 'yaml' ELSE 'jsonnet' END, 'jsonmet yaml') FROM up;
--> 'jsonnet','yaml'
-- More rewritings than are kept, of which none outdoes another
WITH up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 255)
SELECT kmp_suggest(CASE n WHEN 200 THEN 'chocolate' ELSE 'ab' || char(0xa000 + n) || 'd' END, 'abcd chocolate') FROM up;
--> 'chocolate'

-- Slips
SELECT kmp_suggest('a button', 'buton'), kmp_suggest('a button', 'buttton'); --> 'button','button'
SELECT kmp_suggest('a button', 'mutton'), kmp_suggest('a button', 'utton x'); --> 'button','utton'
SELECT kmp_suggest('calendar', 'kalender'), kmp_suggest('calendar', 'kalendr'); --> 'calendar','kalendr'
SELECT kmp_suggest('calendars', 'calemd'), kmp_suggest('precalendar', 'calender'); --> 'calendars','calender'
SELECT kmp_suggest('getCalendarView', 'calender'), kmp_suggest('my_calendar_2', 'calender'); --> 'Calendar','calendar'
SELECT kmp_suggest('ΚΑΛΗΜΈΡΑ', 'καλιμερα'), kmp_suggest('किताबें', 'कीताब'); --> 'ΚΑΛΗΜΈΡΑ','किताबें'
SELECT kmp_suggest('cafe' || char(769) || ' noir', 'caef') = 'cafe' || char(769); --> 1

-- Endings
SELECT kmp_suggest('walk', 'walking'), kmp_suggest('walk', 'walkings'); --> 'walk','walkings'
SELECT kmp_suggest('walked', 'walking'), kmp_suggest('walkabout', 'walking'); --> 'walked','walking'
SELECT kmp_suggest('run', 'running'); --> 'running'

-- Digits
SELECT kmp_suggest('A1234', 'A1243'), kmp_suggest('A1234', 'A124'), kmp_suggest('A124', 'A1234'); --> 'A1243','A124','A1234'
SELECT kmp_suggest('model3', 'model4'), kmp_suggest('models', 'model4'), kmp_suggest('walk①', 'walks'); --> 'model4','model4','walk'
SELECT kmp_suggest('abc12', 'abd12'), kmp_suggest('abc123', 'abd12'); --> 'abc12','abd12'
SELECT kmp_suggest('abcd123', 'abcd1xyz'); --> 'abcd1xyz'
SELECT kmp_suggest('call (555) 010-0199', '5550100199'); --> '(555) 010-0199'
SELECT kmp_suggest('Frankfurt (Oder)', 'frankfurtoder'), kmp_suggest('(Oder)', 'odre'); --> 'Frankfurt (Oder)','Oder'
SELECT kmp_suggest('5550100199', '555-010-0199'), kmp_suggest('555-0100', '55501'); --> '5550100199','55501'
SELECT kmp_suggest('error 4045', 'error404'), kmp_suggest('iPhone 150', 'iphone15'); --> 'error 404','iPhone 15'
SELECT kmp_suggest('5550100199', '(555) 010-0199'), kmp_suggest('+15550100199', '555-010-0199'); --> '(555) 0100199','5550100199'
SELECT kmp_suggest('5550100199', '555-010-0198'), kmp_suggest('room 215', '1.5'); --> '555-010-0198','1.5'

-- Signs
SELECT kmp_suggest('ice' || char(10, 32) || 'cream', 'icecream'), kmp_suggest('St. Louis', 'stlouis'); --> 'ice cream','St. Louis'
SELECT kmp_suggest('Spider-Man', 'spidermen'), kmp_suggest('co tea', 'cot'), kmp_suggest('ho use', 'hoyse'); --> 'Spider-Man','cot','hoyse'
SELECT kmp_suggest('ab' || printf('%.99c', '.') || 'cd', 'abcd'); --> 'abcd'
SELECT kmp_suggest('cats', 'c++'), kmp_suggest('tea', 'teas :)'), kmp_suggest('tea :)', 'teas :)'); --> 'c++','tea','tea :)'

-- What a row holds is never syntax
SELECT kmp_suggest('rm -rf', 'rmrf'), kmp_suggest('this OR that', 'thisorthat'); --> 'rm rf','this or that'
SELECT kmp_suggest('say "hi" now', 'sayhinow'), kmp_suggest('Lila - -“Moon', 'lilamoon'); --> 'say hi" now','Lila - Moon'
SELECT kmp_suggest(x'616200ff6364', 'abcd'), kmp_suggest(x'6162efbfbf6364', 'abcd'); --> 'ab cd','ab cd'

-- Half-typed characters
SELECT kmp_suggest('과일', '고'), kmp_suggest('달걀', '닭'), kmp_suggest('정보', '정ㅂ'); --> '과일','달걀','정보'
SELECT kmp_suggest('파일 정보를', '파일정볼'), kmp_suggest('てがみ', 'てか'); --> '파일 정보를','てが'
SELECT kmp_suggest(char(0x1112, 0x1161, 0x11ab), '하') = char(0x1112, 0x1161, 0x11ab); --> 1
SELECT kmp_suggest(column1, '정볼') FROM (VALUES ('정보'), ('정보'), ('정보를')); --> '정보를'
-- The row's own spelling stops short of a mark, and so would not find it
SELECT kmp_suggest('teapot てか' || char(0x200d, 0x3099), 'てか teapot qq'); --> 'てか teapot qq'
-- No character has more letters than there is room for
WITH up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 0xffff)
SELECT kmp_suggest(char(n) || ' teapot', 'taepot') FROM up;
--> 'teapot'

-- Pieces
SELECT kmp_suggest('天气很好', '北京', '北京今天天气'); --> '北京 天气'
SELECT kmp_suggest('手机壳 for iPhone', 'iphone手机'), kmp_suggest('手机 iPhones', 'iphone手机'); --> 'iPhone 手机','iPhone 手机'
SELECT kmp_suggest('京的天', '北京天气'), kmp_suggest('ภาษาของไทย', 'ภาษาไทย'); --> '北京天气','ภาษา ไทย'
SELECT kmp_suggest('北' || replace(hex(zeroblob(30)), '0', char(173)) || '京', '北京的'); --> '北京的'
SELECT kmp_suggest('がらす の まど', 'まどか'), kmp_suggest('まどが ガラス', 'がらすまどか'); --> 'まど','ガラス まどが'
SELECT kmp_suggest('서울특별시 강남구', '서울강남'), kmp_suggest('문서를 저장', '문서를 저장하기'); --> '서울 강남','문서를 저장'
SELECT kmp_suggest('北京 京天 天气', '北京天气'), kmp_suggest('北京天 天气', '北京天气'); --> '北京 天气','北京天'

-- Terms that the row has stay as typed
SELECT kmp_suggest('Green tea', '(GREEN) "tea" leaff'), kmp_suggest('apricots', 'cot jam'); --> '(GREEN) "tea"','cot'
SELECT kmp_suggest('Ahead of the Writer', '"write ahed" -"a b"'); --> 'write Ahead -"a b"'
SELECT kmp_suggest('category', '"cat"'), kmp_suggest('tea or x', '"x OR -tea"'); --> 'cat','x or tea'
SELECT kmp_suggest('tea', 'teas "-"'); --> 'tea'
SELECT kmp_suggest('a red bike', 'cycle OR bikke redd'), kmp_suggest('tea cake coffee', 'tea OR cofee cakke'); --> 'bike red','tea OR coffee cake'
SELECT kmp_suggest('green tea', 'tea OR xyz -a -b grean'); --> 'tea -a -b green'

-- A row that answers leaves the query as it is, whatever its type
SELECT kmp_suggest(column1, 'calender') FROM (VALUES ('calendar'), ('calender'), ('calendar')); --> 'calender'
SELECT kmp_suggest('run ls -la', 'ls -la'), kmp_suggest('tea milk', 'tea -milk'), kmp_suggest('milk', '-milk'); --> 'ls -la','tea -milk','-milk'
SELECT kmp_suggest('a', NULL), kmp_suggest(NULL, ''), kmp_suggest(404, 404), kmp_suggest('a', 1.5); --> NULL,'',404,1.5
SELECT kmp_suggest(NULL, 'a', x'ff'), kmp_suggest('tea', x'74656173'); --> x'ff',x'746561'

-- The choice among rows
SELECT kmp_suggest(column1, 'my calender entrys') FROM (VALUES ('My calendar'), ('A calendar entry'), ('Entry to my garden'));
--> 'calendar entry'
SELECT kmp_suggest(column1, 'hoyse') FROM (VALUES ('house'), ('house'), ('Horse'), ('horse'), ('horse'), ('HORSE'));
--> 'horse'
SELECT kmp_suggest(column1, 'hoyse -x') FROM (VALUES ('horse'), ('horse x'), ('horse x'), ('house'), ('house'));
--> 'house -x'
SELECT kmp_suggest(column1, 'recieve') FROM (VALUES ('relieve'), ('relieve'), ('receive')); --> 'receive'
-- More rewritings tie than are kept, and the common one comes late
WITH up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 200)
SELECT kmp_suggest(CASE WHEN n > 100 AND n % 3 = 0 THEN 'abzd' ELSE 'ab' || char(0xa000 + n) || 'd' END, 'abcd') FROM up;
--> 'abzd'
SELECT column1, kmp_suggest(column2, column3) FROM (VALUES (1, 'horse', 'hoyse'), (2, 'house', 'hoyse'), (3, 'tea', 'teas')) GROUP BY 1;
--> 1,'horse' | 2,'house' | 3,'tea'
SELECT kmp_suggest(column1, 'hoyse') FILTER (WHERE column2) FROM (VALUES ('horse', 0), ('house', 1)); --> 'house'

-- Long queries
SELECT kmp_suggest('a b c d e calendar', 'a b c d e calender'); --> 'a b c d e calendar'
SELECT kmp_suggest(printf('%.64c', 'a'), printf('%.63c', 'a') || 'b') = printf('%.64c', 'a'); --> 1
SELECT kmp_suggest(printf('%.65c', 'a'), printf('%.64c', 'a') || 'b') = printf('%.64c', 'a') || 'b'; --> 1
SELECT kmp_suggest('abcd' || printf('%.99c', 'e'), 'abdc'); --> 'abdc'
SELECT kmp_suggest('tea', 'tea ' || printf('%.9999c', 'x')) = 'tea'; --> 0
SELECT substr(kmp_suggest(column1, 'hoyse -' || printf('%.70000c', 'x')), 1, 7) FROM (VALUES ('horse'), ('house'), ('house'), ('house'));
--> 'house -'
WITH up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 200), made(words, run) AS
  (SELECT group_concat(CASE WHEN n <= 32 THEN 'w' || n END, ' '), group_concat(char(0xa000 + n), '') FROM up)
SELECT kmp_suggest(words, 'tea', '"0 ' || words || '" "00 ' || words || '" teas') GLOB '0 w1 w2 * w31', kmp_suggest(substr(run, 2), run) = max(run) FROM made;
--> 1,1

-- Errors
SELECT kmp_suggest('tea', column1) FROM (VALUES ('milk'), ('cake'));
--> Error: kmp_suggest: the query changes within the group; keep it the same, and give it as the last argument
SELECT kmp_suggest('tea'); --> Error: kmp_suggest: an argument is missing; write kmp_suggest(text [, text ...], query)
SELECT kmp_suggest('tea', (SELECT kmp_set('tea'))); --> Error: kmp_suggest: the query is a kmp_set; pass what was typed, as text
SELECT kmp_suggest('tea', CASE column1 WHEN 2 THEN (SELECT kmp_set('tea')) END) FROM (VALUES (1), (2));
--> Error: kmp_suggest: the query changes within the group; ...
