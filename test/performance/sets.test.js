import { expect, test } from "vitest";
import { analyze } from "../../src/api/index";
import { seeds } from "../support/automata";
import { Random, randomSmpl } from "../support/generate";
import { maha } from "../support/maha";

const figures = ({ worst, best }) => [worst, best].map(({ lower, upper }) => [lower, upper]);

test("the cycle times of a set of starts are those of each start", async () => {
  for (const seed of seeds(6)) {
    const random = new Random(seed);
    const document = randomSmpl(random, { letters: 1, min: seed % 2 === 0, lags: true, states: [2, 3] });
    const from = (state) => analyze({ ...document, initial: { ...document.initial, state } });
    const far = document.states.map(() => random.int(-40, 40));
    expect(figures(await from("any")), `seed ${seed}`).toEqual(figures(await from(far)));
  }
});

const serviced = (between, rest) => ({
  kind: "maha",
  alphabet: ["part", "service"],
  next: { x: "x + 1", y: "y" },
  output: { x: "x" },
  modes: { run: { stay: "letter == part" } },
  edges: [{ letter: "service", to: "run", reset: { x: { between } } }],
  ...rest,
});

test("an interval counts with its high end", async () => {
  const { worst, best } = await analyze(serviced(["x + 2", "x + 5"], { initial: { state: "any" } }));
  expect([worst.fraction, best.fraction]).toEqual(["6", "1"]);
  expect((await analyze(serviced(["x + 2", "x + 5"]), { length: 2 })).worst.upper).toBe(12);
});

const ANY = { initial: { state: "any" }, edges: [] };

test.each([
  [serviced([], { ...ANY, next: { x: "x + y", y: "y" } }), [], "may widen the distance"],
  [serviced([], { ...ANY, modes: { run: { stay: "x > y" } } }), [], "`x > y` in the stay condition"],
  [serviced([], ANY), ["--length", "2"], "a makespan depends on the start"],
  [serviced(["x", "top"]), [], "an interval is open"],
  [serviced(["y", "x"]), [], "the test for an empty interval"],
  [serviced(["x", "x + 1"], { next: { x: "y - x", y: "y" } }), [], "a later time can make an earlier one"],
])("what depends on the point is refused: %#", async (model, flags, reason) => {
  const { code, stderr } = await maha(["analyze", ...flags], model);
  expect([code, stderr]).toEqual([2, expect.stringContaining(reason)]);
});
