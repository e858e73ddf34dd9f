/** Changes to a system, each with letters and inputs on which it may show. */
import { range } from "../../src/util/lists";
import type { Random } from "../../src/util/random";
import { UNIT } from "./draft";
import { RARE_LENGTH } from "./faults";
import {
  type Comparison,
  evaluate,
  input,
  leavesOf,
  mapLeaves,
  type Situation,
  type SystemDraft,
  step,
  variable,
} from "./system-draft";

/** Steps of the original system; `before` is where each starts. */
type Script = readonly { readonly letter: number; readonly inputs: number[]; readonly before: Situation }[];

export type SystemFault = (random: Random, draft: SystemDraft) => { faulty: SystemDraft; script: Script } | undefined;

/** `fix` may change the inputs of a step before it is taken. */
function scriptOf(
  random: Random,
  draft: SystemDraft,
  word: readonly number[],
  fix?: (entry: Script[number], k: number) => void,
): Script {
  let before: Situation = { mode: 0, state: draft.initial };
  return word.map((letter, k) => {
    const inputs = range(draft.inputs).map(() => random.pick(before.state) + UNIT * random.between(-12, 6));
    const entry = { letter, inputs, before };
    fix?.(entry, k);
    before = step(draft, before, letter, inputs);
    return entry;
  });
}

const someWord = (random: Random, draft: SystemDraft, length = 20) =>
  range(length).map(() => random.below(draft.letters));

/** Whether the outputs differ somewhere on `script`. */
export function shows(draft: SystemDraft, faulty: SystemDraft, script: Script): boolean {
  const [ours, theirs] = [draft, faulty].map((system) => {
    let at: Situation = { mode: 0, state: system.initial };
    return script.map(({ letter, inputs }) => {
      at = step(system, at, letter, inputs);
      return evaluate(system.output, at.state, inputs);
    });
  });
  return ours.some((output, k) => output !== theirs[k]);
}

/** The rows of `mode` with one weight changed by a ten-thousandth. */
function nudged(random: Random, draft: SystemDraft, mode: number) {
  const leaf = random.pick(draft.modes[mode].flatMap(leavesOf));
  const changed = { ...leaf, weight: leaf.weight + random.pick([-1, 1]) };
  return draft.modes[mode].map((row) => mapLeaves(row, (each) => (each === leaf ? changed : each)));
}

export const inOneWeight: SystemFault = (random, draft) => {
  const mode = random.below(draft.modes.length);
  return {
    faulty: { ...draft, modes: draft.modes.with(mode, nudged(random, draft, mode)) },
    script: scriptOf(random, draft, someWord(random, draft)),
  };
};

/** Where `when` holds, the letter of step `k` leads to a slightly different copy of the mode that it leads to there. */
function diverted(random: Random, draft: SystemDraft, script: Script, k: number, when: readonly Comparison[]) {
  const { letter } = script[k];
  const modes = [...draft.modes, nudged(random, draft, script[k + 1].before.mode)];
  const others = draft.rules.map((rule) =>
    rule.letter === letter && rule.to === script[k + 1].before.mode
      ? [{ ...rule, when: [...rule.when, ...when], to: draft.modes.length }, rule]
      : [rule],
  );
  return { faulty: { ...draft, modes, rules: others.flat() }, script };
}

/** Only while an input is in a window of `width` ten-thousandths after some variable; 0 makes it an equality. */
export const inWindow =
  (width: number): SystemFault =>
  (random, draft) => {
    const [k, which, state] = [random.below(6), random.below(draft.inputs), random.below(draft.initial.length)];
    const gap = random.between(-8 * UNIT, 8 * UNIT);
    const script = scriptOf(random, draft, someWord(random, draft), ({ inputs, before }, at) => {
      if (at === k) inputs[which] = before.state[state] + gap + width / 2;
    });
    const [value, low, high] = [input(which), variable(state, gap), variable(state, gap + width)];
    const window: Comparison[] = [
      { left: value, relation: ">", right: low },
      { left: high, relation: ">", right: value },
    ];
    return diverted(random, draft, script, k, width > 0 ? window : [{ left: value, relation: "==", right: low }]);
  };

/** Moves the threshold of a guard by a ten-thousandth, or changes whether it counts. */
export const atThreshold: SystemFault = (random, draft) => {
  const position = draft.rules.findIndex(({ when }) => when[0]?.left.op === "input");
  if (position < 0) return undefined;
  const rule = draft.rules[position];
  const { left, relation, right } = rule.when[0];
  const moved = { left, relation, right: { ...right, weight: right.weight + (relation === ">" ? -1 : 1) } };
  const changed: Comparison = random.chance(0.5) ? moved : { left, relation: relation === ">" ? ">=" : ">", right };
  const script = scriptOf(random, draft, someWord(random, draft), ({ inputs, before }) => {
    inputs[left.of] = evaluate(right, before.state, inputs) - left.weight;
  });
  return { faulty: { ...draft, rules: draft.rules.with(position, { ...rule, when: [changed] }) }, script };
};

/** Only once one letter has been read hundreds of times more often than the others, which two added clocks count. */
export const afterLead: SystemFault = (random, draft) => {
  const [lead, first] = [random.pick([50, 200, 1000]), draft.initial.length];
  const favoured = draft.rules.findLast(({ letter }) => letter === 0)?.to;
  const tick = (mode: number) => [
    variable(first, mode === favoured ? UNIT : 0),
    variable(first + 1, mode === favoured ? 0 : 2 * UNIT),
  ];
  const clocked = {
    ...draft,
    initial: [...draft.initial, 0, 0],
    modes: draft.modes.map((rows, mode) => [...rows, ...tick(mode)]),
  };
  const script = scriptOf(random, clocked, [...range(lead + 2).map(() => 0), ...someWord(random, draft)]);
  return diverted(random, clocked, script, lead, [
    { left: variable(first), relation: ">=", right: variable(first + 1, lead * UNIT) },
  ]);
};

/** Only after one word of `RARE_LENGTH` letters, which a chain of copies of the modes spells out. No rule may have a guard. */
export const afterOneWord: SystemFault = (random, draft) => {
  const script = scriptOf(random, draft, someWord(random, draft, RARE_LENGTH + 10));
  const passed = range(RARE_LENGTH + 1).map((k) => script[k].before.mode);
  const chain = passed.map((mode, k) => (k < RARE_LENGTH ? draft.modes[mode] : nudged(random, draft, mode)));
  const along = range(RARE_LENGTH).map((k) => ({ from: [k], letter: script[k].letter, when: [], to: k + 1 }));
  const rules = [...along, ...draft.rules.map((rule) => ({ ...rule, to: rule.to + chain.length }))];
  return { faulty: { ...draft, modes: [...chain, ...draft.modes], rules }, script };
};
