import type { Budget } from "../budget/budget";
import type { Formula as Condition } from "../semantics/formula";
import { asFormula, domainOf } from "../semantics/symbolic";
import type { Formula } from "../solver/smt/formulas";
import { Solver } from "../solver/smt/solver";
import type { Sym } from "../solver/smt/symbols";
import type { Monitor } from "./monitor";
import { MonitorStepper, type State } from "./steps";

/** A monitor's steps on expressions, with the solver that they belong to. */
export class SolverStepper extends MonitorStepper<Sym, Formula> {
  constructor(
    monitor: Monitor,
    budget: Budget,
    readonly solver = new Solver(budget),
  ) {
    super(monitor, domainOf(solver), budget);
  }

  readonly formula = (condition: Condition<Formula>): Formula => asFormula(this.solver, condition);

  /** A new finite unknown for each item. */
  unknowns(items: readonly unknown[]): Sym[] {
    return items.map(() => this.solver.symbols.unknown());
  }

  known({ control, cells }: State): State<Sym> {
    return { control, cells: cells.map(this.domain.constant) };
  }

  /** Whether no letter and no inputs lead on from `state`. */
  isDeadEnd(state: State): boolean {
    const [open, known] = [this.unknowns(this.monitor.open), this.known(state)];
    const steps = this.monitor.machine.letters.flatMap((_, letter) => this.steps(known, letter, open));
    const possible = this.solver.any(steps.map(({ when }) => this.formula(when)));
    return !this.solver.solve([this.formula(this.inRange(open)), possible]);
  }
}
