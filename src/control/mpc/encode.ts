import type { Budget } from "../../budget/budget";
import type { Config } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import type { Machine, Move } from "../../machine/machine";
import type { Planning } from "../../model/model";
import { Value } from "../../numbers/value";
import { Affine } from "../../solver/lp/affine";
import { cached } from "../../util/lists";
import { type Attempt, attempt } from "../attempt";
import { afterIncrement, type Interval, incrementOf } from "../bounds";
import { choiceCost, lambdaOf } from "../cost";
import type { Coming } from "../planner";
import { enabling, type Formula, impose } from "./conditions";
import { holdIdleInputs } from "./idle";
import { kindOf, type Piecewise, PiecewiseDomain, partsOf, piece } from "./piecewise";
import { ON, Programme, type Switch } from "./programme";

/** What a plan is made for. */
export interface Task {
  readonly machine: Machine;
  readonly planning: Planning;
  readonly config: Config;
  readonly coming: readonly Coming[];
  /** By step and controlled input. */
  readonly allowed: readonly (readonly Interval[])[];
}

/** A programme, and where the plan stands in its solution. */
export interface Encoding {
  readonly programme: Programme;
  readonly steps: readonly {
    /** In the order of `Machine.controlled`. */
    readonly held: readonly Affine[];
    /** The move that is taken while each switch is on. */
    readonly moves: ReadonlyMap<Switch, Move>;
  }[];
}

/**
 * The runs that have the same moves ahead, and ε and ⊤ in the same cells. Telling these apart keeps every quantity
 * of the programme finite, with no large number standing in for an infinity.
 */
interface Situation {
  readonly moves: readonly Move[];
  readonly state: readonly Piecewise[];
  /** One of these is on if the plan comes here. */
  readonly entries: Switch[];
}

/** A move that may be enabled in a situation. */
interface Option {
  readonly from: Situation;
  readonly move: Move;
  readonly state: readonly Piecewise[];
  readonly enabled: Formula;
  /** By due output. */
  readonly lateness: readonly Piecewise[];
}

class Encoder {
  readonly programme: Programme;
  readonly #domain: PiecewiseDomain;
  readonly #evaluator: Evaluator<Piecewise>;
  readonly #lateness: Affine[] = [];

  constructor(
    readonly task: Task,
    margin: Value,
    readonly budget: Budget,
  ) {
    this.programme = new Programme(margin);
    this.#domain = new PiecewiseDomain(this.programme, budget);
    this.#evaluator = new Evaluator(task.machine, this.#domain);
  }

