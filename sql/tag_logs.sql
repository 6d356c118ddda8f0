-- Tag a log's lines by keyword, and redact its secrets. Prints each line's number, tags and text.
--
--   sqlite3 -cmd '.load build/kmp' -cmd '.parameter set :log app.log' \
--           -cmd '.parameter set :keywords keywords.txt' \
--           -cmd '.parameter set :secrets secrets.txt' :memory: < sql/tag_logs.sql
--
-- :keywords  a file with a word or phrase on each line; a tab and a tag may follow it
-- :secrets   a file with a secret on each line. One of the two lists is enough.
-- :log_encoding, :keywords_encoding, :secrets_encoding
--            for kmp_lines, if that file is not UTF-8 and has no byte-order mark
--
-- With no file named, it reads the samples in sql/.
.bail on
CREATE TABLE file(role TEXT PRIMARY KEY, path TEXT, encoding TEXT, bytes BLOB);
INSERT INTO file(role, path, encoding) VALUES
  ('log', :log, :log_encoding), ('keywords', :keywords, :keywords_encoding),
  ('secrets', :secrets, :secrets_encoding);
UPDATE file SET path = 'sql/sample_' || role || '.txt'
WHERE coalesce(:log, :keywords, :secrets) IS NULL;
DELETE FROM file WHERE path IS NULL;
UPDATE file SET bytes = readfile(path), encoding = coalesce(encoding, '');

-- A statement for each file, so that the place of an error tells which one it is about.
CREATE TABLE line(role TEXT, number INTEGER, text TEXT, PRIMARY KEY (role, number)) WITHOUT ROWID;
CREATE VIEW file_line AS SELECT role, number, line FROM file, kmp_lines(bytes, encoding);
INSERT INTO line SELECT * FROM file_line WHERE role = 'keywords';
INSERT INTO line SELECT * FROM file_line WHERE role = 'log';
INSERT INTO line SELECT * FROM file_line WHERE role = 'secrets';

-- Editors pad lines, and files that were joined have byte-order marks inside.
UPDATE line SET text = trim(text, char(32, 9, 13, 26, 0xa0, 0xfeff))
WHERE role IN ('keywords', 'secrets');
DELETE FROM line WHERE role IN ('keywords', 'secrets') AND text = '';

-- Whatever could let a secret through is a problem. No message shows a line's text.
CREATE TABLE problem AS
SELECT 'set :log, and :keywords or :secrets' AS message
WHERE (SELECT count(*) < 2 OR NOT max(role = 'log') FROM file)
UNION ALL
SELECT CASE WHEN bytes IS NULL THEN 'cannot read ' || path ELSE path || ' is empty' END
FROM file WHERE NOT EXISTS (SELECT * FROM line WHERE role = file.role)
UNION ALL
SELECT printf('%s, line %d: %s', path, number, CASE
  WHEN kmp_find(text, char(0)) THEN printf('it has a NUL; if it is UTF-16, set :%s_encoding', role)
  WHEN kmp_find(text, char(13)) THEN 'the line ends are a mix of CR and LF'
  ELSE 'it has a tab; give each secret a line to itself' END)
FROM file JOIN line USING (role)
WHERE kmp_find(text, char(0)) OR (role <> 'log' AND kmp_find(text, char(13)))
   OR (role = 'secrets' AND kmp_find(text, char(9)));

-- Print the first problem, if there is one, and stop.
.once stderr
SELECT message FROM problem ORDER BY rowid LIMIT 1;
CREATE TRIGGER stop BEFORE DELETE ON problem BEGIN SELECT RAISE(FAIL, 'nothing was printed'); END;
DELETE FROM problem;

-- A spreadsheet may have put a secret in quotes, or that may be how it is spelt: take it both ways.
CREATE TABLE secret AS
SELECT text FROM line WHERE role = 'secrets'
UNION ALL
SELECT kmp_replace(substr(text, 2, length(text) - 2), '""', '"') FROM line
WHERE role = 'secrets' AND text GLOB '"*"';

-- A keyword with no tag is its own, and so a tag may hold a secret too.
CREATE TABLE keyword(word TEXT, tag TEXT, PRIMARY KEY (word, tag) ON CONFLICT IGNORE);
INSERT INTO keyword
SELECT substr(text, 1, tab - 1),
       kmp_redact(CASE WHEN tab > length(text) THEN text ELSE ltrim(substr(text, tab + 1)) END,
                  (SELECT kmp_set(text) FROM secret), '[redacted]', 'any nocase noaccent loose')
FROM (SELECT text, kmp_find(text || char(9), char(9)) AS tab FROM line WHERE role = 'keywords');

-- `term` is the keyword as it was given, so it joins back to its table. Under `word`, max_timeout
-- is no timeout.
CREATE TABLE tagged(number INTEGER, tag TEXT, PRIMARY KEY (number, tag) ON CONFLICT IGNORE);
INSERT INTO tagged
SELECT number, tag
FROM line
CROSS JOIN kmp_matches(text, (SELECT kmp_set(word) FROM keyword), 'any nocase noaccent loose word')
CROSS JOIN keyword ON word = term
WHERE role = 'log';

-- A secret must go even from the middle of a word, so `word` is left out. Where two overlap,
-- kmp_replace would leave a part of the second; kmp_redact takes both.
SELECT number,
       (SELECT group_concat(tag)
        FROM (SELECT tag FROM tagged WHERE number = line.number ORDER BY tag)),
       kmp_redact(text, (SELECT kmp_set(text) FROM secret), '[redacted]',
                  'any nocase noaccent loose')
FROM line WHERE role = 'log' ORDER BY number;
--> 1|access|login DENIED for zoë with password [redacted]
--> 2|network|GET /pay?k=[redacted] | Connection refused, then timeout
--> 3||
--> 4||set max_timeout=30
--> 5|storage,échec|ÉCHEC: disk full
