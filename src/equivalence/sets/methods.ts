/** The methods for a comparison in which a model has a set of starts, or a reset to an interval. */

import { cached } from "../../util/lists";
import { Random } from "../../util/random";
import { FINITE_METHODS } from "../finite/methods";
import { METHODS } from "../methods";
import { decide } from "../portfolio";
import type { Method, Question } from "../question";
import { directionsOf } from "../runs/traits";
import { acceptsForSomeInputs } from "../systems/acceptance";
import { hasMatrixProof, SAME_MATRICES } from "../systems/same-matrices";
import { type Coupling, coupled } from "./coupling";
import { SetRefuter } from "./refute";

/** How many random runs are tried, how long the longest is, and how many go on from a proposal. */
const [RUNS, LONGEST_RUN, RUNS_FROM_PROPOSAL] = [200, 24, 8];

/** Languages and abstractions cover sets as they are, but a word that refutes has no one run to be shown with. */
const onWords = (method: Method): Method => ({
  ...method,
  attempt(question, budget, agreeUpTo) {
    const finding = method.attempt(question, budget, agreeUpTo);
    if (finding.kind !== "fails") return finding;
    const { smaller, larger, letters } = question;
    const { word } = finding.trial;
    if (!larger.machine.automaton && acceptsForSomeInputs(larger, word, budget)) return { kind: "open" };
    const explanation = [
      `some run of the ${smaller.role} model accepts the word, and no run of the ${larger.role} one`,
    ];
    return {
      kind: "unmatched",
      mismatch: { word: word.map((each) => letters[each]), role: smaller.role, explanation },
    };
  },
});

/** However small the models are: the many runs of a set make the step-for-step proof guess, and this does not. */
const SAME_FUNCTIONS: Method = { ...SAME_MATRICES, applies: hasMatrixProof };

const couplings = new WeakMap<Question, Coupling>();

const COUPLING: Method = {
  name: "comparison from the same starts, with the same resets",
  applies: ({ abstract, smaller, larger }) => !abstract && !smaller.machine.automaton && !larger.machine.automaton,
  portion: () => 4,
  attempt(question, budget, agreeUpTo) {
    const coupling = cached(couplings, question, () => coupled(question, budget));
    const verdict = decide([coupling.question], [SAME_FUNCTIONS, ...METHODS], budget);
    if (verdict.kind === "holds" || (verdict.kind === "holds-up-to" && verdict.forAllLengths)) return { kind: "holds" };
    if (verdict.kind === "holds-up-to") agreeUpTo(question.upTo);
    if (verdict.kind === "unknown") {
      agreeUpTo(verdict.checkedUpTo - coupling.steps);
      if (verdict.stop) throw verdict.stop;
    }
    if (verdict.kind !== "fails") return { kind: "open" };
    const proposal = coupling.proposalOf(verdict.found.trial);
    const refuter = new SetRefuter(question, new Random(1), budget);
    for (let run = 0; run < RUNS_FROM_PROPOSAL; run++) {
      const mismatch = refuter.attempt(proposal, proposal.steps.length + run);
      if (mismatch) return { kind: "unmatched", mismatch };
    }
    return { kind: "open", note: "the models differ when they take the same start and resets, but others may match" };
  },
};

const RUNS_AGAINST_SETS: Method = {
  name: "single runs against every start and reset",
  applies: ({ abstract }) => !abstract,
  attempt(question, budget) {
    const refuters = directionsOf(question).map((direction) => new SetRefuter(direction, new Random(1), budget));
    for (let run = 0; run < RUNS; run++) {
      for (const refuter of refuters) {
        const mismatch = refuter.attempt({ steps: [] }, Math.min(2 + (run >> 2), LONGEST_RUN));
        if (mismatch) return { kind: "unmatched", mismatch };
      }
    }
    return { kind: "open" };
  },
};

export const setMethods = (): Method[] => [...FINITE_METHODS.map(onWords), COUPLING, RUNS_AGAINST_SETS];
