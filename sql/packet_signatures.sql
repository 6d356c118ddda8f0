-- Find byte signatures in each flow of a capture, even where one is split between packets.
-- Run: sqlite3 -cmd '.load build/kmp' :memory: < sql/packet_signatures.sql
CREATE TABLE signature(name TEXT, bytes BLOB);
INSERT INTO signature VALUES
  ('ELF executable', x'7f454c46'), ('ZIP archive', x'504b0304'), ('PNG image', x'89504e470d0a1a0a');

-- Packets arrive out of order, and the key drops one that was sent twice.
CREATE TABLE packet(flow TEXT, seq INTEGER, payload BLOB, PRIMARY KEY (flow, seq) ON CONFLICT IGNORE);
INSERT INTO packet VALUES
  ('192.0.2.1:80', 6, x'4c4602010100'),
  ('192.0.2.2:25', 0, x'48454c4f504b'),
  ('192.0.2.1:80', 0, x'0d0a0d0a7f45'),
  ('192.0.2.3:21', 0, x'0304504b0304'),
  ('192.0.2.1:80', 6, x'4c4602010100'),
  ('192.0.2.3:21', 6, x'140089504e'),
  ('192.0.2.3:21', 11, x'470d0a1a0a504b0304');

-- One pass over each flow, for all the signatures at once, leaves the few that need a closer look.
CREATE TABLE suspect AS
SELECT flow FROM (SELECT DISTINCT flow FROM packet) AS f
WHERE (SELECT kmp_group_count(payload, (SELECT kmp_set(bytes) FROM signature), 'any')
       FROM (SELECT payload FROM packet WHERE flow = f.flow ORDER BY seq)) > 0;

-- Which signature, and at which bytes of the flow?
SELECT flow, name,
       (SELECT kmp_group_positions(payload, bytes)
        FROM (SELECT payload FROM packet WHERE flow = suspect.flow ORDER BY seq)) AS positions
FROM suspect, signature
WHERE positions <> '[]'
ORDER BY flow, name;
--> 192.0.2.1:80|ELF executable|[5]
--> 192.0.2.3:21|PNG image|[9]
--> 192.0.2.3:21|ZIP archive|[3,17]
