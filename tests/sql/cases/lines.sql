-- Worked examples
SELECT group_concat(number||':'||line,'|') FROM kmp_lines(x'efbbbf610d0a0d0a620d0a');
--> '1:a|2:|3:b'
SELECT group_concat(line,'|') FROM kmp_lines(x'fffe6100e9000a006200'); --> 'aé|b'
SELECT group_concat(line,'|') FROM kmp_lines(x'610d620d'); --> 'a|b'
SELECT count(*) FROM kmp_lines('10%'||char(13)||'20%'||char(10)||'done'); --> 2
SELECT count(*) FROM kmp_lines(''); --> 0
SELECT group_concat(line,'|') FROM kmp_lines(x'610a636166e980','windows-1252'); --> 'a|café€'
-- Needs UTF-8
SELECT hex(line) FROM kmp_lines(x'636166e9','raw'); --> '636166E9'

-- Columns
SELECT name, hidden FROM pragma_table_xinfo('kmp_lines');
--> 'number',0 | 'line',0 | 'kmp_file',1 | 'kmp_encoding',1
SELECT *, kmp_file, kmp_encoding FROM kmp_lines(x'e90a', 'Latin1'); --> 1,'é',x'e90a','Latin1'
SELECT *, kmp_file FROM kmp_lines(12.5); --> 1,'12.5',12.5
SELECT * FROM kmp_lines(NULL, 'nonsense'); --> no rows
SELECT * FROM kmp_lines('a', NULL); --> no rows

-- Line ends. Here / stands for LF and ~ for CR.
CREATE TABLE sample(text);
INSERT INTO sample VALUES
  ('/'), ('//'), ('a/'), ('a//b'), ('~/'), ('a~~/b'), ('a/b~'), ('a/~b'), ('~'), ('a~~b~');
SELECT (SELECT group_concat('<' || replace(line, char(13), '~') || '>', '')
        FROM kmp_lines(replace(replace(text, '/', char(10)), '~', char(13)))) FROM sample;
--> '<>' | '<><>' | '<a>' | '<a><><b>' | '<>' | '<a~><b>' | '<a><b~>' | '<a><~b>' | '<>' | '<a><><b>'
SELECT count(*) FROM kmp_lines(char(97, 11, 12, 0x85, 0x2028, 0, 98)); --> 1
SELECT line = char(97, 98, 0, 99) FROM kmp_lines(x'616200630a'); --> 1

-- Byte-order marks
SELECT * FROM kmp_lines(x''); --> no rows
SELECT count(*) FROM (VALUES (x'efbbbf'), (x'fffe'), (x'feff')), kmp_lines(column1); --> 0
SELECT line FROM (VALUES (x'efbbbf61', 'UTF-8'), (x'fffe6100', 'utf-16LE'), (x'feff0061', 'utf-16be'),
                         (x'feff0061', '')), kmp_lines(column1, column2); --> 'a' | 'a' | 'a' | 'a'
SELECT length(line) FROM kmp_lines(x'efbbbf610aefbbbf61'); --> 1 | 2
-- Needs UTF-8
SELECT line FROM kmp_lines(char(0xfeff, 97)); --> 'a'
-- Needs UTF-8
SELECT hex(line) FROM kmp_lines(x'efbbbf000d0afffe', 'RAW'); --> 'EFBBBF00' | 'FFFE'
SELECT * FROM kmp_lines(x'fffe6100', 'latin1');
--> Error: kmp_lines: line 1 begins with the byte-order mark of utf-16le, so it is not windows-1252; leave the encoding out, or use raw to pass any bytes
SELECT * FROM kmp_lines(x'feff0061', 'utf-16le'); --> Error: kmp_lines: line 1 ...mark of utf-16be...

-- TEXT is taken as it is
SELECT line FROM kmp_lines('é', 'utf-16le'); --> 'é'
-- Needs UTF-8
SELECT hex(line) FROM kmp_lines(CAST(x'fffe000ae9' AS TEXT)); --> 'FFFE00' | 'E9'

