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

/** Runs in the page. Returns, for each pattern and condition, the best time and the rows found. */
async function measure([json, patterns, conditions]) {
  const sqlite3 = await (await import("/dist/index.mjs")).default();
  await (await import("/index.js")).load(sqlite3);
  const db = new sqlite3.oo1.DB();
  db.exec({ sql: "CREATE TABLE rows AS SELECT value AS t FROM json_each(?)", bind: [json] });
  const results = [];
  for (const pattern of patterns) {
    const best = conditions.map(() => ({ time: Infinity }));
    for (let round = 0; round < 15; round++) {
      // Between tasks, the browser swaps in the code that it has optimised.
      await new Promise((resolve) => setTimeout(resolve));
      conditions.forEach((condition, i) => {
        // The page's clock is coarse, so a quick query is repeated.
        const start = performance.now();
        let runs = 0;
        for (; performance.now() - start < 10; runs++) {
          best[i].found = db.selectValue(`SELECT count(*) FROM rows WHERE ${condition}`, [pattern]);
        }
        best[i].time = Math.min(best[i].time, (performance.now() - start) / runs);
      });
    }
    results.push(best);
  }
  return { results, version: sqlite3.version.libVersion };
}

function compare(kmp, peer, target) {
  const ratio = peer.time / kmp.time;
  const mark = ratio >= target ? "" : ratio >= 0.95 * target ? " ≈" : " ✗";
  return [kmp.time.toPrecision(3), peer.time.toPrecision(3), `${ratio.toFixed(1)} (${target})${mark}`];
}

const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const { server, site } = await servePlayground(process.argv[2]);
let browser, sqliteVersion;
try {
  browser = await launchChromium();
  printRow("ms", "`kmp_find`", "`instr`", "speed-up", "`nocase`", "`LIKE`", "speed-up");
  printRow("---", ...Array(6).fill("--:"));
  for (const [table, [target, ...patterns]] of Object.entries(TABLES)) {
    const page = await browser.newPage();
    await page.goto(`${site}sample.txt`);
    const json = readFileSync(new URL(`${table}.json`, import.meta.url), "utf8");
    const { results, version } = await page.evaluate(measure, [json, patterns, CONDITIONS]);
    results.forEach(([exact, instr, nocase, like], i) => {
      // LIKE folds only ASCII, so it may find fewer.
      if (exact.found !== instr.found || nocase.found < like.found) {
        throw new Error(`the answers differ for ${patterns[i]} in ${table}`);
      }
      const name = `${table}, \`${patterns[i]}\``;
      printRow(name, ...compare(exact, instr, target), ...compare(nocase, like, 1));
    });
    sqliteVersion = version;
    await page.close();
  }
  console.log(`\n${cpus()[0].model}; Chromium ${browser.version()}; SQLite ${sqliteVersion}.`);
} finally {
  server.kill();
  await browser?.close();
}
