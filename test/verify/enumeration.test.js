import { describe, expect, test } from "vitest";
import { verify } from "../../src/api/verify";
import { GRID, withSets } from "../support/generate/sets.js";
import { Random, randomMaha, randomMpa, randomSmpl, someFeatures } from "../support/generate.js";
import { compare, plus, text, times } from "../support/oracle/numbers.js";
import { exact, oracle } from "../support/oracle.js";
import {
  apparentLoop,
  eventuallyAlways,
  someAtom,
  someFormula,
  someQuantity,
  someSpacing,
  truthOf,
} from "../support/temporal.js";

const [FIRST, SEEDS] = [process.env.MAHA_FIRST_SEED ?? 0, process.env.MAHA_SEEDS ?? 8].map(Number);
const SMALL = { states: [1, 3], letters: [1, 2], outputs: 0, oddNames: false };
const LONG = 90;

const FAMILIES = {
  "one matrix and any start": (random) => {
    const document = randomSmpl(random, { ...SMALL, states: [2, 4], letters: 1, modes: 1, switching: false });
    return { ...document, initial: { state: "any" } };
  },
  "linear models with inputs": (random) => {
    const document = randomSmpl(random, {
      ...SMALL,
      inputs: true,
      ranges: random.chance(0.5),
      lags: true,
      A0: true,
      eps: random.chance(0.3),
    });
    return random.chance(0.3) ? withSets(random, document) : document;
  },
  "guards, resets and feedback": (random) => {
    const options = { ...someFeatures(random, 0.3), ...SMALL };
    const document = random.pick([randomSmpl, randomMaha])(random, options);
    return random.chance(0.3) ? withSets(random, document) : document;
  },
  automata: (random) => randomMpa(random, { states: [2, 3], letters: 2 }),
};

/** The oracle's runs of a document, in the form that `truthOf` reads. */
class Runs {
  constructor(document, grid = GRID) {
    this.document = document;
    this.model = oracle(document, { grid });
  }

  get names() {
    const { states, freeInputs = [], controlledInputs = [], alphabet, modes = [], choices = [] } = this.model;
    const isName = (name) => /^[a-z]/i.test(name);
    return {
      states: this.document.kind === "mpa" ? ["y"] : states.filter(isName),
      inputs: [...freeInputs, ...controlledInputs],
      letters: alphabet,
      modes,
      choices,
    };
  }

