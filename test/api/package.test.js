// The packed package, as a program outside the checkout meets it.
import { execFileSync, execSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/maha.js";

/** Each of these is kept for good, so the list may only grow. */
const EXPORTS = `
  MahaError Matrix abstract analyze buffers calc checkEquiv compose convert draw info init language load normalize schema simulate
  simulateSteps slack sweep translate validate verify write
`;

const ANSWERS = {
  worst: 4.5,
  done: [0, 3, 9.5],
  verdict: "holds",
  keepsFormula: true,
  files: [4, 6, 7],
  plan: [null, 7, 17],
  refusal: ["INVALID_MODEL", 2, 16],
};

const folder = mkdtempSync(join(tmpdir(), "maha-user-"));
const installed = join(folder, "node_modules/maha");
const run = (args, node = process.execPath) => execFileSync(node, args, { cwd: folder, encoding: "utf8" });
const bundle = (options) => buildSync({ absWorkingDir: folder, logLevel: "silent", ...options });

beforeAll(() => {
  const tarball = execSync(`npm pack --silent --pack-destination "${folder}"`, { cwd: ROOT, encoding: "utf8" });
  execFileSync("tar", ["-xzf", tarball.trim()], { cwd: folder });
  mkdirSync(join(folder, "node_modules"));
  renameSync(join(folder, "package"), installed);
  for (const name of Object.keys(JSON.parse(readFileSync(join(installed, "package.json"))).dependencies)) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
  }
  for (const ending of ["mts", "cts"]) copyFileSync(join(ROOT, "test/api/consumer.ts"), join(folder, `user.${ending}`));
});

afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));

test("import and require give the same few names", () => {
  const script = `
    const [a, b] = [await import("maha"), (await import("node:module")).createRequire(process.cwd() + "/")("maha")];
    console.log(JSON.stringify([Object.keys(a), Object.keys(b).sort(), a.MahaError === b.MahaError]));`;
  const names = EXPORTS.trim().split(/\s+/).sort();
  expect(JSON.parse(run(["--input-type=module", "-e", script]))).toEqual([names, names, true]);
});

test("a user's program type-checks, as a module of either kind", () => {
  const flags = "--noEmit --strict --target es2022 --module node16 user.mts user.cts".split(" ");
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, ...flags], { cwd: folder, encoding: "utf8" });
  expect([status, stdout]).toEqual([0, ""]);
});

test("the types show nothing of the engine", () => {
  const types = readFileSync(join(installed, "dist/library.d.cts"), "utf8");
  expect(types.match(/(?<=^declare class )\w+/gm).sort()).toEqual(["LoadedModel", "MahaError", "Matrix"]);
});

test.each([
  ["user.mts", "esm", "user.mjs"],
  ["user.cts", "cjs", "user.cjs"],
])("%s runs, and the library prints nothing", (source, format, outfile) => {
  bundle({ entryPoints: [source], format, outfile, platform: "node" });
  const script = `import("./${outfile}").then((user) => user.answers()).then((all) => console.log(JSON.stringify(all)))`;
  for (const node of [process.execPath, ...(process.env.MAHA_OTHER_NODES?.split(delimiter) ?? [])]) {
    expect(JSON.parse(run(["-e", script], node)), node).toEqual(ANSWERS);
  }
});

test("the schemas and models can still be required", () => {
  expect(
    run(["-p", 'require("maha/schemas/nfa.schema.json").title && !!require.resolve("maha/models/railway.yaml")']),
  ).toBe("true\n");
});

function page() {
  const contents = `
    import { answers } from "./user.mts";
    answers().catch(String).then((all) => fetch("/", { method: "POST", body: JSON.stringify(all) }));`;
  const { outputFiles, warnings } = bundle({ stdin: { contents, resolveDir: folder }, bundle: true, write: false });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

test("it bundles for a browser with esbuild's defaults", () => {
  expect(page()).toContain("checkEquiv");
});

test.skipIf(spawnSync("chromium", ["--version"]).status !== 0)("it runs in Chromium", async () => {
  const script = page();
  const report = "onerror = (error) => fetch('/', { method: 'POST', body: JSON.stringify(error) })";
  const server = createServer(async (request, response) => {
    if (request.method === "POST") server.emit("answers", JSON.parse(await text(request)));
    response.end(
      request.url === "/page.js"
        ? script
        : `<!doctype html><meta charset="utf-8"><script>${report}</script><script src="page.js"></script>`,
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const flags = [
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking".split(" "),
    ["--disable-component-update", "--disable-sync", `--user-data-dir=${join(folder, "profile")}`],
    process.getuid?.() === 0 ? ["--no-sandbox"] : [],
  ].flat();
  const browser = spawn("chromium", [...flags, `http://127.0.0.1:${server.address().port}/`], { stdio: "ignore" });
  onTestFinished(async () => {
    if (browser.kill()) await once(browser, "exit");
    server.close();
  });
  expect(await once(server, "answers")).toEqual([ANSWERS]);
});
