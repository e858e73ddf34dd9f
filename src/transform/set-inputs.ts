/** Turns the sets of a system into inputs, for methods that know only one start and one value for each reset. */

import type { Budget } from "../budget/budget";
import { allOf, type Condition, type Expr, FALSE, literal, maxOf, minOf, named, TRUE } from "../expression/ast";
import { mapAtoms, substituteIn } from "../expression/walk";
import { nonEmpty } from "../machine/intervals";
import { Resolver } from "../machine/resolver";
import { Constants, exprOf } from "../model/constants";
import type { Edge, Maha, Mode, Smpl, System } from "../model/model";
import { isBetween, startSetOf } from "../model/sets";
import { Value } from "../numbers/value";
import { range } from "../util/lists";
import { FreshNames } from "../util/names";
import { indexByName } from "../util/text";
import type { Clause } from "./clause";
import { ModeCopies } from "./copies";
import { asEquations } from "./equations";
import { type Folded, type Origin, withFeedbackFolded } from "./translate/feedback";
import { withResetsAsModes } from "./translate/maha-to-smpl";
import { withoutOtherwise } from "./translate/otherwise";

export interface SetInputs {
  /** The new inputs, which are free and unbounded. */
  readonly inputs: readonly string[];
  /** What a reset of `variable` to an interval comes as near to as it can. */
  pick(variable: number): Expr;
  /** The ways to give the free variables of a start their values, which must be finite. */
  readonly starts: readonly ((variable: number) => Expr)[];
  /** A new letter, which is read `steps` times first. That is at least the longest lag. */
  readonly letter: string;
  readonly steps: number;
}

export interface WithoutSets {
  readonly smpl: Smpl;
  /** By mode: what it stands for, once the start has filled the memory. */
  readonly origins: readonly (Origin | undefined)[];
}

function withoutIntervals(maha: Maha, { pick }: SetInputs): Maha {
  const resolver = new Resolver(maha);
  const edges = maha.edges.map((edge): Edge => {
    const reset = new Map(edge.reset);
    const tests: Condition[] = [edge.guard];
    for (const interval of resolver.reset(edge.reset).between) {
      const value = edge.reset.get(interval.variable);
      if (!value || !isBetween(value)) continue;
      const { low, high } = value;
      const test = nonEmpty(interval);
      tests.push(test.op === "bool" ? test : { op: "compare", relation: "<=", left: low, right: high });
      reset.set(interval.variable, minOf([maxOf([pick(interval.variable), low]), high]));
    }
    return { ...edge, guard: allOf(tests), reset };
  });
  return { ...maha, edges };
}

/** Each way to start: an entry of `initial`, with its free variables given. */
function loadsOf({ initial, states }: Smpl, { starts }: SetInputs) {
  const index = indexByName(states);
  return initial.flatMap((entry) => {
    const { fixed, free, where } = startSetOf(entry);
    const isFree = new Set(free);
    return (free.length > 0 ? starts : starts.slice(0, 1)).map((given) => {
      const values = range(states.length).map((i) => (isFree.has(i) ? given(i) : exprOf(fixed.at(i))));
      return { modes: entry.modes, values, where: substituteIn(where, ({ name }) => values[index.get(name) ?? -1]) };
    });
  });
}

/** The first step loads a start, and the others hold it until it has filled the memory. Their outputs are ε. */
function withLoading({ smpl, origins }: Folded, given: SetInputs): WithoutSets {
  const loads = loadsOf(smpl, given);
  // Variant 0 is the mode itself, then comes one for each load, and then one for each further step.
  const holds = range(given.steps - 1).map((step) => 1 + loads.length + step);
  const chains = loads.flatMap(({ modes, where }, i) =>
    modes.map((mode) => ({ mode, where, variants: [1 + i, ...holds] })),
  );
  const wanted = chains.flatMap(({ mode, variants }) => variants.map((variant) => ({ mode, variant })));
  const real = smpl.modes.map((_, mode) => ({ mode, variant: 0 }));
  const copies = new ModeCopies(smpl, [...real, ...wanted], (variant) => (variant > 0 ? `start${variant}` : undefined));
  const [keep, silent] = [smpl.states.map(named), smpl.outputs.map(() => literal(Value.EPSILON))].map(asEquations);
  const updates = loads.map(({ values }) => asEquations(values));
  const modes = copies.list.map(
    ({ mode, variant, name }): Mode =>
      variant === 0 ? { ...smpl.modes[mode], name } : { name, update: updates[variant - 1] ?? keep, output: silent },
  );
  const origin = modes.length;
  modes.push({ name: new FreshNames(modes.map(({ name }) => name)).take("origin"), update: keep, output: silent });

  const sources = real.map(({ mode }) => new Set([copies.numberOf(mode, 0)]));
  const loading = chains.flatMap(({ mode, where, variants }): Clause[] => {
    const path = variants.map((variant) => copies.numberOf(mode, variant));
    sources[mode].add(path[path.length - 1]);
    const inMode = mapAtoms(where, (atom) =>
      atom.op !== "among" ? atom : atom.names.includes(smpl.modes[mode].name) ? TRUE : FALSE,
    );
    const letter = [smpl.alphabet.length];
    return path.map((to, i) => ({ from: [path[i - 1] ?? origin], letter, to, when: i === 0 ? inMode : TRUE }));
  });
  const running = smpl.switching.map(({ from = range(real.length), letter, choice, to, when }) => ({
    from: from.flatMap((mode) => [...sources[mode]]),
    letter: letter ?? range(smpl.alphabet.length),
    choice,
    to: copies.numberOf(to, 0),
    when: copies.condition(when),
  }));
  const loaded: Smpl = {
    ...smpl,
    alphabet: [...smpl.alphabet, given.letter],
    rewards: undefined,
    initial: [{ modes: [origin], state: Constants.filled(smpl.states.length, 0) }],
    modes,
    switching: [...loading, ...running],
  };
  const isReady = (variant: number) => variant === 0 || holds.length === 0 || variant === holds.at(-1);
  return {
    smpl: loaded,
    origins: copies.list.map(({ mode, variant }) => (isReady(variant) ? origins[mode] : undefined)),
  };
}

/**
 * A system without sets whose runs, after its first `steps`, are runs of `system`. They are all of them if each pick
 * and each free variable is an input of its own. The controller must not plan.
 */
export function withSetsAsInputs(system: System, given: SetInputs, budget: Budget): WithoutSets {
  const inputs = [...system.inputs, ...given.inputs.map((name) => ({ name }))];
  const wider = { ...system, inputs, require: undefined, assume: undefined };
  const switching =
    wider.kind === "smpl"
      ? { smpl: wider, origins: range(wider.modes.length) }
      : withResetsAsModes(withoutIntervals(wider, given), budget);
  const { smpl, origins } = withLoading(withFeedbackFolded(withoutOtherwise(switching.smpl, budget), budget), given);
  return { smpl, origins: origins.map((origin) => origin && { ...origin, mode: switching.origins[origin.mode] }) };
}
