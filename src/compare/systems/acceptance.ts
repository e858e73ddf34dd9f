import { cached } from "../../base/lists";
import type { Config } from "../../machine/config";
import type { Budget } from "../../search/budget";
import type { Side } from "../question";
import { ALWAYS } from "../solver/formulas";
import { Solver } from "../solver/solver";
import { type Sym, symKey } from "../solver/symbols";
import { type Branch, SymbolicPlayer } from "./symbolic";

const keyOf = ({ mode, choice, state, held }: Config<Sym>): string =>
  `${mode};${choice};${state.map(symKey)};${held.map(symKey)}`;

/** `branches`, with those that end alike made into one. */
export function mergeBranches(branches: readonly Branch[], solver: Solver): Branch[] {
  const groups = new Map<string, Branch[]>();
  for (const branch of branches) {
    solver.budget.spend(20 * (1 + branch.config.state.length));
    cached(groups, keyOf(branch.config), () => []).push(branch);
  }
  solver.budget.hold(groups.size);
  return Array.from(groups.values(), (group) => ({ ...group[0], when: solver.any(group.map(({ when }) => when)) }));
}

/** Every way in which `runs` go on for one more step. */
export function extendBranches(
  player: SymbolicPlayer,
  runs: readonly Branch[],
  letter: number,
  inputs: readonly Sym[],
): Branch[] {
  const { solver } = player;
  const longer = runs.flatMap(({ config, when }) =>
    player.branches(config, letter, inputs).map((branch) => ({ ...branch, when: solver.all([when, branch.when]) })),
  );
  return mergeBranches(longer, solver);
}

/** Whether `side` accepts a word of at least one letter for some values of its free inputs. Exact. */
export function acceptsForSomeInputs(side: Side, word: readonly number[], budget: Budget): boolean {
  const solver = new Solver(budget);
  const player = new SymbolicPlayer({ ...side, input: side.machine.free }, solver);
  let runs: Branch[] = player.start().map((config) => ({ when: ALWAYS, config, output: [] }));
  for (const letter of word) {
    const inputs = side.machine.free.map(() => solver.symbols.unknown());
    runs = extendBranches(player, runs, letter, inputs);
  }
  return runs.some(({ when, output }) => solver.solve([when, solver.any(output.map(solver.finite))]));
}
