import { expect, test } from "vitest";
import { maha } from "../../support/maha.js";

const ARCS = 1500;
const ring = (change = {}) =>
  `p ring ${ARCS} ${ARCS}\n${Array.from({ length: ARCS }, (_, i) => change[i] ?? `a ${i + 1} ${((i + 1) % ARCS) + 1} ${i * 7} ${1 + (i % 3)}`).join("\n")}\n`;
const convert = (text) => maha(["convert", "--from", "dimacs", "--format", "json"], text);

test("lines that are read in bulk give what they do one by one", async () => {
  const text = ring({
    300: "a 301 302 2.5 1",
    600: "a 601 602 4",
    900: "a 901 902 12345678901 0",
    901: "a 902 903 1 0",
  });
  const [bulk, single] = [await convert(text), await convert(text.replaceAll(" ", "  "))];
  expect(bulk.code).toBe(0);
  expect(bulk).toEqual(single);
});

test.each([
  [{ 700: "a 701 1501 5 1" }, /^<stdin>:702:7: error: a node must be/],
  [{ 700: "a 701 701 5 0" }, /^<stdin>:702:1: error: deadlock/],
])("a fault among them has its line", async (change, cause) => {
  expect((await convert(ring(change))).stderr).toMatch(cause);
});
