/** What the readers of the different notations share. */
import { Document, LIST, type Node, PLAIN } from "../native/syntax/document";

/** Gives the place in the file of an offset into a matrix's text. */
export type InFile = (offset: number) => number;

/** A value or a name, and where it starts in the matrix's text. */
export interface Cell {
  readonly text: string;
  readonly at: number;
}

export interface Cells {
  readonly rows: readonly (readonly Cell[])[];
  readonly rowNames?: readonly Cell[];
  readonly columnNames?: readonly Cell[];
  /** The heading of the rows' names. */
  readonly corner?: Cell;
  /** The lines above the matrix that are no part of it. */
  readonly titles?: number;
}

/** The message and hint for a print with dots in place of some rows or columns. */
export const ELIDED = [
  "a part of this matrix was left out when it was printed",
  "print all of it: A.tolist() in NumPy, df.to_string() in pandas, print(A) in Julia",
] as const;

/** Spaces in place of `text`, on the same lines. Offsets stay true as a notation's trappings are blanked. */
export const blanked = (text: string): string => text.replace(/[^\n]+/g, (line) => " ".repeat(line.length));

/** `text` with each match of `pattern` overwritten by `replacement`, which is no longer, and then spaces. */
export const overwritten = (text: string, pattern: RegExp, replacement = ""): string =>
  text.replace(pattern, (match) => replacement + blanked(match.slice(replacement.length)));

/** The `rows` as a list of lists of scalars. */
export function nodeOf(rows: Cells["rows"], text: string, inFile: InFile): Node {
  const document = new Document(text, inFile);
  const matrix = document.add(LIST, 0);
  for (const cells of rows) {
    const row = document.add(LIST, cells[0]?.at ?? 0);
    for (const cell of cells) {
      const id = document.add(PLAIN, cell.at, cell.at + cell.text.length);
      if (!text.startsWith(cell.text, cell.at)) document.rewrite(id, cell.text);
    }
    document.close(row);
  }
  document.close(matrix);
  return document.root;
}