  encode(first: Move): Encoding | undefined {
    const { machine, config, coming } = this.task;
    const steps: Encoding["steps"][number][] = [];
    const constants = (values: readonly Value[]) => values.map((value) => this.#domain.constant(value));
    let situations: Situation[] = [{ moves: [first], state: constants(config.state), entries: [ON] }];
    for (const [j, step] of coming.entries()) {
      const held = this.#controlledInputs(j, steps.at(-1)?.held ?? config.held.map(Affine.constant));
      const inputs = constants(step.inputs);
      for (const [i, input] of machine.controlled.entries()) inputs[input] = piece(held[i]);
      const options = situations.flatMap((situation) => this.#options(situation, inputs));
      if (options.length === 0) return undefined;
      const switches = this.#chooseAmong(situations, options);
      steps.push({ held, moves: new Map(options.map(({ move }, i) => [switches[i], move])) });
      if (j + 1 < coming.length) situations = this.#arrive(options, switches, coming[j + 1].letter);
    }
    this.#finish(steps.flatMap(({ held }) => held));
    return { programme: this.programme, steps };
  }

  /** The variables for u(k + `j`), within their increments and ranges. */
  #controlledInputs(j: number, previous: readonly Affine[]): Affine[] {
    const { programme } = this;
    const { machine, planning, config, allowed } = this.task;
    return machine.controlled.map((input, i) => {
      const u = programme.add({ allowed: allowed[j][i], previous: config.held[i] });
      const increment = incrementOf(planning, input);
      const [least, most] = afterIncrement(allowed[j - 1]?.[i] ?? [config.held[i], config.held[i]], increment);
      const { low, high } = machine.inputs[input];
      const floors = [previous[i].shifted(increment[0]), Affine.constant(low.compare(least) > 0 ? low : Value.EPSILON)];
      const ceilings = [previous[i].shifted(increment[1]), Affine.constant(high.compare(most) < 0 ? high : Value.TOP)];
      for (const floor of floors) if (floor.constant.isFinite) programme.require(floor.minus(u), ON);
      for (const ceiling of ceilings) if (ceiling.constant.isFinite) programme.require(u.minus(ceiling), ON);
      return u;
    });
  }

  /** The moves from `from` that are not certain to be disabled or infinitely late. */
  #options(from: Situation, inputs: readonly Piecewise[]): Option[] {
    const domain = this.#domain;
    const attempts = new Map<Move, Attempt<Piecewise>>();
    const tried = (move: Move) => cached(attempts, move, () => attempt(this.#evaluator, move, from.state, inputs));
    const [zero, negated] = [domain.constant(Value.ZERO), domain.times(Value.of(-1))];
    return from.moves.flatMap((move) => {
      const { state, output } = tried(move);
      const lateness = [...this.task.planning.due].map(([y, r]) =>
        domain.max(domain.plus(output[y], negated(inputs[r])), zero),
      );
      const enabled = enabling(move, this.#evaluator, tried);
      return enabled && lateness.every((late) => kindOf(late).isFinite) ? { from, move, state, enabled, lateness } : [];
    });
  }

  /** A switch for each option, with its conditions and its costs. */
  #chooseAmong(situations: readonly Situation[], options: readonly Option[]): readonly Switch[] {
    const { programme } = this;
    const switches = programme.choose(options.length, ON, true);
    for (const situation of situations.length > 1 ? situations : []) {
      const exits = switches.filter((_, i) => options[i].from === situation);
      programme.implications.push({ left: exits, right: situation.entries, equal: true });
    }
    for (const [i, { move, enabled }] of options.entries()) {
      impose(programme, enabled, switches[i]);
      programme.addCost(switches[i], choiceCost(this.task.planning, move.choice));
    }
    for (let due = 0; due < this.task.planning.due.size; due++) {
      const cases = options.map(({ lateness }, i) => ({
        when: switches[i],
        op: "max" as const,
        parts: partsOf(lateness[due]),
      }));
      this.#lateness.push(programme.add({ cases }));
    }
    return switches;
  }

  /** The situations after `options`, before the step that reads `letter`. */
  #arrive(options: readonly Option[], switches: readonly Switch[], letter: number): Situation[] {
    const cells = options[0].state.map((_, cell) =>
      this.#domain.join(
        options.map(({ state }) => state[cell]),
        switches,
      ),
    );
    const byMoves = new Map<readonly Move[], Map<string, Situation>>();
    for (const [i, { move }] of options.entries()) {
      const moves = this.task.machine.moves(move.to, letter);
      const state = cells.map((byOption) => byOption[i]);
      const byKinds = cached(byMoves, moves, () => new Map<string, Situation>());
      cached(byKinds, state.map(kindOf).join(), () => ({ moves, state, entries: [] as Switch[] })).entries.push(
        switches[i],
      );
    }
    const situations = [...byMoves.values()].flatMap((byKinds) => [...byKinds.values()]);
    this.budget.hold(situations.length);
    return situations;
  }

  #finish(inputs: readonly Affine[]): void {
    const { programme } = this;
    const lambda = lambdaOf(this.task.planning);
    const lateness = Affine.sum(this.#lateness);
    programme.objective = lateness.minus(Affine.sum(inputs).times(lambda));
    programme.close();
    if (lambda.sign <= 0) return;
    holdIdleInputs(programme, [...lateness.terms.keys()]);
    programme.close();
  }
}

/** The programme of the plans that start with the move `first`; undefined if there plainly are none. */
export const encode = (task: Task, first: Move, margin: Value, budget: Budget): Encoding | undefined =>
  new Encoder(task, margin, budget).encode(first);
