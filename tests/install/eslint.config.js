// For all the project's JavaScript. Paths are from the top of the checkout, where lint-node runs.
"use strict";

const globals = require("globals");

module.exports = [
  require("@eslint/js").configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error", strict: "error" } },
  {
    files: ["packaging/node/**", "**/eslint.config.js"],
    languageOptions: { sourceType: "commonjs", globals: globals.node },
  },
  { files: ["packaging/wasm/**"], languageOptions: { globals: globals["shared-node-browser"] } },
  { files: ["packaging/playground/page.js"], languageOptions: { globals: globals.browser } },
  { files: ["packaging/playground/worker.js"], languageOptions: { globals: globals.worker } },
  { files: ["tests/**/*.mjs"], languageOptions: { globals: globals.nodeBuiltin } },
  // These hand some of their functions to a page.
  { files: ["tests/web/*.mjs"], languageOptions: { globals: globals.browser } },
];
