/** Turns what the analysis found into its result. */
import { declaredNames } from "../../model/jobs";
import type { Model } from "../../model/model";
import { timetabledOf } from "../../model/timetable";
import type { Value } from "../../numbers/value";
import type { Findings, Makespan } from "../../performance/analyze";
import type { ClosedSystem } from "../../performance/closed-system";
import type { CycleTime, Periodic as PeriodicFound } from "../../performance/cycle-times";
import { type PerState, slowestVariables } from "../../performance/periodic";
import { type Action, shortened } from "../../performance/words";
import { cached } from "../../util/lists";
import { withFractions } from "../result";
import { boundsResult, figureResult, meanResult } from "./figures";
import type { Analysis, Bottleneck, CircuitArc, Extreme, Figure, Periodic } from "./result";

/** How much of a large result is wanted. The rest is not computed. */
export interface Detail {
  /** The most arcs of a circuit; with 0 there is no bottleneck at all. */
  readonly arcs: number;
  /** With more variables than this, `perState` is empty, there is no eigenvector, and `Report.rates` sums them up. */
  readonly variables: number;
  readonly eigenvector: boolean;
  /** Whether a prefix that only spells out the cycle is merged into it. Scripts have come to rely on it as it is. */
  readonly mergesPrefix?: boolean;
}

export const FULL_DETAIL: Detail = { arcs: 10_000, variables: Infinity, eigenvector: true };

/** A result, with what it takes to lay it out. */
export interface Report {
  readonly analysis: Analysis<Value>;
  readonly alphabet: readonly string[];
  readonly modeCount: number;
  readonly isMix?: boolean;
  /** That of the timetable, if there is one. */
  readonly period?: Value;
  /** What the `states` of the analysis are, unless they are variables. */
  readonly noun?: "actor";
  /** The largest cycle times of the variables, each with how many have it, and the first of those. */
  readonly rates?: readonly { readonly figure: Figure<Value>; readonly count: number; readonly examples: string[] }[];
}

const MOST_RATES = 6;

/** `perState` without the variables that tasks or a timetable were flattened into. */
function declaredPart(perState: PerState, model: Model): PerState {
  const { length } = declaredNames(model);
  if (length === perState.group.length) return perState;
  const group = perState.group.subarray(0, length);
  return { group, figure: (each) => perState.figure(each), compare: (a, b) => perState.compare(a, b) };
}

class Reporter {
  constructor(
    readonly findings: Findings,
    readonly detail: Detail,
  ) {}

  letters(actions: readonly Action[]): string[] {
    const { letters } = this.findings.machine;
    return actions.map(({ letter }) => letters[letter % letters.length]);
  }

  values({ cases, machine: own }: ClosedSystem, actions: readonly Action[]): Extreme<Value>["inputs"] {
    const { machine, inputs } = this.findings;
    if (!cases || inputs.covered.length === 0) return undefined;
    const valuesOf = (name: string) => {
      const input = own.inputs.findIndex((each) => each.name === name);
      return actions.map(({ letter }) => cases[Math.floor(letter / machine.letters.length)].at[input]);
    };
    return new Map(inputs.covered.map((input) => [machine.inputs[input].name, valuesOf(machine.inputs[input].name)]));
  }

  bottleneck({ bottleneck }: CycleTime): Bottleneck<Value> {
    if (!bottleneck || this.detail.arcs === 0) return { critical: [] };
    const circuit: CircuitArc<Value>[] = [];
    for (const arc of bottleneck.circuit()) if (circuit.push(arc) === this.detail.arcs) break;
    return { critical: bottleneck.variables(), circuit, circuitLength: bottleneck.length };
  }

  extreme({ figure, system, words: found }: CycleTime): Extreme<Value> {
    if (!found) return figureResult(figure);
    const words = this.detail.mergesPrefix ? shortened(found) : found;
    const [prefix, cycle, suffix] = [words.prefix, words.cycle, words.suffix].map((part) => this.letters(part));
    const inputs = this.values(system, [...words.prefix, ...words.cycle, ...words.suffix]);
    return { ...figureResult(figure), prefix, cycle, suffix, inputs };
  }

