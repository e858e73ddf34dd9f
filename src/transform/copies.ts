import { type Atom, among, type Condition } from "../expression/ast";
import { mapTemporalAtoms } from "../expression/temporal";
import { mapAtoms } from "../expression/walk";
import type { Controller, Initial, System } from "../model/model";
import { withFormulas } from "../model/requirements";
import { startOf, startSetOf } from "../model/sets";
import { FreshNames } from "../util/names";
import { indexByName } from "../util/text";

/** A copy of a mode. What a variant is, such as a reset or a state of a supervisor, is up to the caller. */
export interface Copy {
  readonly mode: number;
  readonly variant: number;
}

/** The modes of a system split into copies, and what that does to everything that names a mode. */
export class ModeCopies {
  /** By mode, and then by variant. A mode's only copy keeps its name. */
  readonly list: readonly (Copy & { readonly name: string })[];
  /** By mode: variant → the position of its copy. */
  readonly #numbers: Map<number, number>[];
  readonly #modeIndex: Map<string, number>;

  /** `wanted` may have repeats. `label` gives the ending of a copy's name; one without a label keeps the name. */
  constructor(
    readonly system: System,
    wanted: Iterable<Copy>,
    label: (variant: number) => string | undefined,
  ) {
    const variants = system.modes.map(() => new Set<number>());
    for (const { mode, variant } of wanted) variants[mode].add(variant);
    const copies = variants.flatMap((set, mode) =>
      [...set].sort((a, b) => a - b).map((variant) => ({ mode, variant })),
    );
    const own = copies.map(({ mode }) => system.modes[mode].name);
    const names = new FreshNames().takeAll(
      own,
      (i) => variants[copies[i].mode].size === 1 || label(copies[i].variant) === undefined,
      (i) => `${own[i]}_${label(copies[i].variant)}`,
    );
    this.list = copies.map((copy, i) => ({ ...copy, name: names[i] }));
    this.#numbers = system.modes.map(() => new Map());
    for (const [i, { mode, variant }] of copies.entries()) this.#numbers[mode].set(variant, i);
    this.#modeIndex = indexByName(system.modes.map(({ name }) => name));
  }

  /** `wanted`, and variant 0 of each mode that it leaves out, so that no mode is lost. */
  static ofEveryMode(system: System, wanted: readonly Copy[], label: (variant: number) => string | undefined) {
    const present = new Set(wanted.map(({ mode }) => mode));
    const missing = system.modes.flatMap((_, mode) => (present.has(mode) ? [] : [{ mode, variant: 0 }]));
    return new ModeCopies(system, [...wanted, ...missing], label);
  }

  /** The position of a copy that was wanted. */
  numberOf(mode: number, variant: number): number {
    return this.#numbers[mode].get(variant) as number;
  }

  /** A `from` list for all the copies of `modes`. */
  from(modes: readonly number[] | undefined): number[] | undefined {
    return modes?.flatMap((mode) => [...this.#numbers[mode].values()]);
  }

  /** `condition`, with each test of the mode extended to its copies. */
  condition(condition: Condition): Condition {
    return mapAtoms(condition, this.#atom);
  }

  /** `result`, which has the copies for its modes, with the same done to its requirements and assumptions. */
  withRequirements<S extends System>(result: S): S {
    return withFormulas(result, (formula) => mapTemporalAtoms(formula, this.#atom));
  }

  readonly #atom = (atom: Atom): Condition => {
    if (atom.op !== "among" || atom.subject !== "mode") return atom;
    const copies = this.from(atom.names.map((name) => this.#modeIndex.get(name) as number)) as number[];
    return among(
      "mode",
      copies.map((copy) => this.list[copy].name),
    );
  };

  /** The initial pairs, in the copies of `variant`, or else in the first copy of each mode. */
  initial(variant?: number): Initial[] {
    const copyOf = (mode: number) =>
      variant === undefined ? (this.#numbers[mode].values().next().value as number) : this.numberOf(mode, variant);
    return this.system.initial.map((start) => {
      const set = startSetOf(start);
      return startOf(start.modes.map(copyOf), { ...set, where: this.condition(set.where) });
    });
  }

  get controller(): Controller | undefined {
    const { controller } = this.system;
    if (controller?.type !== "feedback") return controller;
    return { ...controller, rules: controller.rules.map((rule) => ({ ...rule, when: this.condition(rule.when) })) };
  }
}

/** Numbers things by a text that describes them, in the order in which they come. */
export class Variants<T> {
  readonly list: T[] = [];
  readonly #numbers = new Map<string, number>();

  constructor(readonly keyOf: (item: T) => string) {}

  numberOf(item: T): number {
    const key = this.keyOf(item);
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.list.push(item) - 1);
    return this.#numbers.get(key) as number;
  }
}
