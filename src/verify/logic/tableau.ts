/**
 * The automaton of the runs that reach a goal and meet the assumptions, built as far as it is asked for. A node is
 * what remains to be shown from the next step on. An endless path is accepted unless it puts off one `until` for
 * ever. Gerth, Peled, Vardi and Wolper (1995), "Simple on-the-fly automatic verification of linear temporal logic".
 */

import type { Budget } from "../../budget/budget";
import { conjunction, negation } from "../../semantics/formula";
import { cached } from "../../util/lists";
import type { Ltl, StepCondition } from "./ltl";

/** `formula` must hold `delay` steps after the coming one. */
interface Obligation {
  readonly formula: Ltl;
  readonly delay: number;
}

/** One way to meet some obligations. */
interface Way {
  readonly condition: StepCondition;
  /** Where this fails, another way does at least as well, so it may be asked for or not. */
  readonly otherwise: StepCondition;
  readonly later: readonly Obligation[];
  readonly postponed: readonly Ltl[];
}

export interface TableauEdge {
  readonly assumed: StepCondition;
  readonly goal: StepCondition;
  /** `assumed` and `goal` together. */
  readonly condition: StepCondition;
  /** A condition that may be added without losing a run. */
  readonly otherwise: StepCondition;
  readonly to: TableauNode;
  /** The `until` formulas that are put off. */
  readonly postponed: readonly Ltl[];
}

export interface TableauNode {
  readonly id: number;
  /** Whether nothing remains of the goal. */
  readonly isReached: boolean;
  readonly goal: readonly Obligation[];
  readonly assumed: readonly Obligation[];
}

const FREE: Way = { condition: true, otherwise: true, later: [], postponed: [] };
const due = (formula: Ltl, delay = 0): Obligation => ({ formula, delay });
const failing = (formula: Ltl): Way =>
  formula.op === "now" ? { ...FREE, otherwise: negation(formula.condition) } : FREE;

export class Tableau {
  /** Before step 0. */
  readonly initial: TableauNode;
  readonly #numbers = new Map<Ltl, number>();
  readonly #nodes = new Map<string, TableauNode>();
  readonly #edges = new Map<TableauNode, readonly TableauEdge[]>();

  constructor(goal: Ltl, assumed: Ltl) {
    this.initial = this.#node([due(goal)], [due(assumed)]);
  }

  /** Those that reach the goal come first. */
  edges(node: TableauNode, budget: Budget): readonly TableauEdge[] {
    return cached(this.#edges, node, () => {
      const waysOf = (obligations: readonly Obligation[]) =>
        obligations.reduce(
          (ways, { formula, delay }) =>
            both(ways, delay > 0 ? [{ ...FREE, later: [due(formula, delay - 1)] }] : expand(formula, budget), budget),
          [FREE],
        );
      const assumedWays = waysOf(node.assumed);
      const edges = waysOf(node.goal).flatMap((goal) =>
        assumedWays.map((assumed): TableauEdge => {
          budget.spend(100);
          return {
            assumed: assumed.condition,
            goal: goal.condition,
            condition: conjunction([assumed.condition, goal.condition]),
            otherwise: conjunction([assumed.otherwise, goal.otherwise]),
            to: this.#node(goal.later, assumed.later),
            postponed: [...new Set([...goal.postponed, ...assumed.postponed])],
          };
        }),
      );
      return edges.sort((a, b) => Number(b.to.isReached) - Number(a.to.isReached));
    });
  }

  #node(...parts: [goal: readonly Obligation[], assumed: readonly Obligation[]]): TableauNode {
    const keyOf = ({ formula, delay }: Obligation) =>
      `${cached(this.#numbers, formula, () => this.#numbers.size)}+${delay}`;
    const [goal, assumed] = parts.map((part) => new Map(part.map((each) => [keyOf(each), each])));
    return cached(this.#nodes, `${[...goal.keys()].sort()};${[...assumed.keys()].sort()}`, () => ({
      id: this.#nodes.size,
      isReached: goal.size === 0,
      goal: [...goal.values()],
      assumed: [...assumed.values()],
    }));
  }
}

function both(first: readonly Way[], second: readonly Way[], budget: Budget): Way[] {
  budget.spend(40 * first.length * second.length);
  const pair = (a: Way, b: Way): Way => ({
    condition: conjunction([a.condition, b.condition]),
    otherwise: conjunction([a.otherwise, b.otherwise]),
    later: [...a.later, ...b.later],
    postponed: [...a.postponed, ...b.postponed],
  });
  return first.flatMap((a) => second.map((b) => pair(a, b))).filter(({ condition }) => condition !== false);
}

function expand(formula: Ltl, budget: Budget): Way[] {
  const ways = (part: Ltl) => expand(part, budget);
  if (formula.op === "now") return formula.condition === false ? [] : [{ ...FREE, condition: formula.condition }];
  if (formula.op === "next") return [{ ...FREE, later: [due(formula.arg, formula.steps - 1)] }];
  if ("args" in formula) {
    const [first, ...rest] = formula.args;
    if (formula.op === "or") return [...ways(first), ...both(rest.flatMap(ways), [failing(first)], budget)];
    return rest.reduce((all, arg) => both(all, ways(arg), budget), ways(first));
  }
  const { left, right } = formula;
  const later = [due(formula)];
  return formula.op === "until"
    ? [...ways(right), ...both(ways(left), [{ ...failing(right), later, postponed: [formula] }], budget)]
    : both(ways(right), [...ways(left), { ...failing(left), later }], budget);
}
