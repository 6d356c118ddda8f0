-- Builds both kinds of index and searches them. A wrong answer is an error, so any driver can just run this.
CREATE TABLE notes(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO notes(body) VALUES ('Crème brûlée'), ('我爱北京');
CREATE VIRTUAL TABLE notes_index USING kmp(notes, body);
INSERT INTO notes(body) VALUES ('Die Straße');
CREATE VIRTUAL TABLE by_hand USING fts5(body, content=notes, content_rowid=id, tokenize=kmp, detail=none, columnsize=0);
INSERT INTO by_hand(by_hand) VALUES ('rebuild');
CREATE TABLE answers(found, expected, CHECK (found IS expected));
INSERT INTO answers SELECT group_concat(id), '1' FROM notes_index('BRULEE');
INSERT INTO answers SELECT group_concat(id), '3' FROM notes_index('STRASSE', 'nocase');
INSERT INTO answers SELECT group_concat(rowid), '2' FROM by_hand(kmp_query('京'));
