/** Max-plus automata whose weights are whole numbers on a common scale, so that sums are both exact and quick. */
import { Column } from "../../numbers/column";
import { lcm, Value } from "../../numbers/value";
import { LimitError } from "../../util/errors";
import { gather, IntList, positionsWhere } from "../../util/lists";
import { type Automaton, sourcesOf, type TransitionList, tabulate, type WeightedAutomaton } from "../automaton";
import { trim } from "../trim";

/**
 * A whole number, or one of the two infinities. Where weights are small it is a double, and elsewhere a BigInt in
 * all but its type: `+`, `-` and comparisons read the same for both, so each algorithm is written once. In return,
 * code takes its zero from `Units` and never adds an infinity.
 */
export type Whole = number;

export const NONE: Whole = -Infinity;
export const UNBOUNDED: Whole = Infinity;

/** Weights of up to this size are doubles. */
const LARGEST_DOUBLE = 2 ** 26;
/** Reweighting may take them up to this size, */
const LARGEST_DERIVED = 2 ** 28;
/** so that a sum of this many is still exact. */
const MOST_TERMS = 2 ** 25;

/** Filling with an infinity first makes every list one of doubles, so that the code that reads them stays fast. */
export function wholes(length: number, fill: Whole = NONE): Whole[] {
  const list = new Array<Whole>(length).fill(NONE);
  return fill === NONE ? list : list.fill(fill);
}

/** The scale and the type of the `Whole`s of one comparison. */
export class Units {
  readonly zero: Whole;

  private constructor(
    readonly scale: bigint,
    readonly big: boolean,
  ) {
    this.zero = this.count(0);
  }

  /** Units for all that is in `automata`, and for `extra`. */
  static common(automata: readonly WeightedAutomaton[], extra = Value.ZERO): Units {
    const columns = automata.flatMap(({ weight, initialWeight, finalWeight }) => [weight, initialWeight, finalWeight]);
    columns.push(Column.of([extra]));
    const scale = columns.reduce((common, column) => lcm(common, column.denominator), 1n);
    const big = columns.some((column) => column.scaled(scale).bound > LARGEST_DOUBLE);
    return new Units(scale, big);
  }

  /** A plain integer as a `Whole`, to multiply by. */
  count(integer: number | bigint): Whole {
    return this.big ? (BigInt(integer) as unknown as Whole) : Number(integer);
  }

  of(value: Value): Whole {
    return value.isFinite ? this.count(value.scaled(this.scale)) : value.toNumber();
  }

  toValue(whole: Whole): Value {
    return Value.of(whole, this.scale);
  }

  list(column: Column): Whole[] {
    const list = wholes(column.length);
    const doubles = this.big ? undefined : column.scaled(this.scale).values;
    for (let i = 0; i < list.length; i++) list[i] = doubles ? doubles[i] : this.of(column.at(i));
    return list;
  }

  /** Finite wholes as they are, not divided by the scale. */
  toColumn(list: readonly Whole[]): Column {
    return this.big ? Column.of(list.map((whole) => Value.of(whole))) : new Column(Float64Array.from(list));
  }

  /** Whether a finite `whole` may become the weight of a transition. */
  admits(whole: Whole): boolean {
    return this.big || Math.abs(whole) <= LARGEST_DERIVED;
  }

  /** To be called before adding up `terms` weights. */
  requireRoom(terms: number): void {
    if (!this.big && terms > MOST_TERMS) throw new LimitError("stopped at the limit on the length of an exact sum");
  }
}

export interface WholeAutomaton extends Automaton {
  readonly units: Units;
  readonly weight: readonly Whole[];
  /** By state; `NONE` unless it is initial. */
  readonly initialWeight: readonly Whole[];
  /** By state; `NONE` unless it is final. */
  readonly finalWeight: readonly Whole[];
}

