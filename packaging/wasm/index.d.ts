import type { Sqlite3Static } from "@sqlite.org/sqlite-wasm";

/**
 * Adds kmp to every connection that `sqlite3` opens once the promise has resolved. Loading twice
 * does no harm.
 *
 * @param sqlite3 What `sqlite3InitModule()` of `@sqlite.org/sqlite-wasm` resolves to.
 * @param source The address of `kmp.wasm`, or its bytes. By default, the file in this package.
 */
export function load(sqlite3: Sqlite3Static, source?: URL | string | BufferSource): Promise<void>;
