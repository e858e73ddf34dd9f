/** Inclusion of languages, between automata that are exact or that err on the safe side. */
import type { Automaton } from "../../automata/automaton";
import { checkInclusion } from "../../automata/inclusion";
import { relate } from "../../automata/relation";
import { reverse } from "../../automata/transform";
import { trim } from "../../automata/trim";
import type { Budget } from "../../budget/budget";
import { upperBound } from "../../language/automaton";
import { automatonOfRuns, decidingRuns } from "../../language/runs";
import { witnessFor } from "../../language/witness";
import { comparesNumbers } from "../../machine/classify";
import type { Finding, Method, Question, Side } from "../question";
import { overQuestion } from "./letters";

/** An automaton for one side, over the letters of the question. */
interface View {
  readonly automaton: Automaton;
  /** It has no other words than the side's among those of at most this many letters. */
  readonly soundUpTo: number;
  /** It has all the side's words among those of at most this many letters. */
  readonly coversUpTo: number;
}

const OPEN: Finding = { kind: "open" };

function supportView(side: Side, budget: Budget): View {
  const { automaton, exactUpTo } = upperBound(side.machine, budget);
  return { automaton: overQuestion(automaton, side), soundUpTo: exactUpTo, coversUpTo: Infinity };
}

/** The view that following the runs for `length` steps gives; undefined if it could add nothing to `support`. */
function runsView(side: Side, support: View, length: number, budget: Budget): View | undefined {
  const runs = support.soundUpTo < Infinity ? decidingRuns(side.machine) : undefined;
  if (!runs) return undefined;
  const { automaton, complete } = automatonOfRuns(runs, budget, length);
  return { automaton: overQuestion(automaton, side), soundUpTo: Infinity, coversUpTo: complete ? Infinity : length };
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
    const isShortest = machine.free.length === 0 && word.length <= trusted;
    return inputs ? { kind: "fails", trial: { word, inputs, isShortest } } : OPEN;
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

/** Polynomial, and often enough where one automaton grew out of the other. It can only prove. */
function simulationMethod(direction: "forward" | "backward"): Method {
  return {
    name: `${direction} simulation`,
    applies: ({ relation }) => relation === "language",
    attempt({ smaller, larger }, budget) {
      const views = [smaller, larger].map((side) => supportView(side, budget));
      if (views[1].soundUpTo < Infinity) return OPEN;
      const useful = views.map(({ automaton }) => trim(automaton).automaton);
      const [left, right] = direction === "forward" ? useful : useful.map(reverse);
      return relate({ left, right, relation: "simulation" }, budget).holds ? { kind: "holds" } : OPEN;
    },
  };
}

export const SIMULATIONS = [simulationMethod("forward"), simulationMethod("backward")];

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
