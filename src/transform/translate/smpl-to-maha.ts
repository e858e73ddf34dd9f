import type { Budget } from "../../budget/budget";
import { allOf, anyOf, type Condition, TRUE } from "../../expression/ast";
import { printCondition } from "../../expression/print";
import type { Edge, HybridMode, Maha, Smpl } from "../../model/model";
import { cached, range } from "../../util/lists";
import { type Clause, Clauses, common, implies, includesAll, subsumes, weakened } from "../clause";
import { checkedNesting } from "../nesting";
import type { PlainSmpl } from "../variables";
import { withoutFeedback } from "./feedback";
import { withoutOtherwise } from "./otherwise";

const NO_RESET: Edge["reset"] = new Map();

/** Among more alternatives than this, no search is made for those that others make needless. */
const MOST_TO_COMPARE = 100;

const regardlessOfMode = (condition: Condition): Condition =>
  weakened(condition, (atom) => atom.op !== "among" || atom.subject !== "mode");

/** `rules` whatever the source mode is; those that differ only in their letters become one. */
function fromAnywhere(rules: readonly Clause[]): Clause[] {
  const groups = new Map<string, Clause[]>();
  for (const { letter, choice, to, when: whole } of rules) {
    const when = regardlessOfMode(whole);
    cached(groups, `${choice};${printCondition(when)}`, (): Clause[] => []).push({ letter, choice, to, when });
  }
  return [...groups.values()].map((group) => ({
    ...group[0],
    letter: group.every(({ letter }) => letter) ? [...new Set(group.flatMap(({ letter }) => letter ?? []))] : undefined,
  }));
}

/** Gives each mode its invariant and `stay` from the rules that enter it. */
class Invariants {
  readonly #clauses: Clauses;

  constructor(
    readonly smpl: PlainSmpl,
    readonly budget: Budget,
  ) {
    this.#clauses = new Clauses(smpl);
  }

  of(mode: number, entering: readonly Clause[]): Pick<HybridMode, "invariant" | "stay"> {
    const possible = fromAnywhere(entering);
    if (entering.every(({ from, when }) => !from && implies(regardlessOfMode(when), when))) {
      return { invariant: this.#any(possible), stay: TRUE };
    }
    const remaining = fromAnywhere(
      entering.flatMap((rule) => this.#clauses.tidy({ ...rule, from: common(rule.from, [mode]) })),
    );
    const needsStay = !possible.every((rule) => this.#covers(remaining, rule));
    return { invariant: this.#any(possible), stay: needsStay ? this.#any(remaining) : TRUE };
  }

  #any(rules: readonly Clause[]): Condition {
    const isNeeded = (rule: Clause, i: number) =>
      !rules.some((other, j) => subsumes(other, rule) && (j < i || !subsumes(rule, other)));
    const needed = rules.length > MOST_TO_COMPARE ? rules : rules.filter(isNeeded);
    return anyOf(needed.map((rule) => allOf([this.#clauses.asCondition(rule), rule.when])));
  }

  /** Whether the text shows that one of `rules` matches wherever `rule` does. */
  #covers(rules: readonly Clause[], rule: Clause): boolean {
    const { alphabet, choices } = this.smpl;
    const implied = rules.filter(({ when }) => implies(rule.when, when));
    this.budget.spend(10 * rules.length);
    return (rule.choice ?? range(Math.max(choices.length, 1))).every((choice) => {
      const matching = implied.filter((other) => includesAll(other.choice, [choice]));
      if (matching.some(({ letter }) => !letter)) return true;
      const letters = matching.flatMap(({ letter }) => letter ?? []);
      return includesAll(letters, rule.letter ?? range(alphabet.length));
    });
  }
}

/**
 * An edge per rule. A rule from a mode to itself needs none, because the run can remain there. It keeps its edge
 * only if a later rule competes with it, since remaining comes last in the order of preference.
 */
function edgesOf({ switching, modes }: PlainSmpl): Edge[] {
  const ANY = -1;
  /** By source mode: the letters of the later rules. */
  const later = new Map<number, Set<number>>();
  const contested = (mode: number, letters: readonly number[] | undefined) =>
    [later.get(mode), later.get(ANY)].some(
      (set) => set && (set.has(ANY) || !letters || letters.some((a) => set.has(a))),
    );
  const edges: Edge[] = [];
  for (const { from, letter, choice, to, when } of switching.toReversed()) {
    const sources = from?.filter((mode) => mode !== to || contested(mode, letter));
    if (modes.length > 1 && sources?.length !== 0) {
      edges.push({ from: sources, letter, choice, to, guard: when, reset: NO_RESET });
    }
    for (const mode of from ?? [ANY]) {
      const letters = cached(later, mode, () => new Set<number>());
      for (const each of letter ?? [ANY]) letters.add(each);
    }
  }
  return edges.reverse();
}

/**
 * A bisimilar hybrid automaton with identity resets. The invariant of a mode says that some rule could enter it,
 * and `stay` is written only where that would let a run remain although no rule does. A feedback controller is
 * folded in; one that plans is carried over. Linear in the size of the rules, if none is `otherwise`.
 */
export function smplToMaha(source: Smpl, budget: Budget): Maha {
  const smpl = withoutFeedback(withoutOtherwise(source, budget), budget);
  const { switching, ...shared } = smpl;
  const entering = smpl.modes.map((): Clause[] => []);
  for (const rule of switching) entering[rule.to].push(rule);
  const invariants = new Invariants(smpl, budget);
  const modes = smpl.modes.map((mode, i) => ({ ...mode, ...invariants.of(i, entering[i]), admissible: TRUE }));
  return checkedNesting({ ...shared, kind: "maha", modes, edges: edgesOf(smpl) });
}
