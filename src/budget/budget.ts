import { LimitError, option } from "../util/errors";
import { host } from "../util/host";
import { grouped } from "../util/limits";

export interface Progress {
  readonly task: string;
  readonly states: number;
  readonly seconds: number;
}

export interface BudgetLimits {
  readonly seconds?: number;
  readonly maxStates?: number;
  /** Called a few times a second. */
  readonly onProgress?: (progress: Progress) => void;
}

/** `share` is the part of the work that a caller lent to one attempt; the others end the whole command. */
export type Resource = "timeout" | "maxStates" | "memory" | "share";

const MEMORY_BYTES = 1500 * 2 ** 20;
const WORK_BETWEEN_CLOCKS = 4096;
const MS_BETWEEN_CHECKS = 100;

/** In milliseconds. */
const clock = () => host.now?.() ?? performance.now();

const STOPS: Record<Resource, (limit: number) => [cause: string, hint?: string]> = {
  timeout: (limit) => [`the time-out of ${limit} s`, `raise ${option("timeout")}`],
  maxStates: (limit) => [`the limit of ${grouped(limit)} states`, `raise ${option("maxStates")}`],
  memory: (limit) => [`the memory limit of ${grouped(Math.round(limit / 2 ** 20))} MB`],
  share: (limit) => [`its share of ${grouped(limit)} units of work`],
};

export class BudgetExceeded extends LimitError {
  constructor(
    readonly resource: Resource,
    readonly limit: number,
    task: string,
  ) {
    const [cause, hint] = STOPS[resource](limit);
    super(
      `stopped at ${cause}${task ? ` while ${task}` : ""}`,
      hint,
      resource === "timeout" ? "TIMEOUT" : "LIMIT_EXCEEDED",
    );
  }
}

/** The time and states that a search may use. Check it wherever something grows; it throws `BudgetExceeded`. */
export class Budget {
  /** What is going on, such as "determinising", for progress and for the message at a limit. */
  task = "";
  readonly maxStates: number;
  readonly #limits: BudgetLimits;
  #start = clock();
  #lastCheck = this.#start;
  #share = Infinity;
  #spent = 0;
  #nextClock = WORK_BETWEEN_CLOCKS;
  #states = 0;

  /** With no limits given, only memory is limited. */
  constructor(limits: BudgetLimits = {}) {
    this.#limits = limits;
    this.maxStates = limits.maxStates ?? Infinity;
  }

  /** Counts work, in units of roughly one arc or vector entry visited. Cheap enough for inner loops. */
  spend(work = 1): void {
    this.#spent += work;
    if (this.#spent < this.#nextClock) return;
    if (this.#spent >= this.#share) throw new BudgetExceeded("share", this.#share, this.task);
    this.#nextClock = Math.min(this.#spent + WORK_BETWEEN_CLOCKS, this.#share);
    this.checkClock();
  }

  /** Reports that a search now holds `count` states. */
  hold(count: number): void {
    if (count > this.maxStates) throw new BudgetExceeded("maxStates", this.maxStates, this.task);
    this.#states = count;
    this.spend();
  }

  /** What remains of this share; `Infinity` for a whole budget. */
  get workLeft(): number {
    return this.#share - this.#spent;
  }

  get spent(): number {
    return this.#spent;
  }

  get secondsLeft(): number {
    return (this.#limits.seconds ?? Infinity) - (clock() - this.#start) / 1000;
  }

  /**
   * A budget with the same deadline that also stops after `work` units. Shares are counted in work and not in
   * time, so that the same call takes the same course on every machine.
   */
  share(work: number): Budget {
    const part = new Budget(this.#limits);
    part.task = this.task;
    part.#start = this.#start;
    part.#lastCheck = this.#lastCheck;
    part.#share = Math.min(work, this.#share - this.#spent);
    part.#nextClock = 0;
    return part;
  }

  /**
   * The result of `attempt` within a share of `work`; undefined if it ran out of that share, of states or of
   * memory. What it used counts against this budget, and a time-out is passed on.
   */
  within<T>(work: number, attempt: (budget: Budget) => T): T | undefined {
    const part = this.share(work);
    let result: T | undefined;
    try {
      result = attempt(part);
    } catch (error) {
      if (!(error instanceof BudgetExceeded) || error.resource === "timeout") throw error;
    }
    this.#spent += part.#spent;
    this.#lastCheck = part.#lastCheck;
    return result;
  }

  /** Looks at time and memory now, as after a call to a library that counts no work. */
  checkClock(): void {
    const now = clock();
    const seconds = (now - this.#start) / 1000;
    const limit = this.#limits.seconds ?? Infinity;
    if (seconds > limit) throw new BudgetExceeded("timeout", limit, this.task);
    if (now - this.#lastCheck < MS_BETWEEN_CHECKS) return;
    this.#lastCheck = now;
    const heap = host.heap?.();
    const memory = Math.min(MEMORY_BYTES, (heap?.limit ?? Infinity) * 0.75);
    if (heap && heap.used > memory) throw new BudgetExceeded("memory", memory, this.task);
    this.#limits.onProgress?.({ task: this.task, states: this.#states, seconds });
  }
}
