// As much of the sqlite3 shell as the SQL cases use, over the WebAssembly package. It reads a
// script from standard input, and prints each row as SQL literals.
import { readFileSync } from "node:fs";
import sqlite3InitModule from "@sqlite.org/sqlite-wasm";
import { load } from "sqlite-kmp-wasm";

const sqlite3 = await sqlite3InitModule();
const { capi, wasm } = sqlite3;
const { exports } = wasm;
await load(sqlite3);
const db = new sqlite3.oo1.DB();
// A string holds one byte in each character, so that ill-formed UTF-8 passes through.
const printed = [];
let quote = "";

function bytesAt(address, size = wasm.cstrlen(address)) {
  return Buffer.from(wasm.heap8u().subarray(address, address + size));
}

function literal(statement, column) {
  const type = exports.sqlite3_column_type(statement, column);
  if (type === capi.SQLITE_NULL) {
    return quote && "NULL";
  }
  const address = exports.sqlite3_column_blob(statement, column);
  const bytes = bytesAt(address, exports.sqlite3_column_bytes(statement, column));
  if (type === capi.SQLITE_BLOB) {
    return `x'${bytes.toString("hex")}'`;
  }
  const text = bytes.toString("latin1");
  return type === capi.SQLITE_TEXT ? quote + text.replaceAll("'", quote + "'") + quote : text;
}

function printRows(statement) {
  while (exports.sqlite3_step(statement) === capi.SQLITE_ROW) {
    const length = exports.sqlite3_column_count(statement);
    const row = Array.from({ length }, (_, column) => literal(statement, column));
    printed.push(row.join(quote ? "," : "|"));
  }
  return exports.sqlite3_finalize(statement);
}

function execute(sql) {
  const scope = wasm.scopedAllocPush();
  const [statement, rest] = wasm.scopedAllocPtr(2);
  wasm.pokePtr(rest, wasm.scopedAllocCString(sql));
  while (wasm.peek8(wasm.peekPtr(rest))) {
    const code =
      exports.sqlite3_prepare_v2(db.pointer, wasm.peekPtr(rest), -1, statement, rest) ||
      printRows(wasm.peekPtr(statement));
    if (code) {
      printed.push(`Error: ${bytesAt(exports.sqlite3_errmsg(db.pointer)).toString("latin1")}`);
      break;
    }
  }
  wasm.scopedAllocPop(scope);
}

const commands = {
  ".load": () => {},
  ".mode": () => (quote = "'"),
  ".print": (...words) => printed.push(words.join(" ")),
  ".limit": (name, value) =>
    capi.sqlite3_limit(db, capi[`SQLITE_LIMIT_${name.toUpperCase()}`], Number(value)),
};

let pending = "";
for (const line of readFileSync(0, "utf8").split("\n")) {
  if (line.startsWith(".")) {
    const [name, ...words] = line.split(" ");
    commands[name](...words);
  } else if (capi.sqlite3_complete((pending += `${line}\n`))) {
    execute(pending);
    pending = "";
  }
}
db.close();
process.stdout.write(printed.map((line) => `${line}\n`).join(""), "latin1");
