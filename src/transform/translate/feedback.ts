/** Folds a feedback controller into the state and the modes of a switching system. */

import type { Budget } from "../../budget/budget";
import { allOf, among, type Condition, type Expr, named, primed, type Reference } from "../../expression/ast";
import { printExpression } from "../../expression/print";
import { atomsOf, mapAtoms, substitute, substituteIn } from "../../expression/walk";
import type { Feedback, Smpl } from "../../model/model";
import { withFirstStepsOf } from "../../model/requirements";
import { Value } from "../../numbers/value";
import { cached, range } from "../../util/lists";
import { type Clause, Clauses, common, negated } from "../clause";
import { ModeCopies, Variants } from "../copies";
import { type PlainSmpl, withVariables } from "../variables";

/** A rule, and the variant of its target that it enters. */
type Entry = readonly [rule: Clause, variant: number];

/** The mode that a copy stands for, and the last choice, which is −1 unless the controller reads it. */
export interface Origin {
  readonly mode: number;
  readonly choice: number;
}

export interface Folded {
  readonly smpl: PlainSmpl;
  /** By mode of `smpl`. */
  readonly origins: readonly Origin[];
}

const targetsOf = (entries: readonly Entry[]) => entries.map(([{ to }, variant]) => ({ mode: to, variant }));

/** `smpl` on `copies` of its modes, with `entries` for its rules. */
function split(smpl: Smpl, copies: ModeCopies, entries: readonly Entry[], initialVariant?: number): PlainSmpl {
  return copies.withRequirements({
    ...smpl,
    initial: copies.initial(initialVariant),
    controller: copies.controller,
    modes: copies.list.map(({ mode, name }) => ({ ...smpl.modes[mode], name })),
    switching: entries.map(([rule, variant]) => ({
      ...rule,
      from: copies.from(rule.from),
      when: copies.condition(rule.when),
      to: copies.numberOf(rule.to, variant),
    })),
  });
}

const readsChoice = ({ rules }: Feedback): boolean =>
  rules.some(({ when }) => atomsOf(when).some((atom) => atom.op === "among" && atom.subject === "choice"));

/** The same closed loop, with a mode for each last choice, which the controller then tests instead. */
function withChoiceInMode(smpl: PlainSmpl, { initialChoice = 0, rules }: Feedback): Folded {
  const { choices } = smpl;
  const possible = range(choices.length).filter((choice) => rules.some(({ choose = choice }) => choose === choice));
  const entries = smpl.switching.flatMap((rule) =>
    (common(possible, rule.choice) ?? []).map((choice): Entry => [{ ...rule, choice: [choice] }, choice]),
  );
  const initial = smpl.initial.flatMap(({ modes }) => modes.map((mode) => ({ mode, variant: initialChoice })));
  const copies = ModeCopies.ofEveryMode(smpl, [...initial, ...targetsOf(entries)], (choice) => choices[choice]);
  const after = (names: readonly string[]) =>
    copies.list.filter(({ variant }) => names.includes(choices[variant])).map(({ name }) => name);
  const onMode = (when: Condition) =>
    mapAtoms(when, (atom) =>
      atom.op === "among" && atom.subject === "choice" ? among("mode", after(atom.names)) : atom,
    );
  const controller = copies.controller as Feedback;
  const forgetful: PlainSmpl = {
    ...split(smpl, copies, entries, initialChoice),
    controller: { ...controller, rules: controller.rules.map((rule) => ({ ...rule, when: onMode(rule.when) })) },
  };
  return { smpl: forgetful, origins: copies.list.map(({ mode, variant }) => ({ mode, choice: variant })) };
}

/** Folds a controller that does not read the last choice. A mode gets a copy for each `set` that can enter it. */
function folded({ smpl, origins }: Folded, budget: Budget): Folded {
  const controller = smpl.controller as Feedback;
  const controlled = controller.sets.map((input) => smpl.inputs[input].name);
  const isControlled = new Set(controlled);
  const ofThisStep = ({ op, name }: Reference) => (op === "name" && isControlled.has(name) ? primed(name) : undefined);
  const settings = new Variants<{ set: readonly Expr[]; rule: number }>(({ set }) => set.map(printExpression).join());
  const clauses = new Clauses(smpl);
  const passedOver: Condition[] = [];
  const entries = controller.rules.flatMap(({ when, set, choose }, index) => {
    const decides = allOf([...passedOver, when]);
    passedOver.push(negated(when));
    const variant = settings.numberOf({ set, rule: index });
    return smpl.switching.flatMap((rule) => {
      budget.spend(20 * passedOver.length);
      const choice = common(rule.choice, choose === undefined ? undefined : [choose]);
      const both = allOf([decides, substituteIn(rule.when, ofThisStep)]);
      return clauses.tidy({ ...rule, choice, when: both }).map((clause): Entry => [clause, variant]);
    });
  });
  const copies = ModeCopies.ofEveryMode(
    smpl,
    targetsOf(entries),
    (variant) => `rule${settings.list[variant].rule + 1}`,
  );
  const added = controlled.map((name, i) => ({ name, initial: controller.initial[i] ?? { value: Value.EPSILON } }));
  const rewritten = new Map<Expr, Expr>();
  const next = (old: readonly Expr[], copy: number) => [
    ...old.map((equation) => cached(rewritten, equation, () => substitute(equation, ofThisStep))),
    ...(settings.list[copies.list[copy].variant]?.set ?? controlled.map(named)),
  ];
  const closed = split(smpl, copies, entries);
  const open = {
    ...withVariables(closed, added, next, budget),
    inputs: smpl.inputs.filter(({ name }) => !isControlled.has(name)),
    controller: undefined,
  };
  return { smpl: withFirstStepsOf(closed, open), origins: copies.list.map(({ mode }) => origins[mode]) };
}

/**
 * The open loop that behaves like `smpl` under its feedback controller; `smpl` itself if it has none. Each
 * controlled input becomes a variable of the same name, so that u is u(k−1) and u′ is u(k).
 */
export function withFeedbackFolded(smpl: PlainSmpl, budget: Budget): Folded {
  const same = { smpl, origins: smpl.modes.map((_, mode) => ({ mode, choice: -1 })) };
  if (smpl.controller?.type !== "feedback") return same;
  return folded(readsChoice(smpl.controller) ? withChoiceInMode(smpl, smpl.controller) : same, budget);
}

export const withoutFeedback = (smpl: PlainSmpl, budget: Budget): PlainSmpl => withFeedbackFolded(smpl, budget).smpl;
