import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build as esbuild } from "esbuild";
import { BUNDLES } from "../bin/load.js";
import { bundleCharts } from "./charts.mjs";
import { LAZY_CHILD_PROCESS, LAZY_FORMATS, LAZY_PACKAGES, onlyCommand } from "./lazy.mjs";
import { bundleForNode } from "./library.mjs";

/** @type {import("esbuild").BuildOptions & { metafile: true }} */
const BUNDLE = {
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  metafile: true,
  logLevel: "warning",
  // These stay apart, and are loaded when they are needed.
  external: ["highs", "@viz-js/viz", "#vega"],
  supported: { "dynamic-import": false },
  plugins: [LAZY_PACKAGES, LAZY_FORMATS],
};

/** Runs each script in `tools/generate`, whose default export gives the source of the module `#generated/NAME`. */
async function generate() {
  mkdirSync(".generated", { recursive: true });
  for (const script of readdirSync("tools/generate")) {
    const { default: source } = await import(`./generate/${script}`);
    writeFileSync(`.generated/${script.replace(/\.mjs$/, ".js")}`, await source());
  }
}

/** The licences of the packages that went into the bundles. @param {string[]} inputs */
function notices(inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const texts = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  return texts.join(`\n${"-".repeat(80)}\n`);
}

/** esbuild escapes other characters everywhere but in regular expressions. ASCII needs no decoding. @param {string} code */
const asAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The files that went into one of the `BUNDLES`. @param {string} name */
async function bundleCommand(name) {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  const { metafile, outputFiles } = await esbuild({
    ...BUNDLE,
    entryPoints: ["src/cli/process.ts"],
    write: false,
    // All commands together keep their names, so that the trace of a bug can be read.
    ...(name === "all" ? { minifyWhitespace: true } : { minify: true }),
    banner: { js: `/* maha ${version} */ (function (module, require, __dirname) {` },
    footer: { js: "})" },
    plugins: [LAZY_PACKAGES, LAZY_FORMATS, LAZY_CHILD_PROCESS, ...(name === "all" ? [] : [onlyCommand(name)])],
  });
  writeFileSync(`dist/${name}.cjs`, asAscii(outputFiles[0].text));
  return Object.keys(metafile.inputs);
}

export async function build() {
  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  await generate();
  const inputs = await Promise.all(BUNDLES.map(bundleCommand));
  execFileSync(process.execPath, ["tools/warm-up.js"], { stdio: ["ignore", "ignore", "inherit"] });
  await bundleForNode(BUNDLE);
  const chartInputs = await bundleCharts();
  // Written last: its time says when the last whole build ended.
  writeFileSync("dist/NOTICES.txt", notices([...inputs.flat(), ...chartInputs]));
}
