-- Tag and redact log lines from a keyword table, reading each line once for all the keywords.
-- Run: sqlite3 -cmd '.load build/kmp' :memory: < sql/tag_logs.sql
CREATE TABLE keyword(word TEXT, tag TEXT, PRIMARY KEY (word, tag));
INSERT INTO keyword VALUES
  ('timeout', 'network'), ('connection refused', 'network'),
  ('disk full', 'storage'), ('denied', 'access'),
  ('hunter2', 'secret'), ('tok_51Hx9', 'secret');

CREATE TABLE log(id INTEGER PRIMARY KEY, line TEXT);
INSERT INTO log(line) VALUES
  ('login DENIED for admin with password hunter2'),
  ('GET /pay?key=tok_51Hx9: Connection refused, then timeout'),
  ('set max_timeout=30'),
  ('backup stopped: disk full');

-- `term` is the keyword as it was given, so it joins back to its table. Under `word`, max_timeout
-- is no timeout.
CREATE TABLE log_tag AS
SELECT DISTINCT log.id, keyword.tag
FROM log
CROSS JOIN kmp_matches(line, (SELECT kmp_set(word) FROM keyword), 'any nocase word') AS m
CROSS JOIN keyword ON keyword.word = m.term;

-- A secret must go even from the middle of a word, so this search leaves `word` out.
UPDATE log
SET line = kmp_replace(line, (SELECT kmp_set(word) FROM keyword WHERE tag = 'secret'),
                       '[redacted]', 'any nocase');

SELECT line, (SELECT group_concat(tag) FROM (SELECT tag FROM log_tag WHERE id = log.id ORDER BY tag))
FROM log ORDER BY id;
--> login DENIED for admin with password [redacted]|access,secret
--> GET /pay?key=[redacted]: Connection refused, then timeout|network,secret
--> set max_timeout=30|
--> backup stopped: disk full|storage
