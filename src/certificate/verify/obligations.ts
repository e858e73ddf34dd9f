/** What an invariant of a model has to satisfy, for a requirement with `always` to hold. */

import type { Condition, Expr, Reference, Subject, Temporal } from "../../expression/ast";
import { isCondition, subformulasOf, withImpliedAlways } from "../../expression/temporal";
import type { Machine } from "../../machine/machine";
import { FormulaScope, firstStepOf } from "../../model/requirements";
import { realText } from "../../solver/smt/smtlib";
import type { ExtraCell, Monitor } from "../../verify/monitor";
import type { Control } from "../../verify/steps";
import type { Claim } from "../claims";
import type { Induction, Steps } from "../induction";
import { flat, ModelText, type State, type Way } from "../model-text";
import type { Binder, Script } from "../script";
import { stepsOf } from "../steps";
import { all, any, EPSILON, implies, not, number, same, stepText, TRUE } from "../terms";

/** `body` holds at every step from `first` on. It looks `ahead` so many steps, by `next`. */
export interface Always {
  readonly body: Temporal;
  readonly first: number;
  readonly ahead: number;
}

function stepsAhead(formula: Temporal): number {
  if (["always", "eventually", "until"].includes(formula.op)) return Infinity;
  return Math.max(0, ...subformulasOf(formula).map(stepsAhead)) + Number(formula.op === "next");
}

