/** The bottleneck of a plant in its own terms: each arc between variables is a path through the tasks of one job. */

import type { Reference } from "../expression/ast";
import { evaluateConstant } from "../expression/term";
import { referencesOf } from "../expression/walk";
import { jobOf, plantOf } from "../model/jobs";
import type { Model, System } from "../model/model";
import { endOf, isEnd, type Job, type Plant, startOf, type TaskEvent, taskOf } from "../model/plant";
import { timetabledOf } from "../model/timetable";
import { Value } from "../numbers/value";
import { cached } from "../util/lists";
import { indexByName } from "../util/text";
import type { Bottleneck, CircuitArc, Dependency, VariableBottleneck } from "./bottleneck";
import { withoutTimetable } from "./timetable-bottleneck";

/** A move to the event `to`, which waits for `resource` if there is one. `rest` is the time from there to the path's end. */
interface Move {
  readonly from?: TaskEvent;
  readonly to: TaskEvent;
  readonly resource?: number;
  readonly rest: Value;
}

/** The start of a task, or a variable of the file's own, on a circuit. `time` and `steps` count from its beginning. */
interface Visit extends Pick<CircuitArc, "letter" | "mode" | "label"> {
  readonly name: string;
  readonly time: Value;
  readonly steps: number;
}

const lagOf = (reference: Reference) => (reference.op === "lag" ? reference.lag : reference.op === "primed" ? 0 : 1);

/** The paths through one job. */
class JobPaths {
  readonly #rank: number[] = [];
  /** By variable and lag: the starts that wait for it. */
  readonly #entries = new Map<string, Omit<Move, "rest">[]>();

