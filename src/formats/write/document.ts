/** The tree that a model is turned into, and that is then spelt as YAML or as JSON. */

/** A decimal, with all its digits. */
export class Numeral {
  constructor(readonly digits: string) {}
}

/** A `string` is text, whatever it looks like; a `number` is a safe integer. */
export type Scalar = string | number | boolean | Numeral;

/** A list with one item on each line. The items are made as they are written, so it may be very long. */
export class Lines {
  constructor(
    readonly length: number,
    readonly at: (i: number) => Node,
  ) {}

  static of(items: readonly Node[]): Lines {
    return new Lines(items.length, (i) => items[i]);
  }
}

/** The rows of a matrix, one on each line, with their columns aligned. */
export class Grid {
  constructor(readonly rows: readonly (readonly Scalar[])[]) {}
}

/** A map with one entry on each line. A plain `Map` goes on one line if it fits. */
export class Section extends Map<string, Node> {}

export type Node = Scalar | readonly Node[] | ReadonlyMap<string, Node> | Lines | Grid;
export type Entry = readonly [key: string, value: Node];

export const LINE_WIDTH = 100;

/** The entries of `fields` that are defined. Its keys are the format's own, never a user's names. */
export const entriesOf = (fields: Readonly<Record<string, Node | undefined>>): Entry[] =>
  Object.entries(fields).filter((entry): entry is [string, Node] => entry[1] !== undefined);

export const mapOf = (fields: Readonly<Record<string, Node | undefined>>): Map<string, Node> =>
  new Map(entriesOf(fields));

export const isScalar = (node: Node): node is Scalar => typeof node !== "object" || node instanceof Numeral;

/** How a format spells a scalar inside brackets. */
export type Spell = (scalar: Scalar) => string;

/** `node` in brackets on one line; undefined if it, or a part of it, asks for lines of its own. */
function inline(node: Node, spell: Spell): string | undefined {
  if (isScalar(node)) return spell(node);
  if (node instanceof Lines) return node.length === 0 ? "[]" : undefined;
  if (node instanceof Grid) return node.rows.length > 1 ? undefined : inline(node.rows, spell);
  if (node instanceof Section && node.size > 0) return undefined;
  let text = "";
  if (node instanceof Map) {
    for (const [key, value] of node) {
      const item = inline(value, spell);
      if (item === undefined) return undefined;
      text += `${text && ", "}${spell(key)}: ${item}`;
    }
    return `{${text}}`;
  }
  for (const value of node as readonly Node[]) {
    const item = inline(value, spell);
    if (item === undefined) return undefined;
    text += text ? `, ${item}` : item;
  }
  return `[${text}]`;
}

/** `inline`, if the result takes at most `room` characters or is empty. A long list is turned down unread. */
export function fitted(node: Node, spell: Spell, room: number): string | undefined {
  const count = Array.isArray(node) ? node.length : node instanceof Map ? node.size : 0;
  const text = count > LINE_WIDTH ? undefined : inline(node, spell);
  return text !== undefined && text.length <= Math.max(room, 2) ? text : undefined;
}

/** Each row in brackets, padded so that the columns line up on the right. */
export function alignedRows({ rows }: Grid, spell: Spell): string[] {
  const cells = rows.map((row) => row.map(spell));
  const widths = cells[0].map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  return cells.map((row) => `[${row.map((cell, column) => cell.padStart(widths[column])).join(", ")}]`);
}

/** The `items` of a list in brackets, filling lines of `room` characters. Each line but the last ends in a comma. */
export function* filledLines(items: readonly Node[], spell: Spell, room: number): Generator<string> {
  let line = "";
  for (const node of items) {
    const item = inline(node, spell) as string;
    if (line && line.length + item.length + 3 > room) {
      yield `${line},`;
      line = item;
    } else {
      line += line ? `, ${item}` : item;
    }
  }
  yield line;
}
