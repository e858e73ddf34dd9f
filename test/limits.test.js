import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { grouped, LIMITS } from "../src/util/limits";
import { ROOT } from "./support/maha.js";

test("the manual states the figure of every limit", () => {
  const figures = readFileSync(join(ROOT, "docs/limits.md"), "utf8").match(/\d+ MB|10[⁰¹²³⁴-⁹]+|\d[\d,]*\d/g);
  const power = (limit) => `10${[...`${Math.log10(limit)}`].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]).join("")}`;
  const stated = Object.entries(LIMITS).filter(([name, limit]) =>
    figures.includes(name.endsWith("Bytes") ? `${limit / 2 ** 20} MB` : limit > 1e12 ? power(limit) : grouped(limit)),
  );
  expect(Object.fromEntries(stated)).toEqual(LIMITS);
});
