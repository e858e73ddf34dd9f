/** Runs sound methods side by side, on one budget, until one of them settles each direction. */

import type { Budget } from "../budget/budget";
import { growingShares, Scheduler } from "../budget/scheduler";
import type { LimitError } from "../util/errors";
import { counted } from "../util/text";
import type { Finding, Method, Mismatch, Question, Trial } from "./question";
import { type Counterexample, replay } from "./replay";

/** How one direction was proved. */
export interface Proof extends Omit<Extract<Finding, { kind: "holds" }>, "kind"> {
  readonly question: Question;
  readonly method: string;
}

export type Verdict =
  | { readonly kind: "holds"; readonly proofs: readonly Proof[] }
  /** `forAllLengths` if the proofs did not need the bound. */
  | { readonly kind: "holds-up-to"; readonly proofs: readonly Proof[]; readonly forAllLengths: boolean }
  | { readonly kind: "fails"; readonly method: string; readonly question: Question; readonly found: Counterexample }
  | { readonly kind: "unmatched"; readonly method: string; readonly mismatch: Mismatch }
  | {
      readonly kind: "unknown";
      /** All words of at most this many letters agree; −1 if not even the empty word was compared. */
      readonly checkedUpTo: number;
      /** The limit that ended the work; absent if every method had done all it can. */
      readonly stop?: LimitError;
      readonly notes: readonly string[];
    };

/** The first round gives each method this much work, and this much more for each state and transition. */
const FIRST_SHARE = 30_000;
const SHARE_PER_PART = 100;
const WORK_TO_SHORTEN = 2_000_000;

/** What is known of one question. */
class Direction {
  proof: Proof | undefined;
  /** All words of at most this many letters agree; `Infinity` once it is proved for all. */
  agreed: number;

  constructor(readonly question: Question) {
    this.agreed = question.emptyWord || question.abstract ? -1 : 0;
  }

  agree(length: number, method: Method, grounds?: Partial<Proof>): void {
    if (length <= this.agreed && !grounds) return;
    this.agreed = length;
    this.proof = { ...grounds, question: this.question, method: method.name };
  }
}

/** The states and transitions of both sides, as far as they are known without any work. */
export const sizeOf = ({ smaller, larger }: Question): number =>
  [smaller, larger].reduce(
    (sum, { machine }) => sum + machine.variables.length + (machine.automaton?.target.length ?? 0),
    0,
  );

/** For a comparison that is left open: what has been proved of this direction. */
function provedPart({ agreed, proof, question: { smaller, larger } }: Direction): string[] {
  if (agreed < Infinity || !proof) return [];
  const claim = proof.isHalf
    ? `no output of the ${smaller.role} model is above that of the ${larger.role} one`
    : `the ${smaller.role} model is in the ${larger.role} one`;
  return [`${claim}, by ${proof.method}`];
}

class Portfolio {
  readonly #directions: readonly Direction[];
  readonly #notes = new Set<string>();
  readonly #scheduler: Scheduler;
  #refutation: Verdict | undefined;
  /** The method that has just refuted the first direction. It has one turn on the other, which may fail on a shorter word. */
  #refuter: Method | undefined;

  constructor(
    questions: readonly Question[],
    readonly budget: Budget,
  ) {
    this.#directions = questions.map((question) => new Direction(question));
    this.#scheduler = new Scheduler(budget);
  }

  run(methods: readonly Method[]): Verdict {
    const tasks = methods.flatMap((method) =>
      this.#directions
        .filter(({ question }) => method.applies(question))
        .map((direction) => ({
          portion: method.portion?.(direction.question),
          run: (share: Budget) => this.#attempt(direction, method, share),
        })),
    );
    this.#scheduler.rounds(tasks, growingShares(FIRST_SHARE + SHARE_PER_PART * sizeOf(this.#directions[0].question)));
    for (const method of methods.filter(({ shortens }) => shortens)) this.#shorten(method);
    return this.#refutation ?? this.#conclusion();
  }

  #shorten(method: Method): void {
    for (const { question, agreed } of this.#directions) {
      if (!this.#refutation || agreed >= this.#wanted || !method.applies(question)) continue;
      this.#scheduler.attempt(WORK_TO_SHORTEN, (share) => {
        const finding = method.attempt({ ...question, upTo: this.#wanted }, share, () => {});
        if (finding.kind === "fails") this.#confirm(question, method, finding.trial);
      });
    }
  }

  /** The length of the longest counterexample that is still of use. */
  get #wanted(): number {
    const known = this.#refutation;
    if (!known) return this.#directions[0].question.upTo;
    return known.kind === "fails" ? known.found.trial.word.length - 1 : -1;
  }

  /** Gives `method` its turn on `direction`. Unless its share runs out, that is its last. */
  #attempt(direction: Direction, method: Method, share: Budget): true {
    if (direction.agreed >= this.#wanted) return true;
    if (this.#refutation) {
      if (this.#refuter !== method) return true;
      this.#refuter = undefined;
    }
    share.task = `trying ${method.name}`;
    const finding = method.attempt(direction.question, share, (length) => direction.agree(length, method));
    if (finding.kind === "holds") {
      direction.agree(Infinity, method, finding);
      if (finding.converse) for (const other of this.#directions) other.agree(Infinity, method);
    } else if (finding.kind === "fails") {
      this.#confirm(direction.question, method, finding.trial);
    } else if (finding.kind === "unmatched") {
      this.#refutation ??= { kind: "unmatched", method: method.name, mismatch: finding.mismatch };
    } else if (finding.note) {
      this.#notes.add(finding.note);
    }
    if (this.#refutation && direction === this.#directions[0]) this.#refuter = method;
    return true;
  }

  /** A trial counts only if it replays on both models. */
  #confirm(question: Question, method: Method, trial: Trial): void {
    if (this.#refutation && trial.word.length > this.#wanted) return;
    this.budget.task = `replaying a word of ${counted(trial.word.length, "letter")}`;
    const note = `a word of ${counted(trial.word.length, "letter")} should tell them apart, but its replay was cut short`;
    this.#notes.add(note);
    const found = replay(question, trial, this.budget);
    this.#notes.delete(note);
    if (!found || found.trial.word.length > this.#wanted) return;
    this.#refutation = { kind: "fails", method: method.name, question, found };
  }

  #conclusion(): Verdict {
    const directions = this.#directions;
    const checkedUpTo = Math.min(...directions.map(({ agreed }) => agreed));
    const { upTo } = directions[0].question;
    if (checkedUpTo < upTo)
      return {
        kind: "unknown",
        checkedUpTo,
        stop: this.#scheduler.stopped,
        notes: [...directions.flatMap(provedPart), ...this.#notes],
      };
    const proofs = directions.flatMap(({ proof }) => proof ?? []);
    if (upTo === Infinity) return { kind: "holds", proofs };
    return { kind: "holds-up-to", proofs, forAllLengths: checkedUpTo === Infinity };
  }
}

/** Settles `questions`, the directions of one comparison. It throws nothing at a limit: the verdict is then `unknown`. */
export const decide = (questions: readonly Question[], methods: readonly Method[], budget: Budget): Verdict =>
  new Portfolio(questions, budget).run(methods);
