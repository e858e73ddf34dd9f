import type { Budget } from "../../budget/budget";
import { cached } from "../../util/lists";
import { EMPTY_WORD, type Regex, type Syntax } from "./syntax";

/** Common ends are factored out of choices to this depth. */
const DEEPEST = 12;

const partsOf = (regex: Regex): readonly Regex[] => (regex.kind === "sequence" ? regex.parts : [regex]);
const optionsOf = (regex: Regex): readonly Regex[] => (regex.kind === "choice" ? regex.parts : [regex]);
const asRepeat = (regex: Regex) => (regex.kind === "repeat" ? regex : { body: regex, least: 1, most: 1 });
const isLoop = (regex: Regex): regex is Regex & { kind: "repeat" } =>
  regex.kind === "repeat" && regex.most === Infinity;

/** Whether, by its form, `regex` matches only words that the body of `loop`, repeated, does. */
function isWithin(regex: Regex, loop: Regex & { kind: "repeat" }, depth = DEEPEST): boolean {
  if (regex.text === loop.body.text || optionsOf(loop.body).some(({ text }) => text === regex.text)) return true;
  if (regex.kind === "letter" || depth === 0) return false;
  return (regex.kind === "repeat" ? [regex.body] : regex.parts).every((part) => isWithin(part, loop, depth - 1));
}

/** The regular operations, which keep their results short by the laws of Kleene algebra. */
export class RegexAlgebra {
  constructor(
    readonly syntax: Syntax,
    readonly budget: Budget,
  ) {}

