/** A question about systems with sets, asked of systems that are told each start and each reset by shared inputs. */

import type { Budget } from "../../budget/budget";
import { type Expr, literal, named } from "../../expression/ast";
import { compile } from "../../machine/compile";
import type { Machine, Start } from "../../machine/machine";
import type { System } from "../../model/model";
import { Value } from "../../numbers/value";
import { type WithoutSets, withSetsAsInputs } from "../../transform/set-inputs";
import { cached } from "../../util/lists";
import { FreshNames } from "../../util/names";
import { indexByName } from "../../util/text";
import type { Question, Side, Trial } from "../question";
import type { Proposal } from "./refute";

export interface Coupling {
  /** If it holds, so does the original question. If it fails, another start of the larger side may still match. */
  readonly question: Question;
  /** The letters that each word has in front. */
  readonly steps: number;
  /** By variable of the larger side: the one of the smaller side whose start and resets it follows, or −1. */
  readonly partners: readonly number[];
  /** Those of the modes of the smaller side, and of the larger. */
  readonly origins: readonly WithoutSets["origins"][];
  /** A counterexample, as a proposal for the smaller side of the original question. */
  proposalOf(trial: Trial): Proposal;
}

/** By variable of `larger`: that of `smaller` with its name if it has them all, and else with its position. */
function partnersOf(smaller: Machine, larger: Machine): number[] {
  const index = indexByName(smaller.variables);
  const byName = larger.variables.map((name) => index.get(name) ?? -1);
  return byName.includes(-1) ? byName.map((_, i) => i) : byName;
}

const namesIn = ({ model, variables, inputs }: Machine): string[] => [
  ...variables,
  ...[...inputs, ...model.parameters].map(({ name }) => name),
];

/** Both sides must be systems. */
export function coupled(question: Question, budget: Budget): Coupling {
  const [own, other] = [question.smaller.machine, question.larger.machine];
  const partners = partnersOf(own, other);
  const fresh = new FreshNames([...namesIn(own), ...namesIn(other)]);
  const added = new Map<string, string>();
  const input = (use: "start" | "pick", variable: number) =>
    named(cached(added, `${use}${variable}`, (wish) => fresh.take(wish)));
  for (const [machine, partner] of [[own, (i: number) => i] as const, [other, (i: number) => partners[i]] as const]) {
    for (const { free } of machine.starts) for (const variable of free) input("start", partner(variable));
    for (const variable of machine.picked) input("pick", partner(variable));
  }
  /** The larger side starts where the smaller one does, as far as it can. Under a bisimulation it must keep every start. */
  const following =
    ({ state, free }: Start) =>
    (variable: number): Expr => {
      const partner = partners[variable];
      const isFixed = question.relation !== "bisimulation" && partner < state.length && !free.includes(partner);
      return isFixed && state.at(partner).isFinite ? literal(state.at(partner)) : input("start", partner);
    };
  const distinctStarts = [...new Map(own.starts.map((start) => [start.free, start])).values()];
  const steps = [own, other].reduce((most, { memory }) => memory.depth.reduce((a, b) => Math.max(a, b), most), 1);
  budget.spend(100 * steps * (own.starts.length + other.starts.length * distinctStarts.length));
  const common = { inputs: [...added.values()], letter: new FreshNames(question.letters).take("start"), steps };
  const inputs = [...question.inputs, ...common.inputs];
  const sideOf = (side: Side, pick: (variable: number) => Expr, starts: ((variable: number) => Expr)[]) => {
    const { smpl, origins } = withSetsAsInputs(side.machine.model as System, { ...common, pick, starts }, budget);
    const machine = compile(smpl);
    const index = indexByName(machine.inputs.map(({ name }) => name));
    const letter = Int32Array.from([...side.letter, machine.letters.length - 1]);
    return { side: { ...side, machine, letter, input: inputs.map((name) => index.get(name) ?? -1) }, origins };
  };
  const fallback = (variable: number) => input("start", partners[variable]);
  const smaller = sideOf(question.smaller, (i) => input("pick", i), [(i) => input("start", i)]);
  const larger = sideOf(
    question.larger,
    (i) => input("pick", partners[i]),
    distinctStarts.length > 0 ? distinctStarts.map(following) : [fallback],
  );
  const letters = [...question.letters, common.letter];
  const read = (values: readonly Value[], key: string) => values[inputs.indexOf(added.get(key) ?? "")] ?? Value.ZERO;
  return {
    question: {
      ...question,
      smaller: smaller.side,
      larger: larger.side,
      letters,
      inputs,
      bothWays: false,
      upTo: question.upTo + steps,
    },
    steps,
    partners: partners.map((partner) => (partner < own.variables.length ? partner : -1)),
    origins: [smaller.origins, larger.origins],
    proposalOf: ({ word, inputs: values }) => ({
      start: own.variables.map((_, i) => read(values[0] ?? [], `start${i}`)),
      steps: word.slice(steps).map((letter, k) => ({
        letter,
        inputs: (values[steps + k] ?? []).slice(0, question.inputs.length),
        picks: own.picked.map((i) => read(values[steps + k] ?? [], `pick${i}`)),
      })),
    }),
  };
}
