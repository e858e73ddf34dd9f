/** When each task of a run starts, ends and releases its resources, worked out from the state before its step. */

import type { Expr } from "../expression/ast";
import { compileTerm, type Frame, type Term } from "../expression/term";
import type { Machine } from "../machine/machine";
import { Resolver } from "../machine/resolver";
import { EXACT } from "../maxplus/domain";
import { jobOf } from "../model/jobs";
import type { System } from "../model/model";
import {
  type EarlierRelease,
  endOf,
  isEnd,
  type Job,
  type Plant,
  startOf,
  type TaskEvent,
  taskOf,
} from "../model/plant";
import { Value } from "../numbers/value";
import { OptionError } from "../util/errors";
import { cached } from "../util/lists";
import { quoted } from "../util/text";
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

const later = (a: Moment, b: Moment) => (b.time.compare(a.time) > 0 ? b : a);

const NEVER: Moment = { time: Value.EPSILON };

/** Follows one run, row by row. Its memory grows with the steps only if it `keepsChains`. */
export class Timeline {
  /** By resource: the time that tasks have worked on it, and have held it beyond their end. */
  readonly busy: Value[];
  readonly held: Value[];
  #last: Moment = { time: Value.ZERO };
  #before: Row | undefined;
  /** By resource: the chains behind its latest releases, by the number of the claim modulo the capacity. */
  readonly #releases: (Link | undefined)[][];
  readonly #claims: number[];
  readonly #resolver: Resolver;
  readonly #functions = new Map<Term, (frame: Frame<Value>) => Value>();
  readonly #names = new Map<readonly number[], readonly string[]>();

  constructor(
    readonly machine: Machine,
    readonly plant: Plant,
    readonly keepsChains = false,
  ) {
    this.#resolver = new Resolver(machine.model as System);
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
    const momentOf = this.#moments(job, row.k, this.#frameOf(before, row));
    return job.tasks.map(({ name, on }, task) => {
      const [start, end] = [momentOf(startOf(task)), momentOf(endOf(task))];
      const release = job.releases[task].map(momentOf).reduce(later);
      this.#last = later(this.#last, end);
      for (const resource of on) this.#count(resource, start.time, end.time, release);
      const names = cached(this.#names, on, () => on.map((resource) => this.plant.resources[resource].name));
      return { name, on: names, start: start.time, end: end.time, released: release.time };
    });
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
    const state = before.config.state.map((time) => before.numbers.toValue(time));
    const [next, input] = [config.state, inputs].map((times) => times.map((time) => numbers.toValue(time)));
    const reset = (move?.resetByPicks ?? move?.reset)?.terms.map((term) => this.#valueOf(term, { state, next, input }));
    return { state: reset ? [...reset, ...state.slice(reset.length)] : state, next, input };
  }

  #valueOf(term: Term, frame: Frame<Value>): Value {
    return cached(this.#functions, term, () => compileTerm(term, EXACT))(frame);
  }

  #moments({ tasks, waits, order }: Job, k: number, frame: Frame<Value>): (event: TaskEvent) => Moment {
    const [starts, ends]: Moment[][] = [[], []];
    const momentOf = (event: TaskEvent) => (isEnd(event) ? ends : starts)[taskOf(event)];
    const timeOf = (expr: Expr) => this.#valueOf(this.#resolver.term(expr), frame);
    for (const task of order) {
      const { name, time, ready } = tasks[task];
      let start = waits[task].length === 0 ? { time: frame.state[this.plant.origin as number] } : NEVER;
      for (const wait of waits[task]) {
        if ("event" in wait) start = later(start, momentOf(wait.event));
        else start = later(start, this.#release(wait, frame));
      }
      starts[task] = ready ? later(start, { time: timeOf(ready) }) : start;
      const duration = timeOf(time);
      if (!duration.isFinite || duration.sign < 0) {
        throw new OptionError(
          `at step ${k} the time of ${quoted(name)} is ${duration}`,
          "a time is finite and at least 0",
        );
      }
      const chain = this.keepsChains ? { k, task: name, before: starts[task].chain } : undefined;
      ends[task] = { time: starts[task].time.plus(duration), chain };
    }
    return momentOf;
  }

  #release({ variable, lag, resource, back }: EarlierRelease, { state }: Frame<Value>): Moment {
    const claim = this.#claims[resource] - 1 - back;
    const chain = claim < 0 ? undefined : this.#releases[resource][claim % this.plant.resources[resource].capacity];
    return { time: state[this.machine.memory.cell(variable, lag)], chain };
  }
}
