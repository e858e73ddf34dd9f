import { expect, test } from "vitest";
import { simulate } from "../../src/api/index";
import { parseExpression } from "../../src/expression/parse";
import { evaluateConstant } from "../../src/expression/term";
import { compile } from "../../src/machine/compile";
import { Stepper } from "../../src/machine/stepper";
import { EXACT } from "../../src/maxplus/domain";
import { Value } from "../../src/numbers/value";
import { runOptions } from "../../src/simulate/replay";
import { seeds } from "../support/automata";
import { Random, randomMaha, someFeatures } from "../support/generate";
import { GRID, withSets } from "../support/generate/sets";
import { maha, modelOf } from "../support/maha";
import { asJson, describe, oracle } from "../support/oracle";

const run = (model, ...flags) => maha(["simulate", ...flags, "--format", "json"], model);
const parsed = (text) => evaluateConstant(parseExpression(text), new Map());
const states = ({ json }) => json.steps.map(({ state }) => state);

const LINE = {
  kind: "smpl",
  initial: { state: "any", where: "3*(paint - cut) == 1 or paint - cut > 7" },
  next: { cut: "cut + 2", paint: "max(cut', lag(paint, 2)) + 1" },
};

const SERVICED = {
  kind: "maha",
  next: { x: "x + 1" },
  modes: { run: {}, rest: { invariant: "x > 2.5", stay: false } },
  initial: { mode: "run" },
  edges: [
    { letter: "a", to: "run", reset: { x: { between: ["x + 2", "x + 4"] } } },
    { letter: "b", from: "run", to: "rest", reset: { x: { between: ["x", 3] } } },
  ],
};

test("it finds a start that satisfies where, and says which", async () => {
  const result = await run(
    { ...LINE, initial: { state: "any", where: "3*(paint - cut) == 1 and cut == 2" } },
    "--steps",
    "1",
  );
  expect(result.json.steps[0].fractions.state).toEqual(["2", "7/3"]);
  expect(result.stderr).toContain("this run starts at cut=2, paint=7/3");
});

test("--initial takes a list or names, and the lags start from it", async () => {
  for (const given of ["1,10", "[1, 10]", "paint=10,cut=1", "cut = 2/2, paint = max(3,10)"]) {
    const result = await run(LINE, "--steps", "2", "--initial", given);
    expect([states(result), result.stderr]).toEqual([
      [
        [1, 10],
        [3, 11],
        [5, 11],
      ],
      "",
    ]);
  }
  for (const initial of [[0, "1/3"], { paint: "1/3", cut: 0 }]) {
    expect((await simulate(LINE, { steps: 0, initial })).steps[0].fractions.state).toEqual(["0", "1/3"]);
  }
  const [[cut, paint]] = states(await run(LINE, "--steps", "0", "--initial", "cut=5"));
  expect(cut === 5 && (paint > 12 || paint === 16 / 3)).toBe(true);
});

test("a model without a set of starts takes any", async () => {
  expect(states(await run("2 5\n3 3\n", "--steps", "1", "--initial", "-1,eps"))).toEqual([
    [-1, "-Infinity"],
    [1, 2],
  ]);
  expect(states(await run(LINE, "--steps", "0", "--initial", "0,1", "--any-start"))).toEqual([[0, 1]]);
});

