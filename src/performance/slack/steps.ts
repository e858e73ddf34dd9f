/** The arcs that each step applies when a linear model repeats a word. */

import type { Budget } from "../../budget/budget";
import type { Expr } from "../../expression/ast";
import { evaluateConstant } from "../../expression/term";
import { referencesOf } from "../../expression/walk";
import { compile } from "../../machine/compile";
import type { Machine, Move } from "../../machine/machine";
import { jobOf, plantOf } from "../../model/jobs";
import type { Matrix, Mode, Model, Mpa, System } from "../../model/model";
import { modePlace } from "../../model/places";
import type { Job, Plant } from "../../model/plant";
import type { Value } from "../../numbers/value";
import { LinearReader, NotLinear } from "../../semantics/linear-rows";
import { option, UserError } from "../../util/errors";
import { cached, range } from "../../util/lists";
import { indexByName, quoted } from "../../util/text";
import { settingsOf } from "../inputs/settings";
import type { EventArc, JobStep, LinearStep, Repetition } from "./repetition";
import { taskRepetition } from "./tasks";

function refuse(cause: string, hint = "sweep shows how the cycle time of any model depends on a parameter"): never {
  throw new UserError(`slack needs a linear model with one run, and ${cause}`, hint);
}

function arcsOf(matrix: Matrix | undefined, usualLag: number): EventArc[] {
  if (!matrix) return [];
  const { from, to, weight, lag, label } = matrix;
  return range(from.length)
    .filter((arc) => !weight.values.isEpsilon(arc))
    .map((arc) => ({
      from: from[arc],
      to: to[arc],
      weight: weight.values.at(arc),
      lag: lag?.[arc] ?? usualLag,
      label: label?.[arc] || undefined,
    }));
}

function automatonSteps({ transitions, alphabet, initial, final, states }: Mpa, word: readonly number[]): Repetition {
  const shown = range(states.length).filter((state) => !final.values.isEpsilon(state));
  const known = new Map<number, LinearStep>();
  const stepOf = (letter: number): LinearStep => {
    const own = range(transitions.letter.length).filter((t) => transitions.letter[t] === letter);
    const [from, to] = [transitions.from, transitions.to].map((ends) => Int32Array.from(own, (t) => ends[t]));
    const arcs = arcsOf({ from, to, weight: transitions.weight.select(own) }, 1);
    return {
      arcs: alphabet.length > 1 ? arcs.map((arc) => ({ ...arc, letter: alphabet[letter] })) : arcs,
      fed: [],
      shown,
    };
  };
  return {
    events: states,
    counted: [],
    steps: word.map((letter) => cached(known, letter, stepOf)),
    started: states.map((_, state) => !initial.values.isEpsilon(state)),
  };
}

function modeAfter(machine: Machine, mode: number, letter: number): number {
  const where = () => `on ${quoted(machine.letters[letter])} in the mode ${quoted(machine.modes[mode])}`;
  const moves = machine.moves(mode, letter);
  const isSure = ({ admissible, guard, invariant }: Move) =>
    [admissible, guard, invariant].every(({ op }) => op === "bool");
  if (moves.length === 0) refuse(`no step is possible ${where()}`);
  if (!moves.every(isSure)) refuse(`a condition decides the step ${where()}`);
  if (moves.some(({ to }) => to !== moves[0].to)) refuse(`several steps are possible ${where()}`);
  if (moves.some((move) => move.between || move.reset)) refuse(`the step ${where()} resets a variable`);
  return moves[0].to;
}

/** The modes of the steps that repeat for ever from `start`, and whether they do so from the first step on. */
function lastingModes(machine: Machine, start: number, word: readonly number[], budget: Budget) {
  const [modes, rounds] = [[] as number[], new Map<number, number>()];
  let mode = start;
  while (!rounds.has(mode)) {
    rounds.set(mode, modes.length);
    budget.spend(word.length);
    for (const letter of word) {
      mode = modeAfter(machine, mode, letter);
      modes.push(mode);
    }
  }
  const lasting = modes.slice(rounds.get(mode));
  return { lasting, isImmediate: modes.every((each, k) => each === lasting[k % lasting.length]) };
}

class ModeReader {
  readonly #held: readonly Value[];
  readonly #reader: LinearReader;
  readonly #positions: Map<string, number>;

  /** An input is held where `analyze` holds it, and is then a constant like a parameter. */
  constructor(
    readonly system: System,
    budget: Budget,
  ) {
    const { values, covered } = settingsOf(compile(system), new Map(), []);
    const inputs = system.inputs.map(({ name }, input) => ({ name, value: values[input] }));
    const parameters = [...system.parameters, ...inputs.filter((_, input) => !covered.includes(input))];
    this.#held = values;
    this.#reader = new LinearReader({ ...system, parameters }, false, budget);
    this.#positions = indexByName(system.states);
  }

