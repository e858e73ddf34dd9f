import { expect, test } from "vitest";
import { LIMITS } from "../../src/util/limits";
import { range } from "../../src/util/lists";
import { maha } from "../support/maha.js";
import { expectRefusal, read } from "./samples.js";

const SLOW = 60_000;

test.each(["att", "dimacs", "teg", "mata", "timbuk"])(
  "%s: too many lines are refused before the first is read",
  (format) => expectRefusal(`?${"\n".repeat(LIMITS.entries + 1)}`, format, undefined, /16,000,000 lines/),
  SLOW,
);

test.each([
  ["timbuk", () => `Ops Automaton A States ${"q ".repeat(LIMITS.variables + 1)}Final States`, /5,000,000 names/],
  ["mata", () => `@NFA-explicit\n%Final ${"|".repeat(LIMITS.variables + 1)}`, /5,000,000 names and operators/],
  ["mpm", () => `max-plus model M: matrices A = [[${"1 ".repeat(LIMITS.sheetCells)}]]`, /6,000,000 numbers/],
  ["mpm", () => `max-plus model M: matrices ${range(10_001).map((i) => `m${i} = []`)}`, /10,000 matrices/],
  ["sdf3", () => `<sdf3 ${'a="" '.repeat(5_000_001)}/>`, /5,000,000 attributes/],
])(
  "%s: one endless list is refused at its limit",
  async (format, make, cause) => {
    const { code, stderr } = await maha(["convert", "--from", format], make());
    expect([code, stderr]).toEqual([2, expect.stringMatching(cause)]);
  },
  SLOW,
);

test("a long quoted name in Mata's format does not overflow the stack", async () => {
  const name = "q".repeat(10_000_000);
  expect((await read(`@NFA-explicit\n%Name "${name}"\n`)).name).toHaveLength(name.length);
});
