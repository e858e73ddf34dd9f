/**
 * Random runs that settle into a routine: the same letters, and inputs by the same rule, turn after turn. They reach
 * goals that are too far for the solver, and end in loops whose parts may drift apart.
 */

import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import { disjunction } from "../../semantics/formula";
import { range } from "../../util/lists";
import { Random } from "../../util/random";
import { isCoSafe, now, type StepCondition } from "../logic/ltl";
import { Tableau, type TableauNode } from "../logic/tableau";
import { likelyLoops } from "../loop";
import type { Problem } from "../problem";
import { type Run, replay } from "../run";
import type { Position, State } from "../steps";
import { SolverStepper } from "../symbolic";
import { timesOf } from "../times";
import { loopsOf } from "./bounded";
import { RunBuilder, spanOf, type Walk } from "./run-builder";
import { loopSatisfies, type Search } from "./search";
import { Unrolling } from "./unrolling";

/** The wish for an open input at a step, from the state before it. */
type Rule = (state: State, step: number) => Value;

/** What is done at one place of the routine. */
interface StepPolicy {
  readonly letters: readonly number[];
  readonly rules: readonly Rule[];
  /** Picks a move, and an edge of the tableau to aim for. */
  readonly tieBreak: number;
}

const SMALL = [0, 1, 2, 3, 5, 7];
const FIRST_CHECK = 6;

const turned = <T>(items: readonly T[], by: number): T[] => items.map((_, i) => items[(i + by) % items.length]);

export class Simulation {
  readonly #builder: RunBuilder;
  readonly #far: Value;

  constructor(
    readonly problem: Problem,
    readonly tableau: Tableau,
    readonly random: Random,
    readonly budget: Budget,
  ) {
    this.#builder = new RunBuilder(problem.monitor, budget);
    this.#far = problem.monitor.magnitude();
  }

  start(): Walk | undefined {
    const { random } = this;
    const { starts } = this.problem.monitor.machine;
    const start = random.below(starts.length);
    const spread = random.pick([0, 1, 3, 10, 30, 1000]);
    const wishes = starts[start].free.map(() => Value.of(random.between(0, spread)));
    const edges = this.tableau.edges(this.tableau.initial, this.budget);
    return this.#builder.start(start, disjunction(edges.map(({ condition }) => condition)), wishes);
  }

  /** Adds up to `length` steps to `walk`. It gives the run when it reaches the goal or a dead end, and with each likely loop. */
  *runs(walk: Walk, length: number): Generator<{ readonly run: Run; readonly isDeadEnd?: boolean }> {
    const { random, tableau, budget } = this;
    const first = walk.steps.length;
    const [lead, period] = [random.pick([0, 0, 1, 2, 4, length >> 2]), random.pick([1, 1, 1, 2, 2, 3, 4, 6])];
    const shared = random.chance(0.6) ? this.#policy().rules : undefined;
    const policies = range(Math.min(lead, 50) + period).map(() => ({
      ...this.#policy(),
      ...(shared && { rules: shared }),
    }));
    const isEager = random.chance(0.5);
    const advanced = (nodes: readonly TableauNode[], position: Position) => {
      const edges = nodes.flatMap((node) => tableau.edges(node, budget));
      return [...new Set(edges.filter(({ condition }) => position.holds(condition) === true).map(({ to }) => to))];
    };
    let nodes = walk.positions.reduce(advanced, [tableau.initial]);
    for (let taken = 0, check = FIRST_CHECK, isReached = false; ; taken++) {
      if (!isReached && nodes.some((node) => node.isReached)) {
        isReached = true;
        yield { run: walk };
      }
      if (taken === check || taken === length) {
        check *= 2;
        for (const loop of likelyLoops(walk, walk.positions, first, budget)) yield { run: { ...walk, loop } };
      }
      if (taken === length) return;
      const policy = policies[taken < lead ? period + (taken % (policies.length - period)) : taken % period];
      const aims = this.#aims(nodes, isEager ? policy.tieBreak : undefined);
      const step = this.#step(walk.positions[first + taken].state(), first + taken + 1, aims, policy);
      if (!step) break;
      this.#builder.extend(walk, step);
      nodes = advanced(nodes, step);
    }
    if (this.#builder.symbolic.isDeadEnd(walk.positions[walk.steps.length].state()))
      yield { run: walk, isDeadEnd: true };
  }

  /** Some step from `state` in which `condition` holds. */
  anyStep(state: State, condition: StepCondition): Position | undefined {
    return this.#step(state, this.random.below(FIRST_CHECK), [condition], this.#policy());
  }

  /** The conditions to try for in a step from `nodes`: with `tieBreak`, first that of one edge which puts off little. */
  #aims(nodes: readonly TableauNode[], tieBreak?: number): StepCondition[] {
    const edges = nodes.flatMap((node) => this.tableau.edges(node, this.budget));
    const any = disjunction(edges.map(({ condition }) => condition));
    if (tieBreak === undefined || edges.length <= 1) return [any];
    const fewest = edges.reduce((least, { postponed }) => Math.min(least, postponed.length), Infinity);
    const best = edges.filter(({ postponed }) => postponed.length === fewest);
    return [best[tieBreak % best.length].condition, any];
  }

