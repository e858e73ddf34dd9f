/** Max-plus linear maps that lie below and above whatever a machine does on each letter. */

import type { Budget } from "../../budget/budget";
import { Evaluator } from "../../machine/evaluate";
import type { Domain } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { cached, range } from "../../util/lists";
import type { Problem } from "../problem";
import type { ControlEdge } from "../timing/control";

/** The maximum over its cells of the cell plus its weight. No weight is ε or ⊤. */
export type Form = ReadonlyMap<number, Value>;

/** A value is at least `low`, and at most `high` if there is one. They are one object where it is linear. */
export interface Enclosure {
  readonly low: Form;
  readonly high?: Form;
}

/** The cells are those of the memory, then the controlled inputs, and last one that always holds 0. */
export interface Enclosures {
  /** By letter of the mix, and then by cell. */
  readonly steps: readonly (readonly Enclosure[])[];
  /** Each cell's value at the start, as its weight. */
  readonly initial: Enclosure;
  /** The largest output at the end of an accepted word. */
  readonly final: Enclosure;
  /** The modes in which every output is ε. */
  readonly silent: ReadonlySet<number>;
}

const EMPTY: Form = new Map();
export const exactly = (form: Form): Enclosure => ({ low: form, high: form });
const NOTHING = exactly(EMPTY);
const ANYTHING: Enclosure = { low: EMPTY };

export const isLinear = ({ low, high }: Enclosure): boolean =>
  low === high || (low.size === high?.size && [...low].every(([cell, weight]) => high.get(cell)?.equals(weight)));

class Forms implements Domain<Enclosure> {
  constructor(
    readonly origin: number,
    readonly budget: Budget,
  ) {}

  constant(value: Value): Enclosure {
    return value.isFinite ? exactly(new Map([[this.origin, value]])) : value.isTop ? ANYTHING : NOTHING;
  }

  isEpsilon(a: Enclosure): boolean {
    return a.high?.size === 0;
  }

  max(a: Enclosure, b: Enclosure): Enclosure {
    const low = this.#upper(a.low, b.low);
    return a.low === a.high && b.low === b.high ? exactly(low) : { low, high: this.#upperOf(a, b) };
  }

  min(a: Enclosure, b: Enclosure): Enclosure {
    return { low: this.#lower(a.low, b.low), high: a.high ?? b.high };
  }

  /** Encloses both. */
  either(a: Enclosure, b: Enclosure): Enclosure {
    return a === b ? a : { low: this.#lower(a.low, b.low), high: this.#upperOf(a, b) };
  }

  plus(a: Enclosure, b: Enclosure): Enclosure {
    const [first, second] = [this.#valueOf(a), this.#valueOf(b)];
    const [{ low, high }, by] = second ? [a, second] : [b, first];
    if (!by) return ANYTHING;
    if (by.isEpsilon) return NOTHING;
    this.budget.spend(low.size);
    const moved = (form: Form): Form => new Map(Array.from(form, ([cell, weight]) => [cell, weight.plus(by)]));
    return low === high ? exactly(moved(low)) : { low: moved(low), high: high && moved(high) };
  }

  times(factor: Value): (a: Enclosure) => Enclosure {
    return (a) => {
      const value = this.#valueOf(a);
      return value ? this.constant(value.times(factor)) : factor.equals(Value.ONE) ? a : ANYTHING;
    };
  }

  #valueOf({ low, high }: Enclosure): Value | undefined {
    if (low !== high || low.size > 1) return undefined;
    return low.size === 0 ? Value.EPSILON : low.get(this.origin);
  }

  #upperOf(a: Enclosure, b: Enclosure): Form | undefined {
    return a.high && b.high && this.#upper(a.high, b.high);
  }

  #upper(a: Form, b: Form): Form {
    if (a.size === 0 || b.size === 0) return a.size === 0 ? b : a;
    this.budget.spend(a.size + b.size);
    const form = new Map(a);
    for (const [cell, weight] of b) form.set(cell, form.get(cell)?.max(weight) ?? weight);
    return form;
  }

  #lower(a: Form, b: Form): Form {
    this.budget.spend(a.size);
    const form = new Map<number, Value>();
    for (const [cell, weight] of a) if (b.has(cell)) form.set(cell, weight.min(b.get(cell) as Value));
    return form;
  }
}

/** `edges` has, for each letter of the mix, the control edges that read it; none of these lists is empty. */
export function enclosuresOf({ system, timing }: Problem, edges: readonly ControlEdge[][], budget: Budget): Enclosures {
  const { machine, width } = system;
  const origin = width + machine.controlled.length;
  budget.spend(origin);
  const forms = new Forms(origin, budget);
  const evaluator = new Evaluator(machine, forms);
  const cells = range(origin + 1).map((cell) => exactly(new Map([[cell, Value.ZERO]])));
  const [state, before] = [cells.slice(0, width), cells.slice(width, origin)];
  const inputsWith = (held: readonly Enclosure[]) =>
    system.inputs.map((value, input) => held[machine.controlled.indexOf(input)] ?? forms.constant(value));
  const step = ({ move, rule }: ControlEdge): Enclosure[] => {
    budget.spend(origin);
    const held = rule?.set.map((term) => evaluator.term(term)({ state, next: [], input: inputsWith(before) })) ?? [];
    const inputs = inputsWith(held);
    const next = evaluator.apply(move.update, evaluator.afterReset(move, state, inputs), inputs);
    return [...evaluator.advance(state, next), ...held, cells[origin]];
  };
  const numbers = new Map<object | undefined, number>();
  const keyOf = ({ move, rule }: ControlEdge) =>
    [move.update, move.reset, rule].map((part) => cached(numbers, part, () => numbers.size)).join();
  const steps = edges.map((own) =>
    [...new Map(own.map((edge) => [keyOf(edge), edge])).values()]
      .map(step)
      .reduce((a, b) => a.map((row, cell) => forms.either(row, b[cell]))),
  );
  const largest = (parts: readonly Enclosure[]) => parts.reduce((a, b) => forms.max(a, b), NOTHING);
  const either = (parts: readonly Enclosure[]) => parts.reduce((a, b) => forms.either(a, b), parts[0] ?? NOTHING);
  const starts = machine.initial.map(({ state: variables }) =>
    largest(
      [...system.exact.stepper.evaluator.initialState(variables), ...machine.initialHeld, Value.ZERO].map(
        (value, cell) => forms.plus(cells[cell], forms.constant(value)),
      ),
    ),
  );
  const modes = [...new Set(edges.flat().map(({ to }) => timing.control.states[to].mode))];
  const outputs = modes.map((mode) => largest(evaluator.apply(machine.output(mode), state, inputsWith(before))));
  return {
    steps,
    initial: either(starts),
    final: either(outputs.filter((output) => !forms.isEpsilon(output))),
    silent: new Set(modes.filter((_, i) => forms.isEpsilon(outputs[i]))),
  };
}
