/** A linear model that repeats a word, as events and the arcs of each step. */

import type { Job } from "../../model/plant";
import type { Value } from "../../numbers/value";

/** `to` comes at least `weight` after what `from` was `lag` steps before. */
export interface EventArc {
  readonly from: number;
  readonly to: number;
  readonly weight: Value;
  readonly lag: number;
  readonly label?: string;
  /** What it belongs to, if the steps differ. */
  readonly mode?: string;
  readonly letter?: string;
}

/** An arc that several steps have is the same object in all. */
export interface LinearStep {
  readonly arcs: readonly EventArc[];
  /** The events that wait for something finite from outside: a constant or an input. */
  readonly fed: readonly number[];
  /** The events that the outputs read. */
  readonly shown: readonly number[];
}

export interface Repetition {
  readonly events: readonly string[];
  /** A whole number of rounds of the word, after which the modes repeat. */
  readonly steps: readonly LinearStep[];
  /** By event: whether it is finite as the first of them begins. */
  readonly started: readonly boolean[];
  /** The events that are always finite, and count as outputs at every step. */
  readonly counted: readonly number[];
}

/** The tasks of one step. */
export interface JobStep extends Pick<EventArc, "mode"> {
  readonly job: Job;
  /** By task. */
  readonly times: readonly Value[];
  /** From the variables to the tasks whose `ready` reads them. */
  readonly ready: readonly EventArc[];
}
