/**
 * Two models whose conditions compare no times, reduced to what decides their steps. A *pattern* is a mode, the
 * values of the counters, and which of the other cells are ε, finite and ⊤.
 */

import type { Budget } from "../../budget/budget";
import type { Question, Side } from "../../equivalence/question";
import { outputsFor } from "../../equivalence/runs/player";
import { logicOf, rulesOf } from "../../equivalence/runs/rules";
import { isAboutRelations } from "../../equivalence/runs/traits";
import { type Config, configKey, vectorKey } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import { EXACT } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { finiteValueOf } from "../../performance/inputs/settings";
import { Brancher } from "../../semantics/branches";
import { cached, range } from "../../util/lists";
import { NUMBERS } from "../../verify/steps";
import type { CounterCells } from "../counters";

/** Where a start or a step ends. */
export interface End {
  readonly config: Config;
  /** In the order of the question. */
  readonly output: readonly Value[];
}

export const cellsOf = ({ state, held }: Config): Value[] => [...state, ...held];
const zeroed = (value: Value) => (value.isFinite ? Value.ZERO : value);

/** The exact steps of one side on dense states, whatever the ranges of the inputs are. */
export class SideStepper {
  readonly #brancher: Brancher<Value, never>;
  readonly #evaluator: Evaluator<Value>;

  constructor(
    readonly side: Side,
    readonly counters: CounterCells,
    readonly budget: Budget,
  ) {
    this.#brancher = new Brancher(side.machine, NUMBERS);
    this.#evaluator = new Evaluator(side.machine, EXACT);
  }

  starts(): End[] {
    const { initial, initialChoice: choice, initialHeld: held, inputs } = this.side.machine;
    const none = inputs.map(() => Value.EPSILON);
    return initial.map(({ mode, state }) =>
      this.#end({ mode, choice, held, state: this.#evaluator.initialState(state) }, none),
    );
  }

  /** `inputs` is by input of the question. */
  steps(config: Config, letter: number, inputs: readonly Value[] = []): End[] {
    const { side } = this;
    if (side.letter[letter] < 0) return [];
    const own = side.machine.inputs.map((input, i) => inputs[side.input.indexOf(i)] ?? finiteValueOf(input));
    const branches = this.#brancher.branches(config, side.letter[letter], own);
    this.budget.spend(40 * (1 + branches.length) * (1 + config.state.length));
    return branches.map((branch) => this.#end(branch.end(), branch.inputs));
  }

  /** `config` with `value` for each finite cell that is no counter. */
  filled(config: Config, value: (cell: number) => Value): Config {
    const cells = cellsOf(config).map((own, cell) =>
      own.isFinite && !this.counters.cells.has(cell) ? value(cell) : own,
    );
    return { ...config, state: cells.slice(0, config.state.length), held: cells.slice(config.state.length) };
  }

  pattern({ config, output }: End): End {
    const mode = this.side.machine.ignoresMode ? 0 : config.mode;
    return { config: this.filled({ ...config, mode }, () => Value.ZERO), output: output.map(zeroed) };
  }

  #end(config: Config, inputs: readonly Value[]): End {
    const output = this.#evaluator.apply(this.side.machine.output(config.mode), config.state, inputs);
    return { config, output: outputsFor(this.side, output) };
  }
}

/** A pattern of the smaller side, and one of the larger unless that has stopped following. */
export interface PatternPair {
  readonly own: End;
  readonly other?: End;
  /** For each step that has to be answered: the ways to answer it. */
  readonly challenges: Answer[][];
}

/** A start, or a step on `letter`, of each side, by its position among them. `other` is −1 if there is none. */
export interface Answer {
  readonly letter: number;
  readonly own: number;
  readonly other: number;
  readonly to: PatternPair;
}

export interface Strategy {
  readonly starts: readonly Answer[];
  /** The pairs that these lead to, each with its answers. */
  readonly pairs: ReadonlyMap<PatternPair, readonly Answer[]>;
}

/** Answers to all steps that keep the outputs of the kinds that `question` asks for; undefined if there are none. */
export function patternStrategy(
  question: Question,
  [ours, theirs]: readonly SideStepper[],
  budget: Budget,
): Strategy | undefined {
  const { follows, met } = rulesOf(question, logicOf(EXACT));
  const known = new Map<string, PatternPair>();
  const keyOf = (end?: End) => (end ? `${configKey(end.config)};${vectorKey(end.output)}` : "");
  const challengesOf = (letter: number, ownEnds: readonly End[], otherEnds: readonly End[]): Answer[][] => {
    const [own, other] = [ownEnds.map((end) => ours.pattern(end)), otherEnds.map((end) => theirs.pattern(end))];
    const fits = ({ output: a }: End, b?: End) => {
      if (letter < 0 && !question.emptyWord) return b !== undefined || !isAboutRelations(question);
      return b ? follows(a, b.output) && met(a, [{ when: true, output: b.output }]) : met(a, []);
    };
    const answers = own.map((a, i) =>
      [-1, ...other.keys()]
        .filter((j) => fits(a, other[j]))
        .map((j): Answer => {
          const key = `${letter < 0 ? [i, j] : ""}|${keyOf(a)}|${keyOf(other[j])}`;
          return {
            letter,
            own: i,
            other: j,
            to: cached(known, key, () => ({ own: a, other: other[j], challenges: [] })),
          };
        }),
    );
    if (question.relation !== "bisimulation") return answers;
    return [...answers, ...other.map((_, j) => answers.flat().filter((answer) => answer.other === j))];
  };
  const first = challengesOf(-1, ours.starts(), theirs.starts());
  for (const { own, other, challenges } of known.values()) {
    for (const letter of range(question.letters.length)) {
      challenges.push(
        ...challengesOf(letter, ours.steps(own.config, letter), other ? theirs.steps(other.config, letter) : []),
      );
    }
    budget.hold(known.size);
  }
  const lost = new Set<PatternPair>();
  const best = (answers: readonly Answer[]) => answers.find(({ to }) => !lost.has(to));
  for (let before = -1; before < lost.size; ) {
    before = lost.size;
    budget.spend(10 * known.size);
    for (const pair of [...known.values()].reverse()) if (!pair.challenges.every(best)) lost.add(pair);
  }
  if (!first.every(best)) return undefined;
  const chosen = (challenges: readonly Answer[][]) => [
    ...new Set(challenges.map((answers) => best(answers) as Answer)),
  ];
  const starts = chosen(first);
  const pairs = new Map(starts.map(({ to }) => [to, chosen(to.challenges)]));
  for (const answers of pairs.values()) for (const { to } of answers) cached(pairs, to, () => chosen(to.challenges));
  return { starts, pairs };
}
