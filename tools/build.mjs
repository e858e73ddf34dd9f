import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build as esbuild } from "esbuild";
import { bundleCharts } from "./charts.mjs";
import { bundleForNode } from "./library.mjs";

/** Packages that most files never need, and that are slow to load: the name in the source → the one for Node. */
const SLOW_PACKAGES = new Map([
  ["yaml", "yaml"],
  ["saxes", "saxes"],
  ["csv-parse/browser/esm/sync", "csv-parse/sync"],
]);

/**
 * Reading a model is synchronous, so its packages are imported outright. Here each runs only once it is used.
 * @type {import("esbuild").Plugin}
 */
const LAZY_PACKAGES = {
  name: "lazy-packages",
  setup(bundler) {
    bundler.onResolve({ filter: /^(?:yaml|saxes|csv-parse)/, namespace: "file" }, ({ path }) =>
      SLOW_PACKAGES.has(path) ? { path: SLOW_PACKAGES.get(path), namespace: "lazy-package" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "lazy-package" }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^[A-Za-z]+$/.test(name) && name !== "default");
      const getters = names.map((name) => `get ${name}() { return require("${path}").${name}; }`);
      return { contents: `module.exports = { ${getters.join(", ")} };`, resolveDir: "." };
    });
  },
};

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
  plugins: [LAZY_PACKAGES],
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

/**
 * commander imports `child_process` for a feature that maha does not use, and loading it takes several milliseconds.
 * @type {import("esbuild").Plugin}
 */
const LAZY_CHILD_PROCESS = {
  name: "lazy-child-process",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/, namespace: "file" }, ({ path }) => ({
      path,
      namespace: "lazy",
    }));
    bundler.onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, key) => require("${path}")[key] });`,
    }));
  },
};

/** esbuild escapes other characters everywhere but in regular expressions. ASCII needs no decoding. @param {string} code */
const asAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);

export async function build() {
  rmSync("dist", { recursive: true, force: true });
  await generate();
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  const main = await esbuild({
    ...BUNDLE,
    entryPoints: ["src/cli/process.ts"],
    outfile: "dist/maha.cjs",
    minifyWhitespace: true,
    banner: { js: `/* maha ${version} */ (function (module, require, __dirname) {` },
    footer: { js: "})" },
    plugins: [LAZY_PACKAGES, LAZY_CHILD_PROCESS],
  });
  writeFileSync("dist/maha.cjs", asAscii(readFileSync("dist/maha.cjs", "utf8")));
  execFileSync(process.execPath, ["tools/warm-up.js"], { stdio: ["ignore", "ignore", "inherit"] });
  await bundleForNode(BUNDLE);
  const chartInputs = await bundleCharts();
  // Written last: its time says when the last whole build ended.
  writeFileSync("dist/NOTICES.txt", notices([...Object.keys(main.metafile.inputs), ...chartInputs]));
}
