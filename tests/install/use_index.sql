-- Builds an index and searches it. A wrong answer is an error, so any driver can just run this.
CREATE TABLE notes(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO notes(body) VALUES ('Crème brûlée'), ('我爱北京'), ('Die Straße');
CREATE VIRTUAL TABLE notes_index USING fts5(body, content=notes, content_rowid=id, tokenize=kmp, detail=none, columnsize=0);
INSERT INTO notes_index(notes_index) VALUES ('rebuild');
CREATE TABLE answers(found, expected, CHECK (found IS expected));
INSERT INTO answers SELECT group_concat(rowid), '1' FROM notes_index(kmp_query('BRULEE', 'nocase noaccent'));
INSERT INTO answers SELECT group_concat(rowid), '2' FROM notes_index(kmp_query('京'));
