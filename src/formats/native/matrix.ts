import { Value } from "../../algebra/value";
import { LIMITS } from "../../base/limits";
import { IntList } from "../../base/lists";
import { counted, listed } from "../../base/text";
import { type Constant, Constants, ConstantsBuilder } from "../../model/constants";
import type { Matrix } from "../../model/model";
import { cellsOf, rowsOf } from "./grid";
import type { Names } from "./names";
import { refuse } from "./problems";
import { asList, partsOf, required, textOf } from "./shapes";
import type { Node } from "./syntax/document";
import { type Values, wholeNumberOf } from "./values";

/** A matrix whose form is known, but whose cells are not read yet: the names may have to come from its size. */
export type Written = { readonly node: Node } & (
  | { readonly rows: readonly Node[]; readonly arcs?: undefined }
  | { readonly arcs: Node; readonly rows?: undefined }
);

export const written = (node: Node): Written =>
  node.isMap ? { node, arcs: asList(required(node, "arcs")) } : { node, rows: rowsOf(node) };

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

/** Collects the arcs of one or more matrices. */
export class ArcReader {
  readonly from = new IntList();
  readonly to = new IntList();
  readonly weight = new ConstantsBuilder();
  readonly #lags = new IntList();
  readonly #labels = new Map<number, string>();

  constructor(readonly values: Values) {}

  read({ node, rows, arcs }: Written, role: Role): this {
    if (arcs) arcs.each((arc) => this.values.problems.attempt(() => this.#arc(arc, role)));
    else this.#rows(node, rows, role);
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
    const steps = lag ? wholeNumberOf(lag, "a lag", 0, LIMITS.lag) : 1;
    if (name) this.#labels.set(this.from.length, textOf(name, "a name"));
    this.values.push(value, this.weight, { top: !role.ofAutomaton, omission: false });
    this.from.push(from);
    this.to.push(to);
    if (role.hasLags) this.#lags.push(steps);
  }

  #rows(node: Node, rows: readonly Node[], { title, from, to, ofAutomaton }: Role): void {
    const { problems } = this.values;
    const [down, across] = ofAutomaton ? [from, to] : [to, from];
    const [rowOf, columnOf] = ofAutomaton ? [this.from, this.to] : [this.to, this.from];
    const lengths = rows.map((row) => row.length);
    const isRectangle = lengths.every((length) => length === lengths[0]);
    if (rows.length === 0 && across.size === 0) return;
    if (isRectangle && (rows.length !== down.size || lengths[0] !== across.size)) {
      const message = `${title} is ${rows.length} × ${lengths[0] ?? 0}, but must be ${down.size} × ${across.size}`;
      const hint =
        rows.length === across.size && lengths[0] === down.size
          ? `transpose it: it needs a row for each ${down.noun}, as in [[1], [2]]`
          : rows.length === down.size
            ? `its columns are ${oneForEach(across)}`
            : `its rows are ${oneForEach(down)}`;
      problems.error(node, "MATRIX_SIZE", message, hint.replace(/^its \w+ are there/, "there"));
    } else if (rows.length !== down.size) {
      problems.error(
        node,
        "MATRIX_SIZE",
        `${title} has ${counted(rows.length, "row")}, but needs ${down.size}`,
        oneForEach(down),
      );
    }
    const allows = { top: !ofAutomaton, omission: true };
    rows.forEach((row, i) => {
      if (!isRectangle && lengths[i] !== across.size) {
        const message = `row ${i + 1} of ${title} has ${counted(lengths[i], "entry", "entries")}, but needs ${across.size}`;
        problems.error(row, "ROW_LENGTH", message, `${oneForEach(across)}; write eps where there is no arc`);
      }
      row.each((cell, j) => {
        if (!problems.attempt(() => this.values.push(cell, this.weight, allows))) return;
        // What lies outside the matrix has been reported, and must not lead later checks astray.
        rowOf.push(i < down.size ? i : 0);
        columnOf.push(j < across.size ? j : 0);
      });
    });
  }
}

const ABSENT: Constant = { value: Value.EPSILON };

/** A value for each of `names`: a list, a map with the rest ε, or `all` for 0 everywhere. */
export function readVector(node: Node, names: Names, values: Values, allows: { readonly top: boolean }): Constants {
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
  for (const cell of cells) {
    if (!cell || !problems.attempt(() => values.push(cell, vector, rules))) vector.push(ABSENT);
  }
  return vector.build();
}
