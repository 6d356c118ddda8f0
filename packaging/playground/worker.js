// Holds the text in SQLite and searches it, so that a large file never stalls the page.
import sqlite3InitModule from "./dist/index.mjs";
import { load } from "./index.js";

/** @typedef {{file: File, encoding: string}} Text */
/** @typedef {{query: string, options: string[], indexed: boolean}} Search */
/** @typedef {[number: number, snippet: string]} Row */
/** @typedef {{sql: string, milliseconds: number, rows: Row[], hasMore: boolean}} Found */
/** @typedef {import("@sqlite.org/sqlite-wasm").Database} Database */

const MOST_ROWS = 100;
const MOST_MEGABYTES = 200;

/** Returns a new database, so that a file which is refused leaves the old one as it was. */
async function readText(/** @type {Text} */ { file, encoding }) {
  if (file.size > MOST_MEGABYTES * 1e6) {
    throw new Error(`this page takes at most ${MOST_MEGABYTES} MB`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const db = new (await ready).oo1.DB();
  try {
    db.exec("CREATE TABLE lines(number INTEGER PRIMARY KEY, line TEXT)");
    db.exec({
      sql: `INSERT INTO lines SELECT number, line FROM kmp_lines(${encoding ? "?, ?" : "?"})`,
      bind: encoding ? [bytes, encoding] : [bytes],
    });
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

function ensureIndex(/** @type {Database} */ db) {
  if (!db.selectValue("SELECT 1 FROM sqlite_schema WHERE name = 'lines_index'")) {
    db.transaction(() =>
      db.exec(`
        CREATE VIRTUAL TABLE lines_index USING fts5(
          line, content=lines, content_rowid=number, tokenize=kmp, detail=none, columnsize=0);
        INSERT INTO lines_index(lines_index) VALUES ('rebuild')`),
    );
  }
}

/** Only the names of the page's switches go into the SQL. What was typed is a parameter. */
function writeSql(/** @type {Search} */ { query, options, indexed }) {
  const limit = `LIMIT ${MOST_ROWS + 1}`;
  if (!query.trim()) {
    return `SELECT number, kmp_highlight(substr(line, 1, 300), :query, '', '', 'html')
FROM lines ${limit}`;
  }
  const isSet = options.includes("any") || options.includes("all");
  const pattern = isSet ? "kmp_terms(:query)" : ":query";
  const matching = options.filter((option) => option !== "tidy").join(" ");
  const source = indexed
    ? `lines_index(kmp_query(${pattern}, '${matching}')) AS hit
CROSS JOIN lines ON number = hit.rowid`
    : "lines";
  const line = indexed ? "lines.line" : "line";
  return `SELECT number, kmp_snippet(${line}, ${pattern},
  '<mark>', '</mark>', '…', 60, '${[...options, "html"].join(" ")}')
FROM ${source}
WHERE kmp_find(${line}, ${pattern}, '${matching}') ${limit}`;
}

/** @returns {Found} */
function search(/** @type {Database} */ db, /** @type {Search} */ request) {
  if (request.indexed) {
    ensureIndex(db);
  }
  const sql = writeSql(request);
  const start = performance.now();
  const rows = /** @type {Row[]} */ (db.selectArrays(sql, { ":query": request.query }));
  const milliseconds = performance.now() - start;
  return { sql, milliseconds, rows: rows.slice(0, MOST_ROWS), hasMore: rows.length > MOST_ROWS };
}

const ready = sqlite3InitModule().then(async (sqlite3) => (await load(sqlite3), sqlite3));
/** @type {Database | undefined} */
let current;

// A Text is answered with its number of lines, and a Search with what was Found.
onmessage = async (/** @type {MessageEvent<Text | Search>} */ { data }) => {
  try {
    if ("file" in data) {
      const db = await readText(data);
      current?.close();
      current = db;
      postMessage({ answer: db.selectValue("SELECT count(*) FROM lines") });
    } else if (current) {
      postMessage({ answer: search(current, data) });
    } else {
      throw new Error("there is no text to search");
    }
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    // kmp_lines ends with advice for someone who writes the SQL.
    const plain = message
      .replace(/^SQLITE_\w+: sqlite3 result code \d+: /, "")
      .replace(/^kmp_lines: ([^;]*);.*/, "$1; choose its encoding above");
    postMessage({ error: plain });
  }
};
