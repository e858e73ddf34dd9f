import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { grouped, LIMITS } from "../src/util/limits";
import { ROOT } from "./support/maha.js";

test("the manual states the figure of every limit", () => {
  const figures = readFileSync(join(ROOT, "docs/limits.md"), "utf8").match(/\d+ MB|\d[\d,]*\d/g);
  const stated = Object.entries(LIMITS).filter(([name, limit]) =>
    figures.includes(name.endsWith("Bytes") ? `${limit / 2 ** 20} MB` : grouped(limit)),
  );
  expect(Object.fromEntries(stated)).toEqual(LIMITS);
});
