-- Parts, from either end and in runs
SELECT kmp_part('red;;;blue',';',4); --> 'blue'
SELECT kmp_part('red;;;blue',';',1); --> 'red'
SELECT kmp_part('red;;;blue',';',2); --> ''
SELECT kmp_part('red;;;blue',';',5); --> NULL
SELECT kmp_part('red;;;blue',';',-5); --> NULL
SELECT kmp_part('example.org','//',2); --> NULL
SELECT kmp_part('usr/lib/a.so','/',-1); --> 'a.so'
SELECT kmp_part('usr/lib/a.so','/',1,-2); --> 'usr/lib'
SELECT kmp_part('a.so','/',1,-2); --> NULL
SELECT kmp_part('key=a=b','=',2,-1); --> 'a=b'
SELECT kmp_part('one two',' ',1,10); --> 'one two'
SELECT kmp_part('localhost','.',-2,-1); --> 'localhost'
SELECT kmp_part('a,b,c',',',3,2); --> NULL
SELECT kmp_part('aaa','aa',-1); --> 'a'
SELECT kmp_part('abc','',1); --> 'abc'
SELECT kmp_part('',',',1); --> ''
SELECT kmp_part(NULL,',',1); --> NULL
SELECT kmp_part(x'01000203',x'00',2); --> x'0203'
SELECT kmp_part(20240112,'01',1); --> '2024'
SELECT kmp_part('Tea AND milk',' and ',2,'nocase'); --> 'milk'
SELECT kmp_part('a;b,c;d','[",",";"]',2,3,'any'); --> 'b,c'
SELECT kmp_part('a-b-c','-',1,2)||'+'||kmp_part('a-b-c','-',3,-1); --> 'a-b+c'
SELECT group_concat(number||':'||part,'|') FROM kmp_split('a,,b,',','); --> '1:a|2:|3:b|4:'
SELECT group_concat(number||':'||part,'|') FROM kmp_split('','x'); --> '1:'
SELECT group_concat(number||':'||part,'|') FROM kmp_split('北京、上海','、'); --> '1:北京|2:上海'
SELECT group_concat(number||':'||part,'|') FROM kmp_split('rock AND sand and roll','and','nocase word'); --> '1:rock |2: sand |3: roll'
SELECT count(*) FROM kmp_split(NULL,','); --> 0
SELECT count(*) FROM (VALUES ('auth-legacy,x'),('x,auth')) WHERE 'auth' IN (SELECT part FROM kmp_split(column1,',')); --> 1
SELECT kmp_part('a,b,c', ',', -9, 2), kmp_part('a,b,c', ',', -9, -4), kmp_part('a,b,c', ',', 4, 9); --> 'a,b',NULL,NULL
SELECT kmp_part('a,,c', ',', 2, -2), kmp_part('a,,c', ',', -1, 2), kmp_part(',', ',', 2, 1); --> '',NULL,NULL
SELECT kmp_part('a,b', ',', -9223372036854775808, 9223372036854775807), kmp_part('a,b', ',', 1e30); --> 'a,b',NULL
SELECT kmp_part('1,2,3,4,5,6,7,8,9,10,11,12', ',', column1, column2)
FROM (VALUES (-9, -9), (-10, -10), (-12, 2), (11, -1), (3, -11)); --> '4' | '3' | '1,2' | '11,12' | NULL
SELECT kmp_part('a,b', ',', '2'), kmp_part('a,b', ',', 2.0, '2'), kmp_part('aXb', 'x', '1', 'nocase'); --> 'b','b','a'
SELECT kmp_part(x'', ',', 1), kmp_part(x'612c', ',', 2), kmp_part(1.5, '.', 2), kmp_part('a,b', x'2c', 2); --> x'',x'','5','b'
SELECT kmp_part('a' || char(0) || 'b,c', ',', 1) = 'a' || char(0) || 'b'; --> 1
SELECT length(kmp_part(printf('%.*c,', column1, 'a'), ',', 1)) FROM (VALUES (255), (256), (5000)); --> 255 | 256 | 5000
SELECT kmp_part('a,b', NULL, 1), kmp_part('a,b', ',', NULL), kmp_part('a,b', ',', 1, NULL), kmp_part('a,b', ',', 0, 1, NULL);
--> NULL,NULL,NULL,NULL
SELECT kmp_part('a,b;c', '[",",";"]', -1, 'all'), kmp_part('a,b', '[",",";"]', -1, 'all'); --> 'c','a,b'
SELECT kmp_part('a,b;c', (SELECT kmp_set(column1) FROM (VALUES (','), (';'))), 2, 'any'); --> 'b'
-- Each argument may change from row to row
SELECT kmp_part('aXbxc', 'x', column1, column2)
FROM (VALUES (2, ''), (2, 'nocase'), (1, 2), (NULL, 2), ('2', 'nocase')); --> 'c' | 'b' | 'aXbxc' | NULL | 'b'
SELECT kmp_part(column1, column2, 2) FROM (VALUES ('a,b', ','), ('a', 'long'), (NULL, ','), (x'613b62', ';'));
--> 'b' | NULL | NULL | x'62'