  #step(
    state: State,
    step: number,
    aims: readonly StepCondition[],
    { letters, rules, tieBreak }: StepPolicy,
  ): Position | undefined {
    const wishes = rules.map((rule) => rule(state, step));
    for (const aim of aims) {
      for (const letter of letters) {
        const taken = this.#builder.step(state, letter, aim, wishes, (ways) => turned(ways, tieBreak));
        if (taken) return taken;
      }
    }
    return undefined;
  }

  #policy(): StepPolicy {
    const { random } = this;
    const { machine, open } = this.problem.monitor;
    const kind = random.chance(0.5) ? random.below(6) : undefined;
    return {
      letters: turned(range(machine.letters.length), random.below(machine.letters.length)),
      rules: open.map((position) => this.#rule(position, kind ?? random.below(6))),
      tieBreak: random.below(720),
    };
  }

  #rule(position: number, kind: number): Rule {
    const { low, high } = this.problem.monitor.rangeOf(position);
    if (low.isFinite && high.isFinite) {
      const value = [low, high, high, low, high, low.plus(high).dividedBy(Value.of(2))][kind];
      return () => value;
    }
    const far = this.#far.times(Value.of(this.random.pick([1, 1, 10, 1000])));
    const gap = this.random.chance(0.7) ? Value.of(this.random.pick(SMALL)) : far;
    if (kind <= 1) return (state) => spanOf(state)[0].minus(far);
    if (kind === 2) return () => gap;
    return kind === 3 ? (_, step) => gap.times(Value.of(step)) : (state) => spanOf(state)[1].plus(gap);
  }
}

/** Each call goes on with other random runs, of which a few are as long as the budget allows. */
export function randomSearch(search: Search): (budget: Budget) => boolean {
  const { problem } = search;
  const random = new Random(1);
  const wantsLoops = !isCoSafe(problem.goal) || !problem.setting.isExtensible;
  return (budget) => {
    const simulation = new Simulation(problem, problem.tableau, random, budget);
    for (let episode = 1; ; episode++) {
      budget.spend(200);
      const walk = simulation.start();
      // Each length, from 12 up, gets the same share of the steps.
      for (const { run } of walk ? simulation.runs(walk, 12 * (episode & -episode)) : []) {
        if (run.loop && !wantsLoops) continue;
        if (search.offer(run, "simulation", budget, walk?.positions)) return true;
      }
    }
  };
}

const EPISODES = 24;
const LONGEST_SOLVED_LOOP = 5;

/** Whether a way is found to go on from `run` within the assumptions, for ever or to a dead end. */
export function extendsRun(problem: Problem, run: Run, budget: Budget): boolean {
  const { monitor, assumed } = problem;
  const positions = replay(monitor, run, budget);
  const simulation = new Simulation(problem, new Tableau(now(true), assumed), new Random(run.steps.length), budget);
  for (let episode = 1; episode <= EPISODES; episode++) {
    const walk = { ...run, steps: run.steps.slice(), positions: positions.slice() };
    for (const found of simulation.runs(walk, 24 * (episode & -episode))) {
      if (found.isDeadEnd || loopSatisfies(problem, found.run, [assumed], walk.positions, budget)) return true;
    }
    if (walk.steps.length === run.steps.length) return false;
  }
  const symbolic = new SolverStepper(monitor, budget);
  const constants = (values: readonly Value[]) => values.map(symbolic.domain.constant);
  const unrolling = new Unrolling(symbolic).start(run.start, constants(run.free));
  for (const step of run.steps) unrolling.extend(step, constants(step.open));
  const times = timesOf(monitor, budget);
  for (let more = 1; more <= LONGEST_SOLVED_LOOP; more++) {
    for (const longer of loopsOf(unrolling.extend(), run.steps.length, [assumed], times)) {
      if (loopSatisfies(problem, longer, [assumed], replay(monitor, longer, budget), budget)) return true;
    }
  }
  return false;
}