  #update(mode: number): Pick<LinearStep, "arcs" | "fed"> {
    const { update } = this.system.modes[mode];
    const place = modePlace(this.system, mode);
    if (update.form === "matrices") {
      if (update.terms.length > 1) throw new NotLinear(`${place} takes a minimum of matrices`);
      const [{ A, B }] = update.terms;
      const fed = arcsOf(B, 0).flatMap(({ from, to }) => (this.#held[from].isEpsilon ? [] : to));
      return { arcs: [...arcsOf(A, 1), ...arcsOf(update.A0, 0)], fed };
    }
    return this.#equations(update.equations.entries(), this.system.states, place);
  }

  #equations(equations: Iterable<readonly [number, Expr]>, names: readonly string[], place: string) {
    const { cells } = this.#reader;
    const all = arcsOf(this.#reader.equations(equations, names, place), 0).map((arc) =>
      arc.from < 0
        ? { ...arc, from: ~arc.from }
        : { ...arc, from: cells.variable.items[arc.from], lag: cells.lag.items[arc.from] },
    );
    return { arcs: all.filter(({ from }) => from >= 0), fed: all.flatMap(({ from, to }) => (from < 0 ? to : [])) };
  }

  #shown({ output }: Mode): number[] {
    if (output.form === "state") return range(this.system.states.length);
    if (output.form === "matrices") return output.terms.flatMap(({ C }) => arcsOf(C, 0).map(({ from }) => from));
    return output.equations.flatMap((expr) =>
      referencesOf(expr).flatMap(({ name }) => this.#positions.get(name) ?? []),
    );
  }

  step(mode: number): LinearStep {
    const { modes } = this.system;
    try {
      const { arcs, fed } = this.#update(mode);
      const named = modes.length > 1 ? arcs.map((arc) => ({ ...arc, mode: modes[mode].name })) : arcs;
      return { arcs: named, fed, shown: this.#shown(modes[mode]) };
    } catch (error) {
      if (error instanceof NotLinear) refuse(error.message);
      throw error;
    }
  }

  /** The `step` of this mode must have been read, which shows that its times are constant and its `ready`s linear. */
  job(plant: Plant, mode: number): JobStep {
    const { modes } = this.system;
    const job = jobOf(plant, modes[mode]) as Job;
    const known = new Map(this.#reader.system.parameters.map(({ name, value }) => [name, value]));
    const ready = job.tasks.flatMap(({ ready }, task) => (ready ? [[task, ready] as const] : []));
    const names = job.tasks.map(({ name }) => name);
    return {
      job,
      mode: modes.length > 1 ? modes[mode].name : undefined,
      times: job.tasks.map(({ time }) => evaluateConstant(time, known)),
      ready: this.#equations(ready, names, modePlace(this.system, mode)).arcs,
    };
  }
}

function systemSteps(system: System, word: readonly number[], budget: Budget): Repetition {
  if (system.controller) refuse("this one has a controller", `add ${option("openLoop")} to drop it`);
  const machine = compile(system);
  const starts = [...new Set(machine.starts.map(({ mode }) => mode))];
  const courses = starts.map((start) => lastingModes(machine, start, word, budget));
  if (courses.length === 0) refuse("there is no initial mode");
  const [{ lasting }] = courses;
  if (courses.some((other) => `${other.lasting}` !== `${lasting}`)) refuse("its initial modes lead to different runs");
  const [reader, known] = [new ModeReader(system, budget), new Map<number, LinearStep>()];
  const isKnown = courses.every(({ isImmediate }) => isImmediate);
  const flat = {
    events: system.states,
    counted: [],
    steps: lasting.map((mode) => cached(known, mode, () => reader.step(mode))),
    started: system.states.map((_, event) => !isKnown || machine.starts.some(({ state }) => !state.isEpsilon(event))),
  };
  const plant = plantOf(system);
  if (!plant) return flat;
  const jobs = new Map<number, JobStep>();
  const steps = lasting.map((mode) => cached(jobs, mode, () => reader.job(plant, mode)));
  for (const { job } of steps) budget.spend(job.tasks.length);
  return taskRepetition(plant, flat, steps);
}

/** Throws a `UserError` unless `model` is max-plus linear and has one run on `word`, repeated. */
export function repetitionOf(model: Model, word: readonly number[], budget: Budget): Repetition {
  if (model.kind === "nfa") refuse("an nfa has no times", "compose a timed model with it");
  return model.kind === "mpa" ? automatonSteps(model, word) : systemSteps(model, word, budget);
}
