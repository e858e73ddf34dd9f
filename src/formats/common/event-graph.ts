/** What the formats share whose arcs carry a time and a number of tokens. */

import { findCircuit, graphOf } from "../../graph/graph";
import { Constants } from "../../model/constants";
import { ColumnBuilder } from "../../numbers/column";
import type { Place } from "../../util/diagnostic";
import { grouped, LIMITS } from "../../util/limits";
import { cached, gather, IntList } from "../../util/lists";
import { printable, quoted, shortened } from "../../util/text";
import { numberedNames, plainSystem } from "../plain-system";
import type { Loaded } from "../reader";
import { LineError, type LineScanner } from "./line-scanner";
import type { Problems } from "./problems";

/** No arc takes fewer bytes, so a header cannot make the reader reserve more than the file could fill. */
const LEAST_ARC_BYTES = 8;
const MOST_ARCS = 2 ** 31 - 1;
/** The lines that are read in bulk at a time. */
const BATCH = 2048;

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
  readonly #rows = new Int32Array(4 * BATCH);
  readonly #column = new Int32Array(BATCH);
  /** By the numbers in a line: what each may be. */
  readonly #ranges = new Map<number, { least: Int32Array; most: Int32Array }>();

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

  /**
   * Adds the next lines in bulk, for as long as they are `letter` and whole numbers, as many as the current line has.
   * Gives their number. It stops before a line with any fault, which is left for `add` to report.
   */
  addAlike(letter: string): number {
    const { scanner, firstNode, seen } = this;
    const width = scanner.count - 1;
    if (scanner.digits(3) < 0) return 0;
    const lastNode = firstNode + this.#nodes - 1;
    const { least, most } = cached(this.#ranges, width, () => ({
      least: Int32Array.of(firstNode, firstNode, 0, 0).subarray(0, width),
      most: Int32Array.of(lastNode, lastNode, MOST_ARCS, LIMITS.lag).subarray(0, width),
    }));
    for (let lines = BATCH; lines === BATCH; this.seen += lines) {
      const room = Math.min(BATCH, this.#announced - this.seen);
      lines = scanner.readPlainLines(letter, least, most, this.#rows.subarray(0, room * width));
      if (lines > 0) this.#addRows(lines, width);
    }
    return this.seen - seen;
  }

  #addRows(lines: number, width: number): void {
    const rows = this.#rows.subarray(0, lines * width);
    const arcs = this.#lag.length;
    copyColumn(rows, width, 0, -this.firstNode, this.#from.extend(lines));
    copyColumn(rows, width, 1, -this.firstNode, this.#to.extend(lines));
    this.#weight.pushWholes(copyColumn(rows, width, 2, 0, this.#column.subarray(0, lines)));
    const lag = this.#lag.extend(lines);
    if (width > 3) copyColumn(rows, width, 3, 0, lag);
    else lag.fill(1);
    for (let i = lag.indexOf(0); i >= 0; i = lag.indexOf(0, i + 1)) {
      this.#instant.push(arcs + i);
      this.#instantLines.push(this.scanner.line - lines + i + 1);
    }
  }

  /** Node n becomes the variable xn, and an arc with t tokens reads x(k − t). */
  finish(name?: string): Loaded {
    const { problems, endPlace } = this.scanner;
    if (this.seen < this.#announced) {
      const message = `the file ends after ${grouped(this.seen)} of ${grouped(this.#announced)} arcs`;
      problems.fail(endPlace, "ARC_COUNT", message, "it may be cut off; if not, correct the count in the header");
    }
    const [from, to, lag] = [this.#from.view(), this.#to.view(), this.#lag.view()];
    const nameOf = (node: number) => `${node + this.firstNode}`;
    const placeOf = (arc: number) => ({ line: this.#instantLines.items[arc], column: 1 });
    refuseDeadlock(problems, { size: this.#nodes, from, to }, this.#instant.view(), nameOf, placeOf);
    const A = { from, to, weight: new Constants(this.#weight.build()), lag: isAllOnes(lag) ? undefined : lag };
    const model = plainSystem(numberedNames("x", this.#nodes, this.firstNode), A, name);
    return { model, diagnostics: problems.diagnostics };
  }
}

/** Fails if the arcs without tokens, which are `instant`, form a circuit. `placeOf` takes a position in `instant`. */
export function refuseDeadlock(
  problems: Problems,
  arcs: { readonly size: number; readonly from: Int32Array; readonly to: Int32Array },
  instant: Int32Array,
  nameOf: (node: number) => string,
  placeOf: (position: number) => Place,
): void {
  if (instant.length === 0) return;
  const [from, to] = [gather(arcs.from, instant), gather(arcs.to, instant)];
  const circuit = findCircuit(graphOf(arcs.size, from, to));
  if (!circuit) return;
  const first = from.findIndex((node, i) => node === circuit[0] && to[i] === circuit[1 % circuit.length]);
  const nodes = printable(shortened([...circuit, circuit[0]].map(nameOf).join(" → "), 120));
  const message = `deadlock: the circuit ${nodes} holds no token, so there is no cycle time`;
  problems.fail(placeOf(first), "DEADLOCK", message, "put a token on one of its arcs");
}

/** Fills `into` with one column of `rows`, plus `shift`. It is the only loop here that is worth V8's optimising. */
function copyColumn(rows: Int32Array, width: number, column: number, shift: number, into: Int32Array): Int32Array {
  for (let i = 0; i < into.length; i++) into[i] = rows[i * width + column] + shift;
  return into;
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
