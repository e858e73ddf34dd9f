/**
 * A document as plain data for the schema's validator. Past its first few items a long list keeps only one item of
 * each shape, since the schema treats the others alike; so a million transitions cost the validator nothing.
 */
import { LIST, MAP, type Node } from "./syntax/document";

/** More than the longest tuple, and than the keys of any map whose keys are fixed. */
const [ITEMS_KEPT, ENTRIES_KEPT] = [6, 64];

/** Whether two nodes are nested alike and have the same keys. */
function sameShape(a: Node, b: Node): boolean {
  const { document } = a;
  const size = document.after(a.id) - a.id;
  if (size !== document.after(b.id) - b.id) return false;
  if (document.isFlatList(a.id) && document.isFlatList(b.id)) return true;
  for (let i = 0; i < size; i++) {
    const [left, right] = [document.styleOf(a.id + i), document.styleOf(b.id + i)];
    if (left < LIST && right < LIST) continue;
    if (left !== right || document.after(a.id + i) - a.id !== document.after(b.id + i) - b.id) return false;
    if (left !== MAP) continue;
    for (let key = a.id + i + 1; key < document.after(a.id + i); key = document.after(key + 1)) {
      if (document.textOf(key) !== document.textOf(key - a.id + b.id)) return false;
    }
  }
  return true;
}

/** The items of `list` that its outline holds. */
function outlinedItems(list: Node): Node[] {
  const kept: Node[] = [];
  list.each((item, position) => {
    let seen = false;
    for (let i = 1; position >= ITEMS_KEPT && i <= ITEMS_KEPT && !seen; i++)
      seen = sameShape(kept[kept.length - i], item);
    if (!seen) kept.push(item);
  });
  return kept;
}

export class Outline {
  readonly data: unknown;
  readonly #children = new Map<unknown, Map<string, Node>>();

  constructor(readonly root: Node) {
    this.data = this.#dataOf(root);
  }

  /** The node at a JSON pointer into `data`. */
  nodeAt(pointer: string): Node {
    let [data, node] = [this.data, this.root];
    for (const part of pointer.split("/").slice(1)) {
      const step = part.replaceAll("~1", "/").replaceAll("~0", "~");
      node = this.#children.get(data)?.get(step) as Node;
      data = (data as Record<string, unknown>)[step];
    }
    return node;
  }

  #dataOf(node: Node): unknown {
    if (node.isScalar) return node.isNull ? null : node.text;
    const children = new Map<string, Node>();
    if (node.isList) for (const item of outlinedItems(node)) children.set(String(children.size), item);
    node.eachEntry((key, value) => {
      if ((children.size < ENTRIES_KEPT || !value.isScalar) && !children.has(key.text)) children.set(key.text, value);
    });
    const data = node.isList ? [] : Object.create(null);
    for (const [step, child] of children) data[step] = this.#dataOf(child);
    this.#children.set(data, children);
    return data;
  }
}
