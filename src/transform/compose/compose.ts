import { PairNumbering } from "../../automata/numbering";
import type { Budget } from "../../budget/budget";
import { groupBy } from "../../graph/graph";
import { type Constants, ConstantsBuilder } from "../../model/constants";
import { isSystem, type Model, type Mpa, type Nfa } from "../../model/model";
import { Value } from "../../numbers/value";
import { gather, IntList } from "../../util/lists";
import { FreshNames } from "../../util/names";
import { composeSystem } from "./compose-system";
import { Supervisor } from "./supervisor";

/** The pairs of a state and a state of the supervisor that can be reached, the initial ones first. */
function reachablePairs(model: Mpa | Nfa, supervisor: Supervisor, budget: Budget) {
  const pairs = new PairNumbering();
  for (let state = 0; state < model.states.length; state++) {
    if (model.kind === "mpa" ? !model.initial.isAbsent(state) : model.initial[state]) pairs.add(state, 0);
  }
  const initialCount = pairs.count;
  const { letter, to } = model.transitions;
  const { offset, order } = groupBy(model.transitions.from, model.states.length);
  const [sources, targets, origins] = [new IntList(), new IntList(), new IntList()];
  for (let pair = 0; pair < pairs.count; pair++) {
    const state = pairs.first.items[pair];
    for (let i = offset[state]; i < offset[state + 1]; i++) {
      budget.hold(pairs.count);
      const next = supervisor.after(pairs.second.items[pair], letter[order[i]]);
      if (next < 0 || (model.kind === "mpa" && model.transitions.weight.isAbsent(order[i]))) continue;
      sources.push(pair);
      targets.push(pairs.add(to[order[i]], next));
      origins.push(order[i]);
    }
  }
  const transitions = { from: sources.view(), letter: gather(letter, origins.view()), to: targets.view() };
  return { own: pairs.first.view(), other: pairs.second.view(), initialCount, transitions, origins: origins.view() };
}

function composeAutomaton(model: Mpa | Nfa, supervisor: Supervisor, budget: Budget): Mpa | Nfa {
  const { own, other, initialCount, transitions, origins } = reachablePairs(model, supervisor, budget);
  const copies = new Int32Array(model.states.length);
  for (const state of own) copies[state]++;
  const states = new FreshNames().takeAll(
    Array.from(own, (state) => model.states[state]),
    (pair) => copies[own[pair]] === 1,
    (pair) => `${model.states[own[pair]]}_${supervisor.nameOf(other[pair])}`,
  );
  if (model.kind === "nfa") {
    const initial = new Uint8Array(own.length).fill(1, 0, initialCount);
    const final = initial.map((_, pair) => (supervisor.isFinal(other[pair]) ? model.final[own[pair]] : 0));
    return { ...model, states, initial, final, transitions };
  }
  const where = (weights: Constants, holds: (pair: number) => boolean) => {
    const builder = new ConstantsBuilder(own.length);
    for (let pair = 0; pair < own.length; pair++) {
      if (holds(pair)) builder.pushFrom(weights, own[pair]);
      else builder.values.push(Value.EPSILON);
    }
    return builder.build();
  };
  return {
    ...model,
    states,
    initial: where(model.initial, (pair) => pair < initialCount),
    final: where(model.final, (pair) => supervisor.isFinal(other[pair])),
    transitions: { ...transitions, weight: model.transitions.weight.select(origins) },
  };
}

/**
 * `model` restricted to the words that `nfa` allows, as a model of the same kind. A step is blocked where the
 * determinised supervisor has none, and the output is ε outside its final states. Only what can be reached is built.
 */
export function compose(model: Model, nfa: Nfa, budget: Budget): Model {
  budget.task = "composing";
  const supervisor = new Supervisor(nfa, model.alphabet, budget);
  return isSystem(model) ? composeSystem(model, supervisor, budget) : composeAutomaton(model, supervisor, budget);
}
