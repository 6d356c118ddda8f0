-- A search box: the best rows first, a page at a time, with excerpts that are safe as HTML.
-- Bind what was typed to :query as it is. Nothing needs escaping, and an empty box lists every row.
-- Bind the page's number to :page, or leave that unbound for the first.
-- Run: sqlite3 -cmd '.load build/kmp' :memory: < sql/search_box.sql
CREATE TABLE article(id INTEGER PRIMARY KEY, title TEXT, body TEXT);
INSERT INTO article(title, body) VALUES
  ('Comments', 'Nice <script>alert(1)</script> creme brulee & the chef''s tea'),
  ('Crème brûlée', 'It needs the chef’s torch, and a night in the cold before that.'),
  ('Soups', 'Finish the chef''s soup with crème fraîche, and never let it end up brûlée.'),
  ('Bread', NULL);

.parameter set :query "'chef''s crème brul'"

-- The total, for "3 results" and the number of pages.
SELECT count(*) FROM article WHERE kmp_score(title, body, :query);
--> 3

-- A page of two rows. The key settles ties, so that no row is on two pages or on none.
SELECT id, kmp_excerpt(title, :query), kmp_excerpt(body, :query, 40)
FROM article
WHERE kmp_score(title, body, :query)
ORDER BY kmp_score(title, body, :query) DESC, id
LIMIT 2 OFFSET 2 * (coalesce(:page, 1) - 1);
--> 2|<mark>Crème</mark> <mark>brûl</mark>ée|It needs the <mark>chef’s</mark> torch, and a night…
--> 1|Comments|…<mark>creme</mark> <mark>brul</mark>ee &amp; the <mark>chef&#39;s</mark> tea

-- For a large table, add an index. It keeps itself current, and gives the same rows and scores.
-- docs/index.md lists the few exceptions, under "When a search can miss a row".
CREATE VIRTUAL TABLE article_index USING kmp(article, title, body);
.parameter set :page 2

SELECT count(*) FROM article_index(:query);
--> 3

SELECT id, kmp_excerpt(title, :query), kmp_excerpt(body, :query, 40)
FROM article_index(:query)
ORDER BY score DESC, id
LIMIT 2 OFFSET 2 * (coalesce(:page, 1) - 1);
--> 3|Soups|…the <mark>chef&#39;s</mark>…with <mark>crème</mark>…it end up <mark>brûl</mark>ée.

-- When the total is 0, ask what would be found. If that differs from :query, show it after
-- "Showing results for", escaped like any other text, and run the search again with it as :query.
-- This reads every row, even beside an index, so give it the same WHERE as the search.
.parameter set :query "'chefs cream brulée'"

SELECT count(*) FROM article_index(:query);
--> 0

SELECT kmp_suggest(title, body, :query) FROM article;
--> chef's creme brulée
