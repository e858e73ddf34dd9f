/** The requirements and assumptions of a part, rewritten to say the same of the product. */

import { anyOf, type Expr, named, type Reference, type Temporal } from "../../../expression/ast";
import {
  hasTemporalOperator,
  mapTemporalAtoms,
  substituteInTemporal,
  temporalReferences,
  withImpliedAlways,
} from "../../../expression/temporal";
import type { Requirement, System } from "../../../model/model";
import { FormulaScope, firstStepOf } from "../../../model/requirements";
import { UserError } from "../../../util/errors";
import { quoted } from "../../../util/text";
import type { ModePairs, Side } from "./modes";
import type { Naming } from "./naming";

/** Whether `formula` is about each state on its own, so that steps in which nothing changes make no difference to it. */
const ignoresSteps = (formula: Temporal, system: System): boolean =>
  !hasTemporalOperator(formula.op === "always" ? formula.arg : formula) &&
  firstStepOf(formula, system) === 0 &&
  temporalReferences(formula).every(({ op, name }) => op === "output" || name !== "k");

export function carried(
  given: Requirement,
  pairs: ModePairs,
  side: Side,
  naming: Naming,
  product: System,
): Requirement {
  const { smpl, rests } = pairs.parts[side];
  if (rests && !ignoresSteps(given.formula, smpl)) {
    throw new UserError(
      `${quoted(given.name)} is about the steps of the ${side ? "second" : "first"} part, which rests on some letters of the other`,
      "give both parts the same alphabet, or state it on the result",
    );
  }
  const moved = (reference: Reference): Expr => {
    const variable = naming.extra(reference.op === "output" ? "output" : "input", reference.name);
    if (!variable) return { ...reference, name: naming.of(reference.name) };
    return "lag" in reference && reference.lag > 0
      ? { op: "lag", name: variable, lag: reference.lag }
      : named(variable);
  };
  const alive = anyOf(smpl.states.map((name) => ({ op: "finite", arg: named(naming.of(name)) })));
  const plain = mapTemporalAtoms(substituteInTemporal(given.formula, moved), (atom) =>
    atom.op === "alive" ? alive : pairs.test(side, atom),
  );
  const isEarly = firstStepOf(plain, product) < firstStepOf(given.formula, smpl);
  const formula: Temporal = isEarly ? { op: "next", arg: withImpliedAlways(plain) } : plain;
  return { name: naming.requirement(given.name), formula, text: FormulaScope.of(product).print(formula) };
}
