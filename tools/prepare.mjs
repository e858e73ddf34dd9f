// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
// It prints only to standard error, and needs nothing but Node until the dependencies are there.
// With --package it also builds the library for browsers, and its types.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(join(dirname(fileURLToPath(import.meta.url)), ".."));

/** @type {(path: string) => number} */
function lastChange(path) {
  if (!existsSync(path)) return 0;
  const stat = statSync(path);
  const inside = stat.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stat.mtimeMs, ...inside);
}

// While npm itself is installing, the dependencies are as it wants them; but a global install from git runs this
// script without the development ones.
const installing = process.env.npm_lifecycle_event === "prepare";
const outdated = !installing && lastChange("package-lock.json") > lastChange("node_modules/.package-lock.json") + 1000;
if (outdated || !existsSync("node_modules/esbuild")) {
  console.error("Installing dependencies…");
  execSync("npm ci --global=false --prefix . --ignore-scripts --include=dev --dry-run=false", { stdio: [0, 2, 2] });
}

const sources = ["src", "schemas", "tools", "bin", "package.json", "package-lock.json"];
if (Math.max(...sources.map(lastChange)) >= lastChange("dist/NOTICES.txt")) {
  const { build } = await import("./build.mjs");
  await build();
}

// These take some seconds, and only the package needs them.
if (process.argv.includes("--package") && !existsSync("dist/library.d.mts")) {
  const { bundleForBrowsers, declareTypes } = await import("./library.mjs");
  await bundleForBrowsers();
  await declareTypes();
}
