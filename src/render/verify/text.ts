/** The sentences that every format of `verify` shares. */
import type { Figure } from "../../api/analyze/result";
import type { RequirementResult, Violation } from "../../api/verify/result";
import { spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";

function violationText({ step, loop }: Violation<Value>): string {
  if (!loop) return `broken at step ${step}`;
  const steps = loop.from === loop.to ? `step ${loop.to} repeats` : `steps ${loop.from} to ${loop.to} repeat`;
  return `broken by an endless run, in which ${steps} for ever`;
}

/** Why a requirement has its verdict. */
export function reasonOf({
  counterexample,
  checkedUpTo = -1,
  verdict,
  method,
  stopped,
  notes = [],
}: RequirementResult<Value>): string {
  if (counterexample) return violationText(counterexample);
  if (verdict === "holds") return `proved by ${method}`;
  const checked = checkedUpTo < 0 ? "not settled at any step" : `not broken up to step ${checkedUpTo}`;
  return [checked, ...notes, stopped ?? "no method applies"].join("; ");
}

export const figureText = ({ lower, upper }: Figure<Value>): string =>
  lower.equals(upper) ? spell(lower) : `between ${spell(lower)} and ${spell(upper)}`;
