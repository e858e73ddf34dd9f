import { WHOLE_FILE } from "./problems";
/** Graphs whose arcs carry a time and a number of tokens: DIMACS cycle-ratio files, and `.teg` files. */

import { findCircuit, graphOf } from "../../graph/graph";
import { Constants } from "../../model/constants";
import { ColumnBuilder } from "../../numbers/column";
import { grouped, LIMITS } from "../../util/limits";
import { gather, IntList } from "../../util/lists";
import { quoted, shortened } from "../../util/text";
import { numberedNames, plainSystem } from "../plain-system";
import type { Loaded, Reader } from "../reader";
import { LineError, LineScanner } from "./line-scanner";

/** No arc takes fewer bytes, so a header cannot make the reader reserve more than the file could fill. */
const LEAST_ARC_BYTES = 8;
const MOST_ARCS = 2 ** 31 - 1;

/** The arcs that a header has announced. */
export class ArcList {
  /** Arc lines so far, faulty ones included. */
  seen = 0;
  readonly #from: IntList;
  readonly #to: IntList;
  readonly #lag: IntList;
  readonly #weight: ColumnBuilder;
  /** The arcs without tokens, and their lines. */
  readonly #instant = new IntList();
  readonly #instantLines = new IntList();
  readonly #nodes: number;
  readonly #announced: number;

