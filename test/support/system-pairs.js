// Pairs of nearly equal models, and what each relation means on them, stated on the oracle's runs.

import { Budget } from "../../src/budget/budget";
import { questionsOf } from "../../src/equivalence/matching";
import { compile } from "../../src/machine/compile";
import { Random, randomInputs, randomMaha, randomMpa, randomSmpl, randomWord, someFeatures } from "./generate.js";
import { compareTexts, describe, oracle, wordsUpTo } from "./oracle.js";

export const RELATIONS = ["behaviour", "strict", "language", "at-most", "simulation", "bisimulation"];

const NUMBER = /(?<![\w.])\d+(?:\.\d+)?(?![\w.])/g;
const OPERATOR = /max|min|<=|>=|==|!=|<|>| and | or /g;
const SWAPS = {
  max: "min",
  min: "max",
  "<=": "<",
  ">=": ">",
  "==": "<=",
  "!=": ">",
  "<": "<=",
  ">": ">=",
  " and ": " or ",
  " or ": " and ",
};

function replaceOne(text, pattern, random, change) {
  const match = random.pick([...text.matchAll(pattern)]);
  return match ? text.slice(0, match.index) + change(match[0]) + text.slice(match.index + match[0].length) : text;
}

/** Every place in `node` that holds a number or a text, as [container, key]. */
const placesIn = (node) =>
  Object.entries(node).flatMap(([key, value]) => (value instanceof Object ? placesIn(value) : [[node, key]]));

/** `document` with one number or operator changed, or one rule less. It may be invalid, and it may mean the same. */
function mutant(random, document) {
  const copy = JSON.parse(JSON.stringify(document));
  const rules = copy.switching ?? copy.edges ?? copy.transitions;
  if (rules?.length > 1 && random.chance(0.15)) {
    rules.splice(random.int(0, rules.length - 1), 1);
    return copy;
  }
  const [container, key] = random.pick(placesIn(copy).filter(([node, at]) => `${node[at]}`.search(NUMBER) >= 0));
  const nudged = (number) =>
    random.pick([+number + 1, +number + 1, Math.round(number * 1000 + 1) / 1000, 0, "eps", "top"]);
  const value = container[key];
  if (typeof value === "number") container[key] = nudged(value);
  else if (random.chance(0.5)) container[key] = replaceOne(value, NUMBER, random, nudged);
  else container[key] = replaceOne(value, OPERATOR, random, (operator) => SWAPS[operator]);
  return copy;
}

/** A random model and a mutant of it, in either order, with the question on them; undefined if the mutant is invalid. */
export async function nearPair(seed, load, options = {}) {
  const random = new Random(seed);
  const generate = random.pick(
    options.inputs ? [randomSmpl, randomMaha] : [randomSmpl, randomSmpl, randomMaha, randomMaha, randomMpa],
  );
  const original = generate(random, { ...someFeatures(random), oddNames: false, letters: [1, 2], ...options });
  const documents = random.shuffled([original, mutant(random, original)]);
  try {
    const machines = await Promise.all(documents.map(async (document) => compile(await load(document))));
    const [question] = questionsOf(machines[0], machines[1], { relation: random.pick(RELATIONS), included: true });
    return {
      random,
      question,
      sides: documents.map((document, i) => ({ document, machine: machines[i], ...oracle(document) })),
    };
  } catch {
    return undefined;
  }
}

const isSilent = (output) => output.every((value) => value === "eps");
const isAccepting = (output) => output.some((value) => value !== "eps" && value !== "top");
const equal = (a, b) => a.every((value, i) => value === b[i]);

const inRange = ({ machine }, inputs) =>
  machine.free.every((input) => {
    const { name, low, high } = machine.inputs[input];
    return [inputs[name]]
      .flat()
      .every((value) => compareTexts(low.toFraction(), value) <= 0 && compareTexts(value, high.toFraction()) <= 0);
  });

/** The outputs of each run, from step 1; of the empty word, y(0). */
const tracesOf = (side, word, inputs) =>
  inRange(side, inputs)
    ? side.runs(word, inputs).map(({ steps }) => steps.slice(word.length > 0 ? 1 : 0).map(({ output }) => output))
    : [];

