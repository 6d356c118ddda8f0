// The playground in Chromium, served by the command that users run.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launchChromium, servePlayground } from "./browser.mjs";

let server, site, browser;

before(async () => {
  ({ server, site } = await servePlayground(process.env.KMP));
  browser = await launchChromium();
});

after(async () => {
  server?.kill();
  await browser?.close();
});

/** A test on a fresh page, which must report no error and ask no other site for anything. */
function pageTest(name, body, viewport = { width: 1100, height: 800 }) {
  test(name, async () => {
    const page = await browser.newPage({ viewport });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(site) || faults.push(request.url()));
    await page.goto(site);
    await settled(page);
    await body(page);
    assert.deepEqual(faults, []);
    await page.close();
  });
}

async function settled(page) {
  await page.waitForSelector("#results[aria-busy=false]");
}

async function shown(page, selector) {
  await settled(page);
  return page.locator(selector).allTextContents();
}

/** `switches` names options, and may have `index`. With `box`, it is the search box that answers. */
async function search(page, query, switches) {
  const isOn = (name) => switches.split(" ").includes(name);
  await page.setChecked("#exact", !isOn("box"));
  await page.setChecked("#indexed", isOn("index"));
  for (const input of await page.locator("#options input:enabled:visible").all()) {
    await input.setChecked(isOn(await input.getAttribute("name")));
  }
  await page.getByRole("searchbox").fill(query);
  return shown(page, "#rows mark");
}

async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent("#rows", "drop", { dataTransfer });
  await settled(page);
}

/** Clicks each example that shows, and returns what `read` makes of its results. */
async function tryExamples(page, read) {
  const results = [];
  for (const example of await page.locator("#examples button:visible").all()) {
    await example.click();
    results.push(await read());
  }
  return results;
}

pageTest("it opens on the search box, with the best row first", async (page) => {
  assert.equal(await page.isVisible("#options"), false);
  assert.match(await page.textContent("#sql"), /kmp_score\(title, body, :typed\)/);
  assert.match(await page.textContent("#time"), /\d ms$/);
  await search(page, "cafe", "box");
  assert.equal((await shown(page, "#rows h3"))[0], "Le café de la gare");
  await search(page, "crossing", "box");
  assert.match((await shown(page, "#rows p")).join(), /^….* level crossing, .*…$/);
});

pageTest("each example finds what it is there to show, with the index or without", async (page) => {
  const marks = async () => [...new Set(await shown(page, "#rows mark"))].sort().join();
  const rows = () => shown(page, "#rows li");
  assert.deepEqual(await tryExamples(page, marks), [
    "CAFÉ,Café,cafe,café,Łodz,Łódź,北京,Ｃａｆｅ",
    "ЛЮБОВЬ,Любовь,чай",
    "night train",
    "train",
    "art",
    "Wi-Fi,WiFi",
    "STRASSE,straße",
    "ΘΑΛΑΣΣΑ,θάλασσα",
    "らーめん,ラーメン",
    "night",
  ]);
  const scanned = await tryExamples(page, rows);
  assert.match(scanned[3].join("|"), /^Le café de la gare[^|]*$/);
  assert.match(scanned[4].join("|"), /^The art of[^|]*\|A sketch[^|]*\|/);
  await page.check("#indexed");
  assert.deepEqual(await tryExamples(page, rows), scanned);
  assert.match(await page.textContent("#sql"), /FROM notes_index\(:typed\)/);

  await page.check("#exact");
  assert.deepEqual(await tryExamples(page, marks), [
    "CAFÉ,Café,STRASSE,cafe,café,straße,ЛЮБОВЬ,Любовь,Ｃａｆｅ",
    "Don’t,don't,office,oﬃce",
    "e-mail,email",
    "art",
  ]);
  assert.match(await page.textContent("#sql"), /notes_index\(:typed, 'nocase word'\)/);
});