  makespan(makespan: Makespan, isCyclic = false): Extreme<Value> {
    const actions = makespan.word?.map((letter) => ({ letter }));
    const inputs = actions && this.values(makespan.system, actions);
    return { ...boundsResult(makespan), [isCyclic ? "cycle" : "word"]: actions && this.letters(actions), inputs };
  }

  periodic(periodic: PeriodicFound): Periodic<Value> {
    const { word, spectrum } = periodic;
    const perState = declaredPart(periodic.perState, this.findings.machine.model);
    const listsVariables = perState.group.length <= this.detail.variables;
    const known = new Map<number, Figure<Value>>();
    const figureOf = (group: number) => cached(known, group, () => withFractions(boundsResult(perState.figure(group))));
    const { fractions, ...figure } = withFractions(figureResult(periodic.figure));
    const spectral = withFractions<Partial<Periodic<Value>>>({
      eigenvalue: spectrum?.eigenvalue,
      eigenvector:
        listsVariables && this.detail.eigenvector
          ? spectrum?.eigenvector()?.slice(0, perState.group.length)
          : undefined,
      cyclicity: spectrum?.cyclicity,
      transient: spectrum?.transient,
      leftOut: spectrum?.cyclicity && !spectrum.transient ? ["transient"] : undefined,
    });
    return {
      ...figure,
      cycle: word.map((letter) => this.findings.machine.letters[letter]),
      ...withFractions(this.bottleneck(periodic)),
      perState: listsVariables ? Array.from(perState.group, figureOf) : [],
      ...spectral,
      fractions: (fractions ?? spectral.fractions) && { ...fractions, ...spectral.fractions },
    };
  }

  figures(): Analysis<Value> {
    const { findings } = this;
    const per = findings.machine.model.rewards ? "reward" : "step";
    if (findings.kind === "makespans") {
      const { length, isCyclic } = findings;
      const [worst, best] = [findings.worst, findings.best].map(
        (each) => each && withFractions(this.makespan(each, isCyclic)),
      );
      return { per: isCyclic ? per : undefined, length, worst, best };
    }
    const { machine, worst, best, mean, periodic } = findings;
    return {
      per,
      states: periodic && declaredNames(machine.model),
      worst: worst && { ...withFractions(this.extreme(worst)), ...withFractions(this.bottleneck(worst)) },
      best: best && withFractions(this.extreme(best)),
      mean: mean && withFractions({ ...meanResult(mean), blockedOn: mean.blocked && this.letters(mean.blocked) }),
      periodic: periodic && this.periodic(periodic),
    };
  }
}

export const ratesOf = (perState: PerState, names: readonly string[]): Report["rates"] =>
  slowestVariables(perState, MOST_RATES).map(({ group, count, examples }) => ({
    figure: boundsResult(perState.figure(group)),
    count,
    examples: examples.map((variable) => names[variable]),
  }));

export function reportOf(findings: Findings, detail: Detail): Report {
  const { machine, inputs, gate, stopped } = findings;
  const held = machine.free.filter((input) => !inputs.covered.includes(input));
  const byName = <T>(list: readonly number[], item: (input: number) => T) =>
    list.length > 0 ? new Map(list.map((input) => [machine.inputs[input].name, item(input)])) : undefined;
  const rest = withFractions({
    inputs: byName(held, (input) => inputs.values[input]),
    over: byName(inputs.covered, (input) => [machine.inputs[input].low, machine.inputs[input].high] as const),
    atMost: gate,
    stopped: stopped?.message,
  });
  const periodic = findings.kind === "cycle times" ? findings.periodic : undefined;
  const perState = periodic && declaredPart(periodic.perState, machine.model);
  const isSummed = perState && perState.group.length > detail.variables;
  return {
    analysis: { ...new Reporter(findings, detail).figures(), ...rest },
    alphabet: machine.letters,
    isMix: findings.kind === "makespans" && findings.isCyclic !== undefined,
    modeCount: machine.modes.length,
    period: timetabledOf(machine.model)?.timetable.period.value,
    rates: isSummed ? ratesOf(perState, declaredNames(machine.model)) : undefined,
  };
}
