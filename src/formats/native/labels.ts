/** The names that a matrix in text gives to its rows and columns, as pandas and R print them. */
import { toIdentifiers } from "../../expression/identifiers";
import { listed } from "../../util/text";
import type { Problems } from "../common/problems";
import type { Label } from "../common/table";
import type { Names } from "./names";

export const identifiersOf = (labels: readonly Label[]): string[] => toIdentifiers(labels.map(({ text }) => text));

/** Where each label stands among `names`. Undefined if there are none, or they do not fit, which is an error. */
export function positionsOf(
  labels: readonly Label[] | undefined,
  names: Names,
  problems: Problems,
): number[] | undefined {
  if (!labels || labels.length !== names.size) return undefined;
  const identifiers = identifiersOf(labels);
  const positions = labels.map(({ text }, i) => names.find(text) ?? names.find(identifiers[i]) ?? -1);
  const odd = positions.findIndex((position, i) => position < 0 || positions.indexOf(position) < i);
  if (odd < 0) return positions;
  const message = `the labels of this matrix are not the ${names.noun}s: ${listed(labels.map(({ text }) => text))}`;
  problems.error(labels[odd].place, "UNKNOWN_NAME", message, `the ${names.noun}s are ${listed(names.list)}`);
  return undefined;
}