/** `formula` as a conjunction of `always` formulas, if it is one. */
export function asAlways(formula: Temporal, { model }: Machine): Always[] | undefined {
  const partsOf = (part: Temporal, first: number): (Always | undefined)[] => {
    if (part.op === "and") return part.args.flatMap((arg) => partsOf(arg, first));
    if (part.op === "next") return partsOf(part.arg, first + 1);
    const ahead = part.op === "always" ? stepsAhead(part.arg) : Infinity;
    return [part.op === "always" && ahead < Infinity ? { body: part.arg, first, ahead } : undefined];
  };
  const parts = partsOf(withImpliedAlways(formula), firstStepOf(formula, model));
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

export interface Place {
  readonly control: Control;
  /** The steps after which a run may be here. */
  readonly steps: readonly [first: number, last: number];
  /** Over the cells of the monitor. */
  readonly claim: Claim;
}

export interface Task {
  readonly monitor: Monitor;
  readonly fixed: ReadonlyMap<number, Expr>;
  readonly required: Always;
  /** None looks ahead. */
  readonly assumed: readonly Always[];
  readonly places: readonly Place[];
}

/** A state of the model, the number of the step that led to it, and the earlier values that the formulas read. */
interface Moment {
  readonly state: State;
  readonly k: string;
  readonly history: readonly string[];
}

/** A start or a step, with the truth of a condition at it. */
interface Position {
  readonly when: string;
  readonly to: Moment;
  holds(condition: Condition): string;
}

type Signal = Exclude<ExtraCell["holds"], { kind: "clock" }>;

const isFrom = (first: number, k: string) => (first === 0 ? TRUE : `(>= ${k} ${stepText(first)})`);

export class RequirementObligations implements Induction<Moment> {
  readonly pinned: readonly string[];
  readonly #text: ModelText;
  readonly #scope: FormulaScope;
  readonly #signals: readonly Signal[];
  readonly #invariant: (args: readonly string[]) => string;

  constructor(
    readonly script: Script,
    readonly task: Task,
  ) {
    const { original, extras, lastPhase } = task.monitor;
    this.#text = new ModelText(script, original);
    this.#scope = FormulaScope.of(original.model);
    this.#signals = extras.flatMap(({ holds }) => (holds.kind === "clock" ? [] : holds));
    this.pinned = this.#text.formulas.pinned;
    script.comment("The invariant, of the state after step k.");
    this.#invariant = script.predicate("invariant", (bind) => {
      const { state, k, history } = this.state(bind, "");
      const extra = ({ holds }: ExtraCell) =>
        holds.kind === "clock" ? number(`(* ${realText(holds.rate)} ${k})`) : history[this.#signals.indexOf(holds)];
      const cells = [...state.cells, ...extras.map(extra)];
      return task.places.map(({ control, steps, claim }) => {
        const [first, last] = [
          Math.max(steps[0], control.phase),
          Math.min(steps[1], control.phase < lastPhase ? control.phase : Infinity),
        ];
        const isDue =
          first > last ? "false" : first === last ? same(k, stepText(first)) : `(>= ${k} ${stepText(first)})`;
        return all([this.#text.isAt(state, control), isDue, claim(cells)]);
      });
    });
  }

  state(bind: Binder, suffix: string): Moment {
    const { variables, inputs, outputs } = this.#text.machine;
    const names = { variable: variables, input: inputs.map(({ name }) => name), output: outputs };
    return {
      state: this.#text.state(bind, suffix),
      k: bind(`k${suffix}`, "Real"),
      history: this.#signals.map(({ kind, index, lag }) =>
        bind(`${kind} ${names[kind][index]}(k - ${lag})${suffix}`, "Time"),
      ),
    };
  }

  flat({ state, k, history }: Moment): string[] {
    return [...flat(state), k, ...history];
  }

  invariant(moment: Moment): string {
    return this.#invariant(this.flat(moment));
  }

  starts(): Steps<Moment> {
    return this.#claimed(
      this.#text.starts().map((way) => this.#position(way, stepText(0), -1)),
      0,
    );
  }

  steps(from: Moment, letter: number, time: number): Steps<Moment> {
    return this.#claimed(this.#positions(from, letter, time), time);
  }

  #claimed(positions: readonly Position[], time: number): Steps<Moment> {
    const claims = positions.map((position) =>
      implies(position.when, all([this.invariant(position.to), this.#isKept([position], time)])),
    );
    return { ways: positions, claim: all(claims) };
  }

  /** That the requirement, as asked at the first step of `run`, is broken neither by `run` nor by what may follow. */
  #isKept(run: readonly Position[], time: number): string {
    const { required } = this.task;
    const truth = (formula: Temporal, at: number, beyond: boolean): string => {
      if (at >= run.length) return String(beyond);
      if (isCondition(formula)) return run[at].holds(formula);
      const [first, ...rest] = subformulasOf(formula);
      if (formula.op === "next") return truth(first, at + 1, beyond);
      if (formula.op === "not") return not(truth(first, at, !beyond));
      if (formula.op === "implies") return implies(truth(first, at, !beyond), truth(rest[0], at, beyond));
      return (formula.op === "and" ? all : any)([first, ...rest].map((part) => truth(part, at, beyond)));
    };
    const { to } = run[run.length - 1];
    const letters = run.length > required.ahead ? [] : [...this.#text.machine.letters.keys()];
    const later = letters
      .flatMap((letter) => this.#positions(to, letter, time + run.length))
      .map((next) => implies(next.when, this.#isKept([...run, next], time)));
    return all([implies(isFrom(required.first, run[0].to.k), truth(required.body, 0, true)), ...later]);
  }

  #positions(from: Moment, letter: number, time: number): Position[] {
    const text = this.#text;
    const { machine } = text;
    const k = this.script.define(`k@${time}`, "Real", `(+ ${from.k} 1.0)`);
    const inputs = machine.inputs.map(({ name }, input) => {
      const fixed = this.task.fixed.get(input);
      if (fixed)
        return this.script.define(
          `${name}@${time}`,
          "Time",
          text.formulas.expression(fixed, { value: () => number(k) }),
        );
      return machine.free.includes(input) ? text.unknown(`${name}@${time}`) : EPSILON;
    });
    const picks = machine.picked.map((variable) => text.unknown(`pick.${machine.variables[variable]}@${time}`));
    const inRange = all(machine.free.map((input) => text.inRange(input, inputs[input])));
    return stepsOf(text, from.state, { letter, inputs, picks, time }).map((way) =>
      this.#position({ ...way, when: all([inRange, way.when]) }, k, letter, from),
    );
  }

  /** At the start there is nothing `before`, and every earlier value is ε. */
  #position(way: Way, k: string, letter: number, before?: Moment): Position {
    const { machine, formulas } = this.#text;
    const signal = ({ kind, index, lag }: Signal): string => {
      if (lag === 0)
        return kind === "variable" ? way.to.cells[index] : kind === "input" ? way.inputs[index] : way.outputs()[index];
      if (!before) return EPSILON;
      if (kind === "variable" && lag <= machine.memory.depth[index])
        return before.state.cells[machine.memory.cell(index, lag)];
      return before.history[
        this.#signals.findIndex((each) => each.kind === kind && each.index === index && each.lag === lag - 1)
      ];
    };
    const value = (reference: Reference) => {
      const read = this.#scope.signalOf(reference);
      return "lag" in read ? signal(read) : number(k);
    };
    const current = {
      letter: machine.letters[letter],
      mode: machine.modes[way.mode],
      choice: machine.choices[way.choice],
    };
    const among = (subject: Subject, names: readonly string[]) => String(names.includes(current[subject]));
    const { alive } = this.#text.scope({ ...way.to, inputs: [], next: (variable) => way.to.cells[variable] });
    const holds = (condition: Condition) => formulas.condition(condition, { value, among, alive });
    const met = this.task.assumed.map(({ body, first }) => implies(isFrom(first, k), holds(asCondition(body))));
    return { when: all([way.when, ...met]), to: { state: way.to, k, history: this.#signals.map(signal) }, holds };
  }
}

/** A formula without temporal operators, with each `->` written out. */
function asCondition(formula: Temporal): Condition {
  if (isCondition(formula)) return formula;
  const args = subformulasOf(formula).map(asCondition);
  if (formula.op === "implies") return { op: "or", args: [{ op: "not", arg: args[0] }, args[1]] };
  return formula.op === "and" || formula.op === "or" ? { op: formula.op, args } : { op: "not", arg: args[0] };
}