-- Errors
SELECT kmp_part('red', ';', 0);
--> Error: kmp_part: first must not be 0; use 1 for the first part, or -1 for the last
SELECT max(kmp_part('red', ';', column1)) FROM (VALUES (1), (1), (0)); --> Error: kmp_part: first must not be 0...
SELECT kmp_part('red', ';', 1, 0); --> Error: kmp_part: last must not be 0...
SELECT kmp_part('red', ';', 'nocase'); --> Error: kmp_part: first must be an integer (got 'nocase'); options go last
SELECT kmp_part('red', ';', 1, 1.5); --> Error: kmp_part: last must be an integer (got 1.5); use round()
SELECT kmp_part('red', ';', 1, 'nocas'); --> Error: kmp_part: unknown option 'nocas'...
SELECT kmp_part('red', ';', 1, 'html'); --> Error: kmp_part: the option html is only for...
SELECT kmp_part('red', NULL, 1, 'any'); --> Error: kmp_part: the set is NULL...
SELECT * FROM kmp_split; --> Error: kmp_split: the text is missing; write kmp_split(text, separator [, options])
SELECT * FROM kmp_split('a,b'); --> Error: kmp_split: the separator is missing...
SELECT * FROM kmp_split('a,b', ',', 'nocas'); --> Error: kmp_split: unknown option 'nocas'...
SELECT * FROM kmp_split('a,b', (SELECT kmp_set(','))); --> Error: kmp_split: the pattern is a kmp_set...
SELECT * FROM kmp_split('a,b', ',', 'nocase', 'word'); --> Error: too many arguments on kmp_split()...
CREATE VIRTUAL TABLE stored USING kmp_split; --> Error: no such module: kmp_split

-- The table's columns
SELECT group_concat(name || hidden) FROM pragma_table_xinfo('kmp_split');
--> 'number0,part0,kmp_text1,kmp_pattern1,kmp_options1'
SELECT * FROM kmp_split(x'610062', x'00'); --> 1,x'61' | 2,x'62'
SELECT *, kmp_text, kmp_pattern, kmp_options FROM kmp_split(12.5, 2, ''); --> 1,'1',12.5,2,'' | 2,'.5',12.5,2,''
SELECT part, kmp_pattern FROM kmp_split('a', 'longer than the text'); --> 'a','longer than the text'
SELECT * FROM kmp_split('abc', ''); --> 1,'abc'
SELECT * FROM kmp_split('a', NULL); --> no rows
SELECT * FROM kmp_split('a', ',', NULL); --> no rows
SELECT 7 IN (SELECT part FROM kmp_split('5,7', ',')), 7 IN (SELECT part FROM kmp_split('5,07', ',')); --> 1,0
SELECT part FROM kmp_split('a,b,c', ',') ORDER BY number DESC LIMIT 2; --> 'c' | 'b'
SELECT number FROM kmp_split WHERE kmp_text = 'a,b;c' AND kmp_pattern IN (',', ';') ORDER BY number; --> 1 | 1 | 2 | 2
SELECT count(*) FROM kmp_split WHERE kmp_text IN (12, '12', x'3132') AND kmp_pattern = '2'; --> 6