-- UTF-16, where a byte 0A or 0D may be half of another character
SELECT line FROM kmp_lines(x'0a01150a0d000a003dd800de0d01', 'utf-16le'); --> 'Ċਕ' | '😀č'
SELECT line FROM kmp_lines(x'010a0a15000d000ad83dde00010d', 'utf-16be'); --> 'Ċਕ' | '😀č'
SELECT line FROM kmp_lines(x'fffe0a010d006100620063006400650066006700'); --> 'Ċ' | 'abcdefg'
SELECT line FROM kmp_lines(x'feff006100620063006400e9006600670068'); --> 'abcdéfgh'
SELECT * FROM kmp_lines(x'610062000a00');
--> Error: kmp_lines: line 1 has a NUL at its start, and looks like UTF-16; name the encoding in a second argument, from utf-8, utf-16le, utf-16be, windows-1252 (or cp1252, latin1) and raw
SELECT * FROM kmp_lines(x'00'); --> Error: kmp_lines: ...looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'0061', 'utf-8'); --> 1
SELECT count(*) FROM kmp_lines(x'fffe61000a0062'); --> Error: kmp_lines: line 2 is not well-formed utf-16le...
SELECT count(*) FROM kmp_lines(x'fffe0a'); --> Error: kmp_lines: line 1 is not well-formed utf-16le...
SELECT count(*) FROM kmp_lines(x'fffe3dd8'); --> Error: kmp_lines: line 1 is not well-formed...
SELECT count(*) FROM kmp_lines(x'fffe3dd80a0000de'); --> Error: kmp_lines: line 1 is not well-formed...
SELECT count(*) FROM kmp_lines(x'feff000ade00de00'); --> Error: kmp_lines: line 2 is not well-formed utf-16be...
SELECT * FROM kmp_lines(x'61000a00', 'utf-16be');
--> Error: kmp_lines: line 1 ends as in utf-16le, so it is not utf-16be; name the other byte order
SELECT * FROM kmp_lines(x'0061000d000a', 'utf-16le'); --> Error: kmp_lines: line 1 ends as in utf-16be...
SELECT count(*) FROM kmp_lines(x'000a0a00', 'utf-16le'); --> 1

-- UTF-16 with no mark, where its bytes are well-formed UTF-8
SELECT count(*) FROM kmp_lines(x'3e0448040a003e044804');
--> Error: kmp_lines: line 1 looks like UTF-16; if that was appended to UTF-8, as by Windows PowerShell's >>, split the file there, and otherwise name the encoding in a second argument, from utf-8, utf-16le, utf-16be, windows-1252 (or cp1252, latin1) and raw
SELECT count(*) FROM kmp_lines(x'043e0448000a043e0448'); --> Error: ...line 1 looks like UTF-16...
-- Arabic and Thai with no line end, Hindi, Russian in curly quotes, and Chinese with CRLF
SELECT count(*) FROM kmp_lines(x'2e0637062306'); --> Error: ...line 1 looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'0e440e170e22'); --> Error: ...line 1 looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'15093e092e090a00'); --> Error: ...line 1 looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'1c20340430041d200a00'); --> Error: ...line 1 looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'2d4e304e0d000a00'); --> Error: ...line 1 looks like UTF-16...
-- And where they are not: Chinese and Hebrew
SELECT count(*) FROM kmp_lines(x'2d4e87650a00'); --> Error: ...line 1 looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'05dc05d0000a'); --> Error: ...line 1 looks like UTF-16...
SELECT count(*) FROM (VALUES ('raw'), ('utf-8'), ('utf-16le')), kmp_lines(x'3e0448040a003e044804', column1); --> 6

-- UTF-16 appended to UTF-8: after a mark, in mid-line, with a mark of its own, and with no line end
SELECT count(*) FROM kmp_lines(x'6f6b0a740069006d0065006f00750074000d000a00'); --> Error: ...line 2 looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'efbbbf6f6b0a006e006f000a'); --> Error: ...line 2 looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'6f6b740069006d0065006f00750074000a00'); --> Error: ...line 1 looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'6f6b0afffe2d4e'); --> Error: ...line 2 looks like UTF-16...
SELECT count(*) FROM kmp_lines(x'6f6b0a6e006f00'); --> Error: ...line 2 looks like UTF-16...
SELECT line FROM kmp_lines(x'6f6b0a6e006f000d000a00') LIMIT 1; --> 'ok'

-- NULs and controls that are not UTF-16. The map says what each sign stands for.
-- Needs UTF-8
SELECT (SELECT count(*) FROM kmp_lines(CAST(kmp_replace_each(column1,
          '{"0": "\u0000", "/": "\n", "~": "\r", ">": "\t", "^": "\u0001", "Z": "\u001a"}') AS BLOB)))
FROM (VALUES ('ok/00000ok/'), ('0000ok/'), ('cut0000/ok'), ('ok/0/0ok/0'), ('ok0/0/ok0/'), ('ok~/0~/0'),
             ('ls0a0b0c0d0e0f0g0'), ('name010/'), ('a>b>/0'), ('a^b^c^'), ('ok~/ZZZZ'));
