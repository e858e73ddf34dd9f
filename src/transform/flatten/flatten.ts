/**
 * Turns resources and tasks into max-plus linear equations over few variables. A resource has a variable for the
 * release of its latest claim. An event needs one of its own only if no resource is released at it and writing it
 * out wherever it is read would be long.
 */

import { type Expr, lagged, literal, maxOf, named, primed, sumOf } from "../../expression/ast";
import { referencesOf } from "../../expression/walk";
import {
  endOf,
  isEnd,
  type Job,
  type Plant,
  type Resource,
  type Task,
  type TaskEvent,
  taskOf,
} from "../../model/plant";
import { Value } from "../../numbers/value";
import { cached, range } from "../../util/lists";
import { FreshNames } from "../../util/names";
import { Events, hasReady } from "./events";
import { claimsOf, precedenceOf, type Queue } from "./precedence";

/** An event gets a variable if writing it out at each use would add more terms, or nest deeper, than this. */
const [MOST_REPEATED, DEEPEST] = [8, 32];

const NEVER = literal(Value.EPSILON);

export interface Shop {
  readonly resources: readonly Resource[];
  /** A variable for each resource, and then any others. */
  readonly states: readonly string[];
  readonly parameters: readonly string[];
  readonly inputs: readonly string[];
  /** For each mode: its tasks, and the equations of the other variables. */
  readonly modes: readonly { readonly tasks: readonly Task[]; readonly equations: readonly Expr[] }[];
  /** Is told how many equations will be made, and may throw. */
  readonly spend: (entries: number) => void;
}

/** The variables of the result, which grow as the jobs ask for more. */
class Variables {
  readonly names: string[];
  readonly queues: Queue[];
  readonly earlier = new Map<number, number>();
  /** The one that stays 0, and the one with the latest end so far, once they are needed. */
  origin: number | undefined;
  latest: number | undefined;
  readonly #events = new Map<number, number>();
  readonly #fresh: FreshNames;