  /** The counts of nodes and arcs are the last two fields of the current line. */
  constructor(
    readonly scanner: LineScanner,
    readonly firstNode: number,
    readonly round: number | undefined,
  ) {
    this.#nodes = scanner.whole(scanner.count - 2, "the number of nodes", 1, LIMITS.variables);
    this.#announced = scanner.whole(scanner.count - 1, "the number of arcs", 0, MOST_ARCS);
    const room = Math.min(this.#announced, Math.ceil(scanner.bytes.length / LEAST_ARC_BYTES));
    [this.#from, this.#to, this.#lag] = [new IntList(room), new IntList(room), new IntList(room)];
    this.#weight = new ColumnBuilder(room);
  }

  /** Adds the arc in these fields of the current line. Without a field for its tokens, it has one. */
  add(fromField: number, weightField: number): void {
    const { scanner, firstNode } = this;
    if (this.seen++ === this.#announced) {
      throw new LineError("ARC_COUNT", 0, `there are more arcs than the ${this.#announced} that the header announces`);
    }
    const lastNode = firstNode + this.#nodes - 1;
    const from = scanner.whole(fromField, "a node", firstNode, lastNode);
    const to = scanner.whole(fromField + 1, "a node", firstNode, lastNode);
    const lag = weightField + 1 < scanner.count ? scanner.whole(weightField + 1, "a token count", 0, LIMITS.lag) : 1;
    if (!scanner.pushNumber(weightField, this.#weight, this.round)) {
      throw new LineError("NUMBER", weightField, `${quoted(scanner.text(weightField))} is not a number`);
    }
    if (lag === 0) {
      this.#instant.push(this.#lag.length);
      this.#instantLines.push(scanner.line);
    }
    this.#from.push(from - firstNode);
    this.#to.push(to - firstNode);
    this.#lag.push(lag);
  }

  /** Node n becomes the variable xn, and an arc with t tokens reads x(k − t). */
  finish(name?: string): Loaded {
    const { problems, endPlace } = this.scanner;
    if (this.seen < this.#announced) {
      const message = `the file ends after ${grouped(this.seen)} of ${grouped(this.#announced)} arcs`;
      problems.fail(endPlace, "ARC_COUNT", message, "it may be cut off; if not, correct the count in the header");
    }
    this.#refuseDeadlock();
    const [from, to, lag] = [this.#from.view(), this.#to.view(), this.#lag.view()];
    const A = { from, to, weight: new Constants(this.#weight.build()), lag: isAllOnes(lag) ? undefined : lag };
    const model = plainSystem(numberedNames("x", this.#nodes, this.firstNode), A, name);
    return { model, diagnostics: problems.diagnostics };
  }

  #refuseDeadlock(): void {
    if (this.#instant.length === 0) return;
    const [from, to] = [this.#from, this.#to].map((ends) => gather(ends.items, this.#instant.view()));
    const circuit = findCircuit(graphOf(this.#nodes, from, to));
    if (!circuit) return;
    const arc = from.findIndex((node, i) => node === circuit[0] && to[i] === circuit[1 % circuit.length]);
    const nodes = shortened([...circuit, circuit[0]].map((node) => node + this.firstNode).join(" → "), 120);
    this.scanner.problems.fail(
      { line: this.#instantLines.items[arc], column: 1 },
      "DEADLOCK",
      `deadlock: the circuit ${nodes} holds no token, so there is no cycle time`,
      "put a token on one of its arcs",
    );
  }
}

function isAllOnes(lags: Int32Array): boolean {
  for (let i = 0; i < lags.length; i++) if (lags[i] !== 1) return false;
  return true;
}

/** Reads up to the first line that is no comment, which must be a header of the given `form`. */
export function readHeader(
  scanner: LineScanner,
  form: string,
  isComment: () => boolean,
  isHeader: () => boolean,
): void {
  let found = scanner.advance();
  while (found && isComment()) found = scanner.advance();
  if (found && isHeader()) return;
  scanner.problems.fail(found ? scanner.place(0) : scanner.endPlace, "HEADER", `the file must begin with "${form}"`);
}

/** `p NAME nodes arcs`, then `a from to weight [transit]`, with nodes counted from 1 and `c` before comments. */
export const readDimacs: Reader = (source, { round }) => {
  const scanner = new LineScanner(source);
  const isComment = () => scanner.startsWith(0, "c");
  readHeader(scanner, "p NAME nodes arcs", isComment, () => scanner.is(0, "p") && scanner.count >= 4);
  const name = scanner.text(1, scanner.count - 3);
  const arcs = scanner.attempt(() => new ArcList(scanner, 1, round));
  let transits = 0;
  scanner.forEachLine(() => {
    const { count } = scanner;
    if (!scanner.is(0, "a")) {
      if (isComment()) return;
      const message = `a line that begins with ${quoted(scanner.text(0))} is not supported here`;
      throw new LineError("UNSUPPORTED", 0, message, "after the p line come only arcs (a) and comments (c)");
    }
    if (count === 5) transits++;
    else if (count !== 4) throw new LineError("ARC", Math.min(count, 5), 'an arc is "a from to weight [transit]"');
    else if (transits > 0 && transits === arcs.seen && scanner.isCutOff) {
      throw new LineError("ARC", count, "the file ends before this arc's transit time", "it may be cut off");
    }
    arcs.add(1, 3);
  });
  if (transits > 0 && transits < arcs.seen) {
    scanner.problems.note(WHOLE_FILE, "TRANSIT", `${arcs.seen - transits} of the arcs give no transit time, and get 1`);
  }
  return arcs.finish(name);
};

/** `TimedEventGraph transitions arcs`, then `from to: duration tokens`, with transitions counted from 0. */
export const readTeg: Reader = (source, { round }) => {
  const scanner = new LineScanner(source, ":");
  const isComment = () => scanner.startsWith(0, "#");
  const isHeader = () => scanner.is(0, "TimedEventGraph") && scanner.count === 3;
  readHeader(scanner, "TimedEventGraph transitions arcs", isComment, isHeader);
  const arcs = scanner.attempt(() => new ArcList(scanner, 0, round));
  scanner.forEachLine(() => {
    if (isComment()) return;
    const duration = scanner.is(2, ":") ? 3 : 2;
    if (scanner.count !== duration + 2) {
      throw new LineError("ARC", Math.min(scanner.count, duration + 2), 'an arc is "from to: duration tokens"');
    }
    arcs.add(0, duration);
  });
  return arcs.finish();
};
