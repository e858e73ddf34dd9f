/** What the names of two parts become in their product. */

import { type Expr, named, type Reference } from "../../../expression/ast";
import { toIdentifiers } from "../../../expression/identifiers";
import { substitute } from "../../../expression/walk";
import type { Constant } from "../../../model/constants";
import { FreshNames } from "../../../util/names";
import type { Extra, Part } from "./part";

const keyOf = ({ kind, of, lag }: Extra) => `${kind};${lag};${of}`;

export class Naming {
  /** In the order of the part's `extras`. */
  readonly extras: readonly string[];
  readonly #extras: ReadonlyMap<string, string>;

  /** `of` gives the new name of a variable, input, parameter or output, and `requirement` that of a formula. */
  constructor(
    part: Part,
    readonly of: (name: string) => string,
    readonly requirement: (name: string) => string,
    fresh: FreshNames,
  ) {
    const wish = ({ kind, of: name, lag }: Extra) => `${of(name)}_${kind === "lag" ? `lag${lag}` : "last"}`;
    this.extras = part.extras.map((extra) => fresh.take(toIdentifiers([wish(extra)])[0]));
    this.#extras = new Map(part.extras.map((extra, i) => [keyOf(extra), this.extras[i]]));
  }

  /** The variable for this, if the product has one. */
  extra(kind: Extra["kind"], of: string, lag = 0): string | undefined {
    return this.#extras.get(keyOf({ kind, of, lag }));
  }

  /** For a reference in the dynamics or a condition of the part. */
  readonly reference = (reference: Reference): Expr => {
    const earlier = reference.op === "lag" && this.extra("lag", reference.name, reference.lag);
    return earlier ? named(earlier) : { ...reference, name: this.of(reference.name) };
  };

  readonly constant = <C extends Constant>(constant: C): C => ({
    ...constant,
    formula: constant.formula && substitute(constant.formula, this.reference),
  });
}

/** The names of a part that the product has too. */
function namesOf({ smpl, connections }: Part): string[] {
  const declared = [...smpl.parameters, ...smpl.inputs.filter(({ name }) => !connections.wired.has(name))];
  return [
    ...smpl.states,
    ...declared.map(({ name }) => name),
    ...smpl.outputs.filter((name) => !connections.hidden.has(name)),
  ];
}

/** `a_` to `z_`, and then `a1_` and so on. */
const prefixNumber = (n: number) => `${String.fromCharCode(97 + (n % 26))}${n < 26 ? "" : Math.floor(n / 26)}_`;

/** The second part keeps its names. Those of the first that clash all get the first prefix that sets them apart. */
export function namingsOf(first: Part, second: Part): [Naming, Naming] {
  const formulasOf = ({ formulas }: Part) => formulas.map(({ name }) => name);
  const [own, other] = [first, second].map(namesOf);
  const [clashes, formulaClashes] = [namesOf, formulasOf].map((list) => {
    const taken = new Set(list(second));
    return new Set(list(first).filter((name) => taken.has(name)));
  });
  const all = new Set([...own, ...other, ...formulasOf(first), ...formulasOf(second)]);
  const clashing = [...clashes, ...formulaClashes];
  let number = 0;
  while (clashing.some((name) => all.has(prefixNumber(number) + name))) number++;
  const apart = (names: ReadonlySet<string>) => (name: string) =>
    names.has(name) ? prefixNumber(number) + name : name;
  const same = (name: string) => name;
  const fresh = new FreshNames([...own.map(apart(clashes)), ...other]);
  return [new Naming(first, apart(clashes), apart(formulaClashes), fresh), new Naming(second, same, same, fresh)];
}