--> 2 | 1 | 2 | 4 | 3 | 3 | 1 | 1 | 2 | 1 | 2
SELECT count(*) FROM kmp_lines(x'636166e90a000000'); --> Error: ...line 1 is not well-formed utf-8...

-- What `find . -print0` prints, and UTF-16 that begins in the same way
SELECT count(*) FROM (VALUES (x'2e00'), (x'2e002e2f6e6f746573002e2f6100')), kmp_lines(column1); --> 2
SELECT count(*) FROM kmp_lines(x'61002d4e304e0a00'); --> Error: ...looks like UTF-16...

-- UTF-8 appended to UTF-16. Here < stands for a mark and a line of UTF-16, and > for another such line.
CREATE TABLE mix(name, le, be);
INSERT INTO mix
SELECT column1, kmp_replace(kmp_replace(kmp_replace(column2, x'3c', x'fffe3e'), x'3e', x'6f006b000d000a00'), '/', x'0a'),
                kmp_replace(kmp_replace(kmp_replace(column2, x'3c', x'feff3e'), x'3e', x'006f006b000d000a'), '/', x'0a')
FROM (VALUES ('even', x'3c6469736b2066756c6c2f'), ('odd', x'3c6469736b66756c6c2f'),
             ('amid', x'3c6469736b2066756c6c2f3e'), ('twice', x'3c6469736b66756c6c2f3e6f6b2f3e'),
             ('unended', x'3c4552524f522032383a20746865206469736b2069732066756c6c206e6f77'));
SELECT count(*) FROM mix, kmp_lines(le) WHERE name = 'even';
--> Error: kmp_lines: line 2 looks like UTF-8; if that was appended to UTF-16, split the file there, and otherwise convert the file with iconv
SELECT count(*) FROM mix, kmp_lines(le, 'utf-16le') WHERE name = 'odd'; --> Error: ...line 2 looks like UTF-8...
SELECT count(*) FROM mix, kmp_lines(be) WHERE name = 'odd'; --> Error: ...line 2 looks like UTF-8...
SELECT count(*) FROM mix, kmp_lines(le) WHERE name = 'amid'; --> Error: ...line 2 looks like UTF-8...
SELECT count(*) FROM mix, kmp_lines(le) WHERE name = 'twice'; --> Error: ...line 2 looks like UTF-8...
SELECT count(*) FROM mix, kmp_lines(be) WHERE name = 'unended'; --> Error: ...line 2 looks like UTF-8...
-- Real UTF-16 whose bytes are printable, with and without an LF's byte among them
SELECT line FROM kmp_lines(x'fffe0a0042304430463048304a304b304d304f30513053305530573059305b305d305f3061306430663068300a3042300b30') WHERE number = 2;
--> 'あいうえおかきくけこさしすせそたちつてと《あ》'
SELECT line FROM kmp_lines(x'fffe0a002d4e2e593f659c5e765e065c835b575b505bf95b745e735e005f535f2c676567646b346c776d0a4e') WHERE number = 2;
--> '中央政府并将它字子对年平开当本来此水海上'
SELECT line FROM kmp_lines(x'fffe0a002d4e2e593f652c6765672a0a300a380a') WHERE number = 2; --> '中央政本来ਪਰਸ'
-- The first line of a short file is spared, as tag_logs.sql needs, unless it begins as UTF-16.
SELECT count(*) FROM kmp_lines(x'fffe61006469736b2066756c6c0a'); --> Error: ...line 1 looks like UTF-8...
SELECT count(*) FROM kmp_lines(x'fffe6469736b2066756c6c0a'); --> 1

-- UTF-32
SELECT line FROM kmp_lines(x'fffe00006f0000006b000000');
--> Error: kmp_lines: line 1 begins with the byte-order mark of UTF-32; convert the file with iconv
SELECT line FROM kmp_lines(x'fffe00006f000000', 'utf-16le'); --> Error: ...mark of UTF-32...
SELECT line FROM kmp_lines(x'0000feff0000006f'); --> Error: ...mark of UTF-32...
SELECT line FROM kmp_lines(x'6f0000006b000000');
--> Error: kmp_lines: line 1 looks like UTF-32; convert the file with iconv
SELECT line FROM kmp_lines(x'1f0400004004000038040000320400003504000042040000200000003c040000380400004004000000'); --> Error: ...like UTF-32...
SELECT line FROM kmp_lines(x'00004e2d0001f600', 'utf-16be'); --> Error: ...like UTF-32...
SELECT count(*) FROM kmp_lines(x'6f0000006b000000', 'utf-8'); --> 1
SELECT count(*) FROM kmp_lines(x'fffe00006f000000', 'raw'); --> 1

