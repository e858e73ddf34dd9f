/**
 * A proof by a finite set of *situations*. Each is a class of states of the smaller side, with several classes of
 * states of the larger one, each of which has a run that has followed so far. It lets the larger side choose late.
 */

import type { Budget } from "../../budget/budget";
import type { Question } from "../../equivalence/question";
import { logicOf, rulesOf } from "../../equivalence/runs/rules";
import { configKey } from "../../machine/config";
import { EXACT } from "../../maxplus/domain";
import { cached, range } from "../../util/lists";
import type { CertificateFile } from "../file";
import { fileOf } from "../induction";
import type { State, Way } from "../model-text";
import type { Script } from "../script";
import { all, any, implies } from "../terms";
import type { Classes } from "./classes";
import { ComparedModels, titleOf } from "./models";
import type { End } from "./side-stepper";

interface Situation {
  readonly number: number;
  readonly own: End;
  /** By the key of their class. */
  readonly followers: ReadonlyMap<string, End>;
  /** By letter: where its steps lead. */
  readonly next: (readonly Situation[])[];
}

export interface Situations {
  readonly starts: readonly Situation[];
  readonly all: readonly Situation[];
}

const SITUATIONS_IN_A_FILE = 8;

/** Undefined if some run is not matched. A situation stands for those that have more followers. */
export function situationsOf(question: Question, classes: Classes, budget: Budget): Situations | undefined {
  const { follows, met } = rulesOf(question, logicOf(EXACT));
  const [ours, theirs] = classes.steppers;
  const [found, byOwn] = [[] as Situation[], new Map<string, Situation[]>()];
  let isMatched = true;
  const after = (ends: readonly End[], answers: readonly End[], isAsked: boolean) =>
    ends.map((end) => {
      const following = answers.filter(({ output }) => !isAsked || follows(end.output, output));
      isMatched &&=
        !isAsked ||
        met(
          end.output,
          following.map(({ output }) => ({ when: true, output })),
        );
      const [own] = classes.reduced(end);
      const reduced = following.map((answer) => classes.reduced(end, answer)[1] as End);
      const followers = new Map(reduced.map((other) => [configKey(other.config), other]));
      const alike = cached(byOwn, configKey(own.config), () => []);
      budget.spend(100 * (1 + answers.length) * (1 + own.config.state.length) + 5 * alike.length);
      const known = alike.find((each) => [...each.followers.keys()].every((key) => followers.has(key)));
      if (known) return known;
      const situation = { number: found.length + 1, own, followers, next: [] };
      alike.push(situation);
      budget.hold(found.push(situation));
      return situation;
    });
  const starts = after(ours.starts(), theirs.starts(), question.emptyWord);
  for (const { own, followers, next } of found) {
    for (const letter of question.letters.keys()) {
      const answers = [...followers.values()].flatMap(({ config }) => theirs.steps(config, letter));
      next.push(after(ours.steps(own.config, letter), answers, true));
    }
    if (!isMatched) return undefined;
  }
  return isMatched ? { starts, all: found } : undefined;
}

class Obligations {
  readonly models: ComparedModels;

  constructor(
    readonly script: Script,
    readonly question: Question,
    readonly classes: Classes,
  ) {
    this.models = new ComparedModels(script, question);
  }

  /** That each of `ours` is matched by `theirs`, and is with those that follow it in one of `targets`. */
  leadInto(ours: readonly Way[], theirs: readonly Way[], targets: readonly Situation[], isStart: boolean): string {
    const { models, script } = this;
    const claims = ours.map((a) => {
      const following = theirs.map((b) => ({ ...b, when: all([b.when, models.follows(a, b, isStart)]) }));
      const cases = Array.from(new Set(targets), ({ number, own, followers }) => {
        const partners = Array.from(followers.values(), (other) =>
          any(following.map((b) => all([b.when, this.#isIn(own, a.to, other, b.to)]))),
        );
        return script.define(`in.situation.${number}`, "Bool", all([this.#isIn(own, a.to), ...partners]));
      });
      return implies(a.when, all([models.met(a, following, isStart), any(cases)]));
    });
    return all(claims);
  }

  isKept({ number, own, followers, next }: Situation): string {
    const { models, script } = this;
    script.comment(`Any states in situation ${number}.`);
    const state = models.own.state(script.declare, `@0/${number}`);
    const others = Array.from(followers.values(), (end, i) => ({
      end,
      state: models.other.state(script.declare, `@0/${number}.${i + 1}`),
    }));
    const premise = all([
      this.#isIn(own, state),
      ...others.map((other) => this.#isIn(own, state, other.end, other.state)),
    ]);
    const isIn = script.define(`situation.${number}`, "Bool", premise);
    const claims = next.map((targets, letter) => {
      const inputs = models.inputs(1);
      const theirs = others.flatMap((other) => models.steps("other", other.state, letter, inputs, 1));
      return this.leadInto(models.steps("own", state, letter, inputs, 1), theirs, targets, false);
    });
    return implies(isIn, all(claims));
  }

  #isIn(own: End, ours: State, other?: End, theirs?: State): string {
    const { models } = this;
    const controls = [
      models.own.isAt(ours, own.config),
      ...(other && theirs ? [models.other.isAt(theirs, other.config)] : []),
    ];
    this.script.budget.spend(10 * ours.cells.length);
    return all([...controls, this.classes.claim(own, other)([...ours.cells, ...(theirs?.cells ?? [])])]);
  }
}

export function filesOfSituations(
  question: Question,
  classes: Classes,
  { starts, all: situations }: Situations,
  budget: Budget,
): CertificateFile[] {
  const file = (part: string, obligation: string, prove: (obligations: Obligations) => string) =>
    fileOf(titleOf(question), part, obligation, budget, (script) => prove(new Obligations(script, question, classes)));
  const start = file("start", "each start is in a situation", (obligations) => {
    const { own, other, pinned } = obligations.models;
    return all([...pinned, obligations.leadInto(own.starts(), other.starts(), starts, true)]);
  });
  const steps = range(Math.ceil(situations.length / SITUATIONS_IN_A_FILE)).map((i) => {
    const some = situations.slice(i * SITUATIONS_IN_A_FILE, (i + 1) * SITUATIONS_IN_A_FILE);
    const numbers = `${some[0].number}-to-${some[some.length - 1].number}`;
    const obligation = `each step from the situations ${numbers.replaceAll("-", " ")} is matched and ends in a situation`;
    return file(`steps-${numbers}`, obligation, (obligations) => all(some.map((each) => obligations.isKept(each))));
  });
  return [start, ...steps];
}
