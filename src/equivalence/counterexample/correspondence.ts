import { Equalities } from "../../invariant/equalities";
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
interface EqualCells<T> {
  readonly own: number;
  readonly other: number;
  readonly offset: Value;
  readonly amount: T;
}

/**
 * Cells of the two sides that have moved together so far. Where they part, the models differ inside, often long
 * before an output shows it.
 */
export class Correspondence<T> {
  readonly #cells: Cells;
  readonly #equalities: Equalities;
  #pairs: EqualCells<T>[] = [];

  constructor(
    question: Question,
    readonly numbers: Numbers<T>,
  ) {
    this.#cells = new Cells(question);
    this.#equalities = Equalities.none(this.#cells.count);
  }

  /** Gives up the pairs that differ in these configurations. */
  learn(own: Config<T>, other: Config<T>): void {
    const [cells, equalities, { numbers }] = [this.#cells, this.#equalities, this];
    const [ours, theirs] = [own, other].map((config) => mapConfig(config, (value) => numbers.toValue(value)));
    equalities.add(cells.of({ own: ours, other: theirs }));
    this.#pairs = range(cells.count).flatMap((cell) => {
      const leader = equalities.leader[cell];
      if (cell < cells.border || leader === 0 || leader >= cells.border) return [];
      const offset = equalities.offset(cell);
      return { own: leader, other: cell, offset, amount: numbers.constant(offset) };
    });
  }

  /** How many pairs differ. */
  parted(own: Config<T>, other: Config<T>): number {
    const { numbers } = this;
    const { smaller, larger } = this.#cells.question;
    const dense = (config: Config<T>, width: number) => ({ ...config, state: variablesOf(config, width, numbers) });
    const pair = { own: dense(own, smaller.machine.memory.width), other: dense(other, larger.machine.memory.width) };
    const cells = this.#cells.join(pair, (value) => numbers.constant(value));
    let count = 0;
    for (const equal of this.#pairs)
      if (numbers.compare(numbers.plus(cells[equal.own], equal.amount), cells[equal.other]) !== 0) count++;
    return count;
  }

  /** When some pairs differ. */
  whenParted(own: Config<Sym>, other: Config<Sym>, solver: Solver): Formula {
    const cells = this.#cells.join({ own, other }, solver.symbols.domain.constant);
    const together = this.#pairs.map((equal) =>
      solver.equal(solver.shift(cells[equal.own], equal.offset), cells[equal.other]),
    );
    return solver.not(solver.all(together));
  }
}
