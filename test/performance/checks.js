// Holds the results of `analyze` against the oracle's runs on long words. Each check gives a list of complaints.
import { maha } from "../support/maha.js";
import { compare, EPS, finite, max, TOP, text } from "../support/oracle/numbers.js";
import { describe, oracle, wordsUpTo } from "../support/oracle.js";

const LONGEST_LAG = 4;
const MOST_RUNS = 60;

export const analyze = (model, ...flags) => maha(["analyze", "--format", "json", ...flags], model);

const toNumber = (value) => (finite(value) ? Number(value.n) / Number(value.d) : value === TOP ? Infinity : -Infinity);
const repeat = (word, times) => Array.from({ length: times }, () => word).flat();

/** The runs of a model on long words, without their histories. */
export class Runs {
  constructor(document, inputs = {}) {
    this.model = oracle(document);
    this.inputs = inputs;
    this.reward = (word) => word.reduce((sum, letter) => sum + (document.rewards?.[letter] ?? 1), 0);
  }

  /** Undefined once the runs are too many. */
  after(start, word) {
    let configs = start;
    for (const letter of word) {
      const next = (configs ?? []).flatMap((config) => this.model.step(config, letter, this.inputs));
      const short = next.map((config) => ({ ...config, earlier: config.earlier?.slice(0, LONGEST_LAG) }));
      const key = (config) => JSON.stringify([describe(config), config.earlier?.map((state) => state.map(text))]);
      configs = configs && (short.length < 2 ? short : [...new Map(short.map((each) => [key(each), each])).values()]);
      if (!(configs?.length <= MOST_RUNS)) return undefined;
    }
    return configs;
  }

  /** The growth per reward of the largest output and of each variable, after about `steps` and twice as many. */
  rates({ prefix = [], cycle, suffix = [] }, steps = 120) {
    const rounds = 12 * Math.ceil(steps / cycle.length / 12);
    const ends = [];
    let configs = this.after(this.model.start(), [...prefix, ...repeat(cycle, rounds)]);
    for (let round = 0; round < rounds + 12; round++) {
      ends.push(round < 12 || round >= rounds ? this.after(configs, suffix) : []);
      configs = this.after(configs, cycle);
    }
    if (ends.includes(undefined)) return undefined;
    const rate = (round, valuesOf) => {
      const [early, late] = [round, round + rounds].map((at) => toNumber(max(ends[at].flatMap(valuesOf))));
      if (!Number.isFinite(late)) return late;
      return (late - early) / (rounds * this.reward(cycle));
    };
    const phases = Array.from({ length: 12 }, (_, round) => round);
    const outputs = (round) => rate(round, (config) => config.output);
    const isAccepted = (round) => ends[round + rounds].some((config) => config.output.some(finite));
    return {
      largest: Math.max(...phases.map(outputs)),
      least: Math.min(...phases.filter(isAccepted).map(outputs)),
      variables: this.model.states.map((_, i) =>
        Math.max(...phases.map((at) => rate(at, (config) => config.state[i]))),
      ),
    };
  }
}

/** A finite run shows a rate only roughly. */
const TOLERANCE = 0.15;
const isAbove = (rate, bound) => rate > Number(bound) + TOLERANCE;
const isBelow = (rate, bound) => rate < Number(bound) - TOLERANCE;
const isOutside = (rate, { lower, upper }) => isAbove(rate, upper) || isBelow(rate, lower);

/** No word of `lassos` may be worse than the worst or better than the best, and each reported word has its figure. */
export function cycleTimeFaults(runs, { worst, best, periodic }, lassos, steps) {
  const faults = [];
  const check = (wrong, what, rates) =>
    wrong && faults.push(`${what}: ${JSON.stringify(rates, (_, x) => (typeof x === "number" ? String(x) : x))}`);
  for (const lasso of lassos) {
    const rates = runs.rates(lasso, steps);
    if (!rates) continue;
    check(isAbove(rates.largest, worst.upper), "a word is worse than the worst", [lasso, rates]);
    check(isBelow(rates.least, best.lower), "a word is better than the best", [lasso, rates]);
  }
  const [slow, fast, own] = [worst, best, periodic].map((figure) => figure?.cycle && runs.rates(figure, steps));
  check(slow && isOutside(slow.largest, worst), "the worst word misses", slow);
  check(fast && isOutside(fast.least, best), "the best word misses", fast);
  check(own && isOutside(own.largest, periodic), "the periodic figure misses", own);
  check(
    own?.variables.some((rate, i) => isOutside(rate, periodic.perState[i])),
    "a variable's figure misses",
    own,
  );
  if (own && runs.model.alphabet.length === 1) {
    const accepts = own.least < Infinity || own.largest === -Infinity;
    check(accepts && isOutside(own.least < Infinity ? own.least : -Infinity, best), "the one best misses", own);
  }
  check(Number(worst.lower) > -Infinity && !worst.cycle, "the worst case has no word", worst);
  check(
    [worst, best].some(({ lower, upper }) => Number(lower) > Number(upper)),
    "bounds cross",
    [worst, best],
  );
  return faults;
}

const textOf = ({ fraction, lower, upper }) =>
  fraction ?? { "-Infinity": EPS, Infinity: TOP }[lower === upper && lower];

/** The makespans must be those of a list of all words, and each reported word must have its makespan. */
export function makespanFaults(runs, result, length) {
  const makespanOf = (word) => {
    const outputs = runs.after(runs.model.start(), word)?.flatMap((config) => config.output);
    return outputs && (outputs.some(finite) ? [max(outputs)] : []);
  };
  const all = wordsUpTo(runs.model.alphabet, length)
    .filter((word) => word.length === length)
    .map(makespanOf);
  if (all.includes(undefined)) return [];
  const sorted = all.flat().sort(compare);
  return Object.entries({ worst: sorted.at(-1), best: sorted[0] }).flatMap(([name, truth]) => {
    const { word } = result[name];
    const found = [textOf(result[name]), word ? makespanOf(word).map(text)[0] : EPS];
    return found.every((each) => each === text(truth ?? EPS)) ? [] : [`${name}: ${found} is not ${text(truth ?? EPS)}`];
  });
}
