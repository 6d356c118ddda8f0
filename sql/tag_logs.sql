-- Tag a log's lines by keyword, and redact its secrets. Prints each line's number, tags and text.
--
--   sqlite3 -cmd '.load build/kmp' -cmd '.parameter set :log app.log' \
--           -cmd '.parameter set :keywords keywords.txt' \
--           -cmd '.parameter set :secrets secrets.txt' :memory: < sql/tag_logs.sql
--
-- :keywords  optional: a file with a word or phrase on each line; a tab and a tag may follow it
-- :secrets   a file with a secret on each line, or the word none. A line such as a,b or KEY=value
--            is one secret, so the run stops if a part of it, of three characters or more, would be
--            printed. To say that it is indeed one, put it in double quotes.
-- :log_encoding, :keywords_encoding, :secrets_encoding
--            the second argument that kmp_lines asks for, if that file is not UTF-8 and has no
--            byte-order mark. For a UTF-8 log with a few bad bytes give raw.
--
-- A secret is found whatever its letter case and accents. An encoded copy is not, such as p%40ss for
-- p@ss, or base64: list those too. The run ends by saying on stderr how many secrets occurred.
--
-- A terminal's colour codes hide neither a keyword nor a secret. A line that has a secret is printed
-- without them. The NULs that a crash leaves in a log are dropped.
--
-- Write a name that has a space, or looks like a number, as "'my app.log'". With no file named, it
-- reads the samples in sql/.
.bail on
.parameter init
CREATE TABLE file(role TEXT PRIMARY KEY, path TEXT, encoding TEXT, bytes BLOB);
INSERT INTO file(role, path, encoding) VALUES
  ('log', :log, :log_encoding), ('keywords', :keywords, :keywords_encoding),
  ('secrets', :secrets, :secrets_encoding);
UPDATE file SET path = 'sql/sample_' || role || '.txt'
WHERE coalesce(:log, :keywords, :secrets) IS NULL;
DELETE FROM file WHERE path IS NULL OR (role = 'secrets' AND path = 'none');
UPDATE file SET bytes = readfile(path), encoding = coalesce(encoding, '');

-- Whatever could let a secret through is a problem. No message shows a line's text, nor the name of
-- a missing file, which may be a secret that was given in its place.
CREATE TABLE problem AS
SELECT 'there is no parameter ' || key AS message FROM temp.sqlite_parameters
WHERE kmp_replace(key, '_encoding', '') NOT IN (':log', ':keywords', ':secrets')
UNION ALL
SELECT 'set :log and :secrets, which may be none'
WHERE coalesce(:log, :keywords, :secrets) IS NOT NULL AND (:log IS NULL OR :secrets IS NULL)
UNION ALL
SELECT printf('cannot read the file that :%s names', role) FROM file WHERE bytes IS NULL;

-- Reading -------------------------------------------------------------------------------------

-- If kmp_lines refuses a file, it says why, and not even the blank line 0 is stored. Go on just far
-- enough to say which file that was.
CREATE TABLE line(role TEXT, number INTEGER, text TEXT, PRIMARY KEY (role, number)) WITHOUT ROWID;
CREATE VIEW file_line AS
SELECT role, 0, '' FROM file UNION ALL SELECT role, number, line FROM file, kmp_lines(bytes, encoding);
.bail off
INSERT INTO line SELECT * FROM file_line WHERE role = 'keywords';
INSERT INTO line SELECT * FROM file_line WHERE role = 'log';
INSERT INTO line SELECT * FROM file_line WHERE role = 'secrets';
.once stderr
SELECT path || ' was not read' || CASE
  WHEN hex(substr(bytes, 1, 2)) IN ('1F8B', 'FD37', '425A', '28B5', '0422', '504B', '377A')
  THEN '' -- it is compressed, so no encoding would help
  ELSE printf('; convert it to UTF-8 with iconv, or if kmp_lines knows its encoding, set '
              || ':%s_encoding', role) END
FROM file WHERE NOT EXISTS (SELECT * FROM line WHERE role = file.role) ORDER BY role;
.bail on
DELETE FROM line WHERE role = 'log' AND number = 0;

