"use strict";

const path = require("node:path");

/** @type {Partial<Record<NodeJS.Platform, string>>} */
const SUFFIXES = { darwin: "dylib", win32: "dll" };

/** @type {typeof import("./index").getLoadablePath} */
function getLoadablePath() {
  return path.join(__dirname, `kmp.${SUFFIXES[process.platform] ?? "so"}`);
}

/** @type {typeof import("./index").load} */
function load(db) {
  db.loadExtension(getLoadablePath());
}

module.exports = { getLoadablePath, load };
