/** A connection that can load extensions, such as better-sqlite3's `Database`. */
export interface Connection {
  loadExtension(path: string): unknown;
}

/** The absolute path of the loadable module. */
export function getLoadablePath(): string;

/** Adds kmp's SQL functions to a connection. */
export function load(db: Connection): void;
