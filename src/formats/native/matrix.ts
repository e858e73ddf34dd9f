import { type Constant, Constants, ConstantsBuilder } from "../../model/constants";
import type { Matrix } from "../../model/model";
import { Value } from "../../numbers/value";
import { LIMITS } from "../../util/limits";
import { IntList } from "../../util/lists";
import { counted, listed } from "../../util/text";
import { type Problems, refuse } from "../common/problems";
import type { MatrixText } from "../matrix/text";
import { cellsOf, rowsOf } from "./grid";
import { positionsOf } from "./labels";
import type { Names } from "./names";
import { asList, partsOf, required, textOf } from "./shapes";
import { Node, PLAIN } from "./syntax/document";
import type { Values } from "./values";

/** A matrix whose form is known, but whose cells are not read yet: the names may have to come from its size. */
export type Written = { readonly node: Node } & (
  | (MatrixText & { readonly arcs?: undefined })
  | { readonly arcs: Node; readonly rows?: undefined }
);

export const written = (node: Node): Written =>
  node.isMap ? { node, arcs: asList(required(node, "arcs")) } : { node, ...rowsOf(node) };

/** What a matrix is for. */
export interface Role {
  /** As messages call it. */
  readonly title: string;
  readonly from: Names;
  readonly to: Names;
  /** An automaton's matrix leads from row to column, and holds no ⊤. */
  readonly ofAutomaton?: boolean;
  /** Whether its arcs may have lags and names. */
  readonly hasLags?: boolean;
}

const ARC = ["from", "to", "value", "lag", "name"];

/** The cause and the effect of an arc. */
export const endsOf = (arc: Node): Node[] => partsOf(arc, ARC, 3, 4).slice(0, 2);

const oneForEach = (names: Names) =>
  names.size === 0 ? `there are no ${names.noun}s` : `one for each ${names.noun}: ${listed(names.list)}`;

function checkSize(
  node: Node,
  rows: readonly Node[],
  title: string,
  [down, across]: readonly Names[],
  problems: Problems,
): void {
  const lengths = rows.map((row) => row.length);
  const [height, width = 0] = [rows.length, lengths[0]];
  if (lengths.some((length) => length !== width)) {
    lengths.forEach((length, i) => {
      if (length === across.size) return;
      const message = `row ${i + 1} of ${title} has ${counted(length, "entry", "entries")}, but needs ${across.size}`;
      problems.error(rows[i], "ROW_LENGTH", message, `${oneForEach(across)}; write eps where there is no arc`);
    });
    if (height === down.size) return;
    problems.error(
      node,
      "MATRIX_SIZE",
      `${title} has ${counted(height, "row")}, but needs ${down.size}`,
      oneForEach(down),
    );
  } else if (height === 0 ? down.size * across.size > 0 : height !== down.size || width !== across.size) {
    const hint =
      height === across.size && width === down.size
        ? `transpose it: it needs a row for each ${down.noun}`
        : height === down.size
          ? `columns: ${oneForEach(across)}`
          : `rows: ${oneForEach(down)}`;
    problems.error(
      node,
      "MATRIX_SIZE",
      `${title} is ${height} × ${width}, but must be ${down.size} × ${across.size}`,
      hint,
    );
  }
}

/** Warns of `[x1, x2, 1,5]`, where the comma before the lag is the only one without a space. */
function checkDecimalComma(effect: Node, value: Node, lag: Node, problems: Problems): void {
  if (lag.start !== value.end + 1 || !/^-?\d+$/.test(value.typed)) return;
  if (!/,\s/.test(value.document.text.slice(effect.end, value.start))) return;
  const message = `this is read as the value ${value.text} with the lag ${lag.text}`;
  problems.warn(value, "DECIMAL_COMMA", message, "write a decimal with a point, or put a space before the lag");
}

/** Collects the arcs of one or more matrices. */
export class ArcReader {
  readonly from = new IntList();
  readonly to = new IntList();
  readonly weight = new ConstantsBuilder();
  readonly #lags = new IntList();
  readonly #labels = new Map<number, string>();

  constructor(readonly values: Values) {}