export const inUnits = (automaton: WeightedAutomaton, units: Units): WholeAutomaton => ({
  ...automaton,
  units,
  weight: units.list(automaton.weight),
  initialWeight: units.list(automaton.initialWeight),
  finalWeight: units.list(automaton.finalWeight),
});

function select(list: readonly Whole[], indices: Int32Array): Whole[] {
  const selected = wholes(indices.length);
  for (let i = 0; i < indices.length; i++) selected[i] = list[indices[i]];
  return selected;
}

type Alphabet = Pick<WholeAutomaton, "letterCount" | "units">;

function assemble(
  { letterCount, units }: Alphabet,
  initialWeight: readonly Whole[],
  finalWeight: readonly Whole[],
  transitions: TransitionList,
  weight: readonly Whole[],
): WholeAutomaton {
  const stateCount = finalWeight.length;
  const heavier = (a: number, b: number) => (weight[a] >= weight[b] ? a : b);
  const { kept, table } = tabulate(stateCount, letterCount, transitions, undefined, heavier);
  const initial = positionsWhere(stateCount, (state) => initialWeight[state] !== NONE);
  const final = new Uint8Array(stateCount).map((_, state) => (finalWeight[state] === NONE ? 0 : 1));
  return { ...table, initial, final, units, weight: select(weight, kept), initialWeight, finalWeight };
}

/** Collects an automaton piece by piece. What is given twice keeps its larger weight. */
export class WholeBuilder {
  readonly #from = new IntList();
  readonly #letter = new IntList();
  readonly #to = new IntList();
  readonly #weight = wholes(0);
  readonly #initial: (readonly [state: number, weight: Whole])[] = [];
  readonly #final: (readonly [state: number, weight: Whole])[] = [];

  constructor(readonly alphabet: Alphabet) {}

  initial(state: number, weight: Whole): void {
    if (weight !== NONE) this.#initial.push([state, weight]);
  }

  final(state: number, weight: Whole): void {
    if (weight !== NONE) this.#final.push([state, weight]);
  }

  transition(from: number, letter: number, to: number, weight: Whole): void {
    this.#from.push(from);
    this.#letter.push(letter);
    this.#to.push(to);
    this.#weight.push(weight);
  }

  build(stateCount: number): WholeAutomaton {
    const [initial, final] = [this.#initial, this.#final].map((entries) => {
      const weights = wholes(stateCount);
      for (const [state, weight] of entries) if (weight > weights[state]) weights[state] = weight;
      return weights;
    });
    const transitions = { from: this.#from.view(), letter: this.#letter.view(), to: this.#to.view() };
    return assemble(this.alphabet, initial, final, transitions, this.#weight);
  }
}

/** Gives each word the weight that `automaton` gives it backwards. States keep their numbers. */
export function reversed(automaton: WholeAutomaton): WholeAutomaton {
  const { target, letter, weight, initialWeight, finalWeight } = automaton;
  return assemble(automaton, finalWeight, initialWeight, { from: target, letter, to: sourcesOf(automaton) }, weight);
}

/** The same automaton over another alphabet, in which its letter a is `letterOf[a]`. */
export function relabelled(automaton: WholeAutomaton, letterOf: Int32Array, letterCount: number): WholeAutomaton {
  if (letterOf.every((letter, old) => letter === old)) return { ...automaton, letterCount };
  const { units, weight, initialWeight, finalWeight } = automaton;
  const transitions = { from: sourcesOf(automaton), letter: gather(letterOf, automaton.letter), to: automaton.target };
  return assemble({ letterCount, units }, initialWeight, finalWeight, transitions, weight);
}

/** The states that lie on an accepting path. */
export function trimmed(whole: WholeAutomaton): WholeAutomaton {
  const { automaton, states, transitions } = trim(whole);
  if (states.length === whole.stateCount) return whole;
  return {
    ...automaton,
    units: whole.units,
    weight: select(whole.weight, transitions),
    initialWeight: select(whole.initialWeight, states),
    finalWeight: select(whole.finalWeight, states),
  };
}
