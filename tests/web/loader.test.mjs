// What load() does with each kind of host and source.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import sqlite3InitModule from "@sqlite.org/sqlite-wasm";
import { load } from "sqlite-kmp-wasm";

const bytes = readFileSync(new URL(import.meta.resolve("sqlite-kmp-wasm/kmp.wasm")));

function select(sqlite3, expression) {
  const db = new sqlite3.oo1.DB();
  try {
    return db.selectValue(`SELECT ${expression}`);
  } finally {
    db.close();
  }
}

function assertLoaded(sqlite3) {
  assert.equal(select(sqlite3, "kmp_find('Die Straße', 'STRASSE', 'nocase')"), 5);
}

function withExports(sqlite3, changes) {
  const exports = { ...sqlite3.wasm.exports, ...changes };
  return { ...sqlite3, wasm: { ...sqlite3.wasm, exports } };
}

test("only connections opened afterwards have kmp", async () => {
  const sqlite3 = await sqlite3InitModule();
  const earlier = new sqlite3.oo1.DB();
  await load(sqlite3);
  assert.throws(() => earlier.exec("SELECT kmp_version()"), /no such function/);
  assert.equal(select(sqlite3, "kmp_version()"), process.env.KMP_VERSION);
  assert.equal(select(sqlite3, "kmp_kernel()"), "simd128");
});

test("overlapping and repeated loads link the module once", async () => {
  const [single, repeated] = [await sqlite3InitModule(), await sqlite3InitModule()];
  await load(single);
  await Promise.all([load(repeated), load(repeated, bytes)]);
  repeated.capi.sqlite3_reset_auto_extension();
  await load(repeated);
  assert.equal(repeated.wasm.functionTable().length, single.wasm.functionTable().length);
  assertLoaded(single);
  assertLoaded(repeated);
});

test("kmp works beside JavaScript functions, and after the memory has grown", async () => {
  const sqlite3 = await sqlite3InitModule();
  await load(sqlite3);
  const db = new sqlite3.oo1.DB();
  db.createFunction("repeat", (_, text, count) => text.repeat(count));
  const before = sqlite3.wasm.memory.buffer.byteLength;
  const sql = "SELECT length(kmp_replace(repeat('Straße ', 3000000), 'SS', 's', 'nocase'))";
  assert.equal(db.selectValue(sql), 21_000_000);
  assert.ok(sqlite3.wasm.memory.buffer.byteLength > before);
});

test("the databases that past releases wrote natively are valid here", async () => {
  const sqlite3 = await sqlite3InitModule();
  await load(sqlite3);
  const folder = process.env.KMP_RELEASES;
  const names = readdirSync(folder).filter((name) => name.endsWith(".db"));
  assert.ok(names.length > 0);
  for (const name of names) {
    const content = new Uint8Array(readFileSync(`${folder}/${name}`));
    sqlite3.capi.sqlite3_js_posix_create_file(name, content);
    const db = new sqlite3.oo1.DB(name);
    assert.deepEqual(db.selectValues("PRAGMA integrity_check"), ["ok"]);
    const indexes = "SELECT name FROM sqlite_schema WHERE sql LIKE '%USING fts5(%'";
    for (const index of db.selectValues(indexes)) {
      db.exec(`INSERT INTO ${index}(${index}, rank) VALUES ('integrity-check', 1)`);
    }
  }
});

test("an index that was written natively is searched and kept current here", async () => {
  const sqlite3 = await sqlite3InitModule();
  await load(sqlite3);
  const content = readFileSync(`${process.env.KMP_RELEASES}/../index/format-2.db`);
  sqlite3.capi.sqlite3_js_posix_create_file("format-2.db", new Uint8Array(content));
  const db = new sqlite3.oo1.DB("format-2.db");
  db.exec("DELETE FROM notes WHERE id = 2; INSERT INTO words VALUES ('teapot', x'00')");
  assert.deepEqual(db.selectValues("SELECT id FROM notes_index('tea')"), [-1, 4, 5]);
  assert.deepEqual(db.selectValues("SELECT word FROM words_index('TEAP')"), ["teapot"]);
});

test("the module may come from an address", async (t) => {
  const server = createServer((request, response) => {
    response.statusCode = request.url === "/missing" ? 404 : 200;
    response.end(request.url === "/kmp.wasm" ? bytes : "<!doctype html>");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  const site = `http://127.0.0.1:${server.address().port}`;
  const sqlite3 = await sqlite3InitModule();
  await assert.rejects(load(sqlite3, `${site}/missing`), /kmp\.wasm from .*\/missing .*404/);
  await assert.rejects(load(sqlite3, `${site}/page`), /kmp\.wasm from .*\/page .*CompileError/);
  await load(sqlite3, new URL("/kmp.wasm", site));
  assertLoaded(sqlite3);
});

test("other bytes are refused", async () => {
  const sqlite3 = await sqlite3InitModule();
  await assert.rejects(load(sqlite3, bytes.subarray(0, 5000)), /the bytes given .*CompileError/);
  await assert.rejects(load(sqlite3, bytes.subarray(0, 8)), /some other module/);
  await assert.rejects(load(sqlite3, new URL("missing.wasm", import.meta.url)), /ENOENT/);
});

test("something that is no host is refused", async () => {
  const sqlite3 = await sqlite3InitModule();
  for (const wrong of [undefined, sqlite3InitModule, Promise.resolve(), new sqlite3.oo1.DB()]) {
    await assert.rejects(load(wrong), /needs the result of `await sqlite3InitModule\(\)`/);
  }
});

test("what a host lacks is named", async () => {
  const sqlite3 = await sqlite3InitModule();
  const lacking = withExports(sqlite3, { sqlite3_auto_extension: null, sqlite3_value_blob: null });
  await assert.rejects(load(lacking), /not export sqlite3_auto_extension, sqlite3_value_blob;/);
  const withCapi = (changes) => ({ ...sqlite3, capi: { ...sqlite3.capi, ...changes } });
  await assert.rejects(load(withCapi({ sqlite3_vtab_config: null })), /sqlite3_vtab_config;/);
  await assert.rejects(load(withCapi({ sqlite3_compileoption_used: () => 0 })), /OMIT_UTF16/);
});

test("a want of memory is an error, and a later load may succeed", async () => {
  const sqlite3 = await sqlite3InitModule();
  const host = withExports(sqlite3, { sqlite3_malloc: () => 0, sqlite3_auto_extension: () => 7 });
  for (const name of ["sqlite3_malloc", "sqlite3_auto_extension"]) {
    await assert.rejects(load(host), /out of memory/);
    host.wasm.exports[name] = sqlite3.wasm.exports[name];
  }
  await load(host);
  assertLoaded(sqlite3);
});
