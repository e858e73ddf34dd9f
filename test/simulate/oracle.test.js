import { expect, test } from "vitest";
import {
  inputFlags,
  Random,
  randomInputs,
  randomModel,
  randomMpa,
  randomSmpl,
  randomWord,
} from "../support/generate.js";
import { maha } from "../support/maha.js";
import { EPS, text } from "../support/oracle/numbers.js";
import { compareTexts, exactText, oracle } from "../support/oracle.js";

const SEEDS = Number(process.env.MAHA_SEEDS ?? 250);

/** A run of the command in the terms of the oracle. */
function runOf({ status, blockedAt, steps }, model) {
  const texts = (step, key) => (step.fractions ?? step)[key].map(exactText);
  const described = steps.map((step) => ({
    mode: step.mode,
    choice: step.choice,
    state: texts(step, "state"),
    output: texts(step, "output"),
    controlled:
      step.k > 0 ? model.controlledInputs.map((name) => exactText((step.fractions ?? step).inputs[name])) : [],
  }));
  return { status, blockedAt, steps: described };
}

function expectedRun({ status, blockedAt, steps }, model) {
  const described = steps.map(({ k, mode, choice, state, output, controlled }) => ({
    mode,
    choice: k > 0 ? choice : undefined,
    state,
    output,
    controlled: k > 0 ? model.controlledInputs.map((name) => controlled[name]) : [],
  }));
  return { status, blockedAt, steps: described };
}

function* trials(first, make = randomModel, longest = 5) {
  for (let seed = first; seed < first + SEEDS; seed++) {
    const random = new Random(seed);
    const document = make(random);
    const word = randomWord(random, document, random.int(0, longest));
    const inputs = word.length > 0 ? randomInputs(random, document, word.length) : {};
    const args = ["simulate", "--format", "json", "--word", JSON.stringify(word), ...inputFlags(inputs)];
    yield { seed, document, model: oracle(document), word, inputs, args };
  }
}

test("--all-runs gives the runs of the plain interpreter, in its order", async () => {
  let several = 0;
  for (const { seed, document, model, word, inputs, args } of trials(0)) {
    const { json } = await maha([...args, "--all-runs"], document);
    const expected = model.runs(word, inputs).map((run) => expectedRun(run, model));
    expect(
      json.runs.map((run) => runOf(run, model)),
      `seed ${seed}`,
    ).toEqual(expected);
    if (expected.length > 1) several++;
  }
  expect(several).toBeGreaterThan(SEEDS / 20);
});

test("one run in doubles is the interpreter's first, and --check looks at all", async () => {
  for (const { seed, document, model, word, inputs, args } of trials(1e6)) {
    const { json, code } = await maha([...args, "--check", "--exact"], document);
    expect(runOf(json, model), `seed ${seed}`).toEqual(expectedRun(model.firstRun(word, inputs), model));
    expect(code, `seed ${seed}`).toBe(model.accepts(word, inputs) ? 0 : 1);
  }
});

test("a run picked by --seed is one of the runs, and --modes follows a given one", async () => {
  const make = (random) => randomSmpl(random, { nondeterministic: true, initials: true, fractions: true });
  for (const { seed, document, model, word, inputs, args } of trials(2e6, make)) {
    if (seed % 4 !== 0 || word.length === 0) continue;
    const visible = ({ steps }) => steps.slice(1).map(({ mode, state }) => ({ mode, state }));
    const picked = runOf((await maha([...args, "--seed", `${seed}`], document)).json, model);
    expect(model.runs(word, inputs).map(visible)).toContainEqual(visible(picked));
    const modes = visible(picked).map(({ mode }) => mode);
    const followed = runOf((await maha([...args, "--modes", JSON.stringify(modes)], document)).json, model);
    expect(followed).toEqual(expectedRun(model.firstRun(word, inputs, { modes }), model));
  }
});

test("--path is an accepting path that weighs as much as the output", async () => {
  const make = (random) => randomMpa(random, { negatives: true, fractions: true, density: 0.5 });
  let found = 0;
  for (const { seed, document, model, word, args } of trials(3e6, make, 12)) {
    if (seed % 3 !== 0) continue;
    const { path } = (await maha([...args, "--path"], document)).json;
    expect(path === null).toBe(model.weight(word) === "eps");
    if (!path) continue;
    // With every entry but that of the path's state put to ε, a step follows the path alone.
    const only = (config, state) => ({
      ...config,
      state: config.state.map((x, s) => (model.states[s] === state ? x : EPS)),
    });
    let config = only(model.start()[0], path[0]);
    for (const [k, letter] of word.entries()) config = only(model.step(config, letter)[0], path[k + 1]);
    const end = model.states.indexOf(path.at(-1));
    const finalWeight = oracle({ ...document, initial: { [path.at(-1)]: 0 } }).weight([]);
    expect(compareTexts(`${text(config.state[end])} + ${finalWeight}`, model.weight(word)), `seed ${seed}`).toBe(0);
    found++;
  }
  expect(found).toBeGreaterThan(SEEDS / 20);
});
