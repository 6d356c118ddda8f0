-- A search box: blind to case and accents, ranked by count, with snippets that are safe as HTML.
-- Run: sqlite3 -cmd '.load build/kmp' :memory: < sql/search_box.sql
CREATE TABLE article(id INTEGER PRIMARY KEY, title TEXT, body TEXT);
INSERT INTO article(title, body) VALUES
  ('Comments', 'Nice <script>alert(1)</script> creme brulee & tea'),
  ('Desserts', 'Crème brûlée needs a torch. Serve the CRÈME BRÛLÉE cold.'),
  ('Soups', 'Finish the soup with crème fraîche, and never let it end up brûlée.'),
  ('Bread', 'Flour, water, salt and time.');

.parameter set :query "'creme brulee'"

SELECT title, kmp_count(body, :query, 'nocase noaccent') AS hits,
       kmp_snippet(body, :query, '<mark>', '</mark>', '…', 12, 'nocase noaccent html')
FROM article
WHERE hits > 0
ORDER BY hits DESC, id LIMIT 10;
--> Desserts|2|<mark>Crème brûlée</mark> needs a tor…
--> Comments|1|…1)&lt;/script&gt; <mark>creme brulee</mark> &amp; tea

-- For a large table, let FTS5 choose the rows to read. FTS5 finds whole words and folds them by
-- rules of its own, so kmp first picks from its vocabulary the words that hold one word of the
-- query. No result is lost that way, and it pays once the text far outgrows its vocabulary.
-- After the articles change, rebuild the index and the list of words.
CREATE VIRTUAL TABLE article_index USING fts5(body, content=article, content_rowid=id, tokenize=ascii);
CREATE VIRTUAL TABLE vocabulary USING fts5vocab(article_index, row);
INSERT INTO article_index(article_index) VALUES ('rebuild');
CREATE TABLE word AS SELECT term FROM vocabulary;

-- Any run of letters and digits from the query will do; the longest usually leaves fewest rows.
.parameter set :word "'brulee'"

SELECT title, kmp_count(body, :query, 'nocase noaccent') AS hits,
       kmp_snippet(body, :query, '<mark>', '</mark>', '…', 12, 'nocase noaccent html')
FROM article
WHERE hits > 0 AND id IN (
  SELECT article_index.rowid FROM word CROSS JOIN article_index
  WHERE kmp_find(term, :word, 'nocase noaccent') AND article_index MATCH '"' || term || '"')
ORDER BY hits DESC, id LIMIT 10;
--> Desserts|2|<mark>Crème brûlée</mark> needs a tor…
--> Comments|1|…1)&lt;/script&gt; <mark>creme brulee</mark> &amp; tea