-- Editors pad lines, and files that were joined have byte-order marks inside.
UPDATE line SET text = trim(text, char(32, 9, 13, 26, 0xa0, 0xfeff))
WHERE role IN ('keywords', 'secrets');
DELETE FROM line WHERE role IN ('keywords', 'secrets') AND text = '';

-- The shell would print a line only as far as its first NUL. Where an encoding is named, kmp_lines
-- does not look for UTF-16, so a NUL that may be half of a character stays, and is a problem below.
UPDATE line SET text = kmp_replace(text, char(0), '')
WHERE role = 'log'
  AND kmp_find(text, CASE WHEN :log_encoding <> '' THEN char(0, 0) ELSE char(0) END);

INSERT INTO problem
SELECT path || ' is empty' FROM file WHERE NOT EXISTS (SELECT * FROM line WHERE role = file.role)
UNION ALL
SELECT printf('%s, line %d: %s', path, number, cause) FROM (
  SELECT path, number, CASE
    WHEN kmp_find(text, char(0)) THEN printf('it has a NUL; if it is UTF-16, set :%s_encoding', role)
    WHEN role = 'log' THEN NULL
    WHEN kmp_find(text, char(13)) THEN 'the line ends are a mix of CR and LF'
    -- A CR, or the first half of an emoji, with its bytes swapped.
    WHEN encoding LIKE 'utf-16%' AND kmp_find(text, '["\u0d00","\u3cd8","\u3dd8","\u3ed8"]', 'any')
      THEN printf('name the other byte order in :%s_encoding', role)
    WHEN role = 'secrets' AND kmp_find(text, '["\t", "\u0085", "\u2028", "\u2029"]', 'any')
      THEN 'it has a tab or a separator; give each secret a line to itself' END AS cause
  FROM file JOIN line USING (role))
WHERE cause IS NOT NULL;

-- The secrets, in each way that they may be meant ----------------------------------------------

CREATE TABLE secret(text TEXT PRIMARY KEY ON CONFLICT IGNORE, origin INTEGER);
INSERT INTO secret SELECT text, number FROM line WHERE role = 'secrets';

-- A wrong encoding need not show: any bytes are Windows-1252, and a lone word in UTF-16 may be
-- well-formed in UTF-8, or in the other byte order. So add the other readings of the list; one that
-- is nonsense matches nothing. The bytes D8 to DF could be ill-formed in UTF-16, and are blanked.
WITH risky(byte) AS (VALUES (x'd8'), (x'd9'), (x'da'), (x'db'), (x'dc'), (x'dd'), (x'de'), (x'df')),
  list AS (SELECT * FROM file WHERE role = 'secrets'),
  reading(bytes, encoding) AS (
    SELECT bytes, 'raw' FROM list WHERE encoding <> '' AND NOT kmp_find(bytes, x'00')
    UNION ALL
    SELECT CAST(column1 || kmp_replace(substr(bytes, 1, length(bytes) / 2 * 2),
                                       (SELECT kmp_set(byte) FROM risky), x'01', 'any') AS BLOB), ''
    FROM list, (VALUES (x'fffe'), (x'feff')) WHERE length(bytes) BETWEEN 4 AND 400)
INSERT INTO secret
SELECT line, number FROM reading, kmp_lines(bytes, encoding) WHERE length(CAST(line AS BLOB)) > 2;
-- And sÃ©same for sésame, as it stands in a UTF-8 log that was read as Windows-1252.
INSERT INTO secret
SELECT substr(line, 2), origin FROM secret, kmp_lines(CAST(' ' || text AS BLOB), 'windows-1252');

-- A spreadsheet may have added quotes or a last separator, or that may be how a secret is spelt.
INSERT INTO secret SELECT rtrim(text, ',;'), origin FROM secret;
INSERT INTO secret
SELECT kmp_replace(substr(text, 2, length(text) - 2), '""', '"'), origin
FROM secret WHERE text GLOB '"*"';

-- A secret must go even from the middle of a word, so `word` is left out. Where two overlap,
-- kmp_replace would leave a part of the second; kmp_redact takes both.
CREATE VIEW redacted AS
SELECT role, number,
       kmp_redact(text, (SELECT kmp_set(text) FROM secret), '[redacted]',
                  'any nocase noaccent loose') AS text
