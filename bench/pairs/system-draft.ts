/** Switching systems with inputs and guards as the generators edit them, with an interpreter of their own. */
import { range } from "../../src/util/lists";
import type { Random } from "../../src/util/random";
import { UNIT } from "./draft";

/** `of` is a variable or an input, and `weight` is in whole ten-thousandths. */
export interface Leaf {
  readonly op: "state" | "input";
  readonly of: number;
  readonly weight: number;
}

export type Tree = Leaf | { readonly op: "max" | "min"; readonly args: readonly Tree[] };

/** `left` ≥ `right`, or > or ==. */
export interface Comparison {
  readonly left: Leaf;
  readonly relation: ">" | ">=" | "==";
  readonly right: Leaf;
}

/** The first rule that matches decides. Without `from`, it is about every mode. */
export interface Rule {
  readonly from?: readonly number[];
  readonly letter: number;
  readonly when: readonly Comparison[];
  readonly to: number;
}

/** It starts in mode 0. */
export interface SystemDraft {
  readonly letters: number;
  readonly inputs: number;
  readonly initial: readonly number[];
  /** By mode and variable. */
  readonly modes: readonly (readonly Tree[])[];
  readonly rules: readonly Rule[];
  readonly output: Tree;
}

export const variable = (of: number, weight = 0): Leaf => ({ op: "state", of, weight });
export const input = (of: number, weight = 0): Leaf => ({ op: "input", of, weight });
export const leavesOf = (tree: Tree): Leaf[] => ("args" in tree ? tree.args.flatMap(leavesOf) : [tree]);

export const mapLeaves = (tree: Tree, change: (leaf: Leaf) => Tree): Tree =>
  "args" in tree ? { ...tree, args: tree.args.map((arg) => mapLeaves(arg, change)) } : change(tree);

export const raised = (tree: Tree, by: number): Tree =>
  mapLeaves(tree, (leaf) => ({ ...leaf, weight: leaf.weight + by }));

/** A ring of variables with further arcs. Every letter has a rule that always matches. */
export function someSystem(
  random: Random,
  states: number,
  features: { inputs: boolean; guards: boolean; min: boolean },
): SystemDraft {
  const [letters, inputs, modeCount] = [
    random.between(2, 3),
    features.inputs ? random.between(1, 2) : 0,
    random.between(2, 4),
  ];
  const weight = () => UNIT * random.between(0, 9);
  const someVariable = () => variable(random.below(states), weight());
  const someLeaf = (chance: number) =>
    inputs > 0 && random.chance(chance) ? input(random.below(inputs), weight()) : someVariable();
  const row = (i: number): Tree => {
    const args: Tree[] = [
      variable((i + states - 1) % states, weight()),
      ...range(random.between(0, 2)).map(() => someLeaf(0.15)),
    ];
    if (inputs > 0 && i === 0) args.push(input(0, weight()));
    if (features.min && random.chance(0.3)) args.push({ op: "min", args: [someVariable(), someLeaf(0.2)] });
    return { op: "max", args };
  };
  const rulesOn = (letter: number): Rule[] => {
    const when = [{ left: someLeaf(0.4), relation: random.pick([">", ">="] as const), right: someVariable() }];
    const guarded =
      features.guards && (letter === 0 || random.chance(0.5)) ? [{ letter, when, to: (letter + 1) % modeCount }] : [];
    return [...guarded, { letter, when: [], to: letter % modeCount }];
  };
  return {
    letters,
    inputs,
    initial: range(states).map(weight),
    modes: range(modeCount).map(() => range(states).map(row)),
    rules: range(letters).flatMap(rulesOn),
    output: { op: "max", args: [variable(states - 1), ...range(random.between(0, 2)).map(someVariable)] },
  };
}

export interface Situation {
  readonly mode: number;
  readonly state: readonly number[];
}

export function evaluate(tree: Tree, state: readonly number[], inputs: readonly number[]): number {
  if (!("args" in tree)) return (tree.op === "state" ? state : inputs)[tree.of] + tree.weight;
  return Math[tree.op](...tree.args.map((arg) => evaluate(arg, state, inputs)));
}

export function step(
  draft: SystemDraft,
  { mode, state }: Situation,
  letter: number,
  inputs: readonly number[],
): Situation {
  const holds = ({ left, relation, right }: Comparison) => {
    const gap = evaluate(left, state, inputs) - evaluate(right, state, inputs);
    return relation === ">" ? gap > 0 : relation === ">=" ? gap >= 0 : gap === 0;
  };
  const { to } = draft.rules.find(
    (rule) => rule.letter === letter && (rule.from?.includes(mode) ?? true) && rule.when.every(holds),
  ) as Rule;
  return { mode: to, state: draft.modes[to].map((row) => evaluate(row, state, inputs)) };
}