  constructor(
    readonly job: Job,
    { states }: Plant,
  ) {
    const add = (name: string, lag: number, move: Omit<Move, "rest">) =>
      cached(this.#entries, `${name} ${lag}`, () => []).push(move);
    for (const [rank, task] of job.order.entries()) {
      const [{ ready }, to] = [job.tasks[task], startOf(task)];
      this.#rank[task] = rank;
      for (const wait of job.waits[task])
        if ("variable" in wait) add(states[wait.variable], wait.lag, { to, resource: wait.resource });
      for (const reference of ready ? referencesOf(ready) : []) add(reference.name, lagOf(reference), { to });
    }
    for (const [variable, events] of job.writes)
      for (const event of events) add(states[variable], 0, { from: event, to: event });
  }

  /** The moves on the longest paths from where the job reads `from` to `exits`, each after those that lead to it. */
  longest({ from, lag }: Dependency, exits: readonly TaskEvent[], timeOf: (task: number) => Value): Move[] {
    const { order, waits } = this.job;
    const entries = this.#entries.get(`${from} ${lag}`) ?? [];
    const rest = new Map(exits.map((event) => [event, Value.ZERO]));
    const moves: (Move & { readonly from: TaskEvent; readonly time: Value })[] = [];
    const relax = (from: TaskEvent, to: TaskEvent, time: Value, resource?: number) => {
      const after = rest.get(to) as Value;
      moves.push({ from, to, resource, time, rest: after });
      rest.set(from, after.plus(time).max(rest.get(from) ?? Value.EPSILON));
    };
    const first = entries.reduce((least, { to }) => Math.min(least, this.#rank[taskOf(to)]), Infinity);
    for (
      let rank = exits.reduce((most, event) => Math.max(most, this.#rank[taskOf(event)]), -1);
      rank >= first;
      rank--
    ) {
      const task = order[rank];
      if (rest.has(endOf(task))) relax(startOf(task), endOf(task), timeOf(task));
      if (!rest.has(startOf(task))) continue;
      for (const wait of waits[task]) if ("event" in wait) relax(wait.event, startOf(task), Value.ZERO, wait.resource);
    }
    const open = entries
      .filter(({ to }) => rest.has(to))
      .map((entry) => ({ ...entry, rest: rest.get(entry.to) as Value }));
    const most = open.reduce((longest, entry) => longest.max(entry.rest), Value.EPSILON);
    const tight: Move[] = open.filter((entry) => entry.rest.equals(most));
    const reached = new Set(tight.map(({ to }) => to));
    for (const move of moves.reverse()) {
      if (!reached.has(move.from) || !move.rest.plus(move.time).equals(rest.get(move.from) as Value)) continue;
      reached.add(move.to);
      tight.push(move);
    }
    return tight;
  }
}

const startsTask = ({ from, to }: Move) => from !== to && !isEnd(to);

class TaskBottleneck implements Bottleneck {
  readonly #variables: Map<string, number>;
  readonly #modes: Map<string, number>;
  readonly #known: Map<string, Value>;
  readonly #paths = new Map<Job, JobPaths>();
  readonly #arcs: CircuitArc[];

  constructor(
    readonly found: VariableBottleneck,
    readonly system: System,
    readonly plant: Plant,
  ) {
    this.#variables = indexByName(plant.states);
    this.#modes = indexByName(system.modes.map(({ name }) => name));
    this.#known = new Map(system.parameters.map(({ name, value }) => [name, value]));
    this.#arcs = this.#circuit();
  }

  get length(): number {
    return this.#arcs.length;
  }

  circuit(): Iterable<CircuitArc> {
    return this.#arcs;
  }

  /** The resources that are waited for on any critical circuit; then the file's own variables and the tasks on one. */
  variables(): string[] {
    const { resources } = this.plant;
    const awaited = new Set(this.#arcs.map(({ label }) => label));
    const passed = new Set<string>();
    for (const dependency of this.found.dependencies()) {
      if (this.#isOwn(dependency.to)) passed.add(dependency.to);
      const { tasks } = this.#jobOf(dependency);
      for (const move of this.#longest(dependency, this.found.inputsAt()).filter(startsTask)) {
        if (move.resource !== undefined) awaited.add(resources[move.resource].name);
        passed.add(tasks[taskOf(move.to)].name);
      }
    }
    for (const { from } of this.#arcs) passed.add(from);
    const { states, jobs } = this.plant;
    const inOrder = [...states, ...this.system.inputs.map(({ name }) => name)].filter((name) => this.#isOwn(name));
    for (const { tasks } of new Set(jobs.values())) for (const { name } of tasks) inOrder.push(name);
    const critical = resources.map(({ name }) => name).filter((name) => awaited.has(name));
    return [...new Set([...critical, ...inOrder.filter((name) => passed.has(name))])];
  }

  /** Whether `name` is a variable of the file's own, or a controlled input. */
  #isOwn(name: string): boolean {
    const variable = this.#variables.get(name);
    return variable === undefined || (variable >= this.plant.resources.length && variable < this.plant.declared);
  }

  #jobOf({ mode }: Dependency): Job {
    return jobOf(this.plant, this.system.modes[this.#modes.get(mode as string) as number]) as Job;
  }

  #longest(dependency: Dependency, inputs: readonly Value[]): Move[] {
    const job = this.#jobOf(dependency);
    const exits = job.writes.get(this.#variables.get(dependency.to) ?? -1);
    if (!exits) return [];
    for (const [i, { name }] of this.system.inputs.entries()) this.#known.set(name, inputs[i]);
    const paths = cached(this.#paths, job, () => new JobPaths(job, this.plant));
    return paths.longest(dependency, exits, (task) => evaluateConstant(job.tasks[task].time, this.#known));
  }

  #circuit(): CircuitArc[] {
    const arcs = [...this.found.arcsWithInputs()];
    const visits: Visit[] = [];
    let [time, steps, step] = [Value.ZERO, 0, arcs.findLast(({ arc }) => arc.lag > 0) ?? arcs[0]];
    for (const each of arcs) {
      const { arc } = each;
      [time, steps, step] = [time.plus(arc.weight), steps + arc.lag, arc.lag > 0 ? each : step];
      const when = { steps, letter: step.arc.letter, mode: arc.mode };
      if (this.#isOwn(arc.to)) visits.push({ name: arc.to, time, ...when });
      let at: TaskEvent | undefined;
      for (const move of this.#longest(arc, step.inputs)) {
        if (at !== undefined && (move.from !== at || move.to === at)) continue;
        at = move.to;
        if (!startsTask(move)) continue;
        const label = move.resource === undefined ? undefined : this.plant.resources[move.resource].name;
        visits.push({ name: this.#jobOf(arc).tasks[taskOf(at)].name, time: time.minus(move.rest), label, ...when });
      }
    }
    return visits.map((from, i) => {
      const wraps = i === visits.length - 1;
      const to = wraps
        ? { ...visits[0], time: visits[0].time.plus(time), steps: visits[0].steps + steps }
        : visits[i + 1];
      const lag = to.steps - from.steps;
      const { letter, mode, label } = to;
      return {
        from: from.name,
        to: to.name,
        weight: to.time.minus(from.time),
        lag,
        letter: lag > 0 ? letter : undefined,
        mode,
        label,
      };
    });
  }
}

/** `found` in the terms in which `model` was written. */
export function inOwnTerms(found: VariableBottleneck | undefined, model: Model): Bottleneck | undefined {
  const network = found && timetabledOf(model)?.network;
  if (found && network) return withoutTimetable(found, model.states, network.states.length);
  const plant = plantOf(model);
  const bottleneck = found && plant ? new TaskBottleneck(found, model as System, plant) : found;
  return bottleneck?.length ? bottleneck : undefined;
}
