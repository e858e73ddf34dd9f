/** One model at other values of its parameters. It is read again for each, since even its shape may depend on them. */
import type { Budget } from "../../budget/budget";
import type { Value } from "../../numbers/value";
import { LimitError, MahaError, type Message } from "../../util/errors";
import { type AnalyzeOptions, exactAnalyze } from "../analyze";
import type { Extreme } from "../analyze/result";
import { LoadedModel, type Opened, open } from "../model";

const DEADLOCKS = ["DEADLOCK", "POSITIVE_CIRCUIT", "PRIME_CIRCLE"];

export class Variants {
  /** `names` are of parameters, or of the channels of a dataflow graph. */
  constructor(
    readonly base: Opened,
    readonly names: readonly string[],
    readonly options: Pick<AnalyzeOptions, "input" | "over" | "effort" | "maxStates">,
    readonly budget: Budget,
  ) {}

  placeOf(values: readonly Value[]): string {
    return this.names.map((name, i) => `${name} = ${values[i]}`).join(", ");
  }

  /** Undefined if the model deadlocks there. */
  open(values: readonly Value[]): Opened | undefined {
    const { source, reading, format, channels } = this.base;
    const [set, buffer] = [new Map(reading.set), new Map(reading.buffer)];
    for (const [i, name] of this.names.entries()) {
      if (channels) buffer.set(name, values[i].toNumber());
      // A quotient is not rounded as it is read.
      else set.set(name, values[i].toFraction());
    }
    try {
      return open(source, { ...reading, from: format, set, buffer }, {});
    } catch (error) {
      if (!(error instanceof MahaError) || error instanceof LimitError) throw error;
      const errors = error.diagnostics.filter(({ severity }) => severity === "error");
      if (errors.length > 0 && errors.every(({ code = "" }) => DEADLOCKS.includes(code))) return undefined;
      const placed = ({ message }: Pick<Message, "message">) => `at ${this.placeOf(values)}: ${message}`;
      throw new MahaError(
        error.code,
        placed(error),
        error.hint,
        errors.map((each) => ({ ...each, message: placed(each) })),
      );
    }
  }

  /** The worst case, with its critical variables if `explained`. Undefined if the model deadlocks. */
  worst(values: readonly Value[], explained = false): Extreme<Value> | undefined {
    const { budget } = this;
    budget.checkClock();
    const opened = this.open(values);
    if (!opened) return undefined;
    const timeout = Math.max(budget.secondsLeft, 0) + 0.01;
    const options = { ...this.options, only: "worst", timeout, onProgress: () => budget.checkClock() } as const;
    const detail = { arcs: Number(explained), variables: 0, eigenvector: false };
    try {
      const { worst, stopped } = exactAnalyze(LoadedModel.of(opened), options, detail).analysis;
      if (stopped) budget.checkClock();
      return worst;
    } catch (error) {
      // The time-out of the whole sweep is the one to report.
      if (error instanceof LimitError) budget.checkClock();
      throw error;
    }
  }
}
