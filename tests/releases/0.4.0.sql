-- Wrote 0.4.0.db: which rows answer the four kinds of query that this release corrected, the nearby
-- ones that it did not, and an index of those rows. Scores, excerpts and suggestions may change, so
-- none is here. Neither file may change.
PRAGMA page_size = 1024;

CREATE TABLE note(id INTEGER PRIMARY KEY, title, body);
CREATE VIRTUAL TABLE note_index USING kmp(note, title, body);
INSERT INTO note(title, body) VALUES
  ('ls', 'run ls -la here'), ('ls and la', NULL), ('Tea', 'with oat-milk'), ('rm', 'use [-rf]'),
  ('Права доступа', '设置文件'), (NULL, 'ठीक है'), ('Log', 'a write ahead log'), ('WiFi', 'why?'),
  ('Lila Fox: Paper Moon', 'select * from smile :)'), ('', '');
UPDATE note SET body = body || '!' WHERE id = 3;

CREATE TABLE typed AS SELECT column1 AS query FROM (VALUES
  ('ls -la'), ('tea -milk'), ('-milk'), ('-rf'), ('«права доступа»'), ('《文件》'), ('है।'), ('log…'),
  ('"write ahead"?'), ('"write ahead"?log'), ('Lila Fox - Paper Moon'), ('« tea »'), ('tea -'), ('?'),
  ('tea OR ?'), ('-tea ?'), ('smile :)'), ('select *'), ('wi' || char(8209) || 'fi'), ('log LOG'));

CREATE TABLE answering AS
SELECT query, id FROM typed CROSS JOIN note WHERE kmp_score(title, body, query);

CREATE VIEW missed_by_index AS
SELECT query, id FROM answering EXCEPT SELECT query, id FROM typed CROSS JOIN note_index(query);
