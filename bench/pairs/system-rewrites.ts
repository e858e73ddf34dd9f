/** Changes to a system that keep its behaviour. */
import { range } from "../../src/util/lists";
import type { Random } from "../../src/util/random";
import { UNIT } from "./draft";
import { type Leaf, leavesOf, mapLeaves, raised, type SystemDraft, type Tree, variable } from "./system-draft";

export type SystemRewrite = (random: Random, draft: SystemDraft) => SystemDraft;

/** `draft` with each leaf replaced; those in guards only by `inGuards`. */
function substituted(draft: SystemDraft, change: (leaf: Leaf) => Tree, inGuards = (leaf: Leaf) => leaf): SystemDraft {
  return {
    ...draft,
    modes: draft.modes.map((rows) => rows.map((row) => mapLeaves(row, change))),
    rules: draft.rules.map((rule) => ({
      ...rule,
      when: rule.when.map(({ left, relation, right }) => ({ left: inGuards(left), relation, right: inGuards(right) })),
    })),
    output: mapLeaves(draft.output, change),
  };
}

const withVariable = (draft: SystemDraft, initial: number, row: (rows: readonly Tree[]) => Tree): SystemDraft => ({
  ...draft,
  initial: [...draft.initial, initial],
  modes: draft.modes.map((rows) => [...rows, row(rows)]),
});

const reads = (leaf: Leaf, state: number) => leaf.op === "state" && leaf.of === state;

/** Counts each variable from another origin. */
const shiftVariables: SystemRewrite = (random, draft) => {
  const by = draft.initial.map(() => (UNIT / 10) * random.between(-50, 50));
  const lowered = (leaf: Leaf) => (leaf.op === "state" ? { ...leaf, weight: leaf.weight - by[leaf.of] } : leaf);
  const next = substituted(draft, lowered, lowered);
  return {
    ...next,
    initial: draft.initial.map((value, i) => value + by[i]),
    modes: next.modes.map((rows) => rows.map((row, i) => raised(row, by[i]))),
  };
};

/** Adds a copy of a variable, which some of its readers read instead. */
const copyVariable: SystemRewrite = (random, draft) => {
  const [original, copy] = [random.below(draft.initial.length), draft.initial.length];
  const either = (leaf: Leaf) => (reads(leaf, original) && random.chance(0.5) ? { ...leaf, of: copy } : leaf);
  const doubled = withVariable(draft, draft.initial[original], (rows) => rows[original]);
  return substituted(doubled, either, either);
};

/** Has some of the steps into a mode go to a copy of it. */
const splitMode: SystemRewrite = (random, draft) => {
  const [original, copy] = [random.below(draft.modes.length), draft.modes.length];
  const rules = draft.rules.map((rule) => ({
    ...rule,
    from: rule.from?.includes(original) ? [...rule.from, copy] : rule.from,
    to: rule.to === original && random.chance(0.5) ? copy : rule.to,
  }));
  return { ...draft, modes: [...draft.modes, draft.modes[original]], rules };
};

/** Makes two rules of one, for the two sides of some comparison. */
const splitGuard: SystemRewrite = (random, draft) => {
  const position = random.below(draft.rules.length);
  const rule = draft.rules[position];
  const [left, right] = [0, 1].map(() => variable(random.below(draft.initial.length), UNIT * random.below(5)));
  return {
    ...draft,
    rules: draft.rules.toSpliced(position, 0, { ...rule, when: [...rule.when, { left, relation: ">", right }] }),
  };
};

/** Writes x as max(x, min(x, z)) here and there. */
const absorbTerms: SystemRewrite = (random, draft) =>
  substituted(draft, (leaf) => {
    const other = variable(random.below(draft.initial.length), UNIT * random.below(9));
    return random.chance(0.03) ? { op: "max", args: [leaf, { op: "min", args: [leaf, other] }] } : leaf;
  });

/** Makes a variable that no guard reads into two, of which it is the maximum. */
const splitMaximum: SystemRewrite = (random, draft) => {
  const guarded = draft.rules.flatMap(({ when }) => when.flatMap(({ left, right }) => [left, right]));
  const free = range(draft.initial.length).filter((state) => !guarded.some((leaf) => reads(leaf, state)));
  if (free.length === 0) return draft;
  const [whole, part] = [random.pick(free), draft.initial.length];
  const half = (row: Tree, parity: number): Tree =>
    row.op === "max" && row.args.length > 1 ? { op: "max", args: row.args.filter((_, i) => i % 2 === parity) } : row;
  const doubled = withVariable(draft, draft.initial[whole], (rows) => half(rows[whole], 1));
  const halved = { ...doubled, modes: doubled.modes.map((rows) => rows.with(whole, half(rows[whole], 0))) };
  return substituted(halved, (leaf) =>
    reads(leaf, whole) ? { op: "max", args: [leaf, { ...leaf, of: part }] } : leaf,
  );
};

/** Adds a variable that is never above another, and reads it beside that one. */
const dominatedVariable: SystemRewrite = (random, draft) => {
  const [above, below] = [random.below(draft.initial.length), draft.initial.length];
  const lower = (rows: readonly Tree[]) => {
    const row = rows[above];
    return raised(row.op === "max" && leavesOf(row).length > 1 ? random.pick(row.args) : row, -UNIT * random.below(3));
  };
  const extended = withVariable(draft, draft.initial[above] - UNIT, lower);
  return substituted(extended, (leaf) =>
    reads(leaf, above) && random.chance(0.5) ? { op: "max", args: [leaf, { ...leaf, of: below }] } : leaf,
  );
};

/** After these, every variable still equals one of the original's plus a constant. */
export const RESTATEMENTS: readonly SystemRewrite[] = [
  shiftVariables,
  copyVariable,
  splitMode,
  splitGuard,
  absorbTerms,
];
export const REALISATIONS: readonly SystemRewrite[] = [...RESTATEMENTS, splitMaximum, splitMaximum, dominatedVariable];