  read(matrix: Written, role: Role): this {
    if (matrix.arcs) matrix.arcs.each((arc) => this.values.problems.attempt(() => this.#arc(arc, role)));
    else this.#rows(matrix.node, matrix, role);
    return this;
  }

  build(): Matrix {
    const [from, lag] = [this.from.view(), this.#lags.view()];
    return {
      from,
      to: this.to.view(),
      weight: this.weight.build(),
      ...(lag.some((steps) => steps !== 1) && { lag }),
      ...(this.#labels.size > 0 && { label: Array.from(from, (_, arc) => this.#labels.get(arc) ?? "") }),
    };
  }

  #arc(arc: Node, role: Role): void {
    const [cause, effect, value, lag, name] = partsOf(arc, ARC, 3, 4);
    if ((lag || name) && !role.hasLags) {
      refuse(lag ?? name, "LAG", `only an arc of A can have a ${lag ? "lag" : "name"}`, "write [from, to, value]");
    }
    const [from, to] = [role.from.positionOf(cause), role.to.positionOf(effect)];
    const steps = lag ? this.values.steps(lag, "a lag", 0, LIMITS.lag) : 1;
    if (lag) checkDecimalComma(effect, value, lag, this.values.problems);
    if (name) this.#labels.set(this.from.length, textOf(name, "a name"));
    this.values.push(value, this.weight, { top: !role.ofAutomaton, omission: false });
    this.from.push(from);
    this.to.push(to);
    if (role.hasLags) this.#lags.push(steps);
  }

  #rows(node: Node, { rows, rowNames, columnNames }: MatrixText, role: Role): void {
    const { values } = this;
    const [down, across] = role.ofAutomaton ? [role.from, role.to] : [role.to, role.from];
    const [rowOf, columnOf] = role.ofAutomaton ? [this.from, this.to] : [this.to, this.from];
    checkSize(node, rows, role.title, [down, across], values.problems);
    // In a square, the labels on one side serve for both.
    const shared = down === across ? (rowNames ?? columnNames) : undefined;
    const rowAt = positionsOf(rowNames ?? shared, down, values.problems);
    const columnAt = positionsOf(columnNames ?? shared, across, values.problems);
    const allows = { top: !role.ofAutomaton, omission: true };
    const push = (cell: Node) => values.problems.attempt(() => values.push(cell, this.weight, allows));
    const [numbers, { round }] = [this.weight.values, values.options];
    rows.forEach((row, i) => {
      const { document, id, length } = row;
      const { text, styles, starts, ends } = document;
      values.spend(length, node);
      for (let j = 0, cell = id + 1; j < length; j++) {
        // Most cells are plain numbers, which are read where they stand.
        const isRead = styles[cell] === PLAIN && numbers.pushShortDecimal(text, round, starts[cell], ends[cell]);
        if (isRead || push(new Node(document, cell))) {
          rowOf.push(rowAt?.[i] ?? i);
          columnOf.push(columnAt?.[j] ?? j);
        }
        cell = isRead ? cell + 1 : document.after(cell);
      }
    });
  }
}

const ABSENT: Constant = { value: Value.EPSILON };

/** A value for each of `names`: a list, a map with the rest ε, or `all` for 0 everywhere. A cell that `isOpen` gets 0. */
export function readVector(
  node: Node,
  names: Names,
  values: Values,
  allows: { readonly top: boolean },
  isOpen?: (cell: Node, position: number) => boolean,
): Constants {
  values.spend(names.size, node);
  if (node.text.toLowerCase() === "all") return Constants.filled(names.size, 0);
  const { problems } = values;
  const cells: (Node | undefined)[] = node.isMap ? new Array(names.size).fill(undefined) : cellsOf(node);
  node.eachEntry((key, value) =>
    problems.attempt(() => {
      cells[names.positionOf(key)] = value;
    }),
  );
  if (cells.length !== names.size) {
    const message = `the vector has ${counted(cells.length, "entry", "entries")}, but needs ${names.size}`;
    refuse(node, "VECTOR_LENGTH", message, `${oneForEach(names)}; or write a map {name: value}, with the rest ε`);
  }
  const vector = new ConstantsBuilder(cells.length);
  const rules = { ...allows, omission: false };
  for (const [position, cell] of cells.entries()) {
    if (cell && isOpen?.(cell, position)) vector.push({ value: Value.ZERO });
    else if (!cell || !problems.attempt(() => values.push(cell, vector, rules))) vector.push(ABSENT);
  }
  return vector.build();
}
