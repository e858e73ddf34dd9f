// The calls that `--help` and the example models suggest really work.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { maha, ROOT } from "../support/maha.js";
import { terminalIn } from "../support/terminal.js";

const COMMANDS = readdirSync(join(ROOT, "src/cli/commands")).map((file) => file.replace(/\.ts$/, ""));

test.each(readdirSync(join(ROOT, "models")))("models/%s says what to try", async (name) => {
  const [, command] = /^(?:#|<!--) Try: (.*?)(?: -->)?$/m.exec(readFileSync(join(ROOT, "models", name), "utf8"));
  const { code, output } = terminalIn().run(`set -o pipefail; ${command}`);
  expect(code, output).toBe(0);
});

test.each(COMMANDS)("%s --help shows examples that run", async (name) => {
  const examples = (await maha([name, "--help"])).stdout.split(/^Examples?:\n/m)[1].match(/^ {2}\S.*/gm);
  const { run } = terminalIn();
  const needsOwnFile = (example) => /(?<!-o|--plot) (?!models\/)[\w-]+\.[a-z]/.test(example);
  const runnable = examples.filter((example) => !needsOwnFile(example));
  expect(runnable).not.toEqual([]);
  for (const example of runnable) {
    const { code, output } = run(example);
    expect(code, `${example}\n${output}`).toBeLessThanOrEqual(1);
  }
});
