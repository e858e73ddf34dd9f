/** The least credit with which a defender survives a game of weighted challenges and replies. */

import type { Budget } from "../../budget/budget";
import { type Graph, type Groups, groupBy } from "../../graph/graph";
import { Heap } from "../../util/heap";
import { sourcesOf } from "../automaton";
import { NONE, UNBOUNDED, type Units, type Whole, wholes } from "./whole";

export interface WeightedGraph extends Graph {
  readonly weight: readonly Whole[];
}

/**
 * At a position the attacker stops, or takes a move to a challenge; there the defender takes a reply to a position.
 * The credit that a position needs is the least solution of
 *
 *     credit = max(stop, max over moves (weight + min over replies (weight + credit))).
 */
export interface EnergyGame {
  readonly units: Units;
  /** From positions to challenges. */
  readonly moves: WeightedGraph;
  /** From challenges to positions. */
  readonly replies: WeightedGraph;
  /** By position: what stopping there costs. `NONE` if it is not allowed, `UNBOUNDED` if it wins. */
  readonly stop: readonly Whole[];
  /** By position: 0 where the attacker may stop; else it has a move whose replies all have the next lower rank. */
  readonly rank: Int32Array;
}

const STOP = -1;

class Solver {
  credit: Whole[];
  /** By challenge: the credit that its best reply needs. */
  readonly #cost: Whole[];
  /** By position: the attacker's move, or `STOP`. */
  readonly #strategy: Int32Array;
  readonly #repliesInto: Groups;
  readonly #challengeOf: Int32Array;
  /** The positions whose strategy leads to each challenge, as linked lists. */
  readonly #firstUser: Int32Array;
  readonly #nextUser: Int32Array;

  constructor(
    readonly game: EnergyGame,
    readonly budget: Budget,
  ) {
    const { replies, stop } = game;
    const challenges = replies.offset.length - 1;
    this.credit = wholes(stop.length);
    this.#cost = wholes(challenges);
    this.#repliesInto = groupBy(replies.target, stop.length);
    this.#challengeOf = sourcesOf(replies);
    this.#firstUser = new Int32Array(challenges);
    this.#nextUser = new Int32Array(stop.length);
    this.#strategy = game.rank.map((_, position) => this.#moveTowardsStop(position));
  }

  /**
   * The credits against the current strategy, by Dijkstra's method. A position is settled in the order of
   * `priority`, which must not fall along a move and its reply, read backwards.
   */
  evaluate(priority: (position: number, credit: Whole) => Whole): void {
    const { moves, replies, stop } = this.game;
    const { offset, order } = this.#repliesInto;
    const credit = wholes(stop.length, UNBOUNDED);
    const cost = this.#cost.fill(UNBOUNDED);
    const settled = new Uint8Array(stop.length);
    const queue = new Heap();
    this.#firstUser.fill(-1);
    for (let position = 0; position < stop.length; position++) {
      if (stop[position] === UNBOUNDED || this.credit[position] === UNBOUNDED) continue;
      if (this.#strategy[position] === STOP) {
        credit[position] = stop[position];
        queue.push(position, priority(position, stop[position]));
      } else {
        const challenge = moves.target[this.#strategy[position]];
        this.#nextUser[position] = this.#firstUser[challenge];
        this.#firstUser[challenge] = position;
      }
    }
    this.budget.spend(stop.length);
    while (queue.size > 0) {
      const position = queue.pop();
      if (settled[position]) continue;
      settled[position] = 1;
      this.budget.spend(8 + offset[position + 1] - offset[position]);
      for (let i = offset[position]; i < offset[position + 1]; i++) {
        const challenge = this.#challengeOf[order[i]];
        const needed = replies.weight[order[i]] + credit[position];
        if (needed >= cost[challenge]) continue;
        cost[challenge] = needed;
        for (let user = this.#firstUser[challenge]; user >= 0; user = this.#nextUser[user]) {
          credit[user] = moves.weight[this.#strategy[user]] + needed;
          queue.push(user, priority(user, credit[user]));
        }
      }
    }
    this.credit = credit;
  }

  /** Switches to the best move wherever that gains something, and says whether it did anywhere. */
  improve(): boolean {
    const { offset, target, weight } = this.game.moves;
    let improved = false;
    for (let position = 0; position < this.credit.length; position++) {
      let best = this.credit[position];
      for (let move = offset[position]; move < offset[position + 1] && best !== UNBOUNDED; move++) {
        const cost = this.#cost[target[move]];
        const needed = cost === UNBOUNDED ? cost : weight[move] + cost;
        if (needed <= best) continue;
        best = needed;
        this.#strategy[position] = move;
        improved = true;
      }
    }
    this.budget.spend(target.length >> 1);
    return improved;
  }

  #moveTowardsStop(position: number): number {
    const { moves, replies, stop, rank } = this.game;
    if (stop[position] !== NONE) return STOP;
    let move = moves.offset[position];
    while (rank[replies.target[replies.offset[moves.target[move]]]] >= rank[position]) move++;
    return move;
  }
}

/**
 * The credit of each position; `UNBOUNDED` where none is enough. Every challenge must have a reply.
 *
 * Strategy improvement for the attacker, after Björklund and Vorobyov (2007), Discrete Applied Mathematics 155. A
 * switch is made only for a gain, so every circuit that a strategy allows is positive, and the credits of one round
 * make the weights of the next non-negative. A round takes O(m log m), whatever the size of the weights.
 */
export function leastCredits(game: EnergyGame, budget: Budget): Whole[] {
  game.units.requireRoom(4 * game.stop.length + 8);
  const solver = new Solver(game, budget);
  solver.evaluate((position) => game.rank[position]);
  while (solver.improve()) {
    const earlier = solver.credit;
    solver.evaluate((position, credit) => credit - earlier[position]);
  }
  return solver.credit;
}
