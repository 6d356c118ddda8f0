-- Find a motif on both strands of a FASTA file of DNA or RNA, in either letter case. Prints record,
-- strand, start and end, counted from 1 on the forward strand.
--
--   sqlite3 -cmd '.load build/kmp' -cmd '.parameter set :file genome.fasta' \
--           -cmd '.parameter set :motif GANTC' :memory: < sql/fasta_motif.sql
--
-- :motif     up to 1,000 IUPAC codes that stand for up to 65,536 sequences, as eight Ns do. T and U
--            are alike. An ambiguous base in the file, such as N, matches nothing.
-- :encoding  the second argument that kmp_lines asks for, if the file is not UTF-8 and has no
--            byte-order mark. For headers in a code page that kmp_lines lacks, such as
--            Windows-1251, give raw: the names are then printed in that code page.
--
-- Write a name that has a space, or looks like a number, as "'my genome.fasta'".
-- With neither :file nor :motif, it looks for GGTCTC in sql/sample.fasta.
.bail on
CREATE TABLE given AS
SELECT :file AS path, upper(trim(:motif)) AS motif WHERE coalesce(:file, :motif) IS NOT NULL
UNION ALL SELECT 'sql/sample.fasta', 'GGTCTC' WHERE coalesce(:file, :motif) IS NULL;

CREATE TABLE iupac(code TEXT PRIMARY KEY, bases TEXT);
INSERT INTO iupac VALUES
  ('A', 'A'), ('C', 'C'), ('G', 'G'), ('T', 'T'), ('U', 'T'), ('R', 'AG'), ('Y', 'CT'), ('S', 'CG'),
  ('W', 'AT'), ('K', 'GT'), ('M', 'AC'), ('B', 'CGT'), ('D', 'AGT'), ('H', 'ACT'), ('V', 'ACG'),
  ('N', 'ACGT');

-- Follow the motif for as long as it has codes, counting the sequences that they stand for.
CREATE TABLE problem AS
WITH RECURSIVE prefix(size, sequences) AS (
  SELECT 0, 1 UNION ALL
  SELECT size + 1, sequences * length(bases)
  FROM prefix, given, iupac WHERE code = substr(motif, size + 1, 1))
SELECT CASE
  WHEN path IS NULL OR coalesce(motif, '') = '' THEN 'set both :file and :motif'
  WHEN max(size) < length(motif) THEN printf('the motif has %Q at %d, which is no IUPAC code',
                                             substr(motif, max(size) + 1, 1), max(size) + 1)
  WHEN max(size) > 1000 THEN 'the motif has more than 1,000 bases'
  WHEN max(sequences) > 65536 THEN 'the motif stands for more than 65,536 sequences'
  END AS message
FROM given, prefix;
DELETE FROM problem WHERE message IS NULL;

-- Editors pad lines, and files that were joined have byte-order marks inside. If kmp_lines refuses
-- the file, it says why, and not even the blank line 0 is stored. Go on just far enough to advise.
CREATE TABLE line(number INTEGER PRIMARY KEY, text TEXT);
.bail off
INSERT INTO line
SELECT 0, '' UNION ALL
SELECT number, trim(line, char(32, 9, 13, 26, 0xa0, 0xfeff))
FROM given, kmp_lines(readfile(path), coalesce(:encoding, ''))
WHERE NOT EXISTS (SELECT * FROM problem);
.once stderr
SELECT path || ' was not read' || CASE
  WHEN hex(substr(readfile(path), 1, 2)) IN ('1F8B', 'FD37', '425A', '28B5', '0422', '504B', '377A')
  THEN '' -- it is compressed, so no encoding would help
  ELSE '; set :encoding to one that kmp_lines knows, or to raw if the headers are in another, '
       || 'such as Windows-1251' END
FROM given WHERE NOT EXISTS (SELECT * FROM line);
.bail on

