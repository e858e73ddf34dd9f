/**
 * A timetable as equations. One generated variable, the clock, is k·period at step k, and each listed event waits
 * for it. Before step 0 a lag reads x(0), which is too late for a listed event; so such a lag reads a generated copy
 * that starts early enough, and the clock supplies the scheduled time.
 */

import { type Expr, lagged, literal, maxOf, named, sumOf } from "../../expression/ast";
import { substitute } from "../../expression/walk";
import { memoryOf } from "../../machine/memory";
import { type Constant, Constants, exprOf } from "../../model/constants";
import type { Initial, Matrix, Output, StartSet, System, Timetable, Update } from "../../model/model";
import { LaggedMatrixBuilder, product, UNIT } from "../../model/rows";
import { startOf, startSetOf } from "../../model/sets";
import { onTime, timetabledOf } from "../../model/timetable";
import { Value } from "../../numbers/value";
import { cached, range } from "../../util/lists";
import { FreshNames } from "../../util/names";
import { indexByName } from "../../util/text";

/** The generated variable that holds what `event` was `lag` steps before, and that is read `depth` steps back. */
interface Copy {
  readonly event: number;
  readonly variable: number;
  readonly lag: 0 | 1;
  readonly depth: number;
}

class Flattener {
  readonly states: string[];
  readonly copies = new Map<number, Copy>();
  readonly #clock: number;

  constructor(
    readonly network: System,
    readonly timetable: Timetable,
  ) {
    const { states, parameters, inputs, outputs } = network;
    const names = new FreshNames([...states, ...outputs, ...[...parameters, ...inputs].map(({ name }) => name)]);
    const resets = new Set(network.kind === "maha" ? network.edges.flatMap(({ reset }) => [...reset.keys()]) : []);
    const { depth } = memoryOf(network);
    this.#clock = states.length;
    this.states = [...states, names.take("timetable")];
    for (const event of timetable.times.keys()) {
      if (depth[event] < 2) continue;
      // A reset must not change what lags read, so the copy is then taken before it.
      const lag = resets.has(event) ? 0 : 1;
      this.copies.set(event, { event, variable: this.states.length, lag, depth: depth[event] });
      this.states.push(names.take(`${states[event]}_earlier`));
    }
  }

  /** The time of a listed `event` at step `k`. */
  #scheduled(event: number, k: number): Constant {
    const { period, times } = this.timetable;
    const steps = Value.of(k);
    const formula: Expr | undefined =
      period.formula && (k === 1 ? period.formula : { op: "mul", left: literal(steps), right: period.formula });
    return product(times.get(event) as Constant, { value: period.value.times(steps), formula });
  }

  /** The lower bounds stand in every term, since max distributes over min. */
  #matrix(A: Matrix | undefined): Matrix {
    const arcs = new LaggedMatrixBuilder();
    for (let arc = 0; A && arc < A.from.length; arc++) {
      const [from, to, weight, lag] = [A.from[arc], A.to[arc], A.weight.at(arc), A.lag?.[arc] ?? 1];
      const copy = lag > 1 ? this.copies.get(from) : undefined;
      arcs.add(copy?.variable ?? from, to, weight, lag - (copy?.lag ?? 0), A.label?.[arc]);
      if (copy) arcs.add(this.#clock, to, product(weight, this.#scheduled(from, 1 - lag)));
    }
    for (const event of this.timetable.times.keys()) arcs.add(this.#clock, event, this.#scheduled(event, 1));
    arcs.add(this.#clock, this.#clock, this.timetable.period);
    for (const { event, variable, lag } of this.copies.values()) arcs.add(event, variable, UNIT, lag);
    return arcs.build();
  }

  #equations(equations: readonly Expr[]): Expr[] {
    const { states, timetable } = this;
    const positions = indexByName(states);
    const afterClock = (time: Constant) => sumOf([named(states[this.#clock]), exprOf(time)]);
    const own = equations.map((written, event) => {
      const expr = substitute(written, (reference) => {
        const copy = this.copies.get(positions.get(reference.name) ?? -1);
        if (!copy || reference.op !== "lag") return undefined;
        const actual = lagged(states[copy.variable], reference.lag - copy.lag);
        return maxOf([actual, afterClock(this.#scheduled(copy.event, 1 - reference.lag))]);
      });
      return timetable.times.has(event) ? maxOf([expr, afterClock(this.#scheduled(event, 1))]) : expr;
    });
    const copies = Array.from(this.copies.values(), ({ event, lag }) => lagged(states[event], lag));
    return [...own, afterClock(timetable.period), ...copies];
  }

  update(update: Update): Update {
    if (update.form === "equations") return { form: "equations", equations: this.#equations(update.equations) };
    return { ...update, terms: update.terms.map((term) => ({ ...term, A: this.#matrix(term.A) })) };
  }

  output(output: Output): Output {
    if (output.form !== "state") return output;
    const all = Int32Array.from(range(this.#clock));
    return { form: "matrices", terms: [{ C: { from: all, to: all, weight: Constants.filled(all.length, 0) } }] };
  }

  start(start: StartSet): StartSet {
    const { fixed, free, where } = onTime(start, this.timetable.times);
    const own = range(fixed.length).map((variable) => fixed.at(variable));
    const copies = Array.from(this.copies.values(), ({ event, depth }) => this.#scheduled(event, -depth));
    return { fixed: Constants.of([...own, UNIT, ...copies]), free, where };
  }
}

const inverse = <A, B>(map: ReadonlyMap<A, B>): Map<B, A> => new Map(Array.from(map, ([a, b]) => [b, a]));

/** `network` held to `timetable`, and started on time. `timetabledOf` leads back. */
export function withTimetable<S extends System>(network: S, timetable: Timetable): S {
  const flattener = new Flattener(network, timetable);
  const [updates, outputs] = [new Map<Update, Update>(), new Map<Output, Output>()];
  const modes = network.modes.map((mode) => ({
    ...mode,
    update: cached(updates, mode.update, (update) => flattener.update(update)),
    output: cached(outputs, mode.output, (output) => flattener.output(output)),
  }));
  const starts = new Map<Constants, StartSet>();
  const initial = network.initial.map((start): Initial => {
    const flat = flattener.start(startSetOf(start));
    starts.set(flat.fixed, startSetOf(start));
    return startOf(start.modes, flat);
  });
  const { states } = flattener;
  const back = { updates: inverse(updates), outputs: inverse(outputs), starts };
  const timetabling = { timetable, declared: network.states, states, ...back };
  return { ...network, states, modes, initial, timetabling };
}

/** `change` of the network of `model`, under the same timetable if it has one. The variables must stay as they are. */
export function underTimetable(model: System, change: (network: System) => System): System {
  const found = timetabledOf(model);
  if (!found) return change(model);
  const network = change(found.network);
  const dropped = new Map(model.parameters.map(({ name, value }) => [name, literal(value)]));
  for (const { name } of network.parameters) dropped.delete(name);
  const kept = ({ value, formula }: Constant) => ({
    value,
    formula: formula && substitute(formula, ({ name }) => dropped.get(name)),
  });
  const { period, times } = found.timetable;
  return withTimetable(network, {
    period: kept(period),
    times: new Map(Array.from(times, ([event, time]) => [event, kept(time)])),
  });
}
