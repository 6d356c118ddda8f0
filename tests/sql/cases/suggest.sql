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
SELECT kmp_suggest('5550100199', '555-010-0199'), kmp_suggest('555-0100', '55501'); --> '5550100199','555-01'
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
SELECT kmp_suggest('say "hi" now', 'sayhinow'), kmp_suggest('Lila - -“Moon', 'lilamoon'); --> 'say hi" now','Lila Moon'
SELECT kmp_suggest(x'616200ff6364', 'abcd'), kmp_suggest(x'6162efbfbf6364', 'abcd'); --> 'ab cd','ab cd'

-- Half-typed characters
SELECT kmp_suggest('과일', '고'), kmp_suggest('달걀', '닭'), kmp_suggest('정보', '정ㅂ'); --> '과일','달걀','정보'
SELECT kmp_suggest('파일 정보를', '파일정볼'), kmp_suggest('てがみ', 'てか'); --> '파일 정보를','てが'
SELECT kmp_suggest(char(0x1112, 0x1161, 0x11ab), '하') = char(0x1112, 0x1161, 0x11ab); --> 1
SELECT kmp_suggest(column1, '정볼') FROM (VALUES ('정보'), ('정보'), ('정보를')); --> '정보를'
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
