/**
 * A supervised automaton has a copy of its states for each state of the supervisor, which hides their loads. This
 * finds such copies from the matrices, and takes them apart into one set of cells and the orders that are allowed.
 */

import type { Budget } from "../../budget/budget";
import type { Value } from "../../numbers/value";
import { cached, range } from "../../util/lists";
import { type Enclosure, type Enclosures, exactly, type Form } from "./enclosure";
import type { ControlGraph } from "./orders";

export interface Folded {
  readonly enclosures: Enclosures;
  readonly control: ControlGraph;
  /** By state of the automaton that can be reached. */
  readonly cellOf: ReadonlyMap<number, number>;
}

/** By state: its arcs, in the order of their targets. */
function columnsOf(rows: readonly Enclosure[]): Form[] {
  const columns = rows.map(() => new Map<number, Value>());
  for (const [to, { low }] of rows.entries()) for (const [from, weight] of low) columns[from].set(to, weight);
  return columns;
}

/** Sets `key` of `store`, unless it has another value there. */
const agrees = <K, V>(store: Map<K, V>, key: K, value: V): boolean => cached(store, key, () => value) === value;

/**
 * The control states are the sets of states that words reach, and the cell of a state is its rank in them. Undefined
 * unless each letter then has one matrix, which makes the result exact. `enclosures` are those of an automaton.
 */
export function foldedCopies({ steps, initial, final }: Enclosures, budget: Budget): Folded | undefined {
  const states = steps[0].length - 1;
  const columns = steps.map(columnsOf);
  const sets: number[][] = [];
  const numbers = new Map<string, number>();
  const numberOf = (members: Iterable<number>) => {
    const set = [...new Set(members)].sort((a, b) => a - b);
    return cached(numbers, `${set}`, () => sets.push(set) - 1);
  };
  numberOf([...initial.low.keys()].filter((state) => state < states));
  const cellOf = new Map<number, number>();
  const edges = steps.map((): { from: number; to: number }[] => []);
  for (const [from, set] of sets.entries()) {
    if (sets.length > states || !set.every((state, rank) => agrees(cellOf, state, rank))) return undefined;
    for (const [letter, own] of columns.entries()) {
      const targets = set.flatMap((state) => [...own[state].keys()]);
      budget.spend(1 + targets.length);
      if (targets.length > 0) edges[letter].push({ from, to: numberOf(targets) });
    }
  }
  const width = sets.reduce((most, { length }) => Math.max(most, length), 0);
  if (width === cellOf.size) return undefined;
  const folded = (form: Form): Form =>
    new Map([...form].flatMap(([state, weight]) => (cellOf.has(state) ? [[cellOf.get(state) as number, weight]] : [])));
  const texts = new Map<string, string>();
  const [rows, last] = [steps.map(() => range(width).map(() => new Map<number, Value>())), new Map<number, Value>()];
  for (const [letter, own] of edges.entries()) {
    for (const [cell, state] of own.flatMap(({ from }) => [...sets[from].entries()])) {
      const column = [...folded(columns[letter][state])];
      if (!agrees(texts, `${letter};${cell}`, `${column}`)) return undefined;
      for (const [to, weight] of column) rows[letter][to].set(cell, weight);
    }
  }
  const isFinal = sets.map((set) => set.some((state) => final.low.has(state)));
  for (const [cell, state] of sets.flatMap((set, i) => (isFinal[i] ? [...set.entries()] : []))) {
    const weight = final.low.get(state);
    if (!agrees(texts, `final;${cell}`, `${weight}`)) return undefined;
    if (weight) last.set(cell, weight);
  }
  const enclosures = {
    steps: rows.map((own) => own.map(exactly)),
    initial: exactly(folded(initial.low)),
    final: exactly(last),
    silent: new Set<number>(),
  };
  return { enclosures, control: { initial: [0], isFinal, edges }, cellOf };
}
