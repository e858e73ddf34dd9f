// What `npm run layers` cannot see, since it looks only at imports.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/maha.js";

/** Comments of the source, and those of the model files that `init` prints. */
const COMMENTS = /\/\*[\s\S]*?\*\/|(?:^|\s)(?:\/\/|#) .*/gm;
/** A flag within a text, and not a decrement. */
const FLAG = /["`][^"`\n]*(?<![\w=-])--[a-z][a-z-]+(?:[^"`\n]*["`])/;

test("only cli knows flags", () => {
  const paths = readdirSync(join(ROOT, "src"), { recursive: true }).filter((path) => path.endsWith(".ts"));
  const withFlags = paths.filter((path) =>
    FLAG.test(readFileSync(join(ROOT, "src", path), "utf8").replace(COMMENTS, "")),
  );
  expect(withFlags.filter((path) => !path.startsWith("cli"))).toEqual([]);
  expect(withFlags.length).toBeGreaterThan(10);
});
