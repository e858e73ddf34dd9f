/** Whether a trial refutes a question. */

import type { Budget } from "../../budget/budget";
import type { Numbers } from "../../maxplus/domain";
import type { Value } from "../../numbers/value";
import type { Question, Trial } from "../question";
import { acceptsForSomeInputs } from "../systems/acceptance";
import { Product, type ProductState } from "./product";
import type { Run } from "./runner";
import { choosesInputs, directionsOf } from "./traits";

export interface Refutation<T> {
  /** The shortest prefix of the trial that refutes the question. */
  readonly trial: Trial;
  /** Whether the run without a match is one of the larger side, as it can be for `bisimulation`. */
  readonly converse: boolean;
  readonly unmatched: Run<T>;
  /** A run of the other side that followed it longest. */
  readonly closest?: Run<T>;
}

const NO_INPUTS: readonly Value[] = [];

/** The inputs of step `index` + 1. */
export const inputsAt = (trial: Trial, index: number): readonly Value[] => trial.inputs[index] ?? NO_INPUTS;

/** `trial` without the steps from `start` up to `end`, counted from 0. */
export const withoutSteps = ({ word, inputs, run }: Trial, start: number, end = word.length): Trial => ({
  word: word.toSpliced(start, end - start),
  inputs: inputs.toSpliced(start, end - start),
  run: run && { ...run, moves: run.moves.toSpliced(start, end - start) },
});

function firstUnmatched<T>(product: Product<T>, trial: Trial): Omit<Refutation<T>, "converse"> | undefined {
  const start = product.start();
  const atStart = product.unmatchedAtStart(start);
  if (atStart) return { trial: withoutSteps(trial, 0), unmatched: atStart, closest: start.followers[0] };
  const moves = trial.run?.moves;
  let tracks = [start];
  for (let k = 0; k < trial.word.length && tracks.length > 0; k++) {
    tracks = product.merged(
      tracks.flatMap((track) => product.advance(track, trial.word[k], inputsAt(trial, k), moves?.[k])),
    );
    for (const track of tracks) {
      const unmatched = product.unmatched(track);
      if (unmatched)
        return { trial: withoutSteps(trial, k + 1), unmatched, closest: track.followers[0] ?? track.stray };
    }
  }
  return undefined;
}

/** The whole word must be accepted by the smaller side with the trial's inputs, and by the larger with none at all. */
function acceptedOnlyBySmaller<T>(product: Product<T>, trial: Trial): Refutation<T> | undefined {
  const { question, budget } = product;
  let track: ProductState<T> | undefined = { runs: product.smaller.start(), followers: [] };
  for (const [k, letter] of trial.word.entries()) {
    track &&= product.advance(track, letter, inputsAt(trial, k), trial.run?.moves[k])[0];
  }
  const unmatched = trial.word.length > 0 && track && product.unmatched(track);
  if (!unmatched || acceptsForSomeInputs(question.larger, trial.word, budget)) return undefined;
  return { trial, converse: false, unmatched };
}

const isWellFormed = (question: Question, trial: Trial): boolean =>
  trial.word.every((_, k) => {
    const inputs = inputsAt(trial, k);
    return inputs.length === question.inputs.length && inputs.every((value) => value.isFinite);
  });

/** How `trial`, or a prefix of it, refutes `question`; undefined if it does not. Exact in exact `numbers`. */
export function refutationOf<T>(
  question: Question,
  trial: Trial,
  numbers: Numbers<T>,
  budget: Budget,
): Refutation<T> | undefined {
  const { smaller, larger } = question;
  // The runs of a system say nothing about a simulation between abstractions.
  if (question.abstract && !(smaller.machine.automaton && larger.machine.automaton)) return undefined;
  if (!isWellFormed(question, trial)) return undefined;
  if (choosesInputs(question)) return acceptedOnlyBySmaller(new Product(question, numbers, budget), trial);
  for (const direction of directionsOf(question)) {
    if (trial.run && trial.run.role !== direction.smaller.role) continue;
    const found = firstUnmatched(new Product(direction, numbers, budget), trial);
    if (found) return { ...found, converse: direction !== question };
  }
  return undefined;
}
