// Usage: node bench.mjs CHECKOUT. Run by ./bench, which puts each table's rows beside this file.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { launchChromium, servePlayground } from "./browser.mjs";

const SHORT_ROWS = 1.5;
const LONG_ROWS = 8;
// For each table: how many times faster than instr kmp_find should be, and the patterns.
const TABLES = {
  lines: [SHORT_ROWS, "xylophonist", "Shakespeare", "the"],
  ru_lines: [SHORT_ROWS, "человек"],
  zh_lines: [SHORT_ROWS, "软件包"],
  docs: [LONG_ROWS, "xylophonist", "Shakespeare", "in the nature of a"],
  ru: [LONG_ROWS, "паровоз"],
  zh: [LONG_ROWS, "火车站"],
};
const CONDITIONS = [
  "kmp_find(t, ?1)",
  "instr(t, ?1)",
  "kmp_find(t, ?1, 'nocase')",
  "t LIKE '%' || ?1 || '%'",
];
// Each of these reads the whole of every row.
const COUNTS = [
  "kmp_count(t, ?1)",
  "kmp_count(t, ?1, 'nocase noaccent loose')",
  "instr(t, ?1 || char(1))",
];
const SAMPLE_MILLISECONDS = 40;

/** Runs in the page. */
async function openTable(json) {
  const sqlite3 = await (await import("/dist/index.mjs")).default();
  await (await import("/index.js")).load(sqlite3);
  const db = new sqlite3.oo1.DB();
  db.exec({ sql: "CREATE TABLE rows AS SELECT value AS t FROM json_each(?)", bind: [json] });
  globalThis.count = (condition, pattern, runs) => {
    const sql = `SELECT count(*) FROM rows WHERE ${condition}`;
    return Array.from({ length: runs }, () => db.selectValue(sql, [pattern]))[0];
  };
  return sqlite3.version.libVersion;
}

/** Returns, for each condition, the rows found and the best processor time of the page's thread. */
async function measure(page, pattern, conditions, rounds) {
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable");
  const clock = async () => {
    const { metrics } = await tools.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "ThreadTime").value;
  };
  const results = conditions.map((condition) => ({ condition, time: Infinity }));
  for (let round = 0; round < rounds; round++) {
    for (const result of results) {
      // A quick query is repeated, so that the call into the page counts for little.
      const runs = Math.ceil(SAMPLE_MILLISECONDS / result.time) || 1;
      const start = await clock();
      const call = [result.condition, pattern, runs];
      result.found = await page.evaluate((call) => globalThis.count(...call), call);
      result.time = Math.min(result.time, ((await clock()) - start) / runs);
    }
  }
  await tools.detach();
  return results;
}

function compare(kmp, peer, target) {
  const ratio = peer.time / kmp.time;
  if (ratio < 0.95 * target) {
    console.error(`The next row misses a target: ${ratio.toFixed(1)} against ${target}`);
  }
  const times = [kmp, peer].map(({ time }) => time.toPrecision(3));
  return [...times, ratio.toFixed(1)];
}

const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const readBeside = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

async function compareLanguages(browser, site) {
  const { seed, languages } = JSON.parse(readBeside("languages.json"));
  console.log(`\nWords drawn with ${seed}.\n`);
  printRow("", "a word, over the exact search", "the slowest word, against `instr`");
  printRow("---", "--:", "--:");
  for (const [name, rows, words] of languages) {
    const page = await browser.newPage();
    await page.goto(`${site}sample.txt`);
    await page.evaluate(openTable, JSON.stringify(rows));
    let product = 1;
    let speedUp = Infinity;
    for (const word of words) {
      const [exact, folded, instr] = await measure(page, word, COUNTS, 3);
      product *= folded.time / exact.time;
      speedUp = Math.min(speedUp, instr.time / folded.time);
    }
    printRow(name, ...[product ** (1 / words.length), speedUp].map((x) => `${x.toFixed(1)}×`));
    await page.close();
  }
}

const { server, site } = await servePlayground(process.argv[2]);
let browser, sqliteVersion;
try {
  browser = await launchChromium();
  printRow("ms", "`kmp_find`", "`instr`", "speed-up", "`nocase`", "`LIKE`", "speed-up");
  printRow("---", ...Array(6).fill("--:"));
  for (const [table, [target, ...patterns]] of Object.entries(TABLES)) {
    const page = await browser.newPage();
    await page.goto(`${site}sample.txt`);
    sqliteVersion = await page.evaluate(openTable, readBeside(`${table}.json`));
    for (const pattern of patterns) {
      const [exact, instr, nocase, like] = await measure(page, pattern, CONDITIONS, 10);
      // LIKE folds only ASCII, so it may find fewer.
      if (exact.found !== instr.found || nocase.found < like.found) {
        throw new Error(`the answers differ for ${pattern} in ${table}`);
      }
      const name = `${table}, \`${pattern}\``;
      printRow(name, ...compare(exact, instr, target), ...compare(nocase, like, 1));
    }
    await page.close();
  }
  await compareLanguages(browser, site);
  console.log(`\n${cpus()[0].model}; Chromium ${browser.version()}; SQLite ${sqliteVersion}.`);
} finally {
  server.kill();
  await browser?.close();
}
