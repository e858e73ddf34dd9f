import {
  type Automaton,
  buildAutomaton,
  buildWeighted,
  initialMarks,
  transitionsOf,
  type WeightedAutomaton,
} from "../automata/automaton";
import { Column } from "../numbers/column";
import { cached } from "../util/lists";
import type { Mpa, Nfa } from "./model";

const weightedTables = new WeakMap<Mpa | Nfa, WeightedAutomaton>();
const tables = new WeakMap<Nfa, Automaton>();

/** 0 for each marked state, and ε for the others. */
export const zeroWhere = (marks: Uint8Array): Column =>
  new Column(Float64Array.from(marks, (mark) => (mark ? 0 : -Infinity)));

/** The table of an automaton at its current parameters, with the model's numbering. An `nfa` weighs 0 throughout. */
export const weightedOf = (model: Mpa | Nfa): WeightedAutomaton =>
  cached(weightedTables, model, () => {
    const letters = model.alphabet.length;
    if (model.kind === "mpa") {
      const { initial, final, transitions } = model;
      return buildWeighted(letters, initial.values, final.values, transitions, transitions.weight.values);
    }
    const table = automatonOf(model);
    const weight = Column.filled(table.target.length, 0);
    return { ...table, weight, initialWeight: zeroWhere(model.initial), finalWeight: zeroWhere(model.final) };
  });

/** The same, for callers that need no weights. */
export const automatonOf = (model: Mpa | Nfa): Automaton =>
  model.kind === "mpa"
    ? weightedOf(model)
    : cached(tables, model, () => buildAutomaton(model.alphabet.length, model.initial, model.final, model.transitions));

/** `automaton` as a model, with these names. */
export const nfaOf = (automaton: Automaton, names: Pick<Nfa, "name" | "description" | "states" | "alphabet">): Nfa => ({
  kind: "nfa",
  ...names,
  parameters: [],
  initial: initialMarks(automaton),
  final: automaton.final,
  transitions: transitionsOf(automaton),
});
