import type { Maha, Selector, Smpl } from "../model/model";
import { manyValues, SetError } from "../model/sets";
import { cached, range } from "../util/lists";
import { indexByName } from "../util/text";
import { nonEmpty } from "./intervals";
import type { Move, Test } from "./machine";
import { ALWAYS, type Resolver, type Situation } from "./resolver";

/** The candidate moves from a mode on a letter, in order of preference. */
export type Candidates = (mode: number, letter: number) => Move[];

const isNever = (test: Test) => test.op === "bool" && !test.value;
const isCertain = ({ guard }: Move) => guard.op === "bool" && guard.value;

/** Whether a candidate can ever be taken. */
export const isPossible = (move: Move): boolean =>
  !isNever(move.admissible) && !isNever(move.guard) && !isNever(move.invariant) && !move.unless.some(isCertain);

/** The positions of the selectors that name each value of `key`, and of those that leave it open. */
function indexBy(selectors: readonly Selector[], key: "from" | "letter") {
  const named = new Map<number, number[]>();
  const open: number[] = [];
  for (const [position, selector] of selectors.entries()) {
    const values = selector[key];
    if (!values) open.push(position);
    else for (const value of new Set(values)) cached(named, value, () => []).push(position);
  }
  return (value: number) => [named.get(value) ?? [], open];
}

/** Finds the selectors that are about a mode and a letter, in file order, without a pass over all of them. */
function selecting(selectors: readonly Selector[]): (mode: number, letter: number) => number[] {
  const [byMode, byLetter] = [indexBy(selectors, "from"), indexBy(selectors, "letter")];
  return (mode, letter) => {
    const [a, b] = [byMode(mode), byLetter(letter)];
    const found =
      a[0].length + a[1].length <= b[0].length + b[1].length
        ? a.flat().filter((i) => selectors[i].letter?.includes(letter) ?? true)
        : b.flat().filter((i) => selectors[i].from?.includes(mode) ?? true);
    return found.sort((i, j) => i - j);
  };
}

/** Calls `make` for each choice in turn, or once for −1 if there are none. */
function perChoice(
  { alphabet, modes, choices }: Smpl | Maha,
  mode: number,
  letter: number,
  make: (choice: number, situation: Situation) => Move[],
): Move[] {
  return (choices.length > 0 ? range(choices.length) : [-1]).flatMap((choice) =>
    make(choice, { letter: alphabet[letter], mode: modes[mode].name, choice: choices[choice] }),
  );
}

const allows = (selector: Selector, choice: number) => selector.choice?.includes(choice) ?? true;

export function switchingCandidates(smpl: Smpl, resolver: Resolver): Candidates {
  const move = (to: number, choice: number, origin: Move["origin"], guard = ALWAYS, unless: Move[] = []): Move => {
    const update = resolver.update(smpl.modes[to].update);
    return { to, choice, admissible: ALWAYS, guard, invariant: ALWAYS, update, unless, origin };
  };
  const rules = smpl.switching;
  if (!rules) {
    const modeNamed = indexByName(smpl.modes.map(({ name }) => name));
    return (mode, letter) => {
      const to = modeNamed.get(smpl.alphabet[letter]);
      return to === undefined ? [] : perChoice(smpl, mode, letter, (choice) => [move(to, choice, { kind: "letter" })]);
    };
  }
  const select = selecting(rules);
  return (mode, letter) => {
    const selected = select(mode, letter);
    return perChoice(smpl, mode, letter, (choice, situation) => {
      const ordinary: Move[] = [];
      const fallbacks: number[] = [];
      for (const index of selected) {
        const { to, when } = rules[index];
        if (!allows(rules[index], choice)) continue;
        if (when === "otherwise") fallbacks.push(index);
        else ordinary.push(move(to, choice, { kind: "rule", index }, resolver.test(when, situation)));
      }
      const unless = ordinary.filter(isPossible);
      return [
        ...ordinary,
        ...fallbacks.map((i) => move(rules[i].to, choice, { kind: "rule", index: i }, ALWAYS, unless)),
      ];
    });
  };
}

function allTests(tests: readonly Test[]): Test {
  const args = tests.filter(({ op }) => op !== "bool");
  return tests.find(isNever) ?? (args.length > 1 ? { op: "and", args } : (args[0] ?? ALWAYS));
}

export function hybridCandidates(maha: Maha, resolver: Resolver): Candidates {
  const { modes, edges } = maha;
  const select = selecting(edges);
  return (mode, letter) => {
    const selected = select(mode, letter);
    return perChoice(maha, mode, letter, (choice, situation) => {
      const admissible = resolver.test(modes[mode].admissible, situation);
      const into = (to: number) => ({
        to,
        choice,
        admissible,
        invariant: resolver.test(modes[to].invariant, situation),
        update: resolver.update(modes[to].update),
        unless: [],
      });
      const jumps = selected
        .filter((index) => allows(edges[index], choice))
        .map((index): Move => {
          const { to, guard, reset } = edges[index];
          const origin = { kind: "edge", index } as const;
          const { fn, between } = resolver.reset(reset);
          const move = { ...into(to), guard: resolver.test(guard, situation), origin };
          if (between.length === 0) return { ...move, reset: fn };
          return {
            ...move,
            guard: allTests([move.guard, ...between.map(nonEmpty)]),
            between,
            resetByPicks: fn,
            get reset(): never {
              throw new SetError(manyValues(index, maha.states[between[0].variable]));
            },
          };
        });
      return [
        ...jumps,
        { ...into(mode), guard: resolver.test(modes[mode].stay, situation), origin: { kind: "remain" } },
      ];
    });
  };
}
