import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build as esbuild } from "esbuild";

/**
 * Writes `dist/vega.cjs`, which is `#vega`: the chart libraries as a bundle that only `--plot` loads. It is made
 * again only when the locked dependencies or this script change.
 * @returns {Promise<string[]>} the files that went into it
 */
export async function bundleCharts() {
  const hash = createHash("sha256").update(readFileSync(new URL(import.meta.url)));
  if (existsSync("package-lock.json")) hash.update(readFileSync("package-lock.json"));
  const kept = `.generated/vega-${hash.digest("hex").slice(0, 16)}.json`;
  if (!existsSync(kept)) {
    const { outputFiles, metafile } = await esbuild({
      stdin: { contents: 'export { parse, View } from "vega"; export { compile } from "vega-lite";', resolveDir: "." },
      bundle: true,
      format: "cjs",
      // Vega's builds for Node look for a native canvas and can read files; SVG needs neither.
      platform: "browser",
      target: "node20",
      minify: true,
      metafile: true,
      write: false,
    });
    writeFileSync(kept, JSON.stringify({ code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) }));
  }
  const { code, inputs } = JSON.parse(readFileSync(kept, "utf8"));
  mkdirSync("dist", { recursive: true });
  writeFileSync("dist/vega.cjs", code);
  return inputs;
}
