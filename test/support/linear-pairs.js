// Small pairs of max-plus automata and of linear systems that are equal or nearly so, and the oracle's verdict on
// one word. The systems have one run per word.

import { asAutomaton, asSystem, UNIT } from "../../bench/pairs/draft";
import { ALL_REWRITES, rewritten } from "../../bench/pairs/rewrites";
import { anyShape, deterministic, oneLetter } from "../../bench/pairs/shapes";
import { Random as Stream } from "../../src/util/random";
import { Random, randomSmpl } from "./generate.js";
import { compareTexts, oracle } from "./oracle.js";

/** `draft` as it is, or with one arc changed or dropped. */
function nudged(random, draft) {
  const [chosen, amount] = [random.pick(draft.arcs), random.pick([0, 0, -UNIT, UNIT, 1, Number.NaN])];
  const arcs = draft.arcs.map((arc) => (arc === chosen ? { ...arc, weight: arc.weight + amount } : arc));
  return { ...draft, arcs: arcs.filter(({ weight }) => !Number.isNaN(weight)) };
}

/** `document` with every weight times 10^`exponent`, which is too much for doubles from about 10 on. */
function magnified(document, exponent) {
  const grown = (weight) => `${weight}e${exponent}`;
  const ends = (map) => Object.fromEntries(Object.entries(map).map(([state, weight]) => [state, grown(weight)]));
  const transitions = document.transitions.map(([from, letter, to, weight]) => [from, letter, to, grown(weight)]);
  return { ...document, initial: ends(document.initial), final: ends(document.final), transitions };
}

export function automatonPair(seed) {
  const random = new Stream(seed);
  let draft;
  do draft = random.pick([anyShape, anyShape, deterministic, oneLetter])(random, random.between(1, 4));
  while (draft.letters > 2);
  const drafts = [draft, nudged(random, draft)].map((side) =>
    rewritten(random, side, random.chance(0.3) ? [(_, same) => same] : ALL_REWRITES, 4),
  );
  const [left, right] = random.shuffled(drafts).map((side) => asAutomaton(random, side));
  if (seed % 5 === 0) return [left, right].map((side) => magnified(side, 20));
  return seed % 5 === 1
    ? random.shuffled([asSystem(random, drafts[0]), asAutomaton(random, drafts[1])])
    : [left, right];
}

/** A linear system, and the same with one number of its modes changed. */
export function systemPair(seed) {
  const random = new Random(seed);
  const features = ["eps", "lags", "A0", "equations", "alive", "blocking", "negatives", "inputs", "ranges"];
  const options = Object.fromEntries(features.map((feature) => [feature, random.chance(0.4)]));
  const left = randomSmpl(random, { ...options, states: [1, 3], letters: [1, 2], outputs: [0, 2] });
  const right = structuredClone(left);
  const rows = Object.values(right.modes ?? { right })
    .flatMap((mode) => [mode.A, mode.B, mode.C].filter(Array.isArray))
    .flat();
  if (rows.length > 0 && random.chance(0.8)) {
    const row = random.pick(rows);
    row[random.int(0, row.length - 1)] = random.pick(["eps", 0, 1, 3]);
  }
  if (right.switching?.length > 1 && random.chance(0.2)) right.switching.pop();
  return random.shuffled([left, right]);
}

/** A model whose `outputsOn` gives the outputs at each step from 0, up to where it is blocked. */
function observed(document) {
  const model = oracle(document);
  const known = new Map();
  const outputsOn = (word, inputs) => {
    const key = JSON.stringify([word, inputs]);
    if (!known.has(key))
      known.set(
        key,
        model.firstRun(word, inputs).steps.map(({ output }) => output),
      );
    return known.get(key);
  };
  return { isAutomaton: document.kind === "mpa", outputsOn };
}

const isSilent = (output) => output.every((value) => value === "eps");

/**
 * Gives `refutes(request, word, inputs, swapped)`: whether that word shows that the left model is not in the right
 * one, or with `swapped` the converse.
 */
export function oracleOf(documents) {
  const models = documents.map(observed);
  return ({ relation, tolerance = 0 }, word, inputs, swapped = false) => {
    if (word.length === 0 && !models.every(({ isAutomaton }) => isAutomaton)) return false;
    const [smaller, larger] = swapped ? models.toReversed() : models;
    const [ours, theirs] = [smaller, larger].map((model) => model.outputsOn(word, inputs));
    const last = ours[word.length];
    if (!last) return false;
    const isAbove = (a, b = "eps") => compareTexts(a, b === "eps" ? b : `${b} + ${tolerance}`) > 0;
    const differsAt = (k) => !theirs[k] || ours[k].some((y, i) => isAbove(y, theirs[k][i]) || isAbove(theirs[k][i], y));
    if (relation === "at-most") return last.some((y, i) => isAbove(y, theirs[word.length]?.[i]));
    if (relation === "behaviour") return !isSilent(last) && differsAt(word.length);
    if (relation.endsWith("simulation")) return differsAt(word.length);
    if (smaller.isAutomaton && isSilent(last)) return false;
    const steps = word.length === 0 ? [0] : word.map((_, k) => k + 1);
    return steps.some(differsAt) || (larger.isAutomaton && isSilent(theirs[word.length]));
  };
}
