/** When each task of a run starts, ends and releases its resources, worked out from the state before its step. */

import type { Expr } from "../expression/ast";
import { compileTerm, type Frame, type Term } from "../expression/term";
import type { Machine } from "../machine/machine";
import { Resolver } from "../machine/resolver";
import { EXACT } from "../maxplus/domain";
import { jobOf } from "../model/jobs";
import type { System } from "../model/model";
import { type EarlierRelease, endOf, type Job, type Plant, startOf } from "../model/plant";
import { Value } from "../numbers/value";
import { OptionError } from "../util/errors";
import { cached } from "../util/lists";
import { indexByName, quoted } from "../util/text";
import type { Row } from "./script-stepper";

/** A task of step `k` on a chain of tasks, each of which starts as the one before it ends. */
export interface Link {
  readonly k: number;
  readonly task: string;
  readonly before?: Link;
}

/** A time, and the chain of tasks that accounts for it. */
interface Moment {
  readonly time: Value;
  readonly chain?: Link;
}

export interface TimedTask {
  readonly name: string;
  readonly on: readonly string[];
  readonly start: Value;
  readonly end: Value;
  readonly released: Value;
}

type Read = (frame: Frame<Value>) => Value;

/** What following a task takes, worked out once. */
interface CompiledTask {
  readonly on: readonly string[];
  readonly time: Read;
  readonly ready?: Read;
  /** The variables that hold its start and its end after the step, where there are such. */
  readonly holders: readonly (number | undefined)[];
}

const later = (a: Moment, b: Moment) => (b.time.compare(a.time) > 0 ? b : a);

const NEVER: Moment = { time: Value.EPSILON };

/** Follows one run, row by row. Its memory grows with the steps only if it `keepsChains`. */
export class Timeline {
  /** By resource: the time that tasks have worked on it, and have held it beyond their end. */
  readonly busy: Value[];
  readonly held: Value[];
  #last: Moment = { time: Value.ZERO };
  #before: Row | undefined;
  /** The state of `#before`, from step 1 on. */
  #times: readonly Value[] | undefined;
  /** By resource: the chains behind its latest releases, by the number of the claim modulo the capacity. */
  readonly #releases: (Link | undefined)[][];
  readonly #claims: number[];
  readonly #resolver: Resolver;
  readonly #functions = new Map<Term, Read>();
  readonly #jobs = new Map<Job, readonly CompiledTask[]>();
  readonly #variables: ReadonlyMap<string, number>;

  constructor(
    readonly machine: Machine,
    readonly plant: Plant,
    readonly keepsChains = false,
  ) {
    this.#resolver = new Resolver(machine.model as System);
    this.#variables = indexByName(plant.states);
    this.busy = plant.resources.map(() => Value.ZERO);
    this.held = [...this.busy];
    this.#releases = plant.resources.map(() => []);
    this.#claims = plant.resources.map(() => 0);
  }

  /** The latest end so far. */
  get makespan(): Value {
    return this.#last.time;
  }

  /** A chain of tasks that ends at the makespan, from its start. */
  criticalPath(): Link[] {
    const path: Link[] = [];
    for (let link = this.#last.chain; link; link = link.before) path.push(link);
    return path.reverse();
  }

  /** The tasks of `row` as the job lists them; none at step 0. */
  step(row: Row): TimedTask[] {
    const before = this.#before;
    this.#before = row;
    if (!before) return [];
    const job = jobOf(this.plant, (this.machine.model as System).modes[row.config.mode]) as Job;
    const compiled = cached(this.#jobs, job, () => this.#compile(job));
    const moments = this.#moments(job, compiled, row.k, this.#frameOf(before, row));
    return job.tasks.map(({ name, on }, task) => {
      const start = moments[startOf(task)].time;
      const end = moments[endOf(task)];
      let release: Moment | undefined;
      for (const event of job.releases[task]) release = release ? later(release, moments[event]) : moments[event];
      this.#last = later(this.#last, end);
      for (const resource of on) this.#count(resource, start, end.time, release as Moment);
      return { name, on: compiled[task].on, start, end: end.time, released: (release as Moment).time };
    });
  }

  #compile({ tasks, times }: Job): CompiledTask[] {
    const readOf = (expr: Expr) => this.#readOf(this.#resolver.term(expr));
    const holderOf = (time: Expr) => (time.op === "primed" ? this.#variables.get(time.name) : undefined);
    return tasks.map(({ on, time, ready }, task) => ({
      on: on.map((resource) => this.plant.resources[resource].name),
      time: readOf(time),
      ready: ready && readOf(ready),
      holders: [times[startOf(task)], times[endOf(task)]].map(holderOf),
    }));
  }

  #count(resource: number, start: Value, end: Value, { time, chain }: Moment): void {
    if (this.keepsChains)
      this.#releases[resource][this.#claims[resource] % this.plant.resources[resource].capacity] = chain;
    this.#claims[resource]++;
    if (!start.isFinite || !time.isFinite) return;
    this.busy[resource] = this.busy[resource].plus(end.minus(start));
    if (time !== end) this.held[resource] = this.held[resource].plus(time.minus(end));
  }

  /** What the equations of the step read: the state after any reset, the new state, and the inputs. */
  #frameOf(before: Row, { config, inputs, numbers, move }: Row): Frame<Value> {
    const state = this.#times ?? before.config.state.map((time) => before.numbers.toValue(time));
    const next = config.state.map((time) => numbers.toValue(time));
    this.#times = next;
    const input = inputs.map((time) => numbers.toValue(time));
    const reset = (move?.resetByPicks ?? move?.reset)?.terms.map((term) => this.#readOf(term)({ state, next, input }));
    return { state: reset ? [...reset, ...state.slice(reset.length)] : state, next, input };
  }

  #readOf(term: Term): Read {
    return cached(this.#functions, term, () => compileTerm(term, EXACT));
  }

  /** By event. One that a variable holds has that variable's time, which a delay may have made later. */
  #moments({ tasks, waits, order }: Job, compiled: readonly CompiledTask[], k: number, frame: Frame<Value>): Moment[] {
    const moments = new Array<Moment>(2 * tasks.length);
    for (const task of order) {
      const { name } = tasks[task];
      const { time, ready, holders } = compiled[task];
      let start = waits[task].length === 0 ? { time: frame.state[this.plant.origin as number] } : NEVER;
      for (const wait of waits[task]) {
        start = later(start, "event" in wait ? moments[wait.event] : this.#release(wait, frame));
      }
      if (ready) start = later(start, { time: ready(frame) });
      if (holders[0] !== undefined) start = later(start, { time: frame.next[holders[0]] });
      const duration = time(frame);
      if (!duration.isFinite || duration.sign < 0) {
        throw new OptionError(
          `at step ${k} the time of ${quoted(name)} is ${duration}`,
          "a time is finite and at least 0",
        );
      }
      const chain = this.keepsChains ? { k, task: name, before: start.chain } : undefined;
      moments[startOf(task)] = start;
      moments[endOf(task)] = {
        time: holders[1] === undefined ? start.time.plus(duration) : frame.next[holders[1]],
        chain,
      };
    }
    return moments;
  }

  #release({ variable, lag, resource, back }: EarlierRelease, { state }: Frame<Value>): Moment {
    const claim = this.#claims[resource] - 1 - back;
    const chain = claim < 0 ? undefined : this.#releases[resource][claim % this.plant.resources[resource].capacity];
    return { time: state[this.machine.memory.cell(variable, lag)], chain };
  }
}
