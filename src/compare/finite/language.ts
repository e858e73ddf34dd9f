/** Inclusion of languages, between automata that are exact or that err on the safe side. */
import type { Automaton } from "../../automata/automaton";
import { checkInclusion } from "../../automata/inclusion";
import { trim } from "../../automata/trim";
import { cached } from "../../base/lists";
import { upperBound } from "../../language/automaton";
import { automatonOfRuns, decidingRuns } from "../../language/runs";
import { witnessFor } from "../../language/witness";
import { comparesNumbers } from "../../machine/classify";
import type { Budget } from "../../search/budget";
import type { Finding, Method, Question, Side } from "../question";
import { overQuestion } from "./letters";

/** An automaton for one side, trimmed and over the letters of the question. */
interface View {
  readonly automaton: Automaton;
  /** It has no other words than the side's among those of at most this many letters. */
  readonly soundUpTo: number;
  /** It has all the side's words among those of at most this many letters. */
  readonly coversUpTo: number;
}

const OPEN: Finding = { kind: "open" };
const trimmed = new WeakMap<Automaton, Automaton>();

function viewOf(side: Side, automaton: Automaton, soundUpTo: number, coversUpTo: number): View {
  const useful = cached(trimmed, automaton, () => trim(automaton).automaton);
  return { automaton: overQuestion(useful, side), soundUpTo, coversUpTo };
}

function supportView(side: Side, budget: Budget): View {
  const { automaton, exactUpTo } = upperBound(side.machine, budget);
  return viewOf(side, automaton, exactUpTo, Infinity);
}

/** The view that following the runs for `length` steps gives; undefined if it could add nothing to `support`. */
function runsView(side: Side, support: View, length: number, budget: Budget): View | undefined {
  const runs = support.soundUpTo < Infinity ? decidingRuns(side.machine) : undefined;
  if (!runs) return undefined;
  const { automaton, complete } = automatonOfRuns(runs, budget, length);
  return viewOf(side, automaton, Infinity, complete ? Infinity : length);
}

function compareViews(
  question: Question,
  smaller: View,
  larger: View,
  budget: Budget,
  agreeUpTo: (length: number) => void,
): Finding {
  const { emptyWord, upTo } = question;
  const trusted = Math.min(smaller.coversUpTo, larger.soundUpTo);
  const result = checkInclusion(smaller.automaton, larger.automaton, budget, {
    emptyWord,
    maxLength: Math.min(upTo, larger.coversUpTo),
    agreeUpTo: (length) => agreeUpTo(Math.min(length, trusted)),
  });
  if (result.kind === "fails") {
    const { word } = result;
    const { machine, letter } = question.smaller;
    const inputs = machine.automaton
      ? []
      : witnessFor(
          machine,
          word.map((each) => letter[each]),
          budget,
        );
    return inputs ? { kind: "fails", trial: { word, inputs } } : OPEN;
  }
  if (result.kind === "cut") return OPEN;
  if (trusted === Infinity) return { kind: "holds" };
  agreeUpTo(trusted);
  return OPEN;
}

const comparesNumbersIn = ({ smaller, larger }: Question) =>
  comparesNumbers(smaller.machine) || comparesNumbers(larger.machine);

export const ANTICHAINS: Method = {
  name: "inclusion by antichains",
  applies: ({ relation }) => relation === "language",
  complete: (machine, relation) => relation === "language" && !comparesNumbers(machine),
  attempt: (question, budget, agreeUpTo) =>
    compareViews(
      question,
      supportView(question.smaller, budget),
      supportView(question.larger, budget),
      budget,
      agreeUpTo,
    ),
};

/** Where conditions compare numbers that no free input reaches, the runs are followed to ever greater lengths. */
export const ANTICHAINS_ON_RUNS: Method = {
  name: "inclusion by antichains, on the reachable configurations",
  applies: (question) => question.relation === "language" && comparesNumbersIn(question),
  attempt(question, budget, agreeUpTo) {
    const sides = [question.smaller, question.larger];
    const supports = sides.map((side) => supportView(side, budget));
    for (let length = 2; ; length += 1 + (length >> 1)) {
      const reach = Math.min(length, question.upTo);
      const [smaller, larger] = sides.map((side, i) => runsView(side, supports[i], reach, budget));
      const closed = [smaller, larger].every((view) => !view || view.coversUpTo === Infinity);
      // A superset of the smaller side is enough for a proof, while its own runs may never end.
      const candidates = smaller && larger?.coversUpTo === Infinity ? [supports[0], smaller] : [smaller ?? supports[0]];
      for (const candidate of candidates) {
        const finding = compareViews(question, candidate, larger ?? supports[1], budget, agreeUpTo);
        if (finding.kind !== "open") return finding;
      }
      if (closed || reach === question.upTo) return OPEN;
    }
  },
};

/** A word that only one of two automata accepts is the plainest reason why neither relation holds. */
export const WORD_AGAINST_RELATION: Method = {
  name: ANTICHAINS.name,
  applies: ({ abstract, smaller, larger }) => abstract && !!smaller.machine.automaton && !!larger.machine.automaton,
  attempt(question, budget) {
    const [smaller, larger] = [question.smaller, question.larger].map((side) => supportView(side, budget).automaton);
    const options = { maxLength: question.upTo };
    let result = checkInclusion(smaller, larger, budget, options);
    if (result.kind !== "fails" && question.relation === "bisimulation")
      result = checkInclusion(larger, smaller, budget, options);
    return result.kind === "fails" ? { kind: "fails", trial: { word: result.word, inputs: [] } } : OPEN;
  },
};
