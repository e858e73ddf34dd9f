/**
 * Access to nodes that refuses the wrong shape. The schema has mostly said the same in better words, and a place
 * gets one such error; these make sure that nothing is ever passed over in silence.
 */
import { counted, quoted } from "../../util/text";
import { refuse } from "../common/problems";
import type { Entry, Node } from "./syntax/document";

export function describe(node: Node): string {
  if (node.isList) return node.first ? `a list of ${counted(node.length, "item")}` : "an empty list";
  if (node.isMap) return node.first ? "a map" : "an empty map";
  return node.isEmpty ? "nothing" : quoted(node.text);
}

export const wrongShape = (node: Node, needed: string): never =>
  refuse(node, "SHAPE", `${needed} is needed here, not ${describe(node)}`);

export const asList = (node: Node): Node => (node.isList ? node : wrongShape(node, "a list"));
export const asMap = (node: Node): Node => (node.isMap ? node : wrongShape(node, "a map"));

/** The text of a scalar that is not left out. `needed` says what it is for, such as "a name". */
export const textOf = (node: Node, needed: string): string =>
  node.isScalar && !node.isEmpty ? node.text : wrongShape(node, needed);

/** The items of an optional list. */
export const itemsOf = (node: Node | undefined): Node[] => (node ? asList(node).items : []);

/** The entries of an optional map. */
export const entriesOf = (node: Node | undefined): Entry[] => (node ? asMap(node).entries : []);

/** The items of a list, or else the node alone. */
export const oneOrMore = (node: Node): Node[] => (node.isList ? node.items : [node]);

export const required = (map: Node, key: string): Node =>
  asMap(map).get(key) ?? refuse(map, `MISSING_${key.toUpperCase()}`, `the key ${quoted(key)} is missing`);

/** The parts of something written as a list in the order of `keys`, or as a map. The first `least` must be there. */
export function partsOf(node: Node, keys: readonly string[], least: number, most = keys.length): Node[] {
  if (node.isMap) return keys.map((key, i) => (i < least ? required(node, key) : (node.get(key) as Node)));
  const { items } = node;
  if (items.length < least || items.length > most) wrongShape(node, `[${keys.slice(0, least).join(", ")}]`);
  return items;
}