/** Whether `smaller` has a run on this word and these inputs that `larger` does not match. */
export function refutes(relation, [smaller, larger], word, inputs) {
  if (relation === "bisimulation") {
    return (
      refutes("simulation", [smaller, larger], word, inputs) || refutes("simulation", [larger, smaller], word, inputs)
    );
  }
  if (word.length === 0 && smaller.document.kind !== "mpa") return false;
  const onlyAccepted = (side) => relation === "strict" && side.document.kind === "mpa";
  const [ours, theirs] = [smaller, larger].map((side) =>
    tracesOf(side, word, inputs).filter((trace) => !onlyAccepted(side) || isAccepting(trace.at(-1))),
  );
  return ours.some((trace) => {
    const last = trace.at(-1);
    if (relation === "language") return isAccepting(last) && !theirs.some((other) => isAccepting(other.at(-1)));
    if (relation === "at-most")
      return last.some((y, i) => y !== "eps" && theirs.every((other) => compareTexts(y, other.at(-1)[i]) > 0));
    const isFree = (output) => relation === "behaviour" && isSilent(output);
    return (
      !isFree(last) && !theirs.some((other) => trace.every((output, k) => isFree(output) || equal(output, other[k])))
    );
  });
}

/** Whether `larger` answers every step of `smaller` (and the other way round, for `bisimulation`) for `depth` rounds. */
export function survivesGame(relation, sides, depth, drawInputs = () => ({})) {
  const answered = ([ours, theirs], related) =>
    ours.every((a) => theirs.some((b) => related(a, b))) &&
    (relation === "simulation" || theirs.every((b) => ours.some((a) => related(a, b))));
  const sameOutput = (a, b) => equal(describe(a).output, describe(b).output);
  const survives = (pair, left) =>
    left === 0 ||
    sides[0].alphabet.every((letter) => {
      const inputs = drawInputs();
      const steps = sides.map((side, i) => (inRange(side, inputs) ? side.step(pair[i], letter, inputs) : []));
      return answered(steps, (a, b) => sameOutput(a, b) && survives([a, b], left - 1));
    });
  const starts = sides.map((side) => side.start());
  return answered(starts, (a, b) => (sides[0].document.kind !== "mpa" || sameOutput(a, b)) && survives([a, b], depth));
}

/** A trial in the oracle's terms. */
export const spelled = ({ letters, inputs }, trial) => [
  trial.word.map((letter) => letters[letter]),
  Object.fromEntries(inputs.map((name, i) => [name, trial.inputs.map((values) => values[i].toFraction())])),
];

/** The length of a shortest counterexample among all words of up to 3 letters and a few longer ones, on random inputs. */
export function shortestSampled({ random, question, sides }, tries = 2) {
  const [{ document, freeInputs }] = sides;
  const words = [...wordsUpTo(document.alphabet, 3), ...[4, 5].map((length) => randomWord(random, document, length))];
  const found = words.find((word) =>
    Array.from({ length: freeInputs.length > 0 ? tries : 1 }).some(() =>
      refutes(question.relation, sides, word, randomInputs(random, document, word.length)),
    ),
  );
  return found?.length ?? Infinity;
}

/** What `method` alone finds within `work`, and the length up to which it claims that all words agree. */
export function attemptAlone(method, question, work) {
  let agreed = -1;
  const finding = new Budget().within(work, (share) =>
    method.attempt(question, share, (length) => (agreed = Math.max(agreed, length))),
  );
  return { kind: "unfinished", ...finding, agreed: finding?.kind === "holds" ? Infinity : agreed };
}

/** Runs `method` alone on `pair`. Gives the kind of its finding, and what the oracle has against it. */
export function audit(method, pair, work, tries) {
  const { random, question, sides } = pair;
  const { relation } = question;
  const { kind, agreed, trial, mismatch } = attemptAlone(method, question, work);
  const complaints = [];
  // Under `language` the larger side may take other inputs, so that a sample proves nothing.
  const canSample = relation !== "language" || question.inputs.length === 0;
  if (canSample && agreed >= 0) pair.shortest ??= shortestSampled(pair, tries);
  if (pair.shortest < Infinity && pair.shortest <= agreed)
    complaints.push(`a word of ${pair.shortest} letters refutes it`);
  if (kind === "fails" && trial.word.length <= 7 && !refutes(relation, sides, ...spelled(question, trial)))
    complaints.push("its trial refutes nothing");
  const draw = () => randomInputs(random, sides[0].document, 1);
  if (kind === "holds" && relation.endsWith("simulation") && !survivesGame(relation, sides, 3, draw))
    complaints.push("the game is lost");
  if (
    kind === "unmatched" &&
    question.inputs.length === 0 &&
    mismatch.word.length < 5 &&
    survivesGame(relation, sides, 7)
  ) {
    complaints.push("the game is not lost");
  }
  return { kind, trial, complaints };
}

/** The question whether the document `left` is in `right`. */
export async function questionOn(load, left, right, relation = "behaviour", request = {}) {
  const [smaller, larger] = await Promise.all([left, right].map(async (document) => compile(await load(document))));
  return questionsOf(smaller, larger, { relation, included: true, ...request })[0];
}
