// The page of docs/browser.md in Chromium. Each visit adds a note, and finds all through the index.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createServer, preview } from "vite";
import { launchChromium } from "./browser.mjs";

const local = { host: "127.0.0.1", port: 0 };
const servers = {
  "production build": () => preview({ preview: local }),
  "development server": async () => (await createServer({ server: local })).listen(),
};

for (const [name, serve] of Object.entries(servers)) {
  test(`a database in OPFS and its index survive a reload, from the ${name}`, async (t) => {
    const server = await serve();
    t.after(() => server.close());
    const browser = await launchChromium();
    t.after(() => browser.close());
    const page = await browser.newPage();
    page.on("console", (message) => t.diagnostic(message.text()));
    const found = async () => (await page.locator("pre:not(:empty)").textContent()).split("\n");

    await page.goto(server.resolvedUrls.local[0]);
    assert.deepEqual(await found(), ["1: Crème [brûlée]"]);
    await page.reload();
    assert.deepEqual(await found(), ["1: Crème [brûlée]", "2: Crème [brûlée]"]);
  });
}
