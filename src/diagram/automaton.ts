import { groupBy } from "../graph/graph";
import type { Constants } from "../model/constants";
import type { Mpa, Nfa } from "../model/model";
import { cached } from "../util/lists";
import { constantText } from "./formulas";
import type { Arrow, Picture, PictureEdge, PictureNode } from "./picture";

/** A path to highlight: it reads `letters[k]` between `states[k]` and `states[k + 1]`. */
export interface Path {
  readonly states: ArrayLike<number>;
  readonly letters: ArrayLike<number>;
  readonly accepts: boolean;
}

const NO_PATH: Path = { states: [], letters: [], accepts: false };

const weightedArrow = (weights: Constants, state: number, highlight: boolean): Arrow | undefined =>
  weights.isAbsent(state) ? undefined : { label: constantText(weights.at(state)), highlight };

function* stateNodes(model: Mpa | Nfa, { states, accepts }: Path): Iterable<PictureNode> {
  const visited = new Set(Array.from(states));
  for (const [state, name] of model.states.entries()) {
    const [highlight, starts] = [visited.has(state), state === states[0]];
    if (model.kind === "nfa") {
      const initial = model.initial[state] ? { highlight: starts } : undefined;
      yield { name, shape: model.final[state] ? "double" : "round", initial, highlight };
    } else {
      const final = weightedArrow(model.final, state, accepts && state === states[states.length - 1]);
      yield { name, initial: weightedArrow(model.initial, state, starts), final, highlight };
    }
  }
}

/** One arrow for all transitions between two states, and another for those of them that the path takes. */
function* transitionEdges(model: Mpa | Nfa, { states, letters }: Path): Iterable<PictureEdge> {
  const { transitions } = model;
  const weight = model.kind === "mpa" ? model.transitions.weight : undefined;
  const taken = new Set(Array.from(letters, (letter, k) => `${states[k]},${letter},${states[k + 1]}`));
  const { order, offset } = groupBy(transitions.from, model.states.length);
  for (let from = 0; from < model.states.length; from++) {
    const arrows = new Map<number, { to: number; highlight: boolean; texts: string[] }>();
    for (let i = offset[from]; i < offset[from + 1]; i++) {
      const t = order[i];
      if (weight?.isAbsent(t)) continue;
      const [letter, to] = [transitions.letter[t], transitions.to[t]];
      const highlight = taken.size > 0 && taken.has(`${from},${letter},${to}`);
      const { texts } = cached(arrows, 2 * to + Number(highlight), () => ({ to, highlight, texts: [] as string[] }));
      texts.push(weight ? `${model.alphabet[letter]} | ${constantText(weight.at(t))}` : model.alphabet[letter]);
    }
    for (const { to, highlight, texts } of arrows.values()) {
      yield { from, to, highlight, label: weight ? texts : [...new Set(texts)].join(", ") };
    }
  }
}

/** The states and transitions of an automaton. An `mpa` has its α and β on arrows from and to nowhere. */
export const automatonPicture = (model: Mpa | Nfa, path = NO_PATH): Picture => ({
  nodes: stateNodes(model, path),
  edges: transitionEdges(model, path),
});
