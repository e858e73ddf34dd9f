/** Ways to put the pairs of states of two models into classes, such that all pairs of a class take the same steps. */

import type { Budget } from "../../budget/budget";
import type { Question } from "../../equivalence/question";
import { hasNoInputs } from "../../equivalence/runs/traits";
import { symmetryOf } from "../../equivalence/systems/shifts";
import { kindOf } from "../../invariant/equalities";
import { comparesNumbers } from "../../machine/classify";
import { whyHasSets } from "../../model/sets";
import { Value } from "../../numbers/value";
import { type Claim, upToShift } from "../claims";
import { counterCells } from "../counters";
import { all, compared, constant, ofKinds } from "../terms";
import { cellsOf, type End, SideStepper } from "./side-stepper";

export interface Classes {
  readonly steppers: readonly [own: SideStepper, other: SideStepper];
  /** The pair that stands for the class of this one. Its first state depends on `own` alone. */
  reduced(own: End, other?: End): readonly [own: End, other?: End];
  /** That some cells, those of the smaller side first, are in the class of a reduced pair. */
  claim(own: End, other?: End): Claim;
}

function steppersOf({ smaller, larger }: Question, budget: Budget): Classes["steppers"] | undefined {
  if ([smaller, larger].some(({ machine }) => whyHasSets(machine.model))) return undefined;
  const [own, other] = [smaller, larger].map(
    (side) => new SideStepper(side, counterCells(side.machine, budget), budget),
  );
  return [own, other];
}

/**
 * For models whose conditions compare no times. A *pattern* is a mode, the values of the counters, and which of the
 * other cells and of the outputs are ε, finite and ⊤.
 */
export function patternsOf(question: Question, budget: Budget): Classes | undefined {
  const steppers = steppersOf(question, budget);
  if (!steppers || steppers.some(({ counters }) => comparesNumbers(counters.reduced))) return undefined;
  const zeroed = (value: Value) => (value.isFinite ? Value.ZERO : value);
  const pattern = (stepper: SideStepper, { config, output }: End) => ({
    config: stepper.filled(config, () => Value.ZERO),
    output: output.map(zeroed),
  });
  return {
    steppers,
    reduced: (own, other) => [pattern(steppers[0], own), other && pattern(steppers[1], other)],
    claim: (own, other) => (cells) => {
      const parts = [own, other].flatMap((end, i) =>
        (end ? cellsOf(end.config) : []).map((value, cell) => ({
          value,
          isCounter: steppers[i].counters.cells.has(cell),
        })),
      );
      return all(
        parts.map(({ value, isCounter }, i) =>
          isCounter ? compared(cells[i], "==", constant(value)) : ofKinds(cells[i], kindOf(value)),
        ),
      );
    },
  };
}

/** For models without inputs: the states themselves, up to a shift in time where that changes nothing. */
export function shiftsOf(question: Question, budget: Budget): Classes | undefined {
  const steppers = hasNoInputs(question) ? steppersOf(question, budget) : undefined;
  if (!steppers) return undefined;
  const [smaller, larger] = steppers.map(({ side, counters }) => ({ ...side, machine: counters.reduced }));
  const symmetry = symmetryOf({ ...question, smaller, larger });
  const moves = (side: number, cell: number) => symmetry !== "none" && !steppers[side].counters.cells.has(cell);
  const firstTime = (side: number, { config }: End) =>
    cellsOf(config).find((value, cell) => value.isFinite && moves(side, cell));
  const back = (side: number, { config, output }: End, shift = Value.ZERO): End => ({
    config: steppers[side].filled(config, (_, value) => value.minus(shift)),
    output: symmetry === "together" ? output.map((value) => value.minus(shift)) : output,
  });
  return {
    steppers,
    reduced(own, other) {
      const shift = firstTime(0, own);
      return [back(0, own, shift), other && back(1, other, (symmetry === "together" && shift) || firstTime(1, other))];
    },
    claim: (own, other) => (cells) => {
      const [ours, theirs] = [own, other].map((end) => (end ? cellsOf(end.config) : []));
      const border = ours.length;
      if (symmetry !== "apart")
        return upToShift([...ours, ...theirs], (cell) => (cell < border ? moves(0, cell) : moves(1, cell - border)))(
          cells,
        );
      return all([
        upToShift(ours, (cell) => moves(0, cell))(cells),
        upToShift(theirs, (cell) => moves(1, cell))(cells.slice(border)),
      ]);
    },
  };
}