test.each([
  [LINE, "--initial 0,1", "it does not satisfy `3*(paint - cut) == 1"],
  [LINE, "--initial eps,1", '"cut" starts at a finite value, not at eps'],
  [{ ...LINE, initial: { state: [1, "any"] } }, "--initial 0,1", '"cut" starts at 1, not at 0'],
  [LINE, "--initial 0", "has 1 value, but the model has 2 variables"],
  [LINE, "--initial cot=0", 'did you mean "cut"'],
  [LINE, "--initial cut=0,cut=1", "twice"],
  [LINE, "--initial 0,paint=1", "name every value, or none"],
  [LINE, "--any-start", "needs --initial"],
  [LINE, "--all-runs", "because the model has a set of starts"],
  [LINE, "--reset cut=1", 'no edge resets "cut"'],
  [SERVICED, "--word a --initial-mode rest", 'does not start in "rest"'],
  [SERVICED, "--word a --reset x=5", "from 2 to 4, not to 5"],
  [SERVICED, "--word a --edges 3", "the model has 2 edges"],
  [SERVICED, "--word a --all-runs", 'edge 1 resets "x" to any of many values'],
])("refusal %#: %s %s", async (model, flags, message) => {
  const { code, stderr } = await run(model, "--steps", "1", ...flags.split(" "));
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("a reset takes the low end, a value that the invariant admits, or the given one", async () => {
  const low = await run(SERVICED, "--word", "aa");
  expect(low.json.steps.map(({ reset }) => reset?.x)).toEqual([undefined, 2, 5]);
  expect(low.stderr).toContain("any value from 2 to 4; this run takes 2");
  const { reset, mode } = (await run(SERVICED, "--word", "b")).json.steps[1];
  expect([mode, reset.x > 2.5 && reset.x <= 3]).toEqual(["rest", true]);
  expect(states(await run(SERVICED, "--word", "aa", "--reset", "x=3.5,eps"))).toEqual([[0], [4.5], [7.5]]);
  expect((await run(SERVICED, "--word", "a", "--reset", "x=3", "--all-runs")).json.runs).toHaveLength(2);
});

test("an empty interval blocks its edge", async () => {
  const { json } = await run({ ...SERVICED, modes: { run: { stay: false }, rest: {} } }, "--word", "aab");
  expect(json).toMatchObject({ blockedAt: 3, reason: expect.stringContaining("a value between x and 3") });
});

test("a random run through sets is a run of the plain interpreter, and its options replay it", async () => {
  let throughIntervals = 0;
  for (const seed of seeds(60)) {
    const random = new Random(seed);
    const features = { ...someFeatures(random), inputs: false, nondeterministic: true, states: [1, 2] };
    const document = withSets(random, randomMaha(random, features));
    const plain = oracle(document, { grid: GRID });
    const machine = compile(await modelOf(document));
    const stepper = new Stepper(machine, EXACT);
    const first = random.pick(plain.start());
    const start = stepper.at(machine.modes.indexOf(first.mode), describe(first).state.map(parsed));
    const [steps, word] = [[], []];
    for (let k = 0, config = start, partners = [first]; k < 3; k++) {
      const letter = random.int(0, machine.letters.length - 1);
      const picks = machine.picked.map(() => Value.of(random.pick(GRID)));
      const possible = stepper.steps(config, letter, [...machine.inputs.map(() => Value.ZERO), ...picks]);
      if (possible.length === 0) break;
      const step = random.pick(possible);
      ({ config } = step);
      const isSame = (other) =>
        other.mode === machine.modes[config.mode] &&
        describe(other).state.every((text, i) => parsed(text).equals(config.state[i]));
      partners = partners.flatMap((each) => plain.step(each, machine.letters[letter])).filter(isSame);
      expect(partners, `seed ${seed}`).not.toEqual([]);
      steps.push(step);
      word.push(letter);
    }
    const options = runOptions(machine, start, steps, word);
    if (options.reset) throughIntervals++;
    const shown = await simulate(document, { word: word.map((letter) => machine.letters[letter]), ...options });
    const expected = [start, ...steps.map(({ config }) => config)].map(({ mode, state }) => [
      machine.modes[mode],
      state.slice(0, machine.variables.length).map((value) => asJson(String(value))),
    ]);
    expect(
      shown.steps.map(({ mode, state }) => [mode, state]),
      `seed ${seed}`,
    ).toEqual(expected);
  }
  expect(throughIntervals).toBeGreaterThan(10);
});
