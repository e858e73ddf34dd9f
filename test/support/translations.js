// Checks of translated and composed models against their sources, by the oracle alone.

import assert from "node:assert/strict";
import { randomInputs, randomWord } from "./generate.js";
import { maha } from "./maha.js";
import { compareTexts, describe, oracle, wordsUpTo } from "./oracle.js";

/** The JSON text that a command writes for `document`, once it has passed `validate`. */
export async function written(args, document) {
  const result = await maha([...args, "--format", "json"], document);
  assert.equal(result.code, 0, result.stderr);
  const validation = await maha(["validate", "-"], result.stdout);
  assert.equal(validation.code, 0, validation.stderr + result.stdout);
  return result.stdout;
}

export const translated = (route, document) => written(["translate", route], document);

const asSet = (items) => [...new Set(items.map((item) => JSON.stringify(item)))].sort();
const outputsOf = ({ steps }) => steps.slice(1).map(({ output }) => output);
const startsOf = (model) => asSet(model.start().map((config) => describe(config).output));

/** The runs on `word` as their outputs from step 1, without repeats. */
export const tracesOf = (model, word, inputs) => asSet(model.runs(word, inputs).map(outputsOf));

/** Two systems have the same outputs at step 0, and on random words the same runs, first run and blocking. */
export function assertSameRuns(source, result, random, set = {}) {
  const [left, right] = [oracle(source, { set }), oracle(result, { set })];
  assert.deepEqual(startsOf(right), startsOf(left));
  for (let trial = 0; trial < 3; trial++) {
    const [whole, inputs] = [randomWord(random, left, 4), randomInputs(random, source, 4)];
    const message = `on ${JSON.stringify({ whole, inputs, set })}`;
    for (const word of [1, 2, 4].map((length) => whole.slice(0, length))) {
      assert.deepEqual(tracesOf(right, word, inputs), tracesOf(left, word, inputs), message);
    }
    assert.equal(right.blockedAt(whole, inputs), left.blockedAt(whole, inputs), message);
    assert.deepEqual(outputsOf(right.firstRun(whole, inputs)), outputsOf(left.firstRun(whole, inputs)), message);
  }
}

/** Two models give each short word, the empty one included, and some long ones the same largest output. */
export function assertSameWeights(source, result, random, set = {}) {
  const [left, right] = [oracle(source, { set }), oracle(result, { set })];
  const long = left.alphabet.length > 0 ? [5, 8].map((length) => randomWord(random, left, length)) : [];
  for (const word of [...wordsUpTo(left.alphabet, 2), ...long]) {
    assert.equal(right.weight(word), largestOutput(left, word), `on ${JSON.stringify({ word, set })}`);
  }
}

/** `weight`, but the empty word counts every initial pair. */
function largestOutput(model, word) {
  if (word.length > 0) return model.weight(word);
  const outputs = model.start().flatMap((config) => describe(config).output);
  return outputs.sort(compareTexts).at(-1) ?? "eps";
}

/** Other values for those parameters of a generated document that `result` still has. */
export function otherValues(random, result) {
  const names = Object.keys(JSON.parse(result).parameters ?? {});
  return Object.fromEntries(names.filter(() => random.chance(0.7)).map((name) => [name, random.int(0, 9)]));
}

/** `result` runs like `source` where `supervisor` has a step, and gives ε outside its final states. */
export function assertSupervised(source, supervisor, result, random, set = {}) {
  const [model, allowed, composed] = [oracle(source, { set }), oracle(supervisor), oracle(result, { set })];
  const seen = (word) => word.filter((letter) => allowed.alphabet.includes(letter));
  const isAutomaton = source.kind === "mpa" || source.kind === "nfa";
  for (const length of [0, 1, 2, 3, 3, 4, 4]) {
    const [word, inputs] = [randomWord(random, source, length), randomInputs(random, source, length)];
    const message = `on ${JSON.stringify({ word, inputs, set })}`;
    const masked = (output, k) => (allowed.accepts(seen(word.slice(0, k))) ? output : output.map(() => "eps"));
    const isBlocked = allowed.blockedAt(seen(word)) !== undefined;
    const expected = isBlocked ? [] : model.runs(word, inputs).map(outputsOf);
    const traces = asSet(expected.map((outputs) => outputs.map((output, i) => masked(output, i + 1))));
    assert.deepEqual(tracesOf(composed, word, inputs), traces, message);
    const starts = asSet(model.start().map((config) => masked(describe(config).output, 0)));
    if (length === 0) assert.deepEqual(startsOf(composed), starts, message);
    if (isAutomaton) assert.equal(composed.accepts(word), model.accepts(word) && allowed.accepts(seen(word)), message);
  }
}
