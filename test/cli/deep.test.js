import { expect, test } from "vitest";
import { range } from "../../src/util/lists";
import { mahaProcess, scratch } from "../support/maha.js";

/** Deeper than Node's stack. */
const SIZE = 20_000;
const ring = {
  kind: "mpa",
  initial: { s0: 0 },
  final: { s0: 0 },
  transitions: range(SIZE).map((i) => [`s${i}`, "a", `s${(i + 1) % SIZE}`, i % 2 ? 4 : 10]),
};

test.each([
  ["validate FILE", ({ valid }) => valid, true],
  ["info FILE", ({ deterministic }) => deterministic, true],
  [`simulate FILE --steps ${SIZE} --last --path`, ({ path }) => path.length, SIZE + 1],
  ["analyze FILE", ({ worst }) => worst.fraction, "7"],
  ["check-equiv FILE FILE", ({ verdict }) => verdict, "holds"],
  ["check-equiv FILE FILE --relation bisimulation --abstract", ({ verdict }) => verdict, "holds"],
  ["language FILE --dfa", ({ states }) => states.length, SIZE],
  ["translate mpa2maha FILE", ({ states }) => states.length, SIZE],
  ["compose FILE FILE.nfa", ({ transitions }) => transitions.length, SIZE],
  ["abstract FILE", ({ transitions }) => transitions.length, SIZE],
  ["draw FILE", ({ edges }) => edges.length, SIZE],
  ["convert FILE", ({ transitions }) => transitions.length, SIZE],
])("a long ring overflows no stack in %s", (call, part, expected) => {
  const { folder, file } = scratch();
  file("FILE", ring);
  file("FILE.nfa", { kind: "nfa", initial: "all", final: "all", transitions: [["q", "a", "q"]] });
  expect(part(mahaProcess([...call.split(" "), "--format", "json"], "", { cwd: folder }).json)).toBe(expected);
});
