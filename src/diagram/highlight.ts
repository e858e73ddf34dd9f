import type { Machine, Move } from "../machine/machine";
import { Column } from "../numbers/column";
import { spellVector } from "../numbers/spelling";
import { heaviestPath } from "../simulate/path";
import { type Outcome, type RunOptions, simulate } from "../simulate/run";
import { atStep, type Script } from "../simulate/script";
import type { Row } from "../simulate/script-stepper";
import { cached, range } from "../util/lists";
import { counted } from "../util/text";
import { showWord } from "../util/word";
import type { Path } from "./automaton";
import type { Highlight } from "./model";

const LONGEST_WORD_SHOWN = 24;

function captionOf(machine: Machine, { length, letters = [] }: Script, outcome: Outcome, last: Row): string {
  const names = () => range(length).map((i) => machine.letters[atStep(letters, i + 1)]);
  const word = length > LONGEST_WORD_SHOWN ? counted(length, "letter") : showWord(names(), machine.letters);
  if (outcome.status === "blocked") return `${word}: blocked at step ${outcome.blockedAt}`;
  if (outcome.status === "rejected" || machine.model.kind === "nfa") return `${word}: ${outcome.status}`;
  return `${word}: accepted with output ${spellVector(last.output.map((y) => last.numbers.toValue(y)))}`;
}

/** A heaviest accepting path; or else a heaviest path on as much of the word as can be read. */
function pathOf({ automaton }: Machine, { letters = [] }: Script, steps: number, accepts: boolean): Path | undefined {
  if (!automaton) return undefined;
  const allFinal = () => ({
    ...automaton,
    final: new Uint8Array(automaton.stateCount).fill(1),
    finalWeight: Column.filled(automaton.stateCount, 0),
  });
  const states = heaviestPath(accepts ? automaton : allFinal(), letters, steps);
  return states && { states, letters: range(steps).map((i) => atStep(letters, i + 1)), accepts };
}

/** The run that `simulate` shows for `script`, in exact numbers, as what to highlight. */
export function highlightOf(machine: Machine, script: Script, planner?: RunOptions["planner"]): Highlight & Outcome {
  const movesFrom = new Map<number, Set<Move>>();
  const ends: Row[] = [];
  const outcome = simulate(machine, script, { exact: true, planner }, (row) => {
    if (row.move) cached(movesFrom, ends[1].config.mode, () => new Set<Move>()).add(row.move);
    ends[0] ??= row;
    ends[1] = row;
  });
  const [first, last] = ends;
  const steps = [...movesFrom].flatMap(([from, moves]) => [...moves].map((move) => ({ from, move })));
  return {
    ...outcome,
    caption: captionOf(machine, script, outcome, last),
    path: pathOf(machine, script, last.k, outcome.status === "accepted"),
    tour: { start: first.config.mode, steps },
  };
}
