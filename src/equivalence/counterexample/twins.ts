import { Ties } from "../../invariant/ties";
import { type Config, mapConfig, variablesOf } from "../../machine/config";
import type { Numbers } from "../../maxplus/domain";
import type { Value } from "../../numbers/value";
import type { Formula } from "../../solver/smt/formulas";
import type { Solver } from "../../solver/smt/solver";
import type { Sym } from "../../solver/smt/symbols";
import { range } from "../../util/lists";
import type { Question } from "../question";
import { Cells } from "../systems/cells";

/** The cell `other` of the larger side has always been the cell `own` of the smaller plus `offset`. */
interface Twin<T> {
  readonly own: number;
  readonly other: number;
  readonly offset: Value;
  readonly amount: T;
}

/**
 * Cells of the two sides that have moved together so far. Where they part, the models differ inside, often long
 * before an output shows it.
 */
export class Twins<T> {
  readonly #cells: Cells;
  readonly #ties: Ties;
  #twins: Twin<T>[] = [];

  constructor(
    question: Question,
    readonly numbers: Numbers<T>,
  ) {
    this.#cells = new Cells(question);
    this.#ties = Ties.none(this.#cells.count);
  }

  /** Gives up the twins that differ in these configurations. */
  learn(own: Config<T>, other: Config<T>): void {
    const [cells, ties, { numbers }] = [this.#cells, this.#ties, this];
    const [ours, theirs] = [own, other].map((config) => mapConfig(config, (value) => numbers.toValue(value)));
    ties.add(cells.of({ own: ours, other: theirs }));
    this.#twins = range(cells.count).flatMap((cell) => {
      const leader = ties.leader[cell];
      if (cell < cells.border || leader === 0 || leader >= cells.border) return [];
      const offset = ties.offset(cell);
      return { own: leader, other: cell, offset, amount: numbers.constant(offset) };
    });
  }

  /** How many twins differ. */
  parted(own: Config<T>, other: Config<T>): number {
    const { numbers } = this;
    const { smaller, larger } = this.#cells.question;
    const dense = (config: Config<T>, width: number) => ({ ...config, state: variablesOf(config, width, numbers) });
    const pair = { own: dense(own, smaller.machine.memory.width), other: dense(other, larger.machine.memory.width) };
    const cells = this.#cells.join(pair, (value) => numbers.constant(value));
    let count = 0;
    for (const twin of this.#twins)
      if (numbers.compare(numbers.plus(cells[twin.own], twin.amount), cells[twin.other]) !== 0) count++;
    return count;
  }

  /** When some twins differ. */
  whenParted(own: Config<Sym>, other: Config<Sym>, solver: Solver): Formula {
    const cells = this.#cells.join({ own, other }, solver.symbols.domain.constant);
    const together = this.#twins.map((twin) =>
      solver.equal(solver.shift(cells[twin.own], twin.offset), cells[twin.other]),
    );
    return solver.not(solver.all(together));
  }
}
