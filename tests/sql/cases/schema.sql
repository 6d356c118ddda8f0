-- Everything may stand in a schema that is not trusted.
PRAGMA trusted_schema = OFF;
CREATE TABLE note(
  body TEXT CHECK (NOT kmp_find(body, '["secret","token"]', 'any nocase word')),
  cats GENERATED ALWAYS AS (kmp_count(body, 'cat', 'nocase')) STORED,
  marked GENERATED ALWAYS AS (kmp_highlight(body, 'cat', '[', ']')),
  excerpt GENERATED ALWAYS AS (kmp_snippet(body, 'cat', '', '', '…', 1)),
  pi GENERATED ALWAYS AS (kmp_pi(substr(body, 1, 5))));
CREATE INDEX by_position ON note(kmp_find(body, 'cat'));
CREATE INDEX about_cafes ON note(body) WHERE kmp_count(body, 'cafe', 'noaccent') > 0;
CREATE UNIQUE INDEX without_dashes ON note(kmp_replace(body, '-', ''));
CREATE TABLE hit(note, pos);
CREATE TRIGGER record AFTER INSERT ON note BEGIN
  INSERT INTO hit SELECT new.rowid, pos FROM kmp_matches(new.body, 'cat', 'nocase');
  INSERT INTO hit SELECT new.rowid, -kmp_find(new.body, 'é') WHERE kmp_count(new.body, 'é');
END;
INSERT INTO note VALUES ('cat Cat'), ('café cat'), ('tokens'), (NULL);
SELECT cats, marked, excerpt, pi FROM note WHERE rowid = 1; --> 2,'[cat] Cat','cat …','[0,0,0,0,0]'
SELECT * FROM hit; --> 1,1 | 1,5 | 2,6 | 2,-4
SELECT body FROM note INDEXED BY by_position WHERE kmp_find(body, 'cat') = 6; --> 'café cat'
SELECT body FROM note INDEXED BY about_cafes WHERE kmp_count(body, 'cafe', 'noaccent') > 0;
--> 'café cat'
INSERT INTO note VALUES ('a SECRET'); --> Error: CHECK constraint failed...
INSERT INTO note VALUES ('to-kens'); --> Error: UNIQUE constraint failed...
UPDATE note SET body = kmp_replace(body, 'CAT', 'dog', 'nocase') WHERE cats = 2;
SELECT cats FROM note; --> 0 | 1 | 0 | NULL
PRAGMA integrity_check; --> 'ok'

CREATE VIEW found AS
SELECT pos, term FROM note, kmp_matches(body, (SELECT kmp_set('dog')), 'any');
SELECT * FROM found; --> 1,'dog' | 5,'dog'
CREATE VIEW joined AS
SELECT kmp_group_find(body, 'gc'), kmp_group_count(body, 'o'), kmp_group_positions(body, 'tt')
FROM (SELECT body FROM note ORDER BY rowid);
SELECT * FROM joined; --> 7,3,'[15]'
CREATE VIEW cleaned AS
SELECT kmp_redact(line, kmp_terms('o'), '#', 'all'), kmp_replace_each(line, (SELECT kmp_set('o', 0)))
FROM note, kmp_lines(body) WHERE note.rowid = 3;
SELECT * FROM cleaned; --> 't#kens','t0kens'
CREATE INDEX by_first_word ON note(kmp_part(body, ' ', 1));
CREATE VIEW words AS SELECT part FROM note, kmp_split(body, ' ') WHERE kmp_part(body, ' ', 1) = 'café';
SELECT * FROM words; --> 'café' | 'cat'
CREATE VIEW build AS SELECT typeof(kmp_version()), typeof(kmp_kernel());
SELECT * FROM build; --> 'text','text'

-- These two depend on the build and the machine, so nothing stored may depend on them
CREATE INDEX refused ON note(kmp_kernel());
--> Error: non-deterministic functions prohibited in index expressions
CREATE INDEX refused ON note(kmp_version());
--> Error: non-deterministic functions prohibited in index expressions

-- 0x200000 is SQLITE_INNOCUOUS and 0x800 is SQLITE_DETERMINISTIC
SELECT DISTINCT name FROM pragma_function_list
WHERE name GLOB 'kmp_*' AND flags & 0x200800 <> 0x200800 ORDER BY 1; --> 'kmp_excerpt' | 'kmp_kernel' | 'kmp_score' | 'kmp_suggest' | 'kmp_version'
