// What the tests and the benchmark in a browser share.
import { execFileSync, spawn } from "node:child_process";
import { chromium } from "playwright-core";

/** Starts the `chromium` on PATH, without a window and without calls to the network of its own. */
export function launchChromium() {
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"],
  });
}

/** Builds and serves the playground of a checkout on a free port. The caller kills the server. */
export function servePlayground(checkout) {
  const server = spawn(`${checkout}/packaging/playground/serve`, ["0"]);
  let printed = "";
  return new Promise((resolve, reject) => {
    server.on("error", reject).on("close", () => reject(new Error(printed)));
    server.stderr.on("data", (chunk) => (printed += chunk));
    server.stdout.on("data", (chunk) => {
      const address = /\((http:\/\/127\.0\.0\.1:\d+\/)\)/.exec((printed += chunk));
      if (address) {
        resolve({ server, site: address[1] });
      }
    });
  });
}
