/** The option `delay`, and how a delayed run differs from the one without it. */
import { variablesOf } from "../../machine/config";
import type { Machine } from "../../machine/machine";
import { declaredNames } from "../../model/jobs";
import { isSystem } from "../../model/model";
import { Value } from "../../numbers/value";
import type { Script } from "../../simulate/script";
import type { Row } from "../../simulate/script-stepper";
import { OptionError, option } from "../../util/errors";
import { cached, range } from "../../util/lists";
import { withoutIndices } from "../../util/names";
import { counted, quoted, suggestion } from "../../util/text";
import type { Call } from "../call";
import { type Check, listOf, named, numericText, text } from "../checks";
import { constantOf } from "../constant";
import type { Rows, RunObserver } from "./steps";

/** Each delay as a text such as "dep_a@2=9". */
export const delayTexts: Check<string[]> = (given, name) =>
  typeof given === "string" || Array.isArray(given)
    ? listOf(text)(given, name)
    : Array.from(named(numericText)(given, name), ([event, amount]) => `${event}=${amount}`);

export function delaysOf(
  call: Pick<Call, "note" | "warn">,
  texts: readonly string[],
  { model, variables }: Machine,
  steps: number,
): Script["delays"] {
  if (!isSystem(model)) throw new OptionError(`${option("delay")} is for systems, and an ${model.kind} has no events`);
  const [declared, delays] = [declaredNames(model), new Map<number, Map<number, Value>>()];
  for (const given of texts) {
    const [, name, step, amount] = /^\s*(.+?)\s*@\s*(\d+)\s*=(.*)$/s.exec(given) ?? [];
    if (!name)
      throw new OptionError(`${option("delay")} needs EVENT@STEP=TIME, not ${quoted(given)}`, "as in dep_a@2=9");
    const [own, plain] = [variables.slice(0, declared.length), withoutIndices(name)];
    const event = [declared.indexOf(name), own.indexOf(plain)].find((position) => position >= 0);
    if (event === undefined) {
      throw new OptionError(
        `${option("delay")}: there is no variable ${quoted(name)}`,
        suggestion(name, declared, "variables"),
      );
    }
    const value = constantOf(option("delay"), amount, model);
    if (!value.isFinite || value.sign < 0) throw new OptionError(`a delay must be finite and at least 0, not ${value}`);
    if (Number(step) > steps)
      call.warn(`${option("delay", given)} has no effect, since the run has ${counted(steps, "step")}`);
    if (Number(step) === 0 && model.timetabling)
      call.note(
        `${option("delay", given)} moves no other event of step 0`,
        "from step 1 on, what waits for it follows",
      );
    const ofStep = cached(delays, Number(step), () => new Map<number, Value>());
    ofStep.set(event, value.plus(ofStep.get(event) ?? Value.ZERO));
  }
  return delays;
}

function valuesIn({ config, numbers }: Row, count: number): Value[] {
  return variablesOf(config, count, numbers).map((time) => numbers.toValue(time));
}

/** Follows the `undelayed` run step for step. `shown` are the variables that a step lists. */
export function delayObserver(
  call: Pick<Call, "note" | "warn">,
  { model }: Machine,
  undelayed: Rows,
  shown: readonly number[],
): RunObserver {
  const count = declaredNames(model).length;
  let settledAt: number | undefined;
  let hasEnded = false;
  let last: readonly Row[] = [];
  return {
    step(row) {
      const usual = hasEnded ? undefined : undelayed.next();
      if (!usual) {
        if (!hasEnded)
          call.note(`the run without delays is blocked at step ${row.k}, so there is nothing to compare from there on`);
        [hasEnded, settledAt] = [true, undefined];
        return undefined;
      }
      last = [row, usual];
      const [late, early] = last.map((each) => valuesIn(each, model.states.length));
      const delayOf = (event: number) =>
        late[event].equals(early[event])
          ? Value.ZERO
          : late[event].isTop || early[event].isEpsilon
            ? Value.TOP
            : late[event].minus(early[event]);
      settledAt = range(count).every((event) => late[event].equals(early[event])) ? (settledAt ?? row.k) : undefined;
      return { delays: shown.map(delayOf) };
    },
    summary(outcome) {
      if (!outcome || outcome.status === "blocked" || settledAt === undefined) return { settledAt: undefined };
      const [late, early] = last.map((row) => valuesIn(row, row.config.state.length));
      if (late.some((time, cell) => !time.equals(early[cell]))) {
        call.warn("a delay may come back, since steps after the last still read a delayed event", "run more steps");
      }
      return { settledAt };
    },
  };
}
