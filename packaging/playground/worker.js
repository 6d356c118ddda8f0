// Holds the text in SQLite and searches it, so that a large file never stalls the page.
import sqlite3InitModule from "./dist/index.mjs";
import { load } from "./index.js";

/** @typedef {{file: File, encoding: string, hasTitles: boolean}} Text A row to a line. A title ends at a tab. */
/**
 * With no options, it is the search box.
 * @typedef {{query: string, options: string[] | null, indexed: boolean, maySuggest: boolean}} Search
 */
/** @typedef {[id: number, title: string | null, body: string | null]} Row */
/**
 * @typedef {{sql: string, milliseconds: number, rows: Row[], hasMore: boolean, isRanked: boolean,
 *            suggestion?: {query: string, insteadOf: string}}} Found
 */
/** @typedef {import("@sqlite.org/sqlite-wasm").Database} Database */

const MOST_ROWS = 100;
const MOST_MEGABYTES = 200;

/** Returns a new database, so that a file which is refused leaves the old one as it was. */
async function readText(/** @type {Text} */ { file, encoding, hasTitles }) {
  if (file.size > MOST_MEGABYTES * 1e6) {
    throw new Error(`this page takes at most ${MOST_MEGABYTES} MB`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const db = new (await ready).oo1.DB();
  try {
    const tab = "kmp_find(line, char(9))";
    const texts = hasTitles ? `substr(line, 1, ${tab} - 1), substr(line, ${tab} + 1)` : "NULL, line";
    db.exec("CREATE TABLE notes(id INTEGER PRIMARY KEY, title TEXT, body TEXT)");
    db.exec({
      sql: `INSERT INTO notes SELECT number, ${texts} FROM kmp_lines(?, ?)`,
      bind: [bytes, encoding],
    });
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

const EXCERPTS = "SELECT id, kmp_excerpt(title, :typed), kmp_excerpt(body, :typed)";

function rankedSql(/** @type {boolean} */ indexed) {
  return indexed
    ? `${EXCERPTS}
FROM notes_index(:typed) ORDER BY score DESC`
    : `${EXCERPTS}, kmp_score(title, body, :typed) AS score
FROM notes WHERE score ORDER BY score DESC`;
}

/**
 * Only the names of the page's switches go into the SQL. What was typed is a parameter.
 * @param {string[]} options @param {boolean} indexed
 */
function exactSql(options, indexed) {
  const isSet = options.includes("any") || options.includes("all");
  const pattern = isSet ? "kmp_terms(:typed)" : ":typed";
  const matching = options.filter((option) => option !== "tidy");
  const sought = `${pattern}, '${matching.join(" ")}'`;
  const marked = `${pattern}, '<mark>', '</mark>'`;
  const source = indexed
    ? `notes_index(${sought})`
    : `notes WHERE kmp_find(title, ${sought})
  OR kmp_find(body, ${sought})`;
  return `SELECT id,
  kmp_highlight(title, ${marked},
    '${[...matching, "html"].join(" ")}'),
  kmp_snippet(body, ${marked}, '…', 60,
    '${[...options, "html"].join(" ")}')
FROM ${source}`;
}

/** @param {Database} db @param {Search} request @returns {Found} */
function search(db, { query, options, indexed }) {
  if (indexed) {
    db.exec("CREATE VIRTUAL TABLE IF NOT EXISTS notes_index USING kmp(notes, title, body)");
  }
  // An empty box shows the start of the file, without scoring all of it first.
  const isEmpty = !query.trim();
  const found = options ? exactSql(options, indexed) : rankedSql(indexed);
  const sql = `${isEmpty ? `${EXCERPTS} FROM notes` : found} LIMIT ${MOST_ROWS + 1}`;
  const start = performance.now();
  const rows = /** @type {Row[]} */ (db.selectArrays(sql, { ":typed": query }));
  return {
    sql,
    milliseconds: performance.now() - start,
    rows: rows.slice(0, MOST_ROWS),
    hasMore: rows.length > MOST_ROWS,
    isRanked: !options && !isEmpty,
  };
}

/**
 * Where the search box finds nothing, searches for kmp's suggestion instead.
 * @param {Database} db @param {Search} request @returns {Found}
 */
function searchOrSuggest(db, request) {
  const asTyped = search(db, request);
  if (asTyped.rows.length > 0 || !asTyped.isRanked || !request.maySuggest) {
    return asTyped;
  }
  const sql = "SELECT kmp_suggest(title, body, :typed) FROM notes";
  const start = performance.now();
  const query = db.selectValue(sql, { ":typed": request.query });
  const hasSuggestion = typeof query === "string" && query !== request.query;
  const found = hasSuggestion ? search(db, { ...request, query }) : asTyped;
  const milliseconds = asTyped.milliseconds + performance.now() - start;
  if (!hasSuggestion) {
    return { ...found, milliseconds, sql: `${found.sql};\n${sql}` };
  }
  return {
    ...found,
    milliseconds,
    sql: `${sql};\n-- Then, with its result as :typed\n${found.sql}`,
    suggestion: { query, insteadOf: request.query },
  };
}

const ready = sqlite3InitModule().then(async (sqlite3) => (await load(sqlite3), sqlite3));
/** @type {Database | undefined} */
let current;

// A Text is answered with its number of rows, and a Search with what was Found.
onmessage = async (/** @type {MessageEvent<Text | Search>} */ { data }) => {
  try {
    if ("file" in data) {
      const db = await readText(data);
      current?.close();
      current = db;
      postMessage({ answer: db.selectValue("SELECT count(*) FROM notes") });
    } else if (current) {
      postMessage({ answer: searchOrSuggest(current, data) });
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