const LETTERS = "abc";
const shifted = (text: string, weight: number) =>
  weight === 0 ? text : `${text} ${weight < 0 ? "-" : "+"} ${Math.abs(weight) / UNIT}`;

class Writer {
  readonly variables: string[];
  readonly modes: string[];

  constructor(
    readonly random: Random,
    readonly draft: SystemDraft,
  ) {
    const names = (prefixes: string, count: number) => {
      const prefix = random.pick([...prefixes]);
      return random.shuffled(range(count)).map((number) => `${prefix}${number}`);
    };
    this.variables = names("xzt", draft.initial.length);
    this.modes = names("mq", draft.modes.length);
  }

  name({ op, of }: Leaf): string {
    return op === "state" ? this.variables[of] : `u${of + 1}`;
  }

  /** With its arguments in any order, and now and then with a constant factored out. */
  expression(tree: Tree): string {
    if (!("args" in tree)) return shifted(this.name(tree), tree.weight);
    if (tree.args.length === 1) return this.expression(tree.args[0]);
    const common = this.random.chance(0.3) ? leavesOf(tree)[0].weight : 0;
    const args = this.random.shuffled(tree.args).map((arg) => this.expression(raised(arg, -common)));
    return shifted(`${tree.op}(${args.join(", ")})`, common);
  }

  comparison({ left, relation, right }: Comparison): string {
    const [a, b] = [this.expression(left), this.expression(right)];
    const [mirrored, opposite] = { ">": ["<", "<="], ">=": ["<=", "<"], "==": ["==", "!="] }[relation];
    return this.random.pick([
      `${a} ${relation} ${b}`,
      `${b} ${mirrored} ${a}`,
      `not (${a} ${opposite} ${b})`,
      `${this.name(left)} - ${this.name(right)} ${relation} ${(right.weight - left.weight) / UNIT}`,
    ]);
  }

  /** What must hold for a rule to be the first that matches. */
  condition(rule: Rule, position: number): string {
    const parts = ({ from, when }: Rule) => [
      ...(from ? [`mode in [${from.map((mode) => this.modes[mode]).join(", ")}]`] : []),
      ...when.map((each) => this.comparison(each)),
    ];
    const earlier = this.draft.rules.slice(0, position).filter(({ letter }) => letter === rule.letter);
    return (
      [...parts(rule), ...earlier.map((each) => `not (${parts(each).join(" and ") || "true"})`)].join(" and ") || "true"
    );
  }

  /** As arcs where it is linear, half of the time. */
  dynamics(rows: readonly Tree[]): object {
    const isLinear = (tree: Tree): boolean => !("args" in tree) || (tree.op === "max" && tree.args.every(isLinear));
    if (!rows.every(isLinear) || this.random.chance(0.5)) {
      return { next: Object.fromEntries(rows.map((row, i) => [this.variables[i], this.expression(row)])) };
    }
    const arcs = (op: Leaf["op"]) =>
      rows.flatMap((row, i) =>
        leavesOf(row).flatMap((leaf) =>
          leaf.op === op ? [[this.name(leaf), this.variables[i], leaf.weight / UNIT]] : [],
        ),
      );
    return { A: { arcs: arcs("state") }, B: this.draft.inputs > 0 ? { arcs: arcs("input") } : undefined };
  }
}

/** `draft` as an `smpl` or a `maha`, under new names, in a new order and in new words. */
export function asDocument(random: Random, draft: SystemDraft): object {
  const writer = new Writer(random, draft);
  const { variables, modes } = writer;
  const hybrid = random.chance(0.4);
  const rules = draft.rules.map((rule, position) => ({
    letter: LETTERS[rule.letter],
    [hybrid ? "guard" : "when"]: writer.condition(rule, position),
    to: modes[rule.to],
  }));
  const modeOf = (rows: readonly Tree[], mode: number) => [
    modes[mode],
    { ...writer.dynamics(rows), stay: hybrid ? false : undefined },
  ];
  return {
    kind: hybrid ? "maha" : "smpl",
    states: random.shuffled(variables),
    inputs: draft.inputs > 0 ? random.shuffled(range(draft.inputs).map((of) => writer.name(input(of)))) : undefined,
    alphabet: random.shuffled([...LETTERS.slice(0, draft.letters)]),
    initial: {
      mode: modes[0],
      state: Object.fromEntries(draft.initial.map((value, i) => [variables[i], value / UNIT])),
    },
    output: { y: writer.expression(draft.output) },
    modes: Object.fromEntries(random.shuffled(draft.modes.map(modeOf))),
    [hybrid ? "edges" : "switching"]: random.shuffled(rules),
  };
}
