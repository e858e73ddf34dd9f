import {
  type Atom,
  allOf,
  among,
  type Condition,
  FALSE,
  isFalse,
  isTrue,
  not,
  OPPOSITE,
  type Subject,
  TRUE,
} from "../expression/ast";
import { printCondition } from "../expression/print";
import { atomsOf, mapAtoms } from "../expression/walk";
import type { Rule, Selector, Smpl, System } from "../model/model";
import { cached, range } from "../util/lists";
import { indexByName } from "../util/text";

/** An ordinary rule, or an edge without its reset. */
export interface Clause extends Selector {
  readonly when: Condition;
}

const KEY = { mode: "from", letter: "letter", choice: "choice" } as const;
const SUBJECTS = ["mode", "letter", "choice"] as const;

/** Up to this many names, `letter != a` is written as a list of the others. */
const FEW = 8;

/** `not`, but a comparison is turned round. That is sound because ε and ⊤ are ordered like numbers. */
export const negated = (condition: Condition): Condition =>
  condition.op === "compare" ? { ...condition, relation: OPPOSITE[condition.relation] } : not(condition);

const conjunctsOf = (condition: Condition): readonly Condition[] =>
  condition.op === "and" ? condition.args.flatMap(conjunctsOf) : isTrue(condition) ? [] : [condition];

/** The parts of the conjunction `condition` all of whose atoms pass `keep`. It holds wherever `condition` does. */
export const weakened = (condition: Condition, keep: (atom: Atom) => boolean): Condition =>
  allOf(conjunctsOf(condition).filter((part) => atomsOf(part).every(keep)));

/** `allOf`, with each part once; false if one part is the negation of another. */
function conjunction(parts: readonly Condition[]): Condition {
  if (parts.length < 2) return allOf(parts);
  const distinct = new Map(parts.map((part) => [printCondition(part), part]));
  return parts.some((part) => distinct.has(printCondition(negated(part)))) ? FALSE : allOf([...distinct.values()]);
}

/** Whether `list` has all of `items`. As in a selector, an absent list is everything. */
export function includesAll(list: readonly number[] | undefined, items: readonly number[] | undefined): boolean {
  if (!list || !items) return !list;
  const members = new Set(list);
  return items.every((item) => members.has(item));
}

const texts = new WeakMap<Condition, ReadonlySet<string>>();
const conjunctTexts = (condition: Condition) =>
  cached(texts, condition, () => new Set(conjunctsOf(condition).map(printCondition)));

/** Whether the text shows that `weaker` holds wherever `condition` does. */
export const implies = (condition: Condition, weaker: Condition): boolean =>
  [...conjunctTexts(weaker)].every((part) => conjunctTexts(condition).has(part));

/** Whether the text shows that `clause` matches wherever `other` does. */
export const subsumes = (clause: Clause, other: Clause): boolean =>
  implies(other.when, clause.when) && Object.values(KEY).every((key) => includesAll(clause[key], other[key]));

/** What two lists of a selector have in common. */
export function common(a: readonly number[] | undefined, b: readonly number[] | undefined) {
  if (!a || !b) return a ?? b;
  const members = new Set(b);
  return a.filter((item) => members.has(item));
}

/** Moves tests of the mode, letter and choice between the selectors and the conditions of one system. */
export class Clauses {
  readonly #names: Record<Subject, readonly string[]>;
  readonly #indexes = new Map<Subject, Map<string, number>>();

  constructor({ modes, alphabet, choices }: Pick<System, "modes" | "alphabet" | "choices">) {
    this.#names = { mode: modes.map(({ name }) => name), letter: alphabet, choice: choices };
  }

  /**
   * The same clause, with as much as possible said by its selector; none if no step can match it. It never looks
   * at the value of a parameter.
   */
  tidy(clause: Clause): Clause[] {
    let selector: Selector = { from: clause.from, letter: clause.letter, choice: clause.choice, to: clause.to };
    const rest: Condition[] = [];
    for (const part of conjunctsOf(this.given(selector, clause.when))) {
      const narrower = this.#narrowed(selector, part);
      if (narrower) selector = narrower;
      else rest.push(part);
    }
    if (SUBJECTS.some((subject) => selector[KEY[subject]]?.length === 0)) return [];
    const when = conjunction(conjunctsOf(this.given(selector, allOf(rest))));
    return isFalse(when) ? [] : [{ ...selector, when }];
  }

  /** `condition` for the steps that `selector` is about: the tests that it settles are gone. */
  given(selector: Omit<Selector, "to">, condition: Condition): Condition {
    return mapAtoms(condition, (atom) => {
      if (atom.op !== "among") return atom;
      const possible = selector[KEY[atom.subject]];
      const passing = new Set(common(possible, this.#numbers(atom))).size;
      if (passing === (possible ? new Set(possible).size : this.#names[atom.subject].length)) return TRUE;
      return passing === 0 ? FALSE : atom;
    });
  }

  /** What `selector` says, as a condition. */
  asCondition(selector: Omit<Selector, "to">): Condition {
    const tests = SUBJECTS.map((subject) => {
      const names = selector[KEY[subject]]?.map((item) => this.#names[subject][item]);
      return names ? among(subject, names) : TRUE;
    });
    return this.given({}, allOf(tests));
  }

  #numbers({ subject, names }: Extract<Atom, { op: "among" }>): number[] {
    const index = cached(this.#indexes, subject, () => indexByName(this.#names[subject]));
    return [...new Set(names)].map((name) => index.get(name) as number);
  }

  /** `selector` with `test` as part of it, if that is a test of the mode, letter or choice. */
  #narrowed(selector: Selector, test: Condition): Selector | undefined {
    const atom = test.op === "not" ? test.arg : test;
    if (atom.op !== "among") return undefined;
    const key = KEY[atom.subject];
    if (atom === test) return { ...selector, [key]: common(selector[key], this.#numbers(atom)) };
    const count = this.#names[atom.subject].length;
    if (!selector[key] && count > FEW) return undefined;
    const excluded = new Set(this.#numbers(atom));
    return { ...selector, [key]: (selector[key] ?? range(count)).filter((item) => !excluded.has(item)) };
  }
}

/** The rules of `smpl`, spelt out where the letter names the mode. */
export function rulesOf({ switching, modes, alphabet }: Smpl): readonly Rule[] {
  if (switching) return switching;
  const index = indexByName(modes.map(({ name }) => name));
  return alphabet.flatMap((name, letter) => {
    const to = index.get(name);
    return to === undefined ? [] : [{ letter: [letter], when: TRUE, to }];
  });
}

/** `rules` as a file needs them: at least one, and with `letter` wherever the target is named like a letter. */
export function wellFormed(rules: readonly Rule[], { modes, alphabet }: Pick<System, "modes" | "alphabet">): Rule[] {
  const letters = new Set(alphabet);
  const every = range(alphabet.length);
  return (rules.length > 0 ? rules : [{ when: FALSE, to: 0 }]).map((rule: Rule) =>
    rule.letter || !letters.has(modes[rule.to].name) ? rule : { ...rule, letter: every },
  );
}