  #stepOf(config, letter, inputs = {}) {
    const named = (names, values) => names.map((name, i) => [name, values[i]]);
    const given = Object.entries(inputs).map(([name, value]) => [name, exact(value)]);
    const values = new Map([
      ["y", config.output[0]],
      ...named(this.model.states, config.state),
      ...config.controlled,
      ...given,
    ]);
    return { config, letter, mode: config.mode, choice: config.choice, values };
  }

  starts = () => this.model.start().map((config) => [this.#stepOf(config)]);
  longer = (run, letter, inputs) =>
    this.model.step(run.at(-1).config, letter, inputs).map((config) => [...run, this.#stepOf(config, letter, inputs)]);

  /** A run that, after a few steps, keeps to a routine. It ends early where that is blocked. */
  some(random, length) {
    const ranges = (this.model.freeInputs ?? []).map((name) => [
      name,
      this.document.inputs[name]?.range ?? ["eps", "top"],
    ]);
    const [lead, period, rate] = [random.int(0, 4), random.int(1, 3), random.pick([0, 3, 7, 20])];
    const policies = Array.from({ length: lead + period }, () => [
      random.pick(this.model.alphabet),
      random.int(-4, 8),
      random.int(0, 11),
    ]);
    let run = random.pick(this.starts());
    for (let k = 0; k < length; k++) {
      const [letter, offset, tieBreak] = policies[k < lead ? k : lead + ((k - lead) % period)];
      const clamped = (low, high) =>
        [exact(low), exact(offset + (high === "top" ? rate * k : 0)), exact(high)].sort(compare).map(text)[1];
      const next = this.longer(
        run,
        letter,
        Object.fromEntries(ranges.map(([name, range]) => [name, clamped(...range)])),
      );
      if (next.length === 0) break;
      run = next[tieBreak % next.length];
    }
    return run;
  }
}

const exactly = (holder, key) => holder.fractions?.[key] ?? holder[key];

/** The oracle's runs on the start, word and inputs of a counterexample, with its loop gone round some more times. */
function runsOf(document, counterexample, turns) {
  const { word, loop, simulate } = counterexample;
  const state = exactly(counterexample, "initial").map((value) => text(exact(value)));
  const mode = [document.initial ?? {}].flat().some((pair) => !pair.mode)
    ? undefined
    : [document.initial].flat().flatMap((pair) => pair.mode);
  const initial = { state, ...((simulate.initialMode ?? mode) && { mode: simulate.initialMode ?? mode }) };
  const picks = Object.values(simulate.reset ?? {})
    .flat()
    .filter((value) => value !== "eps" && value !== "top");
  const runs = new Runs(document.kind === "mpa" ? document : { ...document, initial }, picks);
  const period = loop ? loop.to - loop.from + 1 : 0;
  let all = runs.starts();
  for (let k = 1; k <= word.length + turns * period; k++) {
    const turn = k > word.length ? Math.ceil((k - word.length) / period) : 0;
    const at = k - 1 - turn * period;
    const inputs = Object.entries(exactly(counterexample, "inputs")).map(([name, values]) => {
      const gain = turn > 0 ? exactly(loop, "increments")[name][at + 1 - loop.from] : 0;
      return [name, text(plus(exact(values[at]), times(exact(turn), exact(gain))))];
    });
    const isMeant = (run) =>
      ["mode", "choice"].every((key) => (simulate[`${key}s`]?.[at] ?? run[k][key]) === run[k][key]);
    all = all
      .flatMap((run) => runs.longer(run, word[at], Object.fromEntries(inputs)))
      .filter(isMeant)
      .slice(0, 300);
  }
  return all;
}

function checkCounterexample(document, formula, assumed, counterexample) {
  const { step, loop, simulate } = counterexample;
  // The oracle has only some values of an interval, and keeps only so many runs.
  const turns = loop && !simulate.reset && !simulate.edges ? 6 : 0;
  const runs = runsOf(document, counterexample, turns);
  const back = (run) => loop && run.length - (loop.to - loop.from + 1);
  const isWitness = (run) =>
    truthOf(formula, run, back(run)) === 0 && assumed.every((each) => truthOf(each, run, back(run)) > 0);
  expect(runs.some(isWitness)).toBe(true);
  if (!loop) expect(runs[0].length - 1).toBe(step);
}

async function checkSeed(generate, seed, tally) {
  const random = new Random(seed);
  const document = generate(random);
  const runs = new Runs(document);
  const { names } = runs;
  if (runs.starts().length === 0) return;
  const onlyDifferences = random.chance(0.6);
  const formula = random.chance(0.2)
    ? eventuallyAlways(someAtom(random, names, true))
    : someFormula(random, names, random.int(0, 3), onlyDifferences);
  const arrivals = Array.isArray(document.inputs) && random.chance(0.6) ? runs.model.freeInputs : [];
  const assumed = [
    ...arrivals.map((name) => someSpacing(random, name)),
    ...(random.chance(0.3) ? [someFormula(random, names, random.int(0, 2), onlyDifferences)] : []),
  ];
  const quantity = someQuantity(random, names, onlyDifferences);
  const options = {
    require: formula.text,
    assume: assumed.map((each) => each.text),
    timeout: 0.4,
  };
  const result = await verify(document, { ...options, range: seed % 3 === 0 ? quantity.text : [] }).catch((error) => {
    if (!/no run meets/.test(error.message)) throw error;
  });
  const [found, range] = [result?.requirements[0], result?.ranges[0]];
  const verdict = found?.verdict ?? "no run";
  tally[verdict] = (tally[verdict] ?? 0) + 1;
  if (found?.counterexample) checkCounterexample(document, formula, assumed, found.counterexample);
  const { step, shortest } = found?.counterexample ?? {};
  const safeUpTo = verdict === "holds" ? Infinity : shortest ? step - 1 : (found?.checkedUpTo ?? -1);
  for (let i = 0; i < 25; i++) {
    const run = runs.some(random, i < 6 || assumed.length > 0 ? LONG : 8);
    const loop = run.length > LONG ? apparentLoop(run, [formula, ...assumed]) : undefined;
    if (assumed.some((each) => loop === undefined || truthOf(each, run, loop) === 0)) continue;
    expect(verdict).not.toBe("no run");
    if (safeUpTo >= 0) expect(truthOf(formula, run.slice(0, safeUpTo + 1))).not.toBe(0);
    if (verdict === "holds" && loop !== undefined) expect(truthOf(formula, run, loop)).toBe(1);
    for (let k = quantity.first; range && k < run.length; k++) {
      const value = quantity.at(run, k);
      expect(compare(exact(exactly(range.least, "lower")), value)).toBeLessThanOrEqual(0);
      expect(compare(value, exact(exactly(range.greatest, "upper")))).toBeLessThanOrEqual(0);
    }
  }
}

describe.each(Object.entries(FAMILIES))("%s", (_, generate) => {
  test("each counterexample is a run of the oracle, and no run of the oracle is against a proof", {
    timeout: 600_000,
  }, async () => {
    const tally = {};
    for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
      await checkSeed(generate, seed, tally).catch((error) => {
        throw new Error(`seed ${seed}: ${error.message}`, { cause: error });
      });
    }
    expect(Object.keys(tally)).toEqual(expect.arrayContaining(["holds", "fails"]));
  });
});
