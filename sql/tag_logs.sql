-- Tag a log's lines by keyword, and redact its secrets. Prints each line's number, tags and text.
--
--   sqlite3 -cmd '.load build/kmp' -cmd '.parameter set :log app.log' \
--           -cmd '.parameter set :keywords keywords.txt' \
--           -cmd '.parameter set :secrets secrets.txt' :memory: < sql/tag_logs.sql
--
-- :keywords  optional: a file with a word or phrase on each line; a tab and a tag may follow it
-- :secrets   a file with a secret on each line, or the word none
-- :log_encoding, :keywords_encoding, :secrets_encoding
--            the second argument that kmp_lines asks for, if that file is not UTF-8 and has no
--            byte-order mark. For a UTF-8 log with a few bad bytes give raw: another encoding would
--            garble the rest, and hide its secrets from the search.
--
-- Write a name that has a space, or looks like a number, as "'my app.log'". With no file named, it
-- reads the samples in sql/.
.bail on
.parameter init
CREATE TABLE file(role TEXT PRIMARY KEY, path TEXT, encoding TEXT, bytes BLOB, is_compressed);
INSERT INTO file(role, path, encoding) VALUES
  ('log', :log, :log_encoding), ('keywords', :keywords, :keywords_encoding),
  ('secrets', :secrets, :secrets_encoding);
UPDATE file SET path = 'sql/sample_' || role || '.txt'
WHERE coalesce(:log, :keywords, :secrets) IS NULL;
DELETE FROM file WHERE path IS NULL OR (role = 'secrets' AND path = 'none');
UPDATE file SET bytes = readfile(path), encoding = coalesce(encoding, '');
UPDATE file SET bytes = x'', is_compressed = true WHERE substr(bytes, 1, 2) = x'1f8b';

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
SELECT 'there is no parameter ' || key AS message FROM temp.sqlite_parameters
WHERE kmp_replace(key, '_encoding', '') NOT IN (':log', ':keywords', ':secrets')
UNION ALL
SELECT 'set :log and :secrets, which may be none'
WHERE coalesce(:log, :keywords, :secrets) IS NOT NULL AND (:log IS NULL OR :secrets IS NULL)
UNION ALL
SELECT CASE WHEN bytes IS NULL THEN 'cannot read ' || path
            WHEN is_compressed THEN path || ' is compressed; gunzip it'
            ELSE path || ' is empty' END
FROM file WHERE NOT EXISTS (SELECT * FROM line WHERE role = file.role)
UNION ALL
SELECT printf('%s, line %d: %s', path, number, CASE
  WHEN kmp_find(text, char(0)) THEN printf('it has a NUL; if it is UTF-16, set :%s_encoding', role)
  WHEN kmp_find(text, char(13)) THEN 'the line ends are a mix of CR and LF'
  ELSE 'it has a tab or a separator; give each secret a line to itself' END)
FROM file JOIN line USING (role)
WHERE kmp_find(text, char(0)) OR (role <> 'log' AND kmp_find(text, char(13)))
   OR (role = 'secrets' AND kmp_find(text, '["\t", "\u0085", "\u2028", "\u2029"]', 'any'));

-- Print the first problem, if there is one, and stop.
.once stderr
SELECT message FROM problem ORDER BY rowid LIMIT 1;
CREATE TRIGGER stop BEFORE DELETE ON problem BEGIN SELECT RAISE(FAIL, 'nothing was printed'); END;
DELETE FROM problem;

-- A spreadsheet may have added quotes or a last separator, or that may be how a secret is spelt:
-- take it both ways.
CREATE TABLE secret AS
SELECT text FROM line WHERE role = 'secrets'
UNION SELECT rtrim(text, ',;') FROM line WHERE role = 'secrets';
INSERT INTO secret
SELECT kmp_replace(substr(text, 2, length(text) - 2), '""', '"') FROM secret WHERE text GLOB '"*"';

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
-- is no timeout.
CREATE TABLE tagged(number INTEGER, tag TEXT, PRIMARY KEY (number, tag) ON CONFLICT IGNORE);
INSERT INTO tagged
SELECT number, tag
FROM line
CROSS JOIN kmp_matches(text, (SELECT kmp_set(word) FROM keyword), 'any nocase noaccent loose word')
CROSS JOIN keyword ON word = term
WHERE role = 'log';

-- `loose` finds a secret however it is spaced or typeset, but not before a character that could be
-- the rest of its last one, as in hunter2ㅠㅠ. A line that has such a secret goes whole.
CREATE TABLE withheld(number INTEGER PRIMARY KEY);
INSERT INTO withheld
SELECT number FROM line
WHERE role = 'log' AND kmp_find(text, (SELECT kmp_set(text) FROM secret), 'any nocase noaccent')
  AND EXISTS (
    SELECT byte_pos, term
    FROM kmp_matches(line.text, (SELECT kmp_set(text) FROM secret), 'any nocase noaccent')
    EXCEPT SELECT byte_pos, term
    FROM kmp_matches(line.text, (SELECT kmp_set(text) FROM secret), 'any nocase noaccent loose'));

-- A secret must go even from the middle of a word, so `word` is left out. Where two overlap,
-- kmp_replace would leave a part of the second; kmp_redact takes both.
SELECT number,
       (SELECT group_concat(tag)
        FROM (SELECT tag FROM tagged WHERE number = line.number ORDER BY tag)),
       CASE WHEN number IN withheld THEN '[redacted]'
            ELSE kmp_redact(text, (SELECT kmp_set(text) FROM secret), '[redacted]',
                            'any nocase noaccent loose') END
FROM line WHERE role = 'log' ORDER BY number;
--> 1|access|login DENIED for zoë with password [redacted]
--> 2|network|GET /pay?k=[redacted] | Connection refused, then timeout
--> 3||
--> 4||set max_timeout=30
--> 5|storage,échec|ÉCHEC: disk full
