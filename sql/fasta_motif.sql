-- Find a motif on both strands of a FASTA file. The lines are never joined, so a sequence may be
-- longer than SQLite's largest value. Prints record, strand, start and end, counted from 1 on the
-- forward strand.
-- Run: sqlite3 -cmd '.load build/kmp' :memory: < sql/fasta_motif.sql
.bail on
CREATE TABLE strand(sign TEXT, motif TEXT CHECK (motif NOT GLOB '*[^ACGT]*'));
INSERT INTO strand VALUES ('+', 'GGTCTC');
INSERT INTO strand
SELECT '-', group_concat(substr('TGCA', kmp_find('ACGT', term), 1), '')
FROM (SELECT term FROM strand, kmp_matches(motif, '["A","C","G","T"]', 'any') ORDER BY pos DESC);

CREATE TABLE file(text TEXT);
.mode ascii
.separator "\037" "\n"
.import sql/sample.fasta file
.mode list

-- Drop a byte-order mark, carriage returns and padding, then file each line under its header.
UPDATE file SET text = trim(kmp_replace(text, '["\t","\u00a0"]', ' ', 'any'), char(0xfeff, 13, 32));
CREATE TABLE line(record, number, text, PRIMARY KEY (record, number),
  CONSTRAINT "expected FASTA in UTF-8 with LF or CRLF line ends: a >name, then lines of letters"
  CHECK (record > 0 AND text <> '>' AND NOT kmp_find(text, char(13))
         AND (number = record OR text NOT GLOB '*[^A-Za-z*-]*'))) WITHOUT ROWID;
INSERT INTO line
SELECT max(rowid * (text GLOB '>*')) OVER (ORDER BY rowid), rowid, text FROM file WHERE text <> '';
-- A file with nothing readable in it fails the same check.
INSERT INTO line SELECT 0, 0, '' WHERE NOT EXISTS (SELECT * FROM line);

SELECT substr(header.text, 2, kmp_find(header.text || ' ', ' ') - 2), sign,
       hit.value, hit.value + length(motif) - 1
FROM line AS header, strand, json_each((
  SELECT kmp_group_positions(text, motif, 'nocase')
  FROM (SELECT text FROM line WHERE record = header.record AND number > record ORDER BY number)
)) AS hit
WHERE header.number = header.record
ORDER BY header.number, hit.value, sign;
--> plasmid_a|+|16|21
--> plasmid_a|+|68|73
--> plasmid_a|-|105|110
--> plasmid_b|-|91|96