FROM line;

-- What would still be printed -------------------------------------------------------------------

-- The parts of a line that may be several secrets, or a name and a secret. A short one counts only
-- as a whole word, since it would be met by chance.
CREATE TABLE part(text TEXT PRIMARY KEY ON CONFLICT IGNORE, origin INTEGER);
INSERT INTO part
SELECT trim(piece.line, ' "''`[]{}*-=:'), line.number
FROM line, kmp_lines(kmp_replace_each(
  text, '{",": "\n", ";": "\n", "|": "\n", " #": "\n", "=": "=\n", ":": ":\n"}')) AS piece
WHERE role = 'secrets' AND NOT (piece.number = 1 AND piece.line GLOB '*[=:]')
  AND NOT (text GLOB '"*"' AND kmp_count(kmp_replace(text, '""', ''), '"') = 2);
DELETE FROM part WHERE length(text) < 3 OR text IN (SELECT text FROM secret);

-- The log's colour codes, such as ESC[31m: an escape, in any way that loggers write one, then a
-- bracket, some numbers and a letter.
CREATE TABLE escapes(sign TEXT);
INSERT INTO escapes VALUES (char(27)), ('#033'), ('\033'), ('\u001b'), ('\x1b'), ('^[');
CREATE TABLE colour AS
SELECT DISTINCT sign || substr(piece, 1, length(piece) - length(rest) + 1) AS code FROM (
  SELECT sign, piece.line AS piece, ltrim(substr(piece.line, 2), '0123456789;:?') AS rest
  FROM line CROSS JOIN escapes CROSS JOIN kmp_lines(kmp_replace(text, sign, char(10))) AS piece
  WHERE role = 'log' AND kmp_find(text, (SELECT kmp_set(sign) FROM escapes), 'any')
    AND kmp_find(text, sign) AND piece.number > 1)
WHERE piece GLOB '[[(]*' AND rest GLOB '[A-Za-z]*';
CREATE TABLE coloured AS
SELECT number, text, kmp_replace(text, (SELECT kmp_set(code) FROM colour), '', 'any') AS plain
FROM line WHERE role = 'log' AND kmp_find(text, (SELECT kmp_set(code) FROM colour), 'any');

-- A code in the middle of a secret would hide it from the search, but not from a reader. So a line
-- with a secret loses its codes, unless that would break up a secret that looks like one.
CREATE VIEW sought AS SELECT text FROM secret UNION SELECT text FROM part;
REPLACE INTO line
SELECT 'log', number, plain FROM coloured
WHERE kmp_count(plain, (SELECT kmp_set(text) FROM sought), 'any nocase noaccent loose')
      >= max(1, kmp_count(text, (SELECT kmp_set(text) FROM sought), 'any nocase noaccent loose'));

INSERT INTO problem
SELECT printf('%s, line %d: a part of it stands alone in %s, line %d; give each secret a line to '
              || 'itself, in double quotes if it has a separator',
              :secrets, origin, (SELECT path FROM file WHERE role = redacted.role), number)
FROM (SELECT 1 FROM part LIMIT 1) CROSS JOIN redacted
CROSS JOIN kmp_matches(redacted.text, (SELECT kmp_set(text) FROM part), 'any nocase noaccent loose')
CROSS JOIN part ON part.text = term
WHERE role <> 'secrets'
  AND (length(term) > 5 OR kmp_find(redacted.text, term, 'nocase noaccent loose word')) LIMIT 1;

INSERT INTO problem
SELECT printf('%s, line %d: it has a secret in Windows-1252; set :log_encoding to that', path,
              redacted.number)
FROM file CROSS JOIN redacted USING (role)
CROSS JOIN kmp_lines(CAST(' ' || kmp_replace(text, '[redacted]', '|') AS BLOB), 'windows-1252')
WHERE role = 'log' AND encoding LIKE 'raw'
  AND kmp_find(line, (SELECT kmp_set(text) FROM secret), 'any nocase noaccent loose') LIMIT 1;

