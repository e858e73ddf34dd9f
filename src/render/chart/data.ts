import type { Machine } from "../../machine/machine";
import { isSystem } from "../../model/model";
import { spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import type { Punctuality } from "../../simulate/ledger";
import type { Row } from "../../simulate/script-stepper";
import { grouped } from "../../util/limits";
import { range } from "../../util/lists";
import { Random } from "../../util/random";
import { type RunWriter, type Summary, shownOutputs, stateOf } from "../run/cells";

export type Role = "input" | "state" | "output";

/** A line of the chart, with the times of one input, variable or output. */
export interface Lane {
  readonly name: string;
  readonly role: Role;
  /** Among those of its role. */
  readonly index: number;
}

export interface ChartStep {
  readonly k: number;
  /** The mode or letter that gives its colour; −1 at step 0. */
  readonly kind: number;
  /** By lane, with ε and ⊤ as the infinities; undefined where there is none, as for an input at step 0. */
  readonly times: readonly (number | undefined)[];
  /** For each output that has a due date. */
  readonly due: readonly { readonly lane: number; readonly date: number; readonly lateness: number }[];
}

export interface ChartData {
  readonly title?: string;
  /** Lines under the title. */
  readonly remarks: readonly string[];
  /** An `nfa` has no times, so its marks stand at the steps at which it is in each state. */
  readonly axis: "time" | "step";
  readonly lanes: readonly Lane[];
  /** What the colours stand for, and the names of those. */
  readonly legend: { readonly title: "mode" | "letter"; readonly names: readonly string[] };
  readonly steps: readonly ChartStep[];
}

const MOST_LANES = { input: 10, state: 40, output: 10 };
const MOST_STEPS = 200;

function lanesOf(machine: Machine): Lane[] {
  const dueDates = new Set(machine.planning?.due.values());
  const lanes = (role: Role, names: readonly string[]) =>
    range(names.length)
      .filter((index) => role !== "input" || !dueDates.has(index))
      .map((index) => ({ name: names[index], role, index }));
  const inputs = machine.inputs.map(({ name }) => name);
  const outputs = machine.model.kind === "nfa" ? ["final"] : shownOutputs(machine);
  return [...lanes("input", inputs), ...lanes("state", machine.variables), ...lanes("output", outputs)];
}

function verdictOf({ status, blockedAt, inexactFrom, totalLateness, totalCost }: Summary): string {
  const total = (what: string, value?: Value) => (value ? [`total ${what} ${spell(value)}`] : []);
  return [
    ...(status === "blocked" ? [`blocked at step ${blockedAt}`] : []),
    ...total("lateness", totalLateness),
    ...total("cost", totalCost),
    ...(inexactFrom === undefined ? [] : [`rounded from step ${inexactFrom}`]),
  ].join(", ");
}

/**
 * Collects what the chart of a run shows, in constant memory. Of a long run it keeps the first and last steps and one
 * from each of some equal blocks. That one is drawn at random, since a fixed stride could fall in with a periodic word.
 */
export class ChartRecorder implements RunWriter {
  readonly #lanes: readonly Lane[];
  readonly #hiddenLanes: number;
  /** By due output: its lane, or −1 if that is not shown, and the input that has its date. */
  readonly #due: readonly { lane: number; input: number }[];
  readonly #random = new Random(0);
  /** By block; the step with the lowest lot stays. */
  #kept: { lot: number; step: ChartStep }[] = [];
  #blockSize = 1;
  #first: ChartStep | undefined;
  #last: readonly [Row, Punctuality?] | undefined;
  #verdict = "";

  constructor(readonly machine: Machine) {
    const all = lanesOf(machine);
    this.#lanes = all.filter(({ role, index }) => index < MOST_LANES[role]);
    this.#hiddenLanes = all.length - this.#lanes.length;
    const roleOfOutputs = shownOutputs(machine).length > 0 ? "output" : "state";
    this.#due = [...(machine.planning?.due ?? [])].map(([output, input]) => ({
      lane: this.#lanes.findIndex(({ role, index }) => role === roleOfOutputs && index === output),
      input,
    }));
  }

  row(row: Row, punctuality?: Punctuality): void {
    this.#last = [row, punctuality];
    if (row.k === 0) {
      this.#first = this.#stepOf(row);
      return;
    }
    if (row.k > MOST_STEPS * this.#blockSize) {
      const pairs = range(MOST_STEPS / 2).map((i) => this.#kept.slice(2 * i, 2 * i + 2));
      this.#kept = pairs.map(([a, b]) => (a.lot < b.lot ? a : b));
      this.#blockSize *= 2;
    }
    const [block, lot] = [Math.floor((row.k - 1) / this.#blockSize), this.#random.next()];
    if (lot < (this.#kept[block]?.lot ?? 1)) this.#kept[block] = { lot, step: this.#stepOf(row, punctuality) };
  }

  end(summary: Summary): void {
    this.#verdict = verdictOf(summary);
  }

  get data(): ChartData {
    const { model, modes, letters } = this.machine;
    const steps = [...(this.#first ? [this.#first] : []), ...this.#kept.map(({ step }) => step)];
    const length = this.#last?.[0].k ?? 0;
    if (this.#last && steps.at(-1)?.k !== length) steps.push(this.#stepOf(...this.#last));
    const remarks = [
      this.#verdict,
      this.#blockSize > 1 ? `a sample of ${steps.length - 1} of the ${grouped(length)} steps` : "",
      this.#hiddenLanes > 0 ? `${grouped(this.#hiddenLanes)} more variables are not shown` : "",
    ];
    const legend = isSystem(model)
      ? ({ title: "mode", names: modes } as const)
      : ({ title: "letter", names: letters } as const);
    const axis = model.kind === "nfa" ? "step" : "time";
    return { title: model.name, axis, remarks: remarks.filter(Boolean), lanes: this.#lanes, legend, steps };
  }

  #stepOf(row: Row, punctuality?: Punctuality): ChartStep {
    const { machine } = this;
    const vectors = { input: row.inputs, state: stateOf(row, machine), output: row.output };
    const timeOf = (value: unknown) => row.numbers.toValue(value).toNumber();
    const stepOf = (value: unknown) => (row.numbers.isEpsilon(value) ? undefined : row.k);
    const placeOf = machine.model.kind === "nfa" ? stepOf : timeOf;
    const due = this.#due.flatMap(({ lane, input }, i) =>
      punctuality && lane >= 0
        ? { lane, date: timeOf(row.inputs[input]), lateness: punctuality.lateness[i].toNumber() }
        : [],
    );
    return {
      k: row.k,
      kind: row.k > 0 && isSystem(machine.model) ? row.config.mode : row.letter,
      times: this.#lanes.map(({ role, index }) =>
        index < vectors[role].length ? placeOf(vectors[role][index]) : undefined,
      ),
      due,
    };
  }
}