  constructor({ resources, states, parameters, inputs, modes, spend }: Shop, jobs: readonly (readonly Task[])[]) {
    this.names = [...states];
    this.#fresh = new FreshNames([...states, ...parameters, ...inputs]);
    const claims = jobs.map(claimsOf);
    this.queues = resources.map(({ name, capacity }, resource) => {
      const counts = claims.map((each) => each.get(resource)?.length ?? 0);
      const isEven = counts.every((count) => count === counts[0]);
      const width = isEven ? Math.max(Math.min(counts[0], capacity), 1) : capacity;
      spend(width * modes.length);
      const earlier = range(width - 1).map((back) => this.#add(`${states[resource]}_back${back + 1}`));
      for (const variable of earlier) this.earlier.set(variable, resource);
      return { name, capacity, variables: [resource, ...earlier] };
    });
  }

  /** The `n`th of the variables that all jobs share for their events. */
  event(n: number): number {
    return cached(this.#events, n, () => this.#add(`event${n + 1}`));
  }

  zero(): Expr {
    this.origin ??= this.#add("origin");
    return named(this.names[this.origin]);
  }

  latestEnd(): number {
    this.latest ??= this.#add("latest");
    return this.latest;
  }

  #add(wish: string): number {
    return this.names.push(this.#fresh.take(wish)) - 1;
  }
}

/** The equations of one job. */
class JobEquations {
  /** By variable; those that are missing keep their value, or are ε if they are for events. */
  readonly equations = new Map<number, Expr>();
  readonly job: Job;
  /** The variables of which `makespan` has to be the maximum to count this job. */
  readonly ends = new Set<number>();
  readonly #events: Events;
  readonly #writes = new Map<number, readonly TaskEvent[]>();
  /** Distinct event → the variable whose equation defines it. */
  readonly #homes = new Map<TaskEvent, number>();
  readonly #times: Expr[] = [];
  #borrowed = 0;

  constructor(
    readonly tasks: readonly Task[],
    readonly variables: Variables,
    readonly isParameter: (name: string) => boolean,
  ) {
    const precedence = precedenceOf(tasks, variables.queues);
    this.#events = new Events(precedence);
    for (const [resource, claims] of claimsOf(tasks)) this.#advance(variables.queues[resource], claims);
    const done = this.#finish();
    this.#defineEvents();
    const { names, latest } = variables;
    for (const [variable, events] of this.#writes) {
      if (this.equations.has(variable)) continue;
      const before = variable === latest ? [named(names[variable])] : [];
      this.equations.set(variable, maxOf([...before, ...events.map((event) => this.#times[event])]));
    }
    const times = this.#events.same.map((event) => this.#times[event]);
    this.job = { ...precedence, times, writes: this.#writes, done };
  }

  #write(variable: number, events: readonly TaskEvent[]): void {
    this.#writes.set(variable, events);
    if (events.length === 1 && !this.#homes.has(events[0])) this.#homes.set(events[0], variable);
  }

  /** The job's claims go to the front of the queue, and push the earlier ones back. */
  #advance({ variables }: Queue, claims: readonly number[]): void {
    const { releases } = this.#events.precedence;
    for (const [back, variable] of variables.entries()) {
      if (back < claims.length) this.#write(variable, this.#events.latest(releases[claims.at(-1 - back) as number]));
      else this.equations.set(variable, named(this.variables.names[variables[back - claims.length]]));
    }
  }

  /** Gives the output `done`. A resource of capacity 1 remembers the latest end on it, and others do not. */
  #finish(): Expr {
    const { variables, tasks } = this;
    const { same } = this.#events;
    const last = this.#events.lastTasks();
    const forgotten: TaskEvent[] = [];
    for (const task of last) {
      const single = tasks[task].on.find((resource) => variables.queues[resource].capacity === 1);
      if (single === undefined) forgotten.push(endOf(task));
      this.ends.add(single ?? variables.latestEnd());
    }
    if (forgotten.length > 0) this.#writes.set(variables.latestEnd(), this.#events.latest(forgotten));
    const ends = [...new Set(last.map((task) => same[endOf(task)]))];
    const holders = ends.flatMap((event) => this.#homes.get(event) ?? []);
    const homeless = ends.filter((event) => !this.#homes.has(event));
    if (homeless.length > 0) holders.push(this.#borrow(homeless));
    return maxOf(holders.map((variable) => named(variables.names[variable])));
  }

  #borrow(events: readonly TaskEvent[]): number {
    const variable = this.variables.event(this.#borrowed++);
    this.#write(variable, events);
    return variable;
  }

  #defineEvents(): void {
    const { distinct, causes } = this.#events;
    const uses = new Int32Array(2 * this.tasks.length);
    for (const event of distinct) for (const cause of causes[event]) uses[cause]++;
    for (const events of this.#writes.values()) for (const event of events) uses[event]++;
    const [terms, depth] = [new Int32Array(uses.length), new Int32Array(uses.length)];
    for (const event of distinct) {
      const within = causes[event].map((cause) => this.#times[cause]);
      const own = isEnd(event) ? [this.tasks[taskOf(event)].time] : this.#fromOutside(taskOf(event));
      const time = (isEnd(event) ? sumOf : maxOf)(within.concat(own));
      terms[event] = causes[event].reduce((sum, cause) => sum + terms[cause], own.length);
      depth[event] = causes[event].reduce((most, cause) => Math.max(most, depth[cause]), 0) + 1;
      const isLong = terms[event] * (uses[event] - 1) > MOST_REPEATED || depth[event] > DEEPEST;
      const home = this.#homes.get(event) ?? (isLong ? this.#borrow([event]) : undefined);
      this.#times[event] = home === undefined ? time : primed(this.variables.names[home]);
      if (home === undefined) continue;
      this.equations.set(home, time);
      terms[event] = 1;
      depth[event] = 0;
    }
  }

  /** What the start of `task` waits for, beside the events of its job. Whatever it waits for is at least 0. */
  #fromOutside(task: number): Expr[] {
    const { variables } = this;
    const waits = this.#events.precedence.waits[task];
    const parts = waits
      .filter((wait) => "variable" in wait)
      .map(({ variable, lag }) => lagged(variables.names[variable], lag));
    if (waits.length === 0) parts.push(variables.zero());
    if (!hasReady(this.tasks[task])) return parts;
    const ready = this.tasks[task].ready as Expr;
    const isConstant = referencesOf(ready).every(({ name }) => this.isParameter(name));
    return [...parts, isConstant ? sumOf([variables.zero(), ready]) : ready];
  }
}

/** The plant, and for each mode its equations. O(modes × variables + tasks and their waits). Throws a `Deadlock`. */
export function flatten(shop: Shop): { readonly plant: Plant; readonly equations: readonly (readonly Expr[])[] } {
  const { resources, states, modes } = shop;
  const lists = [...new Set(modes.map(({ tasks }) => tasks))];
  const variables = new Variables(shop, lists);
  const parameters = new Set(shop.parameters);
  const isParameter = (name: string) => parameters.has(name);
  const flat = new Map(lists.map((tasks) => [tasks, new JobEquations(tasks, variables, isParameter)]));
  const ends = new Set([...flat.values()].flatMap((job) => [...job.ends]));
  if (ends.size === 0) ends.add(variables.latestEnd());
  const { names, earlier, origin, latest } = variables;
  shop.spend((names.length - resources.length - earlier.size) * modes.length);
  const idle = names.map((name, i) =>
    i < states.length || earlier.has(i) || i === origin || i === latest ? named(name) : NEVER,
  );
  const jobs = new Map<readonly Expr[], Job>();
  const equations = modes.map((mode) => {
    const { equations: written, job } = flat.get(mode.tasks) as JobEquations;
    const all = idle.map((kept, i) => written.get(i) ?? mode.equations[i - resources.length] ?? kept);
    jobs.set(all, job);
    return all;
  });
  const makespan = maxOf([...ends].sort((a, b) => a - b).map((variable) => named(names[variable])));
  return { plant: { resources, declared: states.length, states: names, earlier, origin, jobs, makespan }, equations };
}
