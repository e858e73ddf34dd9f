// Seeded random model documents, as plain objects that `maha` and the oracle both read.
//
//   const random = new Random(seed);           // .int(low, high) .chance(p) .pick(list) .some(list) .shuffled(list)
//   randomMpa(random, options)                 // also randomNfa, randomSmpl and randomMaha; a seed serves as `random`
//   randomModel(random, options)               // any kind, with a random set of features; `options` overrides them
//   randomSmpl(random, { ...someFeatures(random), lags: false })
//   randomWord(random, document, length)       // a list of letters
//   randomInputs(random, document, length)     // { u1: [3, 0, …] } for the free inputs, finite and within range
//   inputFlags(inputs)                         // ["--input", "u1=3,0,…"]
//
// Sizes, each a number or [low, high]: `states`, `letters`, `modes`, `outputs` (0: the state itself). Also `alphabet`
// (the letters themselves), `maxWeight` (6), `density`, and `deterministic` for automata.
//
// Features are off unless set to true, and then appear in most documents. With none, a system is max-plus linear with
// weights from 0 to 6, has no inputs, and has exactly one run on every word.
//
//   values      negatives, fractions, parameters, oddNames; these four also apply to automata
//               eps (ε in initial states, rows of ε, ε in equations), top (⊤ in the same places)
//   dynamics    A0, lags, min, equations (`matrices: false` forces them), primed,
//               scaling (anything that is not max-min-plus: factors, sums of variables, bare constants)
//   inputs      inputs (true or a count), ranges (and defaults), choices, feedback
//   switching   guards (comparisons of numbers), alive, finite, otherwise, initials (several initial pairs),
//               nondeterministic (overlapping rules; modes of a `maha` may stay), blocking (missing rules),
//               `switching: false` (an `smpl` whose letters name its modes)
//   maha        resets, invariants, stay, admissible

import { automatonDocument } from "./generate/automaton.js";
import { Parts } from "./generate/parts.js";
import { Random } from "./generate/random.js";
import { systemDocument } from "./generate/system.js";

export { Random };

export const FEATURES = [
  ...["negatives", "fractions", "parameters", "oddNames", "eps", "top"],
  ...["A0", "lags", "min", "equations", "primed", "scaling"],
  ...["inputs", "ranges", "choices", "feedback"],
  ...["guards", "alive", "finite", "otherwise", "initials", "nondeterministic", "blocking"],
  ...["resets", "invariants", "stay", "admissible"],
];

const asRandom = (source) => (source instanceof Random ? source : new Random(source));

/** Each feature, on with the given probability. */
export function someFeatures(source, probability = 0.4) {
  const random = asRandom(source);
  return Object.fromEntries(FEATURES.map((feature) => [feature, random.chance(probability)]));
}

const generator =
  (build, kind) =>
  (source, options = {}) =>
    build(new Parts(asRandom(source), options), kind);

export const randomMpa = generator(automatonDocument, "mpa");
export const randomNfa = generator(automatonDocument, "nfa");
export const randomSmpl = generator(systemDocument, "smpl");
export const randomMaha = generator(systemDocument, "maha");

export function randomModel(source, options = {}) {
  const random = asRandom(source);
  const generate = random.pick([randomNfa, randomMpa, randomSmpl, randomSmpl, randomMaha, randomMaha]);
  return generate(random, { ...someFeatures(random), ...options });
}

/** `document` must declare its alphabet, as generated ones do. */
export function randomWord(source, document, length) {
  const random = asRandom(source);
  return Array.from({ length }, () => random.pick(document.alphabet));
}

/** Integers; those of an input without a range drift upwards, as event times do. */
export function randomInputs(source, document, length) {
  const random = asRandom(source);
  const { inputs = [], controller } = document;
  const declared = Array.isArray(inputs) ? inputs.map((name) => [name, {}]) : Object.entries(inputs);
  const controlled = controller?.sets ?? Object.keys(controller?.rules?.[0].set ?? {});
  const values = ({ range }) => Array.from({ length }, (_, k) => random.int(...(range ?? [2 * k - 2, 4 * k + 8])));
  const free = declared.filter(([name]) => !controlled.includes(name));
  return Object.fromEntries(free.map(([name, input]) => [name, values(input)]));
}

export const inputFlags = (inputs) =>
  Object.entries(inputs)
    .filter(([, values]) => values.length > 0)
    .flatMap(([name, values]) => ["--input", `${name}=${values.join(",")}`]);