  /** A word of at least one letter. Halves are joined to halves, which finds many repeats in O(n log n). */
  word(letters: readonly number[]): Regex {
    let pieces: Regex[] = [];
    for (let start = 0, end = 0; start < letters.length; start = end) {
      while (letters[end] === letters[start]) end++;
      pieces.push(this.#repeat(this.syntax.letter(letters[start]), end - start, end - start));
    }
    while (pieces.length > 1) {
      pieces = pieces.flatMap((piece, i, all) => (i % 2 ? [] : this.concat(piece, all[i + 1] ?? EMPTY_WORD)));
    }
    return pieces[0];
  }

  concat(first: Regex, second: Regex): Regex {
    const parts = [...partsOf(first)];
    const rest = partsOf(second).toReversed();
    this.budget.spend(20 + parts.length + rest.length + ((first.text.length + second.text.length) >> 4));
    for (let seam = this.#seam(parts, rest); seam; seam = this.#seam(parts, rest)) {
      parts.length -= seam.fromLeft;
      rest.length -= seam.fromRight;
      // The merged part may merge again, to its left or else to its right.
      rest.push(seam.merged);
      if (!this.#seam(parts, rest)) parts.push(rest.pop() as Regex);
    }
    return this.syntax.sequence(parts.concat(rest.reverse()));
  }

  or(regexes: readonly Regex[], depth = DEEPEST): Regex {
    let optional = false;
    const distinct = new Map<string, Regex>();
    for (const regex of regexes.flatMap(optionsOf)) {
      const isOptional = regex.kind === "repeat" && regex.least === 0 && regex.most === 1;
      optional ||= isOptional || regex === EMPTY_WORD;
      if (regex !== EMPTY_WORD)
        for (const each of isOptional ? optionsOf(regex.body) : [regex]) distinct.set(each.text, each);
      this.budget.spend(20 + (regex.text.length >> 4));
    }
    let options = this.#withoutCovered([...distinct.values()]);
    if (depth > 0) for (const end of ["first", "last"] as const) options = this.#factored(options, end, depth - 1);
    if (!optional || options.some(({ nullable }) => nullable)) return this.syntax.choice(options);
    const plus = options.findIndex((option) => option.kind === "repeat" && option.least === 1);
    if (plus < 0) return options.length === 0 ? EMPTY_WORD : this.syntax.repeat(this.syntax.choice(options), 0, 1);
    const { body, most } = asRepeat(options[plus]);
    return this.syntax.choice(options.with(plus, this.syntax.repeat(body, 0, most)));
  }

  star(regex: Regex): Regex {
    const options: Regex[] = [];
    // Under a star, x*, x+ and x? are as good as x, and a sequence of optional parts as a choice among them.
    for (const open = [regex]; open.length > 0; ) {
      const next = open.pop() as Regex;
      if (next.kind === "repeat" && next.least <= 1) open.push(next.body);
      else if (next.kind === "choice" || (next.kind === "sequence" && next.nullable))
        for (const part of next.parts) open.push(part);
      else options.push(next);
    }
    if (options.length === 0) return EMPTY_WORD;
    const body = this.or(options);
    return this.syntax.repeat(body.kind === "repeat" && body.least <= 1 ? body.body : body, 0, Infinity);
  }

  #repeat(body: Regex, least: number, most: number): Regex {
    return most === 0 ? EMPTY_WORD : least === 1 && most === 1 ? body : this.syntax.repeat(body, least, most);
  }

  /** One part that can replace some at the ends of two sequences. `right` is reversed, so both meet at their ends. */
  #seam(left: readonly Regex[], right: readonly Regex[]) {
    const [a, b] = [left.at(-1), right.at(-1)];
    if (!a || !b) return undefined;
    const [x, y] = [asRepeat(a), asRepeat(b)];
    const one = (merged: Regex) => ({ merged, fromLeft: 1, fromRight: 1 });
    if (x.body.text === y.body.text) return one(this.#repeat(x.body, x.least + y.least, x.most + y.most));
    if (isLoop(a) && b.nullable && isWithin(b, a)) return one(a);
    if (isLoop(b) && a.nullable && isWithin(a, b)) return one(b);
    const endsWith = (parts: readonly Regex[], tail: readonly Regex[]) =>
      tail.length > 1 && tail.every((part, i) => part.text === parts[parts.length - tail.length + i]?.text);
    const [ours, theirs] = [partsOf(x.body), partsOf(y.body)];
    if (endsWith(left, theirs)) {
      return { merged: this.#repeat(y.body, y.least + 1, y.most + 1), fromLeft: theirs.length, fromRight: 1 };
    }
    if (endsWith(right, ours.toReversed())) {
      return { merged: this.#repeat(x.body, x.least + 1, x.most + 1), fromLeft: 1, fromRight: ours.length };
    }
    if (left.length === right.length && endsWith(left, right.toReversed())) {
      return {
        merged: this.#repeat(this.syntax.sequence([...left]), 2, 2),
        fromLeft: left.length,
        fromRight: right.length,
      };
    }
    return undefined;
  }

  /** Drops the options that a starred one covers, and joins repeats of one body whose counts meet. */
  #withoutCovered(options: readonly Regex[]): Regex[] {
    const byBody = new Map<string, Regex[]>();
    for (const option of options) cached(byBody, asRepeat(option).body.text, () => []).push(option);
    let kept: Regex[] = [];
    for (const group of byBody.values()) {
      group.sort((a, b) => asRepeat(a).least - asRepeat(b).least);
      kept.push(group[0]);
      for (const option of group.slice(1)) {
        const [last, next] = [asRepeat(kept[kept.length - 1]), asRepeat(option)];
        if (next.least > last.most + 1) kept.push(option);
        else kept[kept.length - 1] = this.#repeat(last.body, last.least, Math.max(last.most, next.most));
      }
    }
    for (const star of kept.filter((option) => isLoop(option) && option.least === 0).filter(isLoop)) {
      this.budget.spend(kept.length);
      if (kept.includes(star)) kept = kept.filter((option) => option === star || !isWithin(option, star));
    }
    return kept;
  }

  /** `ab|ac` as `a(b|c)`, or likewise at the last end, wherever that is no longer. */
  #factored(options: readonly Regex[], end: "first" | "last", depth: number): Regex[] {
    const fromEnd = (parts: readonly Regex[]) => (end === "first" ? parts : parts.toReversed());
    const groups = new Map<string, Regex[]>();
    for (const option of options) {
      const outer = partsOf(option).at(end === "first" ? 0 : -1) as Regex;
      const { body, least } = asRepeat(outer);
      cached(groups, (least > 0 ? body : outer).text, () => []).push(option);
    }
    return [...groups.values()].flatMap((group) => {
      if (group.length === 1) return group;
      const { common, rests } = this.#commonStart(group.map((option) => fromEnd(partsOf(option))));
      const shared = this.#joined(fromEnd(common));
      const choice = this.or(
        rests.map((rest) => this.#joined(fromEnd(rest))),
        depth,
      );
      const factored = end === "first" ? this.concat(shared, choice) : this.concat(choice, shared);
      // Brackets around the choice may be saved too.
      return factored.text.length <= group.reduce((sum, { text }) => sum + text.length + 1, 1)
        ? optionsOf(factored)
        : group;
    });
  }

  /** The parts that all lists start with, and what is left of each. Of the repeats of one body, it takes the least count. */
  #commonStart(lists: readonly (readonly Regex[])[]): { common: Regex[]; rests: Regex[][] } {
    let count = 0;
    while (lists[0][count] && lists.every((parts) => parts[count]?.text === lists[0][count].text)) count++;
    const [common, rests] = [lists[0].slice(0, count), lists.map((parts) => parts.slice(count))];
    if (rests.some((rest) => rest.length === 0)) return { common, rests };
    const heads = rests.map(([head]) => asRepeat(head));
    const { body } = heads[0];
    const times = heads.reduce(
      (fewest, head) => Math.min(fewest, head.body.text === body.text ? head.least : 0),
      Infinity,
    );
    if (times === 0) return { common, rests };
    for (const [i, { least, most }] of heads.entries()) rests[i][0] = this.#repeat(body, least - times, most - times);
    return { common: [...common, this.#repeat(body, times, times)], rests };
  }

  #joined(parts: readonly Regex[]): Regex {
    return this.syntax.sequence(parts.flatMap(partsOf));
  }
}
