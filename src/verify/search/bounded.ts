/** Bounded model checking: asks the solver for a witness of each length in turn, so the first is a shortest. */

import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import type { Formula } from "../../solver/smt/formulas";
import { solvedValue } from "../../solver/smt/symbols";
import { isCoSafe, type Ltl } from "../logic/ltl";
import type { Run } from "../run";
import { SolverStepper } from "../symbolic";
import type { Times } from "../times";
import type { Search } from "./search";
import { Unrolling } from "./unrolling";

/** How many steps past a goal are tried, to find a way to it that the assumptions let go on. */
const LOOKAHEADS = [0, 1, 2, 4, 8, 16];

/** Finite witnesses. It proves that there is none at all where every run settles the goal within some steps. */
export function searchPrefixes(search: Search, budget: Budget): boolean {
  const { monitor, goal, assumed, setting } = search.problem;
  const unrolling = new Unrolling(new SolverStepper(monitor, budget)).start();
  const solve = (last: number, wanted: Formula) => {
    const kept = [unrolling.upTo(last).possible(last), unrolling.truth(assumed, last, "weak")];
    return unrolling.stepper.solver.solve([...kept, wanted]);
  };
  for (let last = search.safeUpTo + 1, isThorough = true; ; last++) {
    const known = search.witness?.run;
    if (known && !known.loop && known.steps.length <= last) return true;
    const reached = unrolling.upTo(last).truth(goal, last, "strong");
    let isRuledOut = false;
    for (const ahead of LOOKAHEADS) {
      const solution = solve(last + ahead, reached);
      isRuledOut = !solution && (ahead === 0 || setting.hasNoDeadEnds === true);
      if (!solution) break;
      if (search.offer(unrolling.runIn(solution, last + ahead), "unrolling", budget)) return true;
      if (search.options.needsDeadEnd) break;
    }
    isThorough &&= isRuledOut;
    if (!isThorough) continue;
    search.clear(last);
    const isWorthAsking = last < 4 || (last & (last - 1)) === 0;
    if (isWorthAsking && !known && !solve(last, unrolling.truth(goal, last, "weak"))) {
      search.proof = { method: "unrolling" };
      return true;
    }
  }
}

/** Runs whose last step ends where an earlier one from `earliest` on did, up to a shift, with `formulas` true. */
export function* loopsOf(
  unrolling: Unrolling,
  earliest: number,
  formulas: readonly Ltl[],
  times: Times,
): Generator<Run> {
  const { solver, domain } = unrolling.stepper;
  const { last } = unrolling;
  const end = unrolling.reached(last);
  const shift = solver.symbols.unknown();
  for (let from = last - 1; from >= earliest && end.controls.size > 0; from--) {
    const { controls, cells } = unrolling.reached(from);
    const sameControl = Array.from(controls, ([key, { when }]) =>
      solver.all([when, end.controls.get(key)?.when ?? solver.any([])]),
    );
    const solution = solver.solve([
      unrolling.possible(last),
      solver.any(sameControl),
      ...cells.map((value, cell) =>
        solver.equal(times.cells[cell] ? domain.plus(value, shift) : value, end.cells[cell]),
      ),
      ...formulas.map((formula) => unrolling.truth(formula, last, from + 1)),
    ]);
    if (!solution) continue;
    const run = unrolling.runIn(solution, last);
    const drift = times.open.map((isTime) => (isTime ? solvedValue(shift, solution) : Value.ZERO));
    yield { ...run, loop: { from, drift: run.steps.slice(from).map(() => drift) } };
  }
}

/** Endless witnesses, each time from the length at which it last stopped. */
export function loopSearch(search: Search): (budget: Budget) => boolean {
  const { monitor, goal, assumed, setting } = search.problem;
  let last = 1;
  return (budget) => {
    if (isCoSafe(goal) && (setting.isExtensible || search.options.needsDeadEnd)) return true;
    const unrolling = new Unrolling(new SolverStepper(monitor, budget)).start();
    for (; ; last++) {
      const known = search.witness?.run;
      if (known && (!known.loop || known.steps.length <= last)) return true;
      for (const run of loopsOf(unrolling.upTo(last), 0, [goal, assumed], search.times(budget))) {
        if (search.offer(run, "unrolling", budget)) return true;
      }
    }
  };
}
