// A plain, slow, exact interpreter of all four kinds of model. It shares no code with `src/`, and trusts its
// documents to be valid.
//
//   const model = oracle(document, { set: { T: "1/3" }, openLoop: true });     // the options are optional
//
// `document` is a plain object, or JSON text such as `maha … --format json` writes (text keeps long numbers exact).
// Values come out as exact texts: "9/2", "-3", "eps", "top". They go in as numbers or constant expressions.
// A word is a list of letters, or a text of one-character letters. `inputs` maps each free input to a list with a
// value per step, or to one value for all steps; an input left out takes its default.
//
//   model.states, .outputs, .alphabet, .modes, .choices, .freeInputs, .controlledInputs      lists of names
//   model.runs(word, inputs, pick)      the different runs that read the whole word, in order of preference
//   model.firstRun(word, inputs, pick)  the run that always takes the first possible step; it may block
//   model.accepts(word, inputs)         whether, for these inputs, some run ends with a finite output
//   model.blockedAt(word, inputs)       the step at which the last run blocks, or undefined
//   model.weight(word, inputs)          the largest last output over all runs and outputs; "eps" if blocked
//   model.start()                       the initial configurations, for a search of your own, and
//   model.step(config, letter, inputs)  those one step later; `describe(config)` gives one as texts
//
// A model with sets needs the option `grid`, a list of finite values, and then has only the runs in which each `any`
// is one of them, and each `between` one of them or a finite end of its interval.
//
// `pick` is `{ modes, choices }`, lists with a name per step. A run is
//
//   { status: "accepted" | "rejected" | "blocked", blockedAt,
//     steps: [{ k: 0, mode, state, output, controlled }, { k: 1, letter, mode, choice, state, output, controlled }, …] }
//
// where `controlled` is an object with the inputs that the controller set. Automata have no mode. The state of an
// `nfa` has "0" for each state that the word can reach, and its output is "0" if one of them is final.

import { automatonOf } from "./oracle/automaton.js";
import { constantsOf, fromJson } from "./oracle/document.js";
import { compare, EPS, finite, max, TOP, text } from "./oracle/numbers.js";
import { System } from "./oracle/system.js";

/** The exact value of a number or a constant expression, for arithmetic with `oracle/numbers.js`. */
export const exact = constantsOf({});

/** The oracle's text for a number, a constant expression or a value in a JSON result: 4.5 gives "9/2". */
export const exactText = (value) => text(exact(value));

/** −1, 0 or 1 for two values in any of those forms. */
export const compareTexts = (a, b) => compare(exact(a), exact(b));

/** A value as a JSON result has it once parsed: a number, "-Infinity" or "Infinity". */
export function asJson(source) {
  const value = exact(source);
  if (value === EPS || value === TOP) return value === EPS ? "-Infinity" : "Infinity";
  const places = 60n;
  return Number(`${(value.n * 10n ** places) / value.d}e-${places}`);
}

/** All words of at most `maxLength` letters, by length and then in the order of `alphabet`. */
export function wordsUpTo(alphabet, maxLength) {
  const words = [[]];
  for (const word of words) if (word.length < maxLength) words.push(...alphabet.map((letter) => [...word, letter]));
  return words;
}

export const describe = ({ mode, choice, state, output, controlled }) => ({
  mode,
  choice,
  state: state.map(text),
  output: output.map(text),
  controlled: Object.fromEntries([...controlled].map(([name, value]) => [name, text(value)])),
});

const accepting = (trail) => trail.at(-1).output.some(finite);

/** What tells two runs apart: modes, states and controlled inputs from step 1. */
const identity = (trail) =>
  trail.slice(1).map(({ mode, state, controlled }) => [mode, state.map(text), [...controlled.values()].map(text)]);

/** Whatever else the future of a run can depend on. */
const memory = (trail) => [describe(trail[0]).state, trail.at(-1).mode, trail.at(-1).choice];

function distinct(trails, keyOf) {
  const first = new Map();
  for (const trail of trails) {
    const key = JSON.stringify(keyOf(trail));
    if (!first.has(key)) first.set(key, trail);
  }
  return [...first.values()];
}

function runOf(trail, word) {
  const steps = trail.map((config, k) => ({ k, letter: word[k - 1], ...describe(config) }));
  if (trail.length <= word.length) return { status: "blocked", blockedAt: trail.length, steps };
  return { status: accepting(trail) ? "accepted" : "rejected", steps };
}

export function oracle(source, { set = {}, openLoop = false, grid } = {}) {
  const document = typeof source === "string" ? fromJson(source) : source;
  const constant = constantsOf(document, set);
  const isAutomaton = document.kind === "mpa" || document.kind === "nfa";
  const model = isAutomaton
    ? automatonOf(document, constant)
    : new System(document, constant, openLoop, grid?.map(constant));

  const inputAt = (inputs, name, index) => {
    const given = Object.hasOwn(inputs, name) ? inputs[name] : undefined;
    const value =
      given === undefined ? model.defaults.get(name) : constant(Array.isArray(given) ? given[index] : given);
    if (value === undefined) throw new Error(`oracle: no value for the input ${name}`);
    return value;
  };
  const step = (config, letter, inputs = {}, index = 0) => {
    if (!model.alphabet.includes(letter)) return [];
    return model.successors(config, letter, new Map(model.freeInputs.map((u) => [u, inputAt(inputs, u, index)])));
  };

  /** The longest trails of configurations on `word`, of which `keep` selects some after each step. */
  const follow = (word, inputs, { modes, choices } = {}, keep = (trails) => trails) => {
    let trails = model.initial.map((config) => [config]);
    for (const [i, letter] of [...word].entries()) {
      const picked = ({ mode, choice }) => (!modes || mode === modes[i]) && (!choices || choice === choices[i]);
      const longer = trails.flatMap((trail) =>
        step(trail.at(-1), letter, inputs, i)
          .filter(picked)
          .map((config) => [...trail, config]),
      );
      if (longer.length === 0) break;
      trails = keep(distinct(longer, (trail) => [identity(trail), memory(trail)]));
    }
    return trails;
  };
  const complete = (word, inputs, pick) =>
    follow(word, inputs, pick).filter((trail) => trail.length > [...word].length);

  const { states, outputs, alphabet, modes, choices, freeInputs, controlledInputs } = model;
  return {
    ...{ states, outputs, alphabet, modes, choices, freeInputs, controlledInputs, step },
    start: () => model.initial,
    runs: (word, inputs, pick) => distinct(complete(word, inputs, pick), identity).map((t) => runOf(t, [...word])),
    firstRun: (word, inputs, pick) => runOf(follow(word, inputs, pick, (trails) => trails.slice(0, 1))[0], [...word]),
    accepts: (word, inputs) => complete(word, inputs).some(accepting),
    blockedAt: (word, inputs) => runOf(follow(word, inputs)[0], [...word]).blockedAt,
    weight: (word, inputs) => text(max(complete(word, inputs).flatMap((trail) => trail.at(-1).output))),
  };
}
