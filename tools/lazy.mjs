// Plugins for esbuild that keep code which a call does not need out of its start-up.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";

/** Packages that most files never need, and that are slow to load: the name in the source → the one for Node. */
const SLOW_PACKAGES = new Map([
  ["yaml", "yaml"],
  ["saxes", "saxes"],
  ["csv-parse/browser/esm/sync", "csv-parse/sync"],
]);

/**
 * Reading a model is synchronous, so its packages are imported outright. Here each is loaded only once it is used.
 * @type {import("esbuild").Plugin}
 */
export const LAZY_PACKAGES = {
  name: "lazy-packages",
  setup(bundler) {
    bundler.onResolve({ filter: /^(?:yaml|saxes|csv-parse)/, namespace: "file" }, ({ path }) =>
      SLOW_PACKAGES.has(path) ? { path: SLOW_PACKAGES.get(path), namespace: "lazy-package" } : undefined,
    );
    bundler.onResolve({ filter: /./, namespace: "lazy-package" }, ({ path }) => ({ path, external: true }));
    bundler.onLoad({ filter: /./, namespace: "lazy-package" }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^[A-Za-z]+$/.test(name) && name !== "default");
      const getters = names.map((name) => `get ${name}() { return require("${path}").${name}; }`);
      return { contents: `module.exports = { ${getters.join(", ")} };` };
    });
  },
};

/**
 * Likewise, the registry of formats imports every reader and writer. Here each starts up when it is first called.
 * @type {import("esbuild").Plugin}
 */
export const LAZY_FORMATS = {
  name: "lazy-formats",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/(?:read|write)$/, namespace: "file" }, ({ path, importer, resolveDir }) => {
      if (basename(importer) !== "format.ts") return undefined;
      const imported = new RegExp(`import \\{([^}]*)\\} from "${path}"`).exec(readFileSync(importer, "utf8"))?.[1];
      const names = imported?.match(/\w+/g) ?? [];
      // Only functions can wait, and their names show which they are.
      if (!names.every((name) => /^(?:read|export|table|are)[A-Z]/.test(name))) return undefined;
      return { path: `${join(resolveDir, path)}.ts`, namespace: "lazy-format", pluginData: names };
    });
    bundler.onLoad({ filter: /./, namespace: "lazy-format" }, ({ path, pluginData: names }) => {
      const stub = (/** @type {string} */ name) =>
        `export const ${name} = (...args) => require(${JSON.stringify(path)}).${name}(...args);`;
      return { contents: names.map(stub).join("\n"), resolveDir: "." };
    });
  },
};

/**
 * commander imports `child_process` for a feature that maha does not use, and loading it takes several milliseconds.
 * @type {import("esbuild").Plugin}
 */
export const LAZY_CHILD_PROCESS = {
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

/**
 * Leaves out every command but `command`.
 * @param {string} command
 * @returns {import("esbuild").Plugin}
 */
export const onlyCommand = (command) => ({
  name: "only-command",
  setup(bundler) {
    bundler.onLoad({ filter: /cli.commands.[a-z-]+\.ts$/ }, ({ path }) =>
      basename(path) === `${command}.ts` ? undefined : { contents: "" },
    );
  },
});
