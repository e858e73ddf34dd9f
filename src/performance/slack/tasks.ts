/** A plant as a network of the starts and ends of its tasks, in place of the variables that it was flattened into. */

import { endOf, eventName, type Job, type Plant, startOf, type TaskEvent, taskOf } from "../../model/plant";
import { Value } from "../../numbers/value";
import { claimsOf } from "../../transform/flatten/precedence";
import { cached, range } from "../../util/lists";
import type { EventArc, JobStep, LinearStep, Repetition } from "./repetition";

/** An event of the network, so many steps ago. */
type Cause = Pick<EventArc, "from" | "lag">;

/** The events are the file's own variables, and then the start and the end of each task's name. */
class TaskNetwork {
  readonly events: string[];
  readonly #own: readonly number[];
  readonly #positions = new Map<string, number>();
  /** By resource: its claims in one round of the steps, in order. */
  readonly #claims: { readonly step: number; readonly task: number }[][];
  /** An arc that several steps have is the same object in all. */
  readonly #arcs = new Map<string, EventArc>();

  constructor(
    readonly plant: Plant,
    readonly steps: readonly JobStep[],
  ) {
    this.#own = range(plant.declared).slice(plant.resources.length);
    this.events = this.#own.map((variable) => plant.states[variable]);
    this.#claims = plant.resources.map(() => []);
    for (const [step, { job }] of steps.entries()) {
      for (const event of range(2 * job.tasks.length)) this.#event(job, event);
      for (const [resource, tasks] of claimsOf(job.tasks))
        for (const task of tasks) this.#claims[resource].push({ step, task });
    }
  }

  /** `flat` is the same repetition over the variables. */
  repetition(flat: Repetition): Repetition {
    const made = this.#claims.map(() => 0);
    const steps = flat.steps.map((step, k) => {
      const before = [...made];
      for (const { on } of this.steps[k].job.tasks) for (const resource of on) made[resource]++;
      return this.#step(k, step, before);
    });
    const { events } = this;
    const started = events.map((_, event) => flat.started[this.#own[event]] ?? true);
    return { events, steps, started, counted: range(events.length).slice(this.#own.length) };
  }

  #event({ tasks }: Job, event: TaskEvent): number {
    const name = eventName(tasks[taskOf(event)].name, event);
    return cached(this.#positions, name, () => this.events.push(name) - 1);
  }

  /** The event for `variable`, if it is one of the file's own. */
  #ownEvent(variable: number): number[] {
    const event = variable - this.plant.resources.length;
    return event >= 0 && event < this.#own.length ? [event] : [];
  }

  /** What releases claim number `n` of `resource`, as seen from step `k`. Below 0 are the claims of earlier rounds. */
  #release(resource: number, n: number, k: number): Cause[] {
    const claims = this.#claims[resource];
    if (claims.length === 0) return [];
    const round = Math.floor(n / claims.length);
    const { step, task } = claims[n - round * claims.length];
    const { job } = this.steps[step];
    const lag = k - step - round * this.steps.length;
    return job.releases[task].map((event) => ({ from: this.#event(job, event), lag }));
  }

  /** What step `k` reads as the variable `from`. A resource stands for the release of its latest claim. */
  #read({ from, lag }: Cause, k: number): Cause[] {
    const claims = this.#claims[from];
    if (!claims) return this.#ownEvent(from).map((event) => ({ from: event, lag }));
    const round = Math.floor((k - lag) / this.steps.length);
    const last = claims.findLastIndex(({ step }) => step <= k - lag - round * this.steps.length);
    return this.#release(from, round * claims.length + last, k);
  }

  /** `made` is, by resource, the number of claims in the steps before. */
  #step(k: number, flat: LinearStep, made: readonly number[]): LinearStep {
    const { job, mode, times, ready } = this.steps[k];
    const arcs = new Set<EventArc>();
    const fed = flat.fed.flatMap((variable) => this.#ownEvent(variable));
    const add = (causes: readonly Cause[], to: number, weight: Value, label?: string) => {
      for (const { from, lag } of causes) {
        const key = JSON.stringify([from, to, lag, weight.toFraction(), label, mode]);
        arcs.add(cached(this.#arcs, key, () => ({ from, to, weight, lag, label, mode })));
      }
    };
    const now = (event: TaskEvent) => [{ from: this.#event(job, event), lag: 0 }];
    for (const [task, waits] of job.waits.entries()) {
      const start = this.#event(job, startOf(task));
      add(now(startOf(task)), this.#event(job, endOf(task)), times[task], job.tasks[task].name);
      for (const wait of waits) {
        const causes =
          "event" in wait ? now(wait.event) : this.#release(wait.resource, made[wait.resource] - 1 - wait.back, k);
        add(
          causes,
          start,
          Value.ZERO,
          wait.resource === undefined ? undefined : this.plant.resources[wait.resource].name,
        );
      }
    }
    for (const arc of ready) add(this.#read(arc, k), this.#event(job, startOf(arc.to)), arc.weight);
    for (const arc of flat.arcs) {
      for (const to of this.#ownEvent(arc.to)) {
        const causes = this.#read(arc, k);
        // A resource that is not claimed any more stays at its last release.
        if (causes.length === 0) fed.push(to);
        add(causes, to, arc.weight);
      }
    }
    return { arcs: [...arcs], fed, shown: flat.shown.flatMap((variable) => this.#ownEvent(variable)) };
  }
}

/** `flat`, whose steps run the jobs of `steps`, in terms of their tasks. */
export const taskRepetition = (plant: Plant, flat: Repetition, steps: readonly JobStep[]): Repetition =>
  new TaskNetwork(plant, steps).repetition(flat);
