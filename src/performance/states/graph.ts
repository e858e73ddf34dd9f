/** The frontiers of a machine up to a shift in time. Where they are finitely many, every figure follows from them. */

import type { Budget } from "../../budget/budget";
import { explore } from "../../graph/explore";
import { Value } from "../../numbers/value";
import { setKey } from "../../semantics/shift";
import { graphOfSteps, lastingNodes, type PathGraph } from "../paths";
import type { Problem } from "../problem";
import type { Action, Words } from "../words";
import { exactFrontiers, type Frontier, levelled } from "./frontier";
import type { Window } from "./window";

export interface View {
  /** Whether each run is followed on its own. That needs fewer states, but shows only the largest of all outputs. */
  readonly apart?: boolean;
  readonly window?: Window;
  /** Other words than those of the problem. */
  readonly words?: Words;
  /** Sees a shortest word on which every run is blocked, and ends the search there. */
  readonly onBlocked?: (word: readonly Action[]) => void;
}

/** The weight of an arc is how far it moves the outputs. */
export interface StateGraph extends PathGraph {
  /** By node. */
  readonly frontiers: readonly Frontier[];
  /** The states in which arbitrarily long words end, each with its largest output and whether any is finite. */
  readonly ends: readonly { readonly node: number; readonly largest: Value; readonly accepted: boolean }[];
}

interface State {
  readonly position: number;
  readonly frontier: Frontier;
}

type Label = Action & { readonly shift: Value };

/** Runs out of budget if the states are infinitely many. */
export function stateGraph(problem: Problem, view: View, budget: Budget): StateGraph {
  const { system } = problem;
  const { apart, window, words = problem.words, onBlocked } = view;
  const frontiers = exactFrontiers(problem, budget);
  const degree = window ? Value.ONE : system.degree;
  const settle = (frontier: Frontier) =>
    window?.settle(frontier) ?? (degree ? levelled(frontier) : { frontier, shift: Value.ZERO });
  const branches = (frontier: Frontier, action: Action): [Action, Frontier][] =>
    apart
      ? frontiers.steps(frontier[0], action).map(({ move, config }) => [{ ...action, move }, [config]])
      : [[action, frontiers.after(frontier, action)]];
  const start = window?.start(frontiers.initial) ?? frontiers.initial;
  const steps: (Label & { from: number; to: number })[] = [];
  const found = explore<State, Label>(
    {
      initial: (apart ? start.map((config) => [config]) : [start]).map((each) => ({ ...settle(each), position: 0 })),
      *successors(state) {
        for (const [next, position] of words.next(state.position)) {
          for (const [action, after] of branches(state.frontier, next)) {
            const { frontier, shift } = settle(after);
            const label = { ...action, shift: shift.times(degree ?? Value.ZERO) };
            yield [label, { position, frontier }];
          }
        }
      },
      key: ({ position, frontier }) => `${position};${setKey(frontier)}`,
    },
    budget,
    {
      goal: ({ frontier }) => onBlocked !== undefined && frontier.length === 0,
      step: (from, label, to) => steps.push({ ...label, from, to }),
    },
  );
  if (found.found >= 0) onBlocked?.(found.pathTo(found.found));
  const graph = graphOfSteps(found.states.length, found.initial, steps, (letter) => system.reward(letter));
  const lasting = lastingNodes(graph);
  const ends = found.states.flatMap(({ position, frontier }, node) =>
    lasting[node] && words.endsAt(position) ? [{ node, ...frontiers.outcome(frontier) }] : [],
  );
  return { ...graph, ends, frontiers: found.states.map(({ frontier }) => frontier) };
}

export const endsWhere = ({ ends }: StateGraph, holds: (end: StateGraph["ends"][number]) => boolean): number[] =>
  ends.filter(holds).map(({ node }) => node);
