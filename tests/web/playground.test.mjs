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

async function search(page, query, options) {
  for (const input of await page.locator("[role=switch]:enabled").all()) {
    const name = (await input.getAttribute("name")) ?? "index";
    await input.setChecked(options.split(" ").includes(name));
  }
  await page.getByRole("searchbox").fill(query);
  return shown(page, "#lines mark");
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
  await page.dispatchEvent("#lines", "drop", { dataTransfer });
  await settled(page);
}

pageTest("each example finds what it is there to show", async (page) => {
  const wanted = ["ЛЮБОВЬ", "Łódź", "ΘΑΛΑΣΣΑ", "oﬃce", "ラーメン", "e-mail", "art"];
  const examples = await page.locator("#examples button").all();
  assert.equal(examples.length, wanted.length);
  for (const [i, example] of examples.entries()) {
    await example.click();
    assert.ok((await shown(page, "#lines mark")).includes(wanted[i]), wanted[i]);
  }
  assert.match(await page.textContent("#sql"), /kmp_find\(line, :query, 'nocase wordstart'\)/);
  assert.match(await page.textContent("#time"), /\d ms$/);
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
    assert.match(await page.textContent("#sql"), /lines_index\(kmp_query/);
  }
  await search(page, "end", "");
  assert.deepEqual(await shown(page, "#lines li"), [`…${far.slice(-60)}end`]);
  await search(page, "end", "tidy");
  assert.deepEqual(await shown(page, "#lines li"), [`…${far.slice(-48)}end`]);
});

pageTest("a file's text and name stay text, and so does what is typed", async (page) => {
  const line = `<img src=x> &amp; <mark>"it's"</mark>`;
  await drop(page, "<i>notes.txt", line);
  for (const query of ["", "<img", "&", "'", '"', "');--"]) {
    const marks = await search(page, query, "");
    assert.deepEqual(await shown(page, "#lines li"), line.includes(query) ? [line] : []);
    assert.equal(marks[0] ?? query, query);
    assert.equal(await page.locator("main img, main i").count(), 0);
    assert.match(await page.textContent("#status"), /of 1 line in <i>notes\.txt$/);
  }
});

pageTest("a file that is refused leaves the text, and an encoding lets it in", async (page) => {
  await search(page, "café", "nocase");
  await drop(page, "old.txt", Buffer.from("one\r\nCAFÉ\r\n", "latin1"));
  assert.match(await page.textContent("#error"), /^Could not read old\.txt: line 2 .*encoding above$/);
  assert.match(await page.textContent("#status"), /in the sample$/);
  await page.selectOption("#encoding", "windows-1252");
  assert.deepEqual(await shown(page, "#lines li, #error"), ["", "CAFÉ"]);
  await drop(page, "wide.txt", Buffer.from("\ufeffun café\n", "utf16le"));
  assert.deepEqual(await shown(page, "#lines li, #error"), ["", "un café"]);
  await drop(page, "empty.txt", "");
  assert.deepEqual(await shown(page, "#status, #error"), ["0 of 0 lines in empty.txt", ""]);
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
  await tabTo("[name=all]");
  await page.keyboard.press("Space");
  assert.equal(await page.isChecked("[name=any]"), false);

  await tabTo("#choose");
  await page.keyboard.press("Enter");
  const chooser = await opening;
  const text = Array.from({ length: 200_000 }, (_, i) => `Zeile Nummer ${i + 1}.\n`).join("");
  await chooser.setFiles({ name: "big.txt", mimeType: "text/plain", buffer: Buffer.from(text) });
  await tabTo("#query");
  await page.keyboard.type("zeile");
  assert.deepEqual(await shown(page, "#status"), [
    "The first 100 found among 200,000 lines in big.txt",
  ]);
  await page.keyboard.type(" 199999");
  assert.deepEqual(await shown(page, "#lines li"), ["Zeile Nummer 199999."]);
});

pageTest(
  "nothing overflows a narrow screen",
  async (page) => {
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    assert.equal(await width(), 320);
    await drop(page, `${"long".repeat(30)}.txt`, "x".repeat(5000));
    assert.ok((await search(page, "xx", "any index")).length > 0);
    assert.equal(await width(), 320);
  },
  { width: 320, height: 640 },
);
