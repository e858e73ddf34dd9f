/** Takes the variables that have finitely many values into the mode. What is left is often linear. */

import type { Budget } from "../../budget/budget";
import { type Expr, literal } from "../../expression/ast";
import { referencesOf } from "../../expression/walk";
import { comparesNumbers, shapeOf } from "../../machine/classify";
import { compile } from "../../machine/compile";
import { vectorKey } from "../../machine/config";
import { isSystem, type Mode, type Model, type Smpl, type System } from "../../model/model";
import { onlyState, whyHasIntervals } from "../../model/sets";
import type { Value } from "../../numbers/value";
import { UserError } from "../../util/errors";
import { LIMITS } from "../../util/limits";
import { cached, range } from "../../util/lists";
import { wellFormed } from "../clause";
import { ModeCopies, Variants } from "../copies";
import { asEquations } from "../equations";
import { withoutFeedback } from "../translate/feedback";
import { mahaToSmpl } from "../translate/maha-to-smpl";
import { withoutOtherwise } from "../translate/otherwise";
import type { PlainSmpl } from "../variables";
import { type Counters, findCounters } from "./find";

export interface CountersAsModes {
  /** Bisimilar to the given system, with the same letters, free inputs and outputs, at the present parameters only. */
  readonly system: Smpl;
  readonly counters: readonly string[];
  /** By mode of `system`: the name of the mode that it is a copy of, and the values of the counters in it. */
  readonly origins: readonly { readonly mode: string; readonly values: readonly Value[] }[];
}

/** A copy of a mode is for one valuation after the step, and for what its other equations read of the one before. */
interface Variant {
  readonly after: number;
  readonly before: readonly Value[];
  readonly key: string;
}

function isLinearAndBlind(system: System): boolean {
  const machine = compile(system);
  const { updates, outputs, resets } = machine.parts();
  const isLinear = [...updates, ...outputs, ...resets].every((fn) => shapeOf(fn) === "linear");
  return isLinear && !machine.feedback && !comparesNumbers(machine);
}

/** Undefined if folding the resets into the equations would nest them too deeply. */
function plainFormOf(system: System, budget: Budget): PlainSmpl | undefined {
  try {
    return withoutFeedback(
      withoutOtherwise(system.kind === "smpl" ? system : mahaToSmpl(system, budget), budget),
      budget,
    );
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function build({ unfolding, steps }: Counters, keep: boolean): CountersAsModes | undefined {
  const { smpl, counters, valuations, starts, writer, budget } = unfolding;
  const names = counters.map((variable) => smpl.states[variable]);
  const others = range(smpl.states.length).filter((variable) => !counters.includes(variable));
  const kept = keep || others.length === 0 ? range(smpl.states.length) : others;

  const readBefore = smpl.modes.map(({ update }) => {
    const references = others.flatMap((variable) => referencesOf(writer.update(update)[variable]));
    return names.map((counter) => references.some(({ op, name }) => op === "name" && name === counter));
  });
  const variants = new Variants<Variant>(({ key }) => key);
  const copyFor = (mode: number, from: number, after: number) => {
    const before = valuations.list[from];
    const key = `${after};${vectorKey(before.filter((_, i) => readBefore[mode][i]))}`;
    return { mode, variant: variants.numberOf({ after, before, key: `${readBefore[mode]};${key}` }) };
  };
  const first = smpl.initial.map(({ modes }, i) => modes.map((mode) => copyFor(mode, starts[i], starts[i])));
  const targets = steps.map(({ rule, before, after }) => copyFor(smpl.switching[rule].to, before, after));
  const valuesOf = (variant: number) => valuations.list[variants.list[variant].after];
  const label = (variant: number) => names.map((name, i) => `${name}=${valuesOf(variant)[i].toFraction()}`).join(",");
  const copies = new ModeCopies(smpl, [...first.flat(), ...targets], label);
  if (copies.list.length > LIMITS.counterModes) return undefined;

  const byNode = new Map<string, number[]>();
  const modes = copies.list.map(({ mode, variant, name }, copy): Mode => {
    const { update, output } = smpl.modes[mode];
    const [{ before, after }, values] = [variants.list[variant], valuesOf(variant)];
    cached(byNode, `${mode};${after}`, (): number[] => []).push(copy);
    const equationOf = (variable: number): Expr =>
      counters.includes(variable)
        ? literal(values[counters.indexOf(variable)])
        : unfolding.folded(writer.update(update)[variable], before, values);
    const outputs = writer.output(output).map((equation) => unfolding.folded(equation, values, values));
    return { name, update: asEquations(kept.map(equationOf)), output: asEquations(outputs) };
  });
  const rules = steps.map(({ rule, before, when, from }, i) => {
    budget.spend(20 + from.length);
    return {
      ...smpl.switching[rule],
      from: from.flatMap((mode) => byNode.get(`${mode};${before}`) as number[]),
      when: copies.condition(when),
      to: copies.numberOf(targets[i].mode, targets[i].variant),
    };
  });
  const initial = smpl.initial.map((pair, i) => ({
    modes: first[i].map(({ mode, variant }) => copies.numberOf(mode, variant)),
    state: onlyState(pair).select(kept),
  }));
  const states = kept.map((variable) => smpl.states[variable]);
  const system = { ...smpl, states, initial, modes, switching: wellFormed(rules, { modes, alphabet: smpl.alphabet }) };
  return {
    system: keep ? copies.withRequirements(system) : { ...system, require: undefined, assume: undefined },
    counters: names,
    origins: copies.list.map(({ mode, variant }) => ({ mode: smpl.modes[mode].name, values: valuesOf(variant) })),
  };
}

/**
 * `system` with a copy of each mode for each value that its counters can have there, and with numbers wherever they
 * are read. A *counter* is a variable that provably takes finitely many values, reads no input, and stands in a
 * comparison or a nonlinear operation. With `keep` they stay variables, which nothing reads. Undefined if there is
 * none, if the controller plans, or if the model has sets. Requirements are carried over only with `keep`.
 */
export function countersAsModes(system: System, budget: Budget, { keep = false } = {}): CountersAsModes | undefined {
  if (compile(system).planning || isLinearAndBlind(system)) return undefined;
  if (system.initial.some((start) => "set" in start) || whyHasIntervals(system)) return undefined;
  const smpl = plainFormOf(system, budget);
  const found = smpl && findCounters(smpl, budget);
  return found && build(found, keep);
}

const WORK_ON_COUNTERS = 2e7;

/** For a command that would otherwise give up on `model`: `countersAsModes`, if it is quickly done and leaves a time. */
export function withoutCounters(model: Model, budget: Budget): CountersAsModes | undefined {
  const counted = isSystem(model)
    ? budget.within(WORK_ON_COUNTERS, (share) => countersAsModes(model, share))
    : undefined;
  return counted?.system.states.some((name) => !counted.counters.includes(name)) ? counted : undefined;
}