-- An OR drops rows whose keys repeat, and must drop only those
SELECT count(*) FROM kmp_split
WHERE (kmp_text = 'a,b' AND kmp_pattern = ',') OR (kmp_text = 'a;b' AND kmp_pattern = ';'); --> 4
SELECT count(*) FROM kmp_split
WHERE (kmp_text = 'a,b,c' AND kmp_pattern = ',' AND number < 3)
   OR (kmp_text = 'a,b,c' AND kmp_pattern = ',' AND number > 1); --> 3
SELECT count(*) FROM kmp_split
WHERE (kmp_text = 'axbXc' AND kmp_pattern = 'x' AND kmp_options = '')
   OR (kmp_text = 'axbXc' AND kmp_pattern = 'x' AND kmp_options = 'nocase'); --> 5
SELECT count(*) FROM kmp_split
WHERE (kmp_text = 'a,b;c' AND kmp_pattern = (SELECT kmp_set(',')) AND kmp_options = 'any')
   OR (kmp_text = 'a,b;c' AND kmp_pattern = (SELECT kmp_set(';')) AND kmp_options = 'any'); --> 4
SELECT part FROM kmp_split('a,b,c', (SELECT kmp_set(',')), 'any') WHERE number = 1 OR part = 'c'; --> 'a' | 'c'

-- Joins
CREATE TABLE note(id INTEGER PRIMARY KEY, tags);
INSERT INTO note VALUES (1, 'a,b'), (2, NULL), (3, 'x=1,yX2');
CREATE TABLE style(separator, options);
INSERT INTO style VALUES ('x', 'nocase');
SELECT id, part FROM kmp_split(tags, ','), note ORDER BY 1, number; --> 1,'a' | 1,'b' | 3,'x=1' | 3,'yX2'
SELECT id, count(part) FROM note LEFT JOIN kmp_split(tags, ',') GROUP BY id; --> 1,2 | 2,0 | 3,2
SELECT count(*) FROM kmp_split(tags, separator, options), style, note; --> 4
SELECT field.part FROM kmp_split('a=1,b=2', ',') pair, kmp_split(pair.part, '=') field WHERE field.number = 2; --> '1' | '2'
SELECT (SELECT part FROM kmp_split(tags, ',')) FROM note; --> 'a' | NULL | 'x=1'
SELECT * FROM kmp_split(tags, ',') CROSS JOIN note; --> Error: kmp_split: the text is missing...
SELECT * FROM kmp_split('aXb', 'x', options) CROSS JOIN style;
--> Error: kmp_split: the string of options was not passed; it cannot come from the right of a CROSS JOIN or LEFT JOIN, or from within an OR
-- Needs SQLite 3.39
SELECT id, part FROM note FULL JOIN kmp_split('3,4', ',') ON part = id WHERE part NOT NULL ORDER BY 2; --> 3,'3' | NULL,'4'
-- Needs SQLite 3.52
SELECT id, part FROM note RIGHT JOIN kmp_split('3,4', ',') ON part = id ORDER BY 2; --> 3,'3' | NULL,'4'
SELECT part FROM kmp_split('a,b', (SELECT kmp_set(',')), 'any')
WHERE number > -1 AND number > -2 AND number > -3 AND number > -4 AND number > -5 AND number > -6 AND number > -7
  AND number < 11 AND number < 12 AND number < 13 AND number < 14 AND number < 15 AND number < 16 AND number < 17
  AND number < 18; --> Error: kmp_split: SQLite loses a kmp_set among ...; write +number for number, and so on, or pass a JSON array
