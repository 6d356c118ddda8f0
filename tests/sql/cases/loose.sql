-- Worked examples
SELECT kmp_find('It'||char(0x2019)||'s Raining','it''s raining','nocase loose'); --> 1
SELECT kmp_find('say "hi"','“hi”','loose'); --> 5
SELECT kmp_count('Jean'||char(0x2010)||'Luc','Jean-Luc','loose'); --> 1
SELECT kmp_count('10'||char(0xa0)||'km run','10 km','loose'); --> 1
SELECT kmp_highlight('a late'||char(13,10)||'   payment fee','late payment','[',']','loose')
     = 'a [late'||char(13,10)||'   payment] fee'; --> 1
SELECT kmp_highlight('a late payment','  late'||char(9)||' payment ','[',']','loose');
--> 'a [late payment]'
SELECT kmp_count('latepayment','late payment','loose'); --> 0
SELECT kmp_count('a b',' ','loose'); --> 0
SELECT len FROM kmp_matches('Fahr'||char(0xad)||'plan'||char(0xad),'Fahrplan','loose'); --> 9
SELECT kmp_count('Fahr'||char(0xad)||'plan','plan','loose word'); --> 0
SELECT kmp_count('one'||char(0x200b)||'two','two','loose word'); --> 1
SELECT kmp_replace('buy sp'||char(0x200d)||'am now','["spam"]','***','any loose word');
--> 'buy *** now'
SELECT kmp_highlight('I '||char(0x2764,0xfe0f)||' tea',char(0x2764),'[',']','loose')
     = 'I ['||char(0x2764,0xfe0f)||'] tea'; --> 1
SELECT kmp_count('カメラ ｶﾒﾗ かめら','かめら','loose'); --> 3
SELECT kmp_count('ＵＳＢメモリ','usb','nocase loose'); --> 1
SELECT kmp_count('ＵＳＢメモリ','usb','loose'); --> 0
SELECT kmp_count('ا'||char(0x6cc)||'ران','ا'||char(0x64a)||'ران','loose'); --> 1
SELECT kmp_count('قل'||char(0x640,0x640)||'م','قلم','loose'); --> 1
SELECT kmp_count('ق'||char(0x64e)||'ل'||char(0x6e1)||'ب','قلب','noaccent loose'); --> 1
SELECT kmp_find('سنة ٢٠٢٤','2024','loose'); --> 5
SELECT kmp_highlight('Ma sœur','soeur','[',']','loose'); --> 'Ma [sœur]'
SELECT kmp_count('sœur','so','loose'); --> 0
SELECT kmp_count('caf'||char(0xe9)||' cafe'||char(0x301)||' cafe','caf'||char(0xe9),'loose'); --> 2
SELECT kmp_count('caf'||char(0xe9)||' cafe'||char(0x301)||' cafe','cafe','loose'); --> 1
SELECT kmp_count('caf'||char(0xe9)||' cafe'||char(0x301)||' cafe','cafe','loose noaccent'); --> 3
SELECT kmp_count('か'||char(0x3099)||' が','か','loose noaccent'); --> 0
SELECT kmp_count(char(0x1109,0x1161,0x110c,0x1175,0x11ab),'사지','loose'); --> 0
SELECT kmp_count(char(0x1109,0x1161,0x110c,0x1175,0x11ab),'사진','loose'); --> 1
SELECT kmp_count('Don''t Wait','dont wait','nocase loose'); --> 0
SELECT kmp_highlight('Don''t wait, Sam','dont wait','[',']','nocase nopunct');
--> '[Don''t wait], Sam'
SELECT kmp_highlight('(Stop - look)','stop, look','[',']','nocase nopunct word');
--> '([Stop - look])'
SELECT kmp_count('cat-like','cat','nopunct word'); --> 1
SELECT kmp_count('?!','?!','nopunct'); --> 0

