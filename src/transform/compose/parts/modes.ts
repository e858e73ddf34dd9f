/** The modes and choices of a product, and the pairs of rules that lead from one mode to another. */

import type { Budget } from "../../../budget/budget";
import { type Atom, among, type Condition } from "../../../expression/ast";
import type { Selector } from "../../../model/model";
import { cached, range } from "../../../util/lists";
import { FreshNames } from "../../../util/names";
import { common } from "../../clause";
import { Variants } from "../../copies";
import type { Part, Way } from "./part";

export type Both<T> = readonly [T, T];
export type Side = 0 | 1;
export const both = <T>(make: (side: Side) => T): Both<T> => [make(0), make(1)];

/** What one part does in a mode of the product. */
export type Turn = Pick<Way, "to" | "rests">;

/** Two ways that can be taken at once, on `letter`. */
interface Meeting {
  readonly ways: Both<Way>;
  readonly letter: readonly number[];
}

/** In order of preference: the first part's, and then the second's. */
function meetingsOf([first, second]: Both<Part>, budget: Budget): Meeting[] {
  const byLetter = new Map<number, number[]>();
  for (const [i, way] of second.ways.entries()) for (const each of way.letter) cached(byLetter, each, () => []).push(i);
  return first.ways.flatMap((way) =>
    [...new Set(way.letter.flatMap((letter) => byLetter.get(letter) ?? []))]
      .sort((a, b) => a - b)
      .map((i) => {
        budget.spend(10 + way.letter.length);
        return { ways: [way, second.ways[i]] as const, letter: common(way.letter, second.ways[i].letter) ?? [] };
      }),
  );
}

/** A name for what is called so in the two parts: their words, each once. */
const pairName = (words: readonly string[]) => [...new Set(words)].join("_");

/** The pairs of modes that the rules can reach. */
export class ModePairs {
  readonly list: readonly Both<Turn>[];
  readonly names: readonly string[];
  /** Those that can be taken from some pair. */
  readonly meetings: readonly Meeting[];
  /** Each is a pair too, if both parts have choices. */
  readonly choices: readonly string[];
  readonly #pairs = new Variants<Both<Turn>>((turns) => turns.map(({ to, rests }) => `${to};${rests}`).join());
  /** By what the parts remember: a pair in which they can start. */
  readonly #starts = new Map<string, number>();

  constructor(
    readonly parts: Both<Part>,
    readonly budget: Budget,
  ) {
    const [first, second] = parts.map(
      (part) => new Set(part.smpl.initial.flatMap(({ modes }) => modes.map((mode) => part.remembered(mode)))),
    );
    const initial = [...first].flatMap((own) => Array.from(second, (other): Both<number> => [own, other]));
    this.meetings = this.#explore(initial);
    for (const modes of initial) {
      cached(this.#starts, `${modes}`, () => this.#pairs.numberOf(both((side) => ({ to: modes[side], rests: false }))));
    }
    this.list = this.#pairs.list;
    const [modeNames, choiceNames] = [new FreshNames(), new FreshNames()];
    this.names = this.list.map((turns) => modeNames.take(this.#nameOf(turns)));
    const [own, other] = parts.map(({ smpl }) => smpl.choices);
    this.choices =
      own.length > 0 && other.length > 0
        ? own.flatMap((one) => other.map((another) => choiceNames.take(`${one}_${another}`)))
        : [...own, ...other];
  }

  /** A pair in which the parts are as in these initial modes. */
  startOf(modes: Both<number>): number {
    return this.#starts.get(`${this.#remembered(modes)}`) as number;
  }

  selectorOf({ ways, letter }: Meeting): Selector {
    const [from, choice] = [
      both((side) => this.#pairsWith(side, ways[side].from)),
      both((side) => this.#choicesWith(side, ways[side].choice)),
    ].map((lists) => common(...lists));
    this.budget.spend(10 + (ways.some((way) => way.from) ? this.list.length : 0));
    return {
      from: from?.length === this.list.length ? undefined : from,
      letter,
      choice,
      to: this.#pairs.numberOf(ways),
    };
  }

  /** A part's test of its mode or its choice, as a test of the product's. */
  test(side: Side, atom: Atom): Condition {
    if (atom.op !== "among" || atom.subject === "letter") return atom;
    const { modes, choices } = this.parts[side].smpl;
    const own = atom.subject === "mode" ? modes.map(({ name }) => name) : choices;
    const listed = atom.names.map((name) => own.indexOf(name));
    const [found = [], names] =
      atom.subject === "mode"
        ? [this.#pairsWith(side, listed), this.names]
        : [this.#choicesWith(side, listed), this.choices];
    return among(
      atom.subject,
      found.map((i) => names[i]),
    );
  }

  #remembered(modes: Both<number>): Both<number> {
    return both((side) => this.parts[side].remembered(modes[side]));
  }

  #explore(initial: readonly Both<number>[]): Meeting[] {
    const meetings = meetingsOf(this.parts, this.budget);
    const open = new Set(meetings);
    const reached = new Map(initial.map((modes) => [`${modes}`, modes]));
    for (const modes of reached.values()) {
      this.budget.spend(open.size);
      for (const meeting of open) {
        const { ways } = meeting;
        if (ways.some(({ from }, side) => from && !from.includes(modes[side]))) continue;
        open.delete(meeting);
        const next = this.#remembered(both((side) => ways[side].to));
        const pair = this.#pairs.numberOf(ways);
        if (!ways.some(({ rests }) => rests)) cached(this.#starts, `${next}`, () => pair);
        reached.set(`${next}`, next);
        this.budget.hold(this.#pairs.list.length);
      }
    }
    // Where no letter moves both, a pair in which one rests serves as a start.
    for (const [pair, turns] of this.#pairs.list.entries()) {
      cached(this.#starts, `${this.#remembered(both((side) => turns[side].to))}`, () => pair);
    }
    return meetings.filter((meeting) => !open.has(meeting));
  }

  #nameOf(turns: Both<Turn>): string {
    const wordOf = (side: Side) => this.parts[side].smpl.modes[turns[side].to].name;
    const moving = ([0, 1] as const).filter((side) => !turns[side].rests);
    const telling = moving.filter((side) => this.parts[side].smpl.modes.length > 1);
    const waiting = ([0, 1] as const).filter((side) => turns[side].rests && this.parts[side].remembersMode);
    return [pairName((telling.length > 0 ? telling : moving).map(wordOf)), ...waiting.map(wordOf)].join("_in_");
  }

  #pairsWith(side: Side, modes: readonly number[] | undefined): number[] | undefined {
    const members = new Set(modes);
    return modes && range(this.list.length).filter((pair) => members.has(this.list[pair][side].to));
  }

  #choicesWith(side: Side, choices: readonly number[] | undefined): number[] | undefined {
    const count = Math.max(1, this.parts[1].smpl.choices.length);
    const ownOf = (choice: number) => (side === 0 ? Math.floor(choice / count) : choice % count);
    return choices && range(this.choices.length).filter((choice) => choices.includes(ownOf(choice)));
  }
}
