/** Breadth-first search over the paths of one max-plus automaton, each with its word's vector in another. */
import type { Budget } from "../../budget/budget";
import type { Offsets } from "./simulation";
import { isBelow, Reader, type Vector } from "./vector";
import { NONE, UNBOUNDED, type Whole, type WholeAutomaton } from "./whole";

/** A path of the smaller automaton. An entry of `vector` less `weight` is the *lead* of a state of the larger one. */
export class Node {
  readonly depth: number;
  /** Set when a node that is no deeper has made it needless. */
  superseded = false;

  constructor(
    readonly state: number,
    readonly weight: Whole,
    /** What the word reaches in the larger automaton, or something below that. */
    public vector: Vector,
    readonly parent?: Node,
    /** The last transition of the path. */
    readonly transition = -1,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }
}

/** The transitions of the path of `node`. */
export function pathTo(node: Node): number[] {
  const path: number[] = [];
  for (let at = node; at.parent; at = at.parent) path.push(at.transition);
  return path.reverse();
}

/** Whether no lead is larger at `node` than at `other`. Then a word that fails after `other` fails after `node`. */
const isTighter = (node: Node, other: Node): boolean => isBelow(node.vector, other.vector, node.weight - other.weight);

export class Frontier {
  readonly reader: Reader;
  /** By state: the kept nodes than which no other is tighter. */
  readonly #antichains = new Map<number, Node[]>();
  #level: Node[] = [];
  #count = 0;

  constructor(
    readonly smaller: WholeAutomaton,
    larger: WholeAutomaton,
    readonly budget: Budget,
    /** A simulation of the smaller automaton by the larger: what it settles is not searched. */
    readonly future?: Offsets,
  ) {
    this.reader = new Reader(larger, budget);
  }

  /** Whether every kept node has been expanded. */
  get isExhausted(): boolean {
    return this.#level.length === 0;
  }

  /** The kept nodes than which no other is tighter. */
  get kept(): Node[] {
    return [...this.#antichains.values()].flat();
  }

  /** The initial nodes, and then the successors of each node that is kept. `level` hears of each finished depth. */
  *nodes(maxDepth = Infinity, level?: (depth: number) => void): Generator<Node> {
    const { initial, initialWeight, offset, letter, target, weight, units } = this.smaller;
    for (const state of initial) yield new Node(state, initialWeight[state], this.reader.start);
    for (let depth = 0; this.#level.length > 0; depth++) {
      level?.(depth);
      if (depth >= maxDepth) return;
      units.requireRoom(4 * depth + 16);
      const parents = this.#level;
      this.#level = [];
      for (const parent of parents) {
        if (parent.superseded) continue;
        const first = offset[parent.state];
        this.budget.spend(2 * (offset[parent.state + 1] - first));
        for (let t = first, vector = parent.vector; t < offset[parent.state + 1]; t++) {
          if (t === first || letter[t] !== letter[t - 1]) vector = this.reader.after(parent.vector, letter[t]);
          yield new Node(target[t], parent.weight + weight[t], vector, parent, t);
        }
      }
    }
  }

  /** By how much the path of `node`, if it ends there, outweighs the larger automaton. */
  excessAt({ state, weight, vector }: Node): Whole {
    if (!this.smaller.final[state]) return NONE;
    const theirs = this.reader.output(vector);
    return theirs === NONE ? UNBOUNDED : weight + this.smaller.finalWeight[state] - theirs;
  }

  isSimulated({ state, weight, vector }: Node): boolean {
    const { future } = this;
    if (!future || future.partners[state].length === 0) return false;
    this.budget.spend(vector.states.length);
    return vector.states.some((q, i) => future.between(state, q) <= vector.weights[i] - weight);
  }

  /** Has `node` expanded in its turn, unless the simulation settles it or a kept node is at least as tight. */
  keep(node: Node): void {
    if (this.isSimulated(node)) return;
    const known = this.#antichains.get(node.state) ?? [];
    this.budget.spend(8 + 2 * known.length + node.vector.states.length);
    if (known.some((other) => isTighter(other, node))) return;
    let kept = 0;
    for (const other of known) {
      if (!isTighter(node, other)) known[kept++] = other;
      // A node of less depth is still expanded, or the counterexample might not be a shortest one.
      else if (other.depth >= node.depth) other.superseded = true;
    }
    known[kept] = node;
    known.length = kept + 1;
    this.#antichains.set(node.state, known);
    this.#level.push(node);
    this.budget.hold(++this.#count);
  }
}
