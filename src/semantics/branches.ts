import type { Relation } from "../expression/ast";
import type { Frame } from "../expression/term";
import type { Config } from "../machine/config";
import { Evaluator } from "../machine/evaluate";
import type { ControlRule, Machine, Move, Test } from "../machine/machine";
import type { Domain } from "../maxplus/domain";
import { conjunction, disjunction, type Formula, negation } from "./formula";

/** A domain that may have to leave open whether a value is finite, or how two compare. */
export interface AbstractDomain<T, Atom> extends Domain<T> {
  isFinite(a: T): Formula<Atom>;
  holds(relation: Relation, a: T, b: T): Formula<Atom>;
}

/** A step that is taken if `condition` holds. */
export interface Branch<T, Atom> {
  readonly move: Move;
  /** The feedback rule that decides, if there is a controller. */
  readonly rule?: ControlRule;
  /** Never `false`. */
  readonly condition: Formula<Atom>;
  /** Every input, the controlled ones included. */
  readonly inputs: readonly T[];
  /** Where the step ends. */
  end(): Config<T>;
}

/** `test` at `frame`, as far as `domain` decides it. */
export function truthOf<T, Atom>(
  test: Test,
  frame: Frame<T>,
  domain: AbstractDomain<T, Atom>,
  evaluator: Evaluator<T>,
): Formula<Atom> {
  switch (test.op) {
    case "bool":
      return test.value;
    case "alive":
      return disjunction(frame.next.map((value) => domain.isFinite(value)));
    case "finite":
      return domain.isFinite(evaluator.term(test.arg)(frame));
    case "compare":
      return domain.holds(test.relation, evaluator.term(test.left)(frame), evaluator.term(test.right)(frame));
    case "not":
      return negation(truthOf(test.arg, frame, domain, evaluator));
    default:
      return (test.op === "and" ? conjunction : disjunction)(
        test.args.map((arg) => truthOf(arg, frame, domain, evaluator)),
      );
  }
}

type Ruling<T, Atom> = Pick<Branch<T, Atom>, "rule" | "condition" | "inputs">;

/** Takes the steps of a system in a domain where conditions need not be decided: it gives every step that may happen. */
export class Brancher<T, Atom> {
  readonly #evaluator: Evaluator<T>;

  constructor(
    readonly machine: Machine,
    readonly domain: AbstractDomain<T, Atom>,
  ) {
    this.#evaluator = new Evaluator(machine, domain);
  }

  /** `inputs` has an entry for every input, of which the controlled ones are passed over. */
  branches(config: Config<T>, letter: number, inputs: readonly T[]): Branch<T, Atom>[] {
    const branches: Branch<T, Atom>[] = [];
    for (const ruling of this.#rulings(config, letter, inputs)) {
      const choice = ruling.rule?.choice ?? -1;
      const enabled = new Map<Move, Formula<Atom>>();
      for (const move of this.machine.moves(config.mode, letter)) {
        if (choice >= 0 && move.choice !== choice) continue;
        const { condition: own, end } = this.#attempt(move, config.state, ruling.inputs);
        enabled.set(move, own);
        const overruled = disjunction(move.unless.map((other) => enabled.get(other) ?? false));
        const condition = conjunction([ruling.condition, own, negation(overruled)]);
        if (condition !== false) branches.push({ move, rule: ruling.rule, condition, inputs: ruling.inputs, end });
      }
    }
    return branches;
  }

  /** Each rule of the controller that may be the first to hold. */
  #rulings({ mode, choice, state, held }: Config<T>, letter: number, inputs: readonly T[]): Ruling<T, Atom>[] {
    const { feedback } = this.machine;
    if (!feedback) return [{ condition: true, inputs }];
    const frame = { state, next: [], input: this.#withHeld(inputs, held) };
    const rulings: Ruling<T, Atom>[] = [];
    const passedOver: Formula<Atom>[] = [];
    for (const rule of feedback(mode, letter, choice)) {
      const holds = this.#truth(rule.when, frame);
      const condition = conjunction([...passedOver, holds]);
      if (condition === false) continue;
      const set = rule.set.map((term) => this.#evaluator.term(term)(frame));
      rulings.push({ rule, condition, inputs: this.#withHeld(inputs, set) });
      passedOver.push(negation(holds));
    }
    return rulings;
  }

  #withHeld(inputs: readonly T[], held: readonly T[]): T[] {
    const all = inputs.slice();
    for (const [i, input] of this.machine.controlled.entries()) all[input] = held[i];
    return all;
  }

  /** The new variables are computed only if a test or the caller reads them. */
  #attempt(move: Move, state: readonly T[], input: readonly T[]): Pick<Branch<T, Atom>, "condition" | "end"> {
    const { machine } = this;
    const evaluator = this.#evaluator;
    const reset = evaluator.afterReset(move, state, input);
    let variables: readonly T[] | undefined;
    const next = () => (variables ??= evaluator.apply(move.update, reset, input));
    const truth = (test: Test, at: readonly T[]) =>
      this.#truth(test, {
        state: at,
        input,
        get next() {
          return next();
        },
      });
    return {
      condition: conjunction([truth(move.admissible, state), truth(move.guard, state), truth(move.invariant, reset)]),
      end: () => ({
        mode: move.to,
        choice: machine.initialChoice < 0 ? -1 : move.choice,
        state: evaluator.advance(state, next()),
        held: machine.controlled.map((controlled) => input[controlled]),
      }),
    };
  }

  #truth(test: Test, frame: Frame<T>): Formula<Atom> {
    return truthOf(test, frame, this.domain, this.#evaluator);
  }
}
