import { dataflowOf } from "../dataflow/registry";
import { paretoFront } from "../dataflow/sizing";
import { spell } from "../numbers/spelling";
import type { Value } from "../numbers/value";
import { option, UserError } from "../util/errors";
import { Call, type CommonOptions } from "./call";
import { type Numeric, numericText } from "./checks";
import { constantOf } from "./constant";
import type { ModelArgument, ModelInput } from "./model";
import { type Named, plain, type Quantity } from "./result";

export interface BuffersOptions extends CommonOptions {
  /** Gives only the smallest point whose period is at most this. */
  readonly atMost?: Numeric;
}

/** Capacities that no smaller ones match in period, and that none of the same size beat. */
export interface BufferPoint<N = Quantity> {
  /** The sum of the capacities, in tokens. */
  readonly size: number;
  readonly period: N;
  /** The period, exactly. */
  readonly fraction: string;
  /** The capacity of each channel that is no self-loop. */
  readonly channels: Named<N, number>;
}

export interface Buffers<N = Quantity> {
  /** In order of size. With `atMost` there is one, or none if no capacities meet it. */
  readonly points: readonly BufferPoint<N>[];
  /** False if a limit stopped the search, so that later points are missing. */
  readonly complete: boolean;
}

/** The result, and what a table or a chart says besides. */
export interface BuffersReport {
  readonly buffers: Buffers<Value>;
  readonly name?: string;
  readonly channels: readonly string[];
  /** The period that no capacities improve on; absent if a limit came first. */
  readonly least?: Value;
  readonly atMost?: Value;
}

export function exactBuffers(given: ModelArgument, options?: BuffersOptions): BuffersReport {
  const call = new Call(options, { atMost: numericText });
  const model = call.model(given);
  const atMost =
    call.options.atMost === undefined ? undefined : constantOf(option("atMost"), call.options.atMost, model);
  const system = dataflowOf(model);
  if (!system) {
    throw new UserError(
      "only a dataflow graph without scenarios has buffers to size",
      `give an SDF3 file of the type sdf or csdf; with scenarios, analyze takes ${option("buffer")}`,
    );
  }
  const budget = call.budget();
  budget.task = "sizing buffers";
  const front = paretoFront(system.unbounded, { fixed: system.capacities, atMost }, budget);
  const { channels, least, stopped } = front;
  if (stopped) call.warn(stopped.message, stopped.hint);
  else if (atMost && least && front.points.length === 0) {
    call.note(
      `no capacities give a period of at most ${spell(atMost)}: more memory only brings it down to ${spell(least)}`,
    );
  }
  const points = front.points.map(({ size, period, capacities }) => ({
    size,
    period,
    fraction: period.toFraction(),
    channels: new Map(channels.map((name, i) => [name, capacities[i]])),
  }));
  return { buffers: { points, complete: !stopped }, name: model.name, channels, least, atMost };
}

/** Finds the trade-off between the memory of a dataflow graph's channels and its period. */
export const buffers = async (model: ModelInput, options?: BuffersOptions): Promise<Buffers> =>
  plain(exactBuffers(model, options).buffers);