pageTest("each switch changes the search, and the index does not", async (page) => {
  const far = "extraordinarily ".repeat(5);
  await drop(page, "a.txt", `Tea téa ｔｅａ t.e.a teas steak\naaa\nmilk tea\n${far}end`);
  for (const [query, options, marks] of [
    ["tea", "", "tea tea tea"],
    ["tea", "nocase", "Tea tea tea tea"],
    ["tea", "noaccent", "téa tea tea tea"],
    ["tea", "loose", "ｔｅａ tea tea tea"],
    ["tea", "nopunct", "ｔｅａ t.e.a tea tea tea"],
    ["tea", "word", "tea"],
    ["tea", "wordstart", "tea tea"],
    ["aa", "", "aaa"],
    ["aa", "nooverlap", "aa"],
    ["tea milk", "", ""],
    ["tea milk", "any", "tea tea milk tea"],
    ["tea milk", "all", "milk tea"],
  ]) {
    assert.equal((await search(page, query, options)).join(" "), marks, options);
    assert.equal((await search(page, query, `${options} index`)).join(" "), marks, options);
    assert.match(await page.textContent("#sql"), /FROM notes_index\(/);
  }
  await search(page, "end", "");
  assert.deepEqual(await shown(page, "#rows li"), [`…${far.slice(-60)}end`]);
  await search(page, "end", "tidy");
  assert.deepEqual(await shown(page, "#rows li"), [`…${far.slice(-48)}end`]);
});

pageTest("a file's text and name stay text, and so does what is typed", async (page) => {
  const line = `<img src=x> &amp; <mark>"it's"</mark>`;
  await drop(page, "<i>notes.txt", line);
  for (const [switches, quote] of [["", '"'], ["box", 'it\'s"']]) {
    for (const query of ["", "<img", "&", "'", quote, "');--"]) {
      const marks = await search(page, query, switches);
      assert.deepEqual(await shown(page, "#rows li"), line.includes(query) ? [line] : []);
      assert.equal(marks[0] ?? query, query);
      assert.equal(await page.locator("main img, main i").count(), 0);
      assert.match(await page.textContent("#status"), /of 1 row in <i>notes\.txt$/);
    }
  }
  await page.locator("#examples button").first().click();
  await search(page, "<b>gap", "box");
  assert.deepEqual(await shown(page, "#rows h3"), ["Mind the <b>gap</b>"]);
});

pageTest("when nothing is found it shows a suggestion, as text, with a way back", async (page) => {
  await drop(page, "a.txt", "Calendar\nab<img src=x>cd\n");
  const notice = async () => (await shown(page, "#suggestion:visible")).join().replace(/\s+/g, " ").trim();
  for (const switches of ["box", "box index"]) {
    assert.deepEqual(await search(page, "calend", switches), ["Calend"]);
    assert.equal(await notice(), "");
    assert.deepEqual(await search(page, "calender", switches), ["Calendar"]);
    assert.equal(await notice(), "Showing results for Calendar Search instead for calender");
    assert.match(await page.textContent("#sql"), /kmp_suggest\(title, body, :typed\)/);
    assert.equal(await page.inputValue("#query"), "calender");
    await page.getByRole("button", { name: "Search instead for calender" }).click();
    assert.deepEqual([await shown(page, "#rows li"), await notice()], [[], ""]);
    assert.equal(await page.locator("#query:focus").count(), 1);
  }
  await search(page, "abimgsrcxcd <i>", "box");
  assert.equal(await notice(), "Showing results for ab<img src=x>cd Search instead for abimgsrcxcd <i>");
  assert.equal(await page.locator("main img, main i").count(), 0);
  for (const [query, switches] of [["xylophone", "box"], ["calender", "nocase"]]) {
    assert.deepEqual([await search(page, query, switches), await notice()], [[], ""]);
  }
});

pageTest("a file that is refused leaves the text, and an encoding lets it in", async (page) => {
  await search(page, "café", "nocase");
  await drop(page, "old.txt", Buffer.from("one\r\nCAFÉ\r\n", "latin1"));
  assert.match(await page.textContent("#error"), /^Could not read old\.txt: line 2 .*encoding above$/);
  assert.match(await page.textContent("#status"), /in the sample$/);
  await page.selectOption("#encoding", "windows-1252");
  assert.deepEqual(await shown(page, "#rows li, #error"), ["", "CAFÉ"]);
  await drop(page, "wide.txt", Buffer.from("\ufeffun café\n", "utf16le"));
  assert.deepEqual(await shown(page, "#rows li, #error"), ["", "un café"]);
  await drop(page, "empty.txt", "");
  assert.deepEqual(await shown(page, "#status, #error"), ["0 of 0 rows in empty.txt", ""]);
});

pageTest("it works by keyboard, and keeps up with typing in a large file", async (page) => {
  const tabTo = async (selector) => {
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
      assert.ok(presses < 40, `Tab never reaches ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  // Playwright starts to intercept file choosers some time after it is asked to, so ask early.
  const opening = page.waitForEvent("filechooser", { timeout: 120_000 });
  assert.equal(await page.locator("#query:focus").count(), 1);
  for (const selector of ["#exact", "[name=any]", "#exact"]) {
    await tabTo(selector);
    await page.keyboard.press("Space");
  }
  assert.equal(await page.isChecked("[name=all]"), false);

  await tabTo("#choose");
  await page.keyboard.press("Enter");
  const chooser = await opening;
  const text = Array.from({ length: 200_000 }, (_, i) => `Zeile Nummer ${i + 1}.\n`).join("");
  await chooser.setFiles({ name: "big.txt", mimeType: "text/plain", buffer: Buffer.from(text) });
  await tabTo("#query");
  await page.keyboard.type("zeile");
  assert.deepEqual(await shown(page, "#status"), [
    "The best 100 found among 200,000 rows in big.txt",
  ]);
  await page.keyboard.type(" 199999");
  assert.deepEqual(await shown(page, "#rows li"), ["Zeile Nummer 199999."]);
});

pageTest(
  "nothing overflows a narrow screen",
  async (page) => {
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    assert.equal(await width(), 320);
    await drop(page, `${"long".repeat(30)}.txt`, "x".repeat(5000));
    for (const switches of ["box", "any index"]) {
      assert.ok((await search(page, "xx", switches)).length > 0);
      assert.equal(await width(), 320);
    }
    await search(page, `${"x".repeat(99)} ${"y".repeat(99)}`, "box");
    assert.equal(await page.isVisible("#suggestion"), true);
    assert.equal(await width(), 320);
  },
  { width: 320, height: 640 },
);