-- A match ends anywhere but between two characters that join
SELECT kmp_find('ভালোবাসা','ভালোবাস','loose'); --> 1
SELECT kmp_find('தமிழ்நாடு','தமிழ்ந','loose'); --> 1
SELECT kmp_find('कागज'||char(0x93c)||' पर','कागज','loose'); --> 1
SELECT kmp_find('감사합니다ㅠㅠ','감사합니다','loose'); --> 1
SELECT kmp_count('아 ㅠㅠㅠ','ㅠㅠ','loose'); --> 2
SELECT kmp_count('ㅋㅠ','ㅋ','loose'); --> 1
SELECT kmp_redact('pw hunter2ㅠㅠ','hunter2','#','loose'); --> 'pw #ㅠㅠ'
SELECT kmp_count('ব'||char(0x9c7,0x9be),'ব'||char(0x9c7),'loose'); --> 0
SELECT kmp_count('cafe'||char(0x301),'cafe','loose'); --> 0
SELECT kmp_count('I'||char(0x307),'i','nocase loose'); --> 0
SELECT kmp_count('ｶﾞ','か','loose'); --> 0
SELECT kmp_count(char(0x1112,0x1161,0x11ab),'하','loose'); --> 0
SELECT kmp_count('하'||char(0x11ab),'하','loose'); --> 0
SELECT kmp_count('Michael ａｅ', 'a', 'loose'); --> 2
SELECT kmp_count('i' || char(0x307), 'i', 'nocase loose'); --> 1
SELECT kmp_count('न' || char(0x93c) || ' ज' || char(0x93c), '["न", "ज"]', 'any loose'); --> 1
SELECT kmp_count('ㅎ' || char(0x1161) || ' ' || char(0x1112, 0x1161), 'ㅎ', 'loose'); --> 1
SELECT kmp_count('cafe' || char(0xad, 0x301), 'cafe', 'loose'); --> 0
SELECT kmp_count('か' || char(0x301, 0x3099), 'か', 'loose noaccent'); --> 0
SELECT len FROM kmp_matches('cafe' || char(0x301), 'cafe', 'loose noaccent'); --> 5
SELECT kmp_count(x'e9cc81', x'e9', 'loose'); --> 1
SELECT kmp_group_count(column1, 'ব', 'loose'), kmp_group_count(column1, 'বে', 'loose')
FROM (VALUES ('ব'), (char(0x9be) || ' বে'), (char(0x9be))); --> 2,0

-- Each kind of look-alike
SELECT kmp_count(char(0x2018, 0x2019, 0x201a, 0x201b, 0x2bc, 0x2032, 0xb4, 0x2039, 0x203a), '''', 'loose');
--> 9
SELECT kmp_count(char(0x201c, 0x201d, 0x201e, 0x201f, 0xab, 0xbb), '"', 'loose'); --> 6
SELECT kmp_count(char(0x2010, 0x2011, 0x2012, 0x2013, 0x2014, 0x2015, 0x2212), '-', 'loose'); --> 7
SELECT kmp_count('½ ﬁ ㎞ … Æ', '["1/2","fi","km","...","AE"]', 'any loose'); --> 5
SELECT kmp_count('ß é', '["ss","e"]', 'any loose'); --> 0

-- Positions are those of the original, in TEXT and BLOB
SELECT pos, len, byte_pos, byte_len FROM kmp_matches('é a' || char(0xa0, 9) || 'b,', 'a b', 'loose');
--> 3,4,4,5
SELECT kmp_find(x'c3a920e2809961', char(39) || 'a', 'loose'); --> 4
SELECT kmp_find('a  b a b', 'a b', 1, -1, 'LOOSE'), kmp_find('a  b a b', 'a b', 2, 'loose'); --> 6,6
SELECT kmp_redact('a--b, a.b', 'ab', '#', 'nopunct'); --> '#, #'
SELECT kmp_count('C# and C', 'C#', 'nopunct'), kmp_count('C# and C', 'C#', 'loose'); --> 2,1

-- Across rows
SELECT kmp_group_positions(column1, 'a b', 'loose') FROM (VALUES ('xa '), ('  '), (' b')); --> '[2]'
SELECT kmp_group_count(column1, 'cafe', 'loose') FROM (VALUES ('cafe'), (char(0x301) || ' cafe')); --> 1
SELECT kmp_group_count(column1, 'dont', 'nopunct') FROM (VALUES ('don'), ('’'), ('t')); --> 1

-- One kmp_set, compiled in several ways
SELECT kmp_count('a  b a.b', (SELECT kmp_set(column1) FROM (VALUES ('a b'), ('ab'))), column1)
FROM (VALUES ('any'), ('any loose'), ('any nopunct'), ('all loose'), ('all nopunct'));
--> 0 | 1 | 2 | 0 | 2
