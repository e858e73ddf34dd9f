/** Rows that end at a line break, a `;` or their own `]`: `2 5; 3 3`, and the literals of MATLAB and Python. */
import { refuse } from "../common/problems";
import { Document, LIST, type Node, PLAIN } from "../native/syntax/document";
import { ELIDED, type InFile } from "./cells";

const OPERATORS = "+-−–*×·/⊗⊕";
const MINUS = "-−–";
const STOPS = ",;[]%#";

const isBlank = (code: number) => code <= 32 || code === 0xa0 || (code >= 0x2000 && code <= 0x200a) || code === 0x202f;
const isNumeral = (character: string) => /[\d.]/.test(character);

class Splitter {
  readonly #document: Document;
  #at = 0;
  readonly #end: number;
  #depth = 0;
  /** The open row's node, or −1. */
  #row = -1;
  /** What has come since the last cell of the row. */
  #afterComma = false;
  /** In this row: where a comma stood between two digits, and whether mere space has separated cells. */
  #tightComma = -1;
  #spaced = false;

  constructor(
    readonly text: string,
    inFile: InFile,
  ) {
    this.#document = new Document(text, inFile);
    this.#end = text.length;
  }

  rows(): Node {
    const matrix = this.#document.add(LIST, 0);
    while (this.#at < this.#end) this.#step();
    if (this.#depth > 0) this.#refuse(this.#end, "a [ of this matrix is not closed");
    this.#endRow();
    this.#document.close(matrix);
    return this.#document.root;
  }

  #refuse(at: number, message: string, hint?: string): never {
    return refuse(this.#document.inFile(at), "MATRIX_TEXT", message, hint);
  }

  #step(): void {
    const { text } = this;
    const at = this.#at++;
    const character = text[at];
    if (character === "[") {
      const indexed = /([A-Za-z_]\w*)$/.exec(text.slice(Math.max(at - 40, 0), at))?.[1];
      if (this.#row >= 0 && indexed)
        this.#refuse(at, `a matrix in text has no indices; write ${indexed}_1 for ${indexed}[1]`);
      if (this.#row >= 0 || ++this.#depth > 2) this.#refuse(at, "a matrix has rows of values, and no deeper lists");
    } else if (character === "]") {
      if (--this.#depth < 0) this.#refuse(at, "this ] closes nothing");
      this.#endRow();
    } else if (character === ";") {
      if (this.#depth === 2) this.#refuse(at, "a ; stands inside a row's own brackets");
      this.#endRow();
    } else if (character === "\n") {
      // NumPy wraps a long row inside its own brackets.
      if (this.#depth < 2) this.#endRow();
    } else if (character === ",") {
      this.#comma(at);
    } else if (character === "%" || character === "#") {
      if (at > 0 && isNumeral(text[at - 1])) this.#refuse(at, `a number is followed by ${character}`);
      this.#at = this.#lineEnd(at);
    } else if (character === "=") {
      this.#refuse(at, "a second statement stands here, and scripts are not read", "keep only the matrix");
    } else if (character === "'" && text[at - 1] === "]") {
      this.#refuse(at, "a transposition is not read", "paste the transposed matrix");
    } else if (text.startsWith("...", at)) {
      this.#continuation(at);
    } else if (!isBlank(text.charCodeAt(at))) {
      this.#cell(at);
    }
  }

  #lineEnd(at: number): number {
    const end = this.text.indexOf("\n", at);
    return end < 0 ? this.#end : end;
  }

  /** MATLAB's `...` joins two lines. NumPy's stands for what it left out. */
  #continuation(at: number): void {
    const end = this.#lineEnd(at);
    if (this.#row < 0 || this.#depth === 2 || !/^\s*(?:%|$)/.test(this.text.slice(at + 3, end))) {
      this.#refuse(at, ...ELIDED);
    }
    this.#at = end + 1;
  }

  #comma(at: number): void {
    const { text } = this;
    if (this.#row < 0) {
      let before = at - 1;
      while (before >= 0 && isBlank(text.charCodeAt(before))) before--;
      if (text[before] === "]") return;
    }
    if (this.#row < 0 || this.#afterComma)
      this.#refuse(at, "an empty cell is ambiguous", "write eps for −∞ or 0 for zero");
    if (this.#tightComma < 0 && /^\d,\d/.test(text.slice(at - 1, at + 2))) this.#tightComma = at;
    this.#afterComma = true;
  }

  #endRow(): void {
    if (this.#tightComma >= 0 && this.#spaced) {
      const hint = "write decimals with a point, and separate the cells of a row in one way";
      this.#refuse(this.#tightComma, "this comma is ambiguous: it may be a decimal comma or separate two cells", hint);
    }
    if (this.#row >= 0) this.#document.close(this.#row);
    [this.#row, this.#afterComma, this.#tightComma, this.#spaced] = [-1, false, -1, false];
  }

  #cell(start: number): void {
    const document = this.#document;
    if (this.#row < 0) this.#row = document.add(LIST, start);
    else if (!this.#afterComma) this.#spaced = true;
    this.#afterComma = false;
    this.#at = this.#cellEnd(start);
    document.add(PLAIN, start, this.#at);
  }

  /** As in MATLAB, `a + b` is one cell and `a +b` two. */
  #cellEnd(start: number): number {
    const { text } = this;
    for (let end = this.#wordEnd(start); ; ) {
      let next = end;
      while (next < this.#end && text[next] !== "\n" && isBlank(text.charCodeAt(next))) next++;
      if (next === this.#end || text[next] === "\n" || STOPS.includes(text[next])) return end;
      if (!OPERATORS.includes(text[end - 1]) && !OPERATORS.includes(text[next])) return end;
      const nextEnd = this.#wordEnd(next);
      const isSigned = `+${MINUS}`.includes(text[next]) && nextEnd > next + 1;
      if (isSigned && !OPERATORS.includes(text[end - 1])) return end;
      if (MINUS.includes(text[end - 1]) && /^[-−–\d.\s]+$/.test(text.slice(start, nextEnd))) {
        const hint = "write eps for −∞, join a sign to its number, or put a difference in ( )";
        this.#refuse(end - 1, "a dash on its own is ambiguous in a matrix", hint);
      }
      end = nextEnd;
    }
  }

  /** The end of the characters from `start` up to a separator outside round brackets. */
  #wordEnd(start: number): number {
    const { text } = this;
    let [at, open] = [start, 0];
    for (; at < this.#end && text[at] !== "\n"; at++) {
      const code = text.charCodeAt(at);
      if (code >= 45 && code <= 57) continue;
      if (code === 40) open++;
      else if (code === 41) open--;
      else if (open <= 0 && (isBlank(code) || STOPS.includes(text[at]))) break;
    }
    return at;
  }
}

/** The rows of `text`, as a list of lists of cells. */
export const splitBrackets = (text: string, inFile: InFile): Node => new Splitter(text, inFile).rows();
