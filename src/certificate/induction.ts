/** The files of a proof by induction over the steps, whatever it is about. */

import type { Budget } from "../budget/budget";
import { range } from "../util/lists";
import type { CertificateFile } from "./file";
import { type Binder, Script } from "./script";
import { all, any, same } from "./terms";

/** Some ways to go on, and what is claimed of them: that they are safe, and that the invariant holds afterwards. */
export interface Steps<S> {
  readonly ways: readonly { readonly when: string; readonly to: S }[];
  readonly claim: string;
}

/** A system with its invariant, within one script. */
export interface Induction<S> {
  /** That the parameters which fix the shape of the equations have their values. */
  readonly pinned: readonly string[];
  state(bind: Binder, suffix: string): S;
  flat(state: S): readonly string[];
  invariant(state: S): string;
  starts(): Steps<S>;
  steps(from: S, letter: number, time: number): Steps<S>;
}

export interface Argument<S> {
  /** The beginning of the name of each file. */
  readonly name: string;
  /** What the files prove together. */
  readonly claim: string;
  readonly letters: readonly string[];
  /** The k of k-induction. */
  readonly depth: number;
  write(script: Script): Induction<S>;
}

/** A part of a file's name that is safe on every system. */
export const slug = (name: string): string => name.replace(/[^\w-]+/g, "_").slice(0, 40);

/** Assumes one of `ways`, and gives the state that it ends in. */
function taken<S>(script: Script, system: Induction<S>, ways: Steps<S>["ways"], time: number): S {
  const state = system.state(script.declare, `@${time}`);
  const symbols = system.flat(state);
  script.assume(
    any(ways.map(({ when, to }) => all([when, ...system.flat(to).map((term, i) => same(symbols[i], term))]))),
  );
  return state;
}

/** One file, with the claim that `prove` gives. `obligation` says what that is. */
export function fileOf(
  { name, claim }: Pick<Argument<unknown>, "name" | "claim">,
  part: string,
  obligation: string,
  budget: Budget,
  prove: (script: Script) => string,
): CertificateFile {
  const script = new Script(budget);
  return {
    name: `${name}-${part}.smt2`,
    text: script.proving(prove(script), `${claim}.`, `This part is unsat if ${obligation}.`),
  };
}

export function filesOf<S>(argument: Argument<S>, budget: Budget): CertificateFile[] {
  const { letters, depth, write } = argument;
  const file = (part: string, obligation: string, prove: (system: Induction<S>, script: Script) => string) =>
    fileOf(argument, part, obligation, budget, (script) => prove(write(script), script));
  /** The state after `count` steps from `first`, for each of which the claim is assumed. */
  const after = (count: number, first: S, system: Induction<S>, script: Script) =>
    range(count).reduce((state, step) => {
      const steps = letters.map((_, letter) => system.steps(state, letter, step + 1));
      for (const each of steps) script.assume(each.claim);
      return taken(
        script,
        system,
        steps.flatMap(({ ways }) => ways),
        step + 1,
      );
    }, first);
  const start = file("start", "the invariant holds at the start", (system) =>
    all([...system.pinned, system.starts().claim]),
  );
  const early = range(depth - 1).map((count) =>
    file(`start-${count + 1}`, `step ${count + 1} of each run is safe and keeps the invariant`, (system, script) => {
      const state = after(count, taken(script, system, system.starts().ways, 0), system, script);
      return all(letters.map((_, letter) => system.steps(state, letter, count + 1).claim));
    }),
  );
  const earlier = depth > 1 ? `, after ${depth - 1} that did` : "";
  const steps = letters.map((text, letter) =>
    file(
      `step-${letter + 1}-${slug(text)}`,
      `a step on ${text} is safe and keeps the invariant${earlier}`,
      (system, script) => {
        script.comment("Any state in the invariant.");
        const first = system.state(script.declare, "@0");
        script.assume(system.invariant(first));
        return system.steps(after(depth - 1, first, system, script), letter, depth).claim;
      },
    ),
  );
  return [start, ...early, ...steps];
}
