// Links kmp.wasm into a running @sqlite.org/sqlite-wasm, as a dynamic loader would. The two then
// share one memory and one table of functions, and call each other without JavaScript between them.
// The format: https://github.com/WebAssembly/tool-conventions/blob/main/DynamicLinking.md

/** @typedef {import("@sqlite.org/sqlite-wasm").Sqlite3Static} Host */
/** @typedef {URL | string | BufferSource} Source */

// kmp has no recursion that depends on its input, and uses under a quarter of this.
const STACK_SIZE = 128 * 1024;
const STACK_ALIGNMENT = 16;

/**
 * For each host, the place of kmp's entry point in its table.
 * @type {WeakMap<Host, Promise<number>>}
 */
const entryPoints = new WeakMap();

/** @type {typeof import("./index.js").load} */
export async function load(sqlite3, source = new URL("./kmp.wasm", import.meta.url)) {
  if (!sqlite3?.wasm?.exports || !sqlite3.capi) {
    throw new TypeError(
      "kmp: load() needs the result of `await sqlite3InitModule()` from @sqlite.org/sqlite-wasm",
    );
  }
  let entryPoint = entryPoints.get(sqlite3);
  if (!entryPoint) {
    entryPoint = compile(source).then((module) => link(sqlite3, module));
    entryPoints.set(sqlite3, entryPoint);
    entryPoint.catch(() => entryPoints.delete(sqlite3));
  }
  const address = await entryPoint;
  if (sqlite3.wasm.exports.sqlite3_auto_extension(address)) {
    throw new Error("kmp: out of memory");
  }
}

/** @param {Source} source */
async function compile(source) {
  const isAddress = typeof source === "string" || source instanceof URL;
  try {
    const module = await WebAssembly.compile(isAddress ? await read(String(source)) : source);
    if (!WebAssembly.Module.exports(module).some(({ name }) => name === "sqlite3_kmp_init")) {
      throw new Error("it is some other module");
    }
    return module;
  } catch (cause) {
    throw new Error(
      `kmp: could not load kmp.wasm from ${isAddress ? source : "the bytes given"} (${cause}); ` +
        "it needs WebAssembly with SIMD, and load() takes its address as a second argument",
      { cause },
    );
  }
}

/** @param {string} address @returns {Promise<BufferSource>} */
async function read(address) {
  // Node cannot fetch a file. This way of importing is one that bundlers leave alone.
  const files = globalThis.process?.getBuiltinModule?.("node:fs/promises");
  if (files && address.startsWith("file:")) {
    return files.readFile(new URL(address));
  }
  const response = await fetch(address);
  if (!response.ok) {
    throw new Error(`HTTP status ${response.status}`);
  }
  return response.arrayBuffer();
}

/**
 * The room that the module asks for, in the memory and the table.
 * @param {WebAssembly.Module} module
 */
function readNeeds(module) {
  const bytes = new Uint8Array(WebAssembly.Module.customSections(module, "dylink.0")[0]);
  // The first subsection is a row of LEB128 numbers: its type, its length, then those wanted here.
  const numbers = [];
  for (let at = 0, number = 0, shift = 0; numbers.length < 5; at++) {
    number |= (bytes[at] & 0x7f) << shift;
    shift += 7;
    if (!(bytes[at] & 0x80)) {
      numbers.push(number);
      number = shift = 0;
    }
  }
  const [, , dataSize, alignmentBits, tableSize] = numbers;
  return { dataSize, alignment: Math.max(2 ** alignmentBits, STACK_ALIGNMENT), tableSize };
}

/**
 * The host's routines, by the names under which the module imports them. Throws if any is missing.
 * @param {Host} sqlite3 @param {WebAssembly.Module} module @returns {Record<string, any>}
 */
function findRoutines({ wasm, capi }, module) {
  const routines = {
    ...wasm.exports,
    host_vtab_config: capi.sqlite3_vtab_config,
  };
  const imported = WebAssembly.Module.imports(module)
    .filter((entry) => entry.kind === "function" || entry.module === "GOT.func")
    .map((entry) => entry.name);
  const used = ["__indirect_function_table", "sqlite3_auto_extension", "sqlite3_malloc"];
  const missing = [...new Set([...used, ...imported])].filter((name) => !routines[name]);
  if (missing.length > 0) {
    const names = missing.join(", ").replaceAll("host_", "sqlite3_");
    throw new Error(`kmp: this SQLite does not export ${names}; use @sqlite.org/sqlite-wasm`);
  }
  if (!capi.sqlite3_compileoption_used("OMIT_UTF16")) {
    throw new Error("kmp: this SQLite lacks SQLITE_OMIT_UTF16; use @sqlite.org/sqlite-wasm");
  }
  return routines;
}

/**
 * Returns the place of the entry point.
 * @param {Host} sqlite3 @param {WebAssembly.Module} module
 */
async function link(sqlite3, module) {
  const routines = findRoutines(sqlite3, module);
  const { dataSize, alignment, tableSize } = readNeeds(module);
  // The host's types leave this out.
  const { memory } = /** @type {Host["wasm"] & {memory: WebAssembly.Memory}} */ (sqlite3.wasm);
  /** @type {WebAssembly.Table} */
  const table = routines.__indirect_function_table;
  /** @param {unknown} routine */
  const addressOf = (routine) => table.grow(1, routine);
  /** @param {number} value */
  const variable = (value) => new WebAssembly.Global({ value: "i32", mutable: true }, value);

  // One block, which lives as long as the host: the stack grows down from where the data begins.
  const size = STACK_SIZE + alignment + dataSize;
  const block = routines.sqlite3_malloc(size) >>> 0;
  if (!block) {
    throw new Error("kmp: out of memory");
  }
  new Uint8Array(memory.buffer, block, size).fill(0);
  const dataStart = Math.ceil((block + STACK_SIZE) / alignment) * alignment;

  const addresses = WebAssembly.Module.imports(module)
    .filter((entry) => entry.module === "GOT.func")
    .map(({ name }) => [name, variable(addressOf(routines[name]))]);
  const instance = await WebAssembly.instantiate(module, {
    "GOT.func": Object.fromEntries(addresses),
    env: {
      ...routines,
      memory,
      __memory_base: dataStart,
      __stack_pointer: variable(dataStart),
      __table_base: table.grow(tableSize),
    },
  });
  const exports = /** @type {Record<string, Function | undefined>} */ (instance.exports);
  // Which of these relocates the data depends on the version of the linker.
  exports.__wasm_apply_data_relocs?.();
  exports.__wasm_call_ctors?.();
  return addressOf(exports.sqlite3_kmp_init);
}
