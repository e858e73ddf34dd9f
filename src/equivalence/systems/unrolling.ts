import type { Config } from "../../machine/config";
import type { Value } from "../../numbers/value";
import { ALWAYS, type Formula } from "../../solver/smt/formulas";
import type { Solution } from "../../solver/smt/satisfy";
import type { Solver } from "../../solver/smt/solver";
import { type Sym, solvedValue } from "../../solver/smt/symbols";
import type { Question, Trial } from "../question";
import { type Rules, rulesOf } from "../runs/rules";
import { type Branch, SymbolicRunner } from "./symbolic";

/** One path of the smaller side, for all inputs that allow it, with the runs of the larger side that follow it. */
export interface Path {
  readonly run: Branch;
  /** Their conditions take that of `run` for granted. */
  readonly followers: readonly Branch[];
  /** Its last step; absent where it has none. */
  readonly last?: { readonly before: Path; readonly letter: number; readonly inputs: readonly Sym[] };
}

/** The steps of `path`, with the inputs of `solution`. */
export function trialOf(path: Path, solution: Solution): Trial {
  const [word, inputs]: [number[], Value[][]] = [[], []];
  for (let step = path.last; step; step = step.before.last) {
    word.push(step.letter);
    inputs.push(step.inputs.map((input) => solvedValue(input, solution)));
  }
  return { word: word.reverse(), inputs: inputs.reverse() };
}

/** What a `Product` does for given inputs, done for unknown ones. */
export class Unrolling {
  readonly #own: SymbolicRunner;
  readonly #other: SymbolicRunner;
  readonly #rules: Rules<Sym, Formula>;

  constructor(
    readonly question: Question,
    readonly solver: Solver,
  ) {
    this.#own = new SymbolicRunner(question.smaller, solver);
    this.#other = new SymbolicRunner(question.larger, solver);
    this.#rules = rulesOf(question, solver);
  }

  /** The path without steps from these configurations. */
  from(own: Config, others: readonly Config[]): Path {
    return { run: this.#own.at(own), followers: others.map((config) => this.#other.at(config)) };
  }

  /** New unknowns for the inputs of one step. */
  unknownInputs(): Sym[] {
    return this.question.inputs.map(() => this.solver.symbols.unknown());
  }

  /** The paths that are one step longer and that some inputs allow. */
  *extend(before: Path, letter: number, inputs: readonly Sym[]): Generator<Path> {
    const { solver } = this;
    let others: Branch[] | undefined;
    for (const run of this.#own.advance([before.run], letter, inputs)) {
      if (run.when !== before.run.when && !solver.solve([run.when])) continue;
      others ??= this.#other.advance(before.followers, letter, inputs);
      const followers = others.flatMap((other) => {
        const when = solver.all([other.when, this.#rules.follows(run.output, other.output)]);
        if (!solver.solve([run.when, solver.not(when)])) return { ...other, when: ALWAYS };
        return solver.solve([run.when, when]) ? { ...other, when } : [];
      });
      yield { run, followers, last: { before, letter, inputs } };
    }
  }

  /** When the run of `path`, given that it exists, has no match. */
  whenUnmatched({ run, followers }: Path): Formula {
    return this.solver.not(this.#rules.met(run.output, followers));
  }
}