-- A line with anything but codes, masks and gaps must be a header: a > and then a name. Its
-- title is a BLOB, so that positions in it are right in any code page.
CREATE VIEW symbol AS SELECT code FROM iupac UNION VALUES ('X'), ('-'), ('.'), ('*');
CREATE TABLE header AS
SELECT number, lead(number, 1, 1e18) OVER (ORDER BY number) AS next, text,
       CAST(ltrim(kmp_replace(substr(text, 2), '["\t", "\u00a0"]', ' ', 'any')) || ' ' AS BLOB) AS title
FROM line
WHERE length(CAST(text AS BLOB)) > kmp_count(text, (
  SELECT kmp_set(code)
  FROM (SELECT code FROM symbol UNION SELECT lower(code) FROM symbol)), 'any');

INSERT INTO problem
SELECT printf('%s, line %d: %s (got %Q)', path, number, cause, substr(text, 1, 40))
FROM given, (
  SELECT number, text, 'expected FASTA, which begins with a >name' AS cause
  FROM (SELECT * FROM line WHERE text <> '' ORDER BY number LIMIT 1) WHERE text NOT GLOB '>*'
  UNION ALL
  SELECT number, kmp_replace(text, char(13), '\r'),
         CASE WHEN kmp_find(text, char(13)) THEN 'the line ends are a mix of CR and LF'
              WHEN text = '>' THEN 'the record has no name'
              ELSE 'expected a >name, or bases of DNA or RNA' END
  FROM header WHERE text NOT GLOB '>?*' OR kmp_find(text, char(13))
  ORDER BY number LIMIT 1);
INSERT INTO problem
SELECT CASE WHEN readfile(path) IS NULL THEN 'cannot read ' || path ELSE path || ' is empty' END
FROM given WHERE NOT EXISTS (SELECT * FROM line WHERE text <> '');

-- Print the first problem, if there is one, and stop.
.once stderr
SELECT message FROM problem ORDER BY rowid LIMIT 1;
CREATE TRIGGER stop BEFORE DELETE ON problem BEGIN SELECT RAISE(FAIL, 'nothing was searched'); END;
DELETE FROM problem;

-- Spell out every sequence that the motif stands for, and each one's reverse complement.
CREATE TABLE word(bases TEXT, strand TEXT, PRIMARY KEY (bases, strand)) WITHOUT ROWID;
WITH RECURSIVE
  pair(base, complement) AS (VALUES ('A', 'T'), ('C', 'G'), ('G', 'C'), ('T', 'A')),
  prefix(forward, reverse) AS (
    SELECT '', '' UNION ALL
    SELECT forward || base, complement || reverse FROM prefix, given, iupac, pair
    WHERE code = substr(motif, length(forward) + 1, 1) AND kmp_find(bases, base))
INSERT INTO word
SELECT CASE column1 WHEN '+' THEN forward ELSE reverse END, column1
FROM prefix, given, (VALUES ('+'), ('-')) WHERE length(forward) = length(motif);

-- One pass over a record's lines finds them all. The lines are never joined.
CREATE TABLE found AS
SELECT number, CAST(substr(title, 1, kmp_find(title, ' ') - 1) AS TEXT) AS name, (
  SELECT json_object(
    '+', kmp_group_positions(chunk, (SELECT kmp_set(bases) FROM word WHERE strand = '+'), 'any'),
    '-', kmp_group_positions(chunk, (SELECT kmp_set(bases) FROM word WHERE strand = '-'), 'any'))
  FROM (SELECT kmp_replace(upper(text), 'U', 'T') AS chunk
        FROM line WHERE number > header.number AND number < next ORDER BY number)) AS strands
FROM header;

SELECT name, strand.key, start.value, start.value + length(motif) - 1
FROM given, found, json_each(strands) AS strand, json_each(strand.value) AS start
ORDER BY number, start.value, strand.key;
--> plasmid_a|+|16|21
--> plasmid_a|+|68|73
--> plasmid_a|-|105|110
--> plasmid_b|-|91|96
