/** The certificate for a requirement that holds: an invariant, from its proof or from one that is found for it. */

import type { Budget } from "../../budget/budget";
import type { Temporal } from "../../expression/ast";
import type { Requirement } from "../../model/model";
import { type Problem, problemOf } from "../../verify/problem";
import { METHODS, type Proof, type Place as ProofPlace } from "../../verify/proof";
import { inductionSearch } from "../../verify/search/induction";
import { Search } from "../../verify/search/search";
import { hasNoOpenNumbers, searchStates } from "../../verify/search/states";
import { levelsOf } from "../../verify/zones/levels";
import { zoneSearch } from "../../verify/zones/search";
import { allOf, type Certificate, draftOf, firstOf, withinLimits } from "../certificate";
import { type Claim, learned, upToShift } from "../claims";
import { all, compared, ofKinds, termText, ZERO } from "../terms";
import { type Always, asAlways, type Place, RequirementObligations } from "./obligations";

interface Invariant {
  readonly parts: readonly (ProofPlace & { readonly claim: Claim })[];
  readonly depth: number;
}

function invariantOf(proof: Proof | undefined): Invariant | undefined {
  if (!proof?.evidence) return undefined;
  switch (proof.method) {
    case "states": {
      const { states, times } = proof.evidence();
      return {
        depth: 1,
        parts: states.map((state) => ({ ...state, claim: upToShift(state.cells, (cell) => times.cells[cell]) })),
      };
    }
    case "paths":
    case "zones": {
      const parts = proof.evidence().regions.map(({ control, node, kinds, claims }) => ({
        control,
        node,
        claim: (cells: readonly string[]) =>
          all([
            ...cells.map((cell, i) => ofKinds(cell, kinds[i])),
            ...claims.map(({ left, relation, right }) =>
              compared(termText(left, cells), relation, termText(right, cells)),
            ),
          ]),
      }));
      return { depth: 1, parts };
    }
    case "induction": {
      const { depth, invariants, places } = proof.evidence();
      const parts = Array.from(invariants, ([location, invariant]) => ({
        ...places[location],
        claim: (cells: readonly string[]) => learned(invariant)([ZERO, ...cells]),
      }));
      return { depth, parts };
    }
    default:
      return undefined;
  }
}

/**
 * The places of the runs that have not begun to break the requirement. Their nodes of the tableau only count the
 * steps until each formula is asked for the first time.
 */
function placesOf({ parts }: Invariant, { tableau }: Problem, budget: Budget): Place[] {
  const waits = ({ goal }: ProofPlace["node"]) =>
    goal.length === 1 && goal[0].formula.op !== "now" && isAwaited(goal[0].formula);
  const chain = [tableau.initial];
  for (;;) {
    const next = tableau.edges(chain[chain.length - 1], budget).find(({ to }) => waits(to))?.to;
    if (!next || chain.includes(next, 1)) break;
    chain.push(next);
  }
  return parts.flatMap(({ control, node, claim }) => {
    const step = chain.indexOf(node, 1) - 1;
    return step < 0 ? [] : { control, claim, steps: [step, step === chain.length - 2 ? Infinity : step] as const };
  });
}

const isAwaited = (formula: ProofPlace["node"]["goal"][number]["formula"]): boolean =>
  formula.op === "until" || (formula.op === "next" && isAwaited(formula.arg));

/** The methods whose proofs of `problem` rest on an invariant. Each goes on from where its last share ran out. */
function methodsFor(problem: Problem): ((share: Budget) => Proof | undefined)[] {
  const search = new Search(problem, { extends: () => false });
  const methods = [
    ...levelsOf(problem.monitor).map((level) => zoneSearch(search, level)),
    ...(hasNoOpenNumbers(problem) ? [(share: Budget) => searchStates(search, share)] : []),
    inductionSearch(search),
  ];
  return methods.map((method) => (share) => {
    search.proof = undefined;
    method(share);
    return search.proof;
  });
}

/** `problem` is that of `requirement`, and `name` the beginning of the name of each file. */
export const certifyRequirement = (
  requirement: Requirement,
  problem: Problem,
  proof: Proof,
  name: string,
  budget: Budget,
): Certificate =>
  withinLimits(budget, () => {
    const { machine, fixed, assumptions } = problem.setting;
    const parts = asAlways(requirement.formula, machine);
    if (!parts)
      return { reason: "only a requirement with always, and no temporal operator but next inside it, has one" };
    const usable = assumptions.filter((formula) => asAlways(formula, machine)?.every(({ ahead }) => ahead === 0));
    const assumed = usable.flatMap((formula) => asAlways(formula, machine) as Always[]);
    const certifyPart = (required: Always, prefix: string): Certificate => {
      const always: Temporal = { op: "always", arg: required.body };
      const isWhole = parts.length === 1 && usable.length === assumptions.length;
      const setting = { ...problem.setting, assumptions: usable, isExtensible: true };
      const own = isWhole ? problem : problemOf(setting, (monitor) => monitor.formula(always, required.first, true));
      const sources = [...(isWhole ? [() => proof] : []), ...methodsFor(own)].map((find) => (share: Budget) => {
        const found = find(share);
        const invariant = invariantOf(found);
        if (!found || !invariant || (invariant.depth > 1 && required.ahead > 0)) return undefined;
        const task = { monitor: own.monitor, fixed, required, assumed, places: placesOf(invariant, own, budget) };
        const argument = {
          name: prefix,
          claim: `every run meets ${requirement.text}`,
          letters: machine.letters,
          depth: invariant.depth,
        };
        return draftOf(METHODS[found.method], {
          ...argument,
          write: (script) => new RequirementObligations(script, task),
        });
      });
      return firstOf(sources, `no invariant was found that stands for the proof by ${METHODS[proof.method]}`, budget);
    };
    return allOf(parts, (part, i) => certifyPart(part, parts.length > 1 ? `${name}-part-${i + 1}` : name));
  });
