// Builds what the package exports: one bundle for Node, one for browsers, and the type declarations.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build as esbuild } from "esbuild";

const require = createRequire(import.meta.url);
const ENTRY = "./src/api/index.ts";

/**
 * `import` goes through the bundle of `require`, so that a program which uses both has one `MahaError`.
 * @param {import("esbuild").BuildOptions} shared
 */
export async function bundleForNode(shared) {
  await esbuild({
    ...shared,
    stdin: { contents: `import "./src/cli/node-host.ts"; export * from "${ENTRY}";`, resolveDir: "." },
    outfile: "dist/library.cjs",
  });
  writeFileSync("dist/library.mjs", 'export * from "./library.cjs";\n');
}

/**
 * HiGHS would read its WebAssembly from a file beside its script, which a bundler does not carry along.
 * @type {import("esbuild").Plugin}
 */
const HIGHS_IN_ONE_PIECE = {
  name: "highs-in-one-piece",
  setup(bundler) {
    bundler.onResolve({ filter: /^highs$/ }, () => ({ path: "highs", namespace: "highs" }));
    bundler.onResolve({ filter: /^node:/ }, ({ path, importer }) =>
      importer === require.resolve("highs") ? { path, namespace: "unused" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
    bundler.onLoad({ filter: /./, namespace: "highs" }, () => ({
      resolveDir: ".",
      contents: `
        import start from ${JSON.stringify(require.resolve("highs"))};
        const CODE = "${readFileSync(require.resolve("highs/runtime"), "base64")}";
        export default async function highs(options) {
          const module = await WebAssembly.compile(Uint8Array.from(atob(CODE), (byte) => byte.charCodeAt(0)));
          const instantiateWasm = (imports, done) => WebAssembly.instantiate(module, imports).then(done);
          return start({ ...options, instantiateWasm });
        }`,
    }));
  },
};

/** The solver is a chunk of its own, which a bundler that splits code loads only for a controller that plans. */
export async function bundleForBrowsers() {
  await esbuild({
    entryPoints: [ENTRY],
    outdir: "dist/browser",
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "browser",
    target: "es2023",
    logLevel: "warning",
    plugins: [HIGHS_IN_ONE_PIECE],
  });
}

/** One file, with only the types that the exports need. */
export async function declareTypes() {
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "-p", "tools/declarations.json"], {
    stdio: [0, 2, 2],
  });
  const [{ rollup }, { dts }] = await Promise.all([import("rollup"), import("rollup-plugin-dts")]);
  const types = await rollup({ input: ".generated/types/src/api/index.d.ts", plugins: [dts()] });
  await types.write({ file: "dist/library.d.cts" });
  rmSync(".generated/types", { recursive: true });
  writeFileSync("dist/library.d.mts", 'export * from "./library.cjs";\n');
}