-- Compressed files, or their first bytes
SELECT line FROM kmp_lines(x'1f8b0800000000000003cbcf0600');
--> Error: kmp_lines: the file is compressed with gzip; unpack it first
SELECT * FROM kmp_lines(x'fd377a585a000004e6d6b4460200210116000000742fe5a3'); --> Error: ...with xz;...
SELECT * FROM kmp_lines(x'425a6839314159265359b8a7804f000001410000100008a0'); --> Error: ...with bzip2;...
SELECT * FROM kmp_lines(x'425a683917724538509000000000'); --> Error: ...with bzip2;...
SELECT * FROM kmp_lines(x'28b52ffd04581900006f6b0ad26083cb'); --> Error: ...with zstd;...
SELECT * FROM kmp_lines(x'04224d186440a7030000806f6b0a000000005e08b620'); --> Error: ...with lz4;...
SELECT * FROM kmp_lines(x'504b0304140000000000689d935d7d0e16da030000000300'); --> Error: ...with zip;...
SELECT * FROM kmp_lines(x'377abcaf271c0004'); --> Error: ...with 7z;...
SELECT line FROM kmp_lines(x'1f8b0800000000000003cbcf0600', 'latin1'); --> Error: ...with gzip;...
SELECT count(*) FROM kmp_lines(x'1f8b0800000000000003cbcf0600', 'raw'); --> 1
SELECT line FROM kmp_lines(x'425a6839314159265359'); --> 'BZh91AY&SY'

-- Windows-1252
SELECT line FROM kmp_lines(x'636166e9','cp1252'); --> 'café'
SELECT line FROM kmp_lines(x'8082838485868788898a8b8c8e9192939495969798999a9b9c9e9fa1ff', 'windows-1252');
--> '€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ¡ÿ'
SELECT line = 'in plain words' || char(0x81, 0x8d, 0x8f, 0x90, 0x9d)
FROM kmp_lines(x'696e20706c61696e20776f726473818d8f909d', 'latin1'); --> 1
-- Lines on each side of the size that is decoded without an allocation, as they grow the most
SELECT line = replace(hex(zeroblob(column1)), '00', '€')
FROM (VALUES (512), (513)), kmp_lines(kmp_replace(zeroblob(column1), x'00', x'80'), 'latin1'); --> 1 | 1

-- Ill-formed UTF-8 is an error when its line is reached
SELECT count(*) FROM kmp_lines(x'610a636166e9');
--> Error: kmp_lines: line 2 is not well-formed utf-8; convert the file with iconv, or name the encoding in a second argument, from utf-8, utf-16le, utf-16be, windows-1252 (or cp1252, latin1) and raw
SELECT * FROM kmp_lines(x'610aff') ORDER BY number LIMIT 1; --> 1,'a'
SELECT count(*) FROM kmp_lines(x'c30aa9'); --> Error: kmp_lines: line 1 is not...

-- A long file is checked in runs. Each of these has its piece, at @, amid 600 blank lines.
CREATE VIEW place AS
WITH RECURSIVE place(n) AS (SELECT 245 UNION ALL SELECT n + 1 FROM place WHERE n < 265) SELECT n FROM place;
CREATE VIEW long AS
SELECT n, kmp_replace(kmp_replace(x'3c403e', '<', printf('%.*c', n, char(10))), '>',
                      printf('%.*c', 600 - n, char(10))) AS file FROM place;
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'c280dfbfe0a080ed9fbfee8080f0908080f48fbfbf'))
WHERE number = n + 1 AND line = char(0x80, 0x7ff, 0x800, 0xd7ff, 0xe000, 0x10000, 0x10ffff); --> 21
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'80')) WHERE n = 250;
--> Error: kmp_lines: line 251 is not...
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'c3')) WHERE n = 258;
--> Error: kmp_lines: line 259 is not...
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'e282')) WHERE n = 257;
--> Error: kmp_lines: line 258 is not...
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'f09f98')) WHERE n = 256;
--> Error: kmp_lines: line 257 is not...
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'c1bf')) WHERE n = 250;
--> Error: kmp_lines: line 251 is not...
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'e09fbf')) WHERE n = 250;
--> Error: kmp_lines: line 251 is not...
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'eda080')) WHERE n = 250;
--> Error: kmp_lines: line 251 is not...
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'f08fbfbf')) WHERE n = 250;
--> Error: kmp_lines: line 251 is not...
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'f4908080')) WHERE n = 250;
--> Error: kmp_lines: line 251 is not...
SELECT count(*) FROM long, kmp_lines(kmp_replace(file, '@', x'f5808080')) WHERE n = 250;
--> Error: kmp_lines: line 251 is not...
CREATE VIEW long_utf16 AS
SELECT kmp_replace(kmp_replace(file, x'0a', x'0a00'), '@', x'3dd800de') AS le,
       kmp_replace(kmp_replace(file, x'0a', x'000a'), '@', x'd83dde00') AS be FROM long;
