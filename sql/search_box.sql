-- A search box. It finds every word that was typed, or "a phrase", in any order, at the start of a
-- word, whatever the case, accents and typesetting. Snippets are safe as HTML. Bind what was typed
-- to :query as it is: nothing needs escaping.
-- Run: sqlite3 -cmd '.load build/kmp' :memory: < sql/search_box.sql
CREATE TABLE article(id INTEGER PRIMARY KEY, title TEXT, body TEXT);
INSERT INTO article(title, body) VALUES
  ('Comments', 'Nice <script>alert(1)</script> creme brulee & the chef''s tea'),
  ('Desserts', 'Crème brûlée needs the chef’s torch. Serve the CRÈME BRÛLÉE cold.'),
  ('Soups', 'Finish the soup with crème fraîche, and never let it end up brûlée.'),
  ('Bread', 'Flour, water, salt & time.');

.parameter set :query "'chef''s \"creme brul'"

SELECT title, kmp_snippet(body, kmp_terms(:query), '<mark>', '</mark>', '…', 20,
                          'all nocase noaccent loose wordstart tidy html')
FROM article
WHERE kmp_find(body, kmp_terms(:query), 'all nocase noaccent loose wordstart')
ORDER BY kmp_count(body, kmp_terms(:query), 'all nocase noaccent loose wordstart') DESC, id
LIMIT 10;
--> Desserts|<mark>Crème brûl</mark>ée needs the <mark>chef’s</mark>…
--> Comments|…<mark>creme brul</mark>ee &amp; the <mark>chef&#39;s</mark> tea

-- For a large table, let an index choose the rows to read. Only FROM changes, and the answers stay.
-- docs/index.md has the triggers that keep the index current.
CREATE VIRTUAL TABLE article_index USING fts5(
  body, content=article, content_rowid=id, tokenize=kmp, detail=none, columnsize=0);
INSERT INTO article_index(article_index) VALUES ('rebuild');

SELECT title, kmp_snippet(article.body, kmp_terms(:query), '<mark>', '</mark>', '…', 20,
                          'all nocase noaccent loose wordstart tidy html')
FROM article_index(kmp_query(kmp_terms(:query), 'all nocase noaccent loose wordstart')) AS hit
     CROSS JOIN article ON article.id = hit.rowid
WHERE kmp_find(article.body, kmp_terms(:query), 'all nocase noaccent loose wordstart')
ORDER BY kmp_count(article.body, kmp_terms(:query), 'all nocase noaccent loose wordstart') DESC, id
LIMIT 10;
--> Desserts|<mark>Crème brûl</mark>ée needs the <mark>chef’s</mark>…
--> Comments|…<mark>creme brul</mark>ee &amp; the <mark>chef&#39;s</mark> tea

-- An empty query has no terms, so the searches above find nothing for it. Most boxes should then
-- list the latest rows instead. This does so for NULL, spaces or bare quotes, and otherwise gives
-- no rows. The empty pattern makes kmp_highlight mark nothing, and only escape.
.parameter set :query "' '"

SELECT title, kmp_highlight(substr(body, 1, 20), '', '', '', 'html')
FROM article
WHERE kmp_terms(:query) = '[]'
ORDER BY id DESC
LIMIT 2;
--> Bread|Flour, water, salt &amp;
--> Soups|Finish the soup with
