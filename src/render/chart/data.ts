import type { RunColumn, RunLayout, RunSummary, Step, Time } from "../../api/run/result";
import { spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import { grouped } from "../../util/limits";
import { range } from "../../util/lists";
import { Random } from "../../util/random";
import { indexByName } from "../../util/text";
import { isEpsilon, timeIn } from "../run/cells";

export type Role = "input" | "state" | "output";

/** A line of the chart, with the times of one input, variable or output. */
export interface Lane {
  readonly name: string;
  readonly role: Role;
  readonly column: RunColumn;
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
  /** The events in these lanes, from this step on, get a ring. */
  readonly ringed?: { readonly from: number; readonly lanes: readonly number[] };
}

const MOST_LANES = { input: 10, state: 40, output: 10 };
const MOST_STEPS = 200;

const ROLES: Partial<Record<RunColumn["key"], Role>> = { inputs: "input", state: "state", output: "output" };

/** An input that is the due date of a shown output has no lane, since it is marked on that of the output. */
function lanesOf({ kind, columns, due, outputs }: RunLayout): Lane[] {
  const dueDates = new Set(outputs.map((output) => due.get(output)));
  return columns.flatMap((column) => {
    const role = ROLES[column.key];
    if (!role || (role === "input" && dueDates.has(column.name))) return [];
    return { name: kind === "nfa" && role === "output" ? "final" : column.name, role, column };
  });
}

const toDouble = (time: Time) => (typeof time === "number" ? time : time.toNumber());

function verdictOf({ status, blockedAt, inexactFrom, lateness, cost }: RunSummary<Value>): string {
  const total = (what: string, value?: Value) => (value ? [`total ${what} ${spell(value)}`] : []);
  return [
    ...(status === "blocked" ? [`blocked at step ${blockedAt}`] : []),
    ...total("lateness", lateness),
    ...total("cost", cost),
    ...(inexactFrom === undefined ? [] : [`rounded from step ${inexactFrom}`]),
  ].join(", ");
}

/**
 * Collects what the chart of a run shows, in constant memory. Of a long run it keeps the first and last steps and one
 * from each of some equal blocks. That one is drawn at random, since a fixed stride could fall in with a periodic word.
 */
export class ChartRecorder {
  readonly #lanes: readonly Lane[];
  readonly #hiddenLanes: number;
  /** For each output with a due date and a lane. */
  readonly #due: readonly { lane: number; output: string; input: string }[];
  readonly #legend: ChartData["legend"];
  readonly #kinds: ReadonlyMap<string, number>;
  readonly #random = new Random(0);
  /** By block; the step with the lowest lot stays. */
  #kept: { lot: number; step: ChartStep }[] = [];
  #blockSize = 1;
  #first: ChartStep | undefined;
  #last: Step<Time> | undefined;

  constructor(readonly layout: RunLayout) {
    const all = lanesOf(layout);
    const counts = { input: 0, state: 0, output: 0 };
    this.#lanes = all.filter(({ role }) => counts[role]++ < MOST_LANES[role]);
    this.#hiddenLanes = all.length - this.#lanes.length;
    const laneOf = (role: Role, name: string) =>
      this.#lanes.findIndex((lane) => lane.role === role && lane.name === name);
    const role = counts.output > 0 ? "output" : "state";
    this.#due = Array.from(layout.due, ([output, input]) => ({ lane: laneOf(role, output), output, input })).filter(
      ({ lane }) => lane >= 0,
    );
    this.#legend = layout.modes ? { title: "mode", names: layout.modes } : { title: "letter", names: layout.letters };
    this.#kinds = indexByName(this.#legend.names);
  }

  add(step: Step<Time>): void {
    this.#last = step;
    if (step.k === 0) {
      this.#first = this.#stepOf(step);
      return;
    }
    if (step.k > MOST_STEPS * this.#blockSize) {
      const pairs = range(MOST_STEPS / 2).map((i) => this.#kept.slice(2 * i, 2 * i + 2));
      this.#kept = pairs.map(([a, b]) => (a.lot < b.lot ? a : b));
      this.#blockSize *= 2;
    }
    const [block, lot] = [Math.floor((step.k - 1) / this.#blockSize), this.#random.next()];
    if (lot < (this.#kept[block]?.lot ?? 1)) this.#kept[block] = { lot, step: this.#stepOf(step) };
  }

  data(summary: RunSummary<Value>): ChartData {
    const steps = [...(this.#first ? [this.#first] : []), ...this.#kept.map(({ step }) => step)];
    const length = this.#last?.k ?? 0;
    if (this.#last && steps.at(-1)?.k !== length) steps.push(this.#stepOf(this.#last));
    const remarks = [
      verdictOf(summary),
      this.#blockSize > 1 ? `a sample of ${steps.length - 1} of the ${grouped(length)} steps` : "",
      this.#hiddenLanes > 0 ? `${grouped(this.#hiddenLanes)} more variables are not shown` : "",
    ].filter(Boolean);
    const { name, kind } = this.layout;
    return {
      title: name,
      axis: kind === "nfa" ? "step" : "time",
      remarks,
      lanes: this.#lanes,
      legend: this.#legend,
      steps,
    };
  }

  #stepOf(step: Step<Time>): ChartStep {
    const { k, inputs, lateness } = step;
    const placeOf = this.layout.kind === "nfa" ? (time: Time) => (isEpsilon(time) ? undefined : k) : toDouble;
    const times = this.#lanes.map(({ column }) => {
      const time = timeIn(step, column);
      return time === undefined ? undefined : placeOf(time);
    });
    const due = this.#due.flatMap(({ lane, output, input }) => {
      const [date, late] = [inputs?.get(input), lateness?.get(output)];
      return date === undefined || late === undefined ? [] : { lane, date: toDouble(date), lateness: toDouble(late) };
    });
    return { k, kind: k > 0 ? (this.#kinds.get(step[this.#legend.title] as string) as number) : -1, times, due };
  }
}
