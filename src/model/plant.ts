/** A system that was written as resources and tasks, and how its variables and equations came from these. */

import type { Expr } from "../expression/ast";
import { toIdentifiers } from "../expression/identifiers";

export interface Resource {
  readonly name: string;
  /** How many claims it serves at once. */
  readonly capacity: number;
}

/** Resources and tasks are given by their positions. */
export interface Task {
  readonly name: string;
  /** A resource that is listed twice is claimed twice. */
  readonly on: readonly number[];
  /** Earlier tasks of the same job. */
  readonly after: readonly number[];
  /** Taken to be at least 0. */
  readonly time: Expr;
  readonly ready?: Expr;
  readonly hold: boolean;
}

/** The start or the end of a task, numbered within its job. */
export type TaskEvent = number;

export const startOf = (task: number): TaskEvent => 2 * task;
export const endOf = (task: number): TaskEvent => 2 * task + 1;
export const taskOf = (event: TaskEvent): number => event >> 1;
export const isEnd = (event: TaskEvent): boolean => event % 2 === 1;

/** The release of a claim in an earlier job, after which `back` more came. `variable` held it `lag` steps ago. */
export interface EarlierRelease {
  readonly resource: number;
  readonly back: number;
  readonly variable: number;
  readonly lag: number;
}

/** What a start waits for. An event is one of the same job, and may be the release of a `resource`. */
export type Wait = EarlierRelease | { readonly event: TaskEvent; readonly resource?: number };

/** The tasks of one step, and what each of them waits for. */
export interface Precedence {
  readonly tasks: readonly Task[];
  /** By task. */
  readonly waits: readonly (readonly Wait[])[];
  /** By task: it releases its resources at the latest of these events. */
  readonly releases: readonly (readonly TaskEvent[])[];
  /** The tasks, each after those whose events it waits for. */
  readonly order: readonly number[];
}

export interface Job extends Precedence {
  /** By event: its time, as it would stand in an equation of this job. */
  readonly times: readonly Expr[];
  /** Variable → the events of which it is the latest after this job. Others keep an earlier time, or are ε. */
  readonly writes: ReadonlyMap<number, readonly TaskEvent[]>;
  /** The output `done`. */
  readonly done: Expr;
}

/**
 * The variables are: one for each resource, with the release of its latest claim; then the file's own; then those
 * that flattening generated.
 */
export interface Plant {
  readonly resources: readonly Resource[];
  /** The number of variables that are not generated. */
  readonly declared: number;
  /** The variables that it was flattened into. */
  readonly states: readonly string[];
  /** Generated variable → the resource of which it holds an earlier release. */
  readonly earlier: ReadonlyMap<number, number>;
  /** The variable that stays 0, if a task needs it for lack of anything else to wait for. */
  readonly origin?: number;
  /** By the list of a mode's equations, which copies of the mode share. */
  readonly jobs: ReadonlyMap<readonly Expr[], Job>;
  /** The output `makespan`. */
  readonly makespan: Expr;
}

export const PLANT_OUTPUTS = ["done", "makespan"] as const;

/** A variable for each of `resources`: its name, unless that is no identifier or is `taken`. */
export const resourceVariables = (resources: readonly string[], taken: readonly string[]): string[] =>
  toIdentifiers(resources, [...PLANT_OUTPUTS, ...taken], "r");

/** The name under which a formula reads an event of the task `name`. */
export const eventName = (name: string, event: TaskEvent): string => `${name}.${isEnd(event) ? "end" : "start"}`;

/** Whether `name` is like `cut.start` or `cut.end`. */
export const isEventName = (name: string): boolean => /.\.(?:start|end)$/.test(name);
