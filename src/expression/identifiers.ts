import { FreshNames } from "../util/names";
import { isIdentifier } from "./tokens";

function nearestIdentifier(name: string, prefix: string): string {
  const joined = name.replace(/[^\p{ID_Continue}]+/gu, "_").replace(/(?<=.)_$/, "");
  return [joined, `${prefix}${joined}`].find(isIdentifier) ?? prefix;
}

/**
 * Distinct identifiers for `names`, none of them in `taken`. A name that is an identifier is kept. In the others
 * odd characters become `_`, and `prefix` goes before what could not start one: `1` becomes `x1`.
 */
export function toIdentifiers(names: readonly string[], taken: Iterable<string> = [], prefix = "x"): string[] {
  return new FreshNames(taken).takeAll(
    names,
    (i) => isIdentifier(names[i]),
    (i) => nearestIdentifier(names[i], prefix),
  );
}