-- A few bytes of UTF-8 in a UTF-16 log are too few for kmp_lines to tell, and would be printed as
-- Chinese, from which anyone can get them back.
INSERT INTO problem
SELECT path || ' is UTF-16, but has a secret in UTF-8; split it where the encoding changes'
FROM file
WHERE role = 'log' AND (hex(substr(bytes, 1, 2)) IN ('FFFE', 'FEFF') OR encoding LIKE '%16%')
  AND kmp_find(bytes, (SELECT kmp_set(text) FROM secret WHERE length(text) > 3 AND origin IN (
                         SELECT number FROM line WHERE role = 'secrets' AND kmp_find(text, secret.text))),
               'any nocase noaccent loose');

-- Print the first problem, if there is one, and stop.
.once stderr
SELECT message FROM problem ORDER BY rowid LIMIT 1;
CREATE TRIGGER stop BEFORE DELETE ON problem BEGIN SELECT RAISE(FAIL, 'nothing was printed'); END;
DELETE FROM problem;

-- Tagging ---------------------------------------------------------------------------------------

-- A keyword with no tag is its own, and so a tag may hold a secret too.
CREATE TABLE keyword(word TEXT, tag TEXT, PRIMARY KEY (word, tag) ON CONFLICT IGNORE);
INSERT INTO keyword
SELECT substr(text, 1, tab - 1),
       kmp_redact(CASE WHEN tab > length(text) THEN text ELSE ltrim(substr(text, tab + 1)) END,
                  (SELECT kmp_set(text) FROM secret), '[redacted]', 'any nocase noaccent loose')
FROM (SELECT text, kmp_find(text || char(9), char(9)) AS tab FROM line WHERE role = 'keywords');
INSERT INTO keyword
SELECT kmp_replace(substr(word, 2, length(word) - 2), '""', '"'), tag
FROM keyword WHERE word GLOB '"*"';

-- `term` is the keyword as it was given, so it joins back to its table. Under `word`, max_timeout
-- is no timeout, and neither is ESC[31mtimeout. So a line with colour codes is also searched with a
-- space for each, and with nothing, as a terminal shows it.
CREATE TABLE tagged(number INTEGER, tag TEXT, PRIMARY KEY (number, tag) ON CONFLICT IGNORE);
INSERT INTO tagged
SELECT number, tag
FROM (SELECT number, text FROM line WHERE role = 'log'
      UNION ALL SELECT number, plain FROM coloured
      UNION ALL SELECT number, kmp_replace(text, (SELECT kmp_set(code) FROM colour), ' ', 'any')
                FROM coloured)
CROSS JOIN kmp_matches(text, (SELECT kmp_set(word) FROM keyword), 'any nocase noaccent loose word')
CROSS JOIN keyword ON word = term;

SELECT number,
       (SELECT group_concat(tag)
        FROM (SELECT tag FROM tagged WHERE number = redacted.number ORDER BY tag)),
       text
FROM redacted WHERE role = 'log' ORDER BY number;
--> 1|access|login DENIED for zoë with password [redacted]
--> 2|network|GET /pay?k=[redacted] | Connection refused, then timeout
--> 3||
--> 4||set max_timeout=30
--> 5|storage,échec|ÉCHEC: disk full

-- A keyword may well have a comma, so one that looks like two columns stops nothing.
.once stderr
SELECT printf('%s, line %d: it tagged nothing; if it has a tag, put a tab before that', :keywords,
              number)
FROM line JOIN keyword ON word = text
WHERE role = 'keywords' AND kmp_find(text, '[",", ";", "|", "=", ":", "  "]', 'any')
  AND tag NOT IN (SELECT tag FROM tagged)
UNION ALL
SELECT printf('secrets: %d read, %d occurred in the log',
  (SELECT count(DISTINCT text) FROM line WHERE role = 'secrets'),
  (SELECT count(DISTINCT origin) FROM secret WHERE text IN (
     SELECT term FROM line CROSS JOIN kmp_matches(
       line.text, (SELECT kmp_set(text) FROM secret), 'any nocase noaccent loose')
     WHERE role = 'log')));
--> secrets: 3 read, 3 occurred in the log
