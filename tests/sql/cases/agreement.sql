-- One definition of a match serves every function, on texts long enough for the vector kernels.
CREATE TABLE line(id INTEGER PRIMARY KEY, body);
WITH RECURSIVE up(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM up WHERE n < 69)
INSERT INTO line
SELECT n, substr('Straße ababab é😀 STRASSE, caféaba CAFE' || char(769) || ' abab', 1 + n % 7)
          || printf('%.*c', n + 1, '.') || 'aba Café' FROM up;
CREATE TABLE sample AS SELECT body FROM line WHERE id % 23 = 0 UNION ALL SELECT group_concat(body, '') FROM line;
INSERT INTO sample SELECT kmp_replace(x'00', x'00', body) FROM sample;
CREATE TABLE search AS
WITH pattern(pattern, kind) AS (VALUES ('aba', ''), ('é', ''), ('café', ''), ('strasse', ''),
                                       ('["aba","ab","CAFÉ","Café","ß","😀"]', 'any'))
SELECT pattern, printf('%s %s %s %s %s', kind, a.column1, b.column1, c.column1, d.column1) AS options
FROM pattern, (VALUES (''), ('nocase')) a, (VALUES (''), ('noaccent')) b,
     (VALUES (''), ('word')) c, (VALUES (''), ('nooverlap')) d;
CREATE VIEW trial AS SELECT * FROM search CROSS JOIN sample;
SELECT count(*), sum(kmp_count(body, pattern, options) > 0) > 600 FROM trial; --> 800,1

SELECT pattern, options FROM trial
WHERE (kmp_count(body, pattern, options), kmp_find(body, pattern, options),
       kmp_find(body, pattern, 1, -1, options), 0)
   IS NOT (SELECT count(*), ifnull(min(pos), 0), ifnull(max(pos), 0),
                  total(CASE WHEN pos < 300 THEN matched <> substr(body, pos, len) END)
           FROM kmp_matches(body, pattern, options)); --> no rows
SELECT pattern, options FROM trial
WHERE length(body) - length(kmp_replace(body, pattern, '', options))
   <> (SELECT total(len) FROM kmp_matches(body, pattern, options || ' nooverlap')); --> no rows
SELECT pattern, options FROM trial
WHERE kmp_replace(kmp_highlight(body, pattern, '|', '|', options), '|', '') <> body
   OR kmp_snippet(body, pattern, '[', ']', '…', 1e6, options)
      <> kmp_highlight(body, pattern, '[', ']', options); --> no rows
SELECT pattern, options FROM search
WHERE (SELECT kmp_group_positions(body, pattern, options) FROM line)
   IS NOT (SELECT json_group_array(pos)
           FROM kmp_matches((SELECT group_concat(body, '') FROM line), pattern, options));
--> no rows
SELECT sum(kmp_find(body, 'aba Café') = instr(body, 'aba Café')) FROM line; --> 70
