import { Value } from "../numbers/value";
import { cached } from "../util/lists";

/** The kinds of value that a cell has had, as bits. */
export const KIND = { epsilon: 1, finite: 2, top: 4, any: 7 } as const;

export const kindOf = (value: Value): number =>
  value.isFinite ? KIND.finite : value.isEpsilon ? KIND.epsilon : KIND.top;

/**
 * The strongest claim of this form about some vectors: each cell has only certain kinds of value, and equals its
 * leader plus a constant (so it is ε or ⊤ where that is). It can be weakened at most three times per cell.
 */
export class Equalities {
  private constructor(
    /** By cell: the first cell that it is tied to, which may be itself. */
    readonly leader: Int32Array,
    readonly kinds: Uint8Array,
    /** Cells with one leader differ as their heights do. */
    private readonly height: Value[],
  ) {}

  /** The claim about no vector at all. */
  static none(count: number): Equalities {
    return new Equalities(new Int32Array(count), new Uint8Array(count), new Array<Value>(count).fill(Value.ZERO));
  }

  /** The claim that cell 0 is 0 and that each other cell equals its `leader` and is of these `allowed` kinds. */
  static equal(leader: Int32Array, allowed: number): Equalities {
    const kinds = new Uint8Array(leader.length).fill(allowed).fill(KIND.finite, 0, 1);
    return new Equalities(leader, kinds, new Array<Value>(leader.length).fill(Value.ZERO));
  }

  copy(): Equalities {
    return new Equalities(this.leader.slice(), this.kinds.slice(), this.height.slice());
  }

  /** What `cell` is above its leader. */
  offset(cell: number): Value {
    const [own, leaders] = [this.height[cell], this.height[this.leader[cell]]];
    return own === leaders ? Value.ZERO : own.minus(leaders);
  }

  admits(cells: readonly Value[]): boolean {
    return cells.every(
      (value, cell) =>
        (this.kinds[cell] & kindOf(value)) !== 0 && value.equals(cells[this.leader[cell]].plus(this.offset(cell))),
    );
  }

  /** Weakens the claim just enough to admit `cells`. */
  add(cells: readonly Value[]): void {
    const { leader, kinds, height } = this;
    const leaders = new Map<string, number>();
    const base = cells.map((value, cell) => {
      // Cells that have never been finite may be tied at any distance.
      if (value.isFinite && (kinds[cell] & KIND.finite) === 0) height[cell] = value;
      kinds[cell] |= kindOf(value);
      return value.minus(height[cell]);
    });
    for (let cell = 0; cell < cells.length; cell++) {
      if (base[cell].equals(base[leader[cell]])) continue;
      leader[cell] = cached(leaders, `${leader[cell]};${base[cell].toFraction()}`, () => cell);
    }
  }

  /** How many cells are tied to one on the other side of `border`. Cell 0 is on neither. */
  across(border: number): number {
    const sides = new Uint8Array(this.leader.length);
    for (let cell = 1; cell < sides.length; cell++) sides[this.leader[cell]] |= cell < border ? 1 : 2;
    return this.leader.reduce((count, leader, cell) => count + (cell > 0 && sides[leader] === 3 ? 1 : 0), 0);
  }
}