SELECT count(*) FROM long_utf16, kmp_lines(le, 'utf-16le') WHERE line = '😀'; --> 21
SELECT count(*) FROM long_utf16, kmp_lines(be, 'utf-16be') WHERE line = '😀'; --> 21
SELECT count(*) FROM long_utf16, kmp_lines(kmp_replace(le, x'3dd8', x''), 'utf-16le');
--> Error: kmp_lines: line 246 is not...
SELECT count(*) FROM long_utf16, kmp_lines(kmp_replace(be, x'de00', x''), 'utf-16be');
--> Error: kmp_lines: line 246 is not...

-- Arguments
SELECT line FROM (VALUES (x'c3a9', 'UTF8'), (x'e9', 'iso-8859-1'), (x'e9', 'Latin-1'), (x'e900', 'utf16le'),
                         (x'fffee900', 'utf-16'), (x'feff00e9', 'UTF16'), (x'', 'utf-16')), kmp_lines(column1, column2);
--> 'é' | 'é' | 'é' | 'é' | 'é' | 'é'
SELECT * FROM kmp_lines(x'e900', 'utf-16');
--> Error: kmp_lines: line 1 has no byte-order mark, which utf-16 needs; name utf-16le or utf-16be
SELECT * FROM kmp_lines(x'efbbbf61', 'utf-16'); --> Error: ...mark of utf-8, so it is not utf-16;...
SELECT * FROM kmp_lines('a', 'iso-8859-15'); --> Error: kmp_lines: unknown encoding...
SELECT * FROM kmp_lines('a', 'utf');
--> Error: kmp_lines: unknown encoding 'utf'; the encodings are utf-8, utf-16le, utf-16be, windows-1252 (or cp1252, latin1) and raw
SELECT * FROM kmp_lines('a', 'raw' || char(0)); --> Error: kmp_lines: unknown encoding...
SELECT * FROM kmp_lines; --> Error: kmp_lines: the file is missing; write kmp_lines(file [, encoding])
SELECT * FROM kmp_lines('a', 'raw', 1); --> Error: too many arguments on kmp_lines()...
CREATE TABLE file(bytes, encoding);
INSERT INTO file VALUES (x'c3a90a62', 'latin1'), (NULL, ''), (x'63', 'raw');
SELECT line FROM kmp_lines(bytes, encoding), file; --> 'Ã©' | 'b' | 'c'
SELECT file.rowid, number FROM file LEFT JOIN kmp_lines(bytes); --> 1,1 | 1,2 | 2,NULL | 3,1
SELECT * FROM kmp_lines(bytes) CROSS JOIN file; --> Error: kmp_lines: the file is missing...
SELECT * FROM kmp_lines('a', encoding) CROSS JOIN file;
--> Error: kmp_lines: the encoding was not passed; it cannot come from the right of a CROSS JOIN or LEFT JOIN, or from within an OR

-- Orders, and ORs, which must drop only the rows that they have given already
SELECT number FROM kmp_lines(x'620a61') ORDER BY number DESC; --> 2 | 1
SELECT number FROM kmp_lines(x'620a61') ORDER BY line; --> 2 | 1
SELECT number FROM kmp_lines WHERE kmp_file IN (x'610a61', x'620a62') ORDER BY number; --> 1 | 1 | 2 | 2
SELECT count(*) FROM kmp_lines(x'610a610a61') WHERE number < 3 OR line = 'a'; --> 3
SELECT count(*) FROM kmp_lines
WHERE (kmp_file = x'610a620a63' AND number < 3) OR (kmp_file = x'610a620a63' AND number > 1)
   OR (kmp_file = x'610a620a64' AND number > 0); --> 6
SELECT count(*) FROM kmp_lines
WHERE (kmp_file = x'61' AND kmp_encoding = 'raw') OR (kmp_file = x'61' AND kmp_encoding = 'utf-8'); --> 2
-- Needs SQLite 3.39
SELECT a.line, b.line FROM (SELECT * FROM kmp_lines(x'610a62')) a FULL JOIN kmp_lines(x'620a63') b USING (line)
ORDER BY 1; --> NULL,'c' | 'a',NULL | 'b','b'
