import { CST } from "yaml";
import { BLOCK, Document, PLAIN, QUOTED } from "./document";

export const [TAB, NEWLINE, SPACE, HASH, COMMA, DASH, COLON] = [9, 10, 32, 35, 44, 45, 58];
export const [OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] = [91, 93, 123, 125];
export const [DOUBLE_QUOTE, SINGLE_QUOTE] = [34, 39];
const [QUESTION_MARK, BACKSLASH] = [63, 92];
/** What `code` gives past the last character. A source never holds it. */
export const END = 0;

const [BLANK, BRACKET, SPECIAL, INDICATOR] = [1, 2, 4, 8];
const CLASSES = new Uint8Array(128);
for (const [characters, flag] of [
  ["\0 \t\n", BLANK],
  [",[]{}", BRACKET],
  [":#", SPECIAL],
  [",[]{}#&*!|>'\"%@`", INDICATOR],
] as const) {
  for (const character of characters) CLASSES[character.charCodeAt(0)] |= flag;
}
const classOf = (code: number) => (code < 128 ? CLASSES[code] : 0);

/** NumPy's `array([[2., 5.], …])`, up to where a value may end. */
const NUMPY_ARRAY = /(?:np\.)?(?:array|matrix)\(\[[\w\s.,+\-[\]]*(?:=\w+)?\)(?= *(?:[\n,}]|$))/y;
const BLOCK_HEADER = /([|>])(-?)(?: +(?:#.*)?)?\n/y;

/** The scanner met something that it does not know, or that is wrong, at `offset`. */
export class ScanFailure {
  constructor(readonly offset: number) {}
}

function withoutBlanks(line: string, before: boolean, after: boolean): string {
  let [start, end] = [0, line.length];
  while (before && start < end && classOf(line.charCodeAt(start)) & BLANK) start++;
  while (after && end > start && classOf(line.charCodeAt(end - 1)) & BLANK) end--;
  return line.slice(start, end);
}

/** YAML's folding: a line break becomes a space, and each empty line a line break. */
function folded(lines: readonly string[]): string {
  const last = lines.length - 1;
  const joint = (i: number) => (i === 0 || (i > 1 && lines[i - 1] === "") ? "" : " ");
  return lines.map((line, i) => (line === "" && i > 0 && i < last ? "\n" : joint(i) + line)).join("");
}

const foldedText = (text: string) =>
  folded(text.split("\n").map((line, i, lines) => withoutBlanks(line, i > 0, i < lines.length - 1)));

/** The part of the scanner that knows white space and scalars. */
export class ScalarScanner {
  readonly document: Document;
  protected at = 0;
  /** Where the line starts that `skip` last entered. */
  protected lineStart = 0;

  constructor(protected readonly text: string) {
    this.document = new Document(text);
  }

  protected code(at = this.at): number {
    return at < this.text.length ? this.text.charCodeAt(at) : END;
  }

  protected unsure(): never {
    throw new ScanFailure(this.at);
  }

  /** Whether the character at `at` ends a token. */
  protected separates(at: number, inBrackets = false): boolean {
    return (classOf(this.code(at)) & (inBrackets ? BLANK | BRACKET : BLANK)) !== 0;
  }

  /** Passes white space and comments. Outside brackets a tab may only come before the end of a line. */
  protected skip(inBrackets = false): void {
    let { at } = this;
    let tab = -1;
    for (; ; at++) {
      const code = this.code(at);
      if (code === SPACE) continue;
      if (code === NEWLINE) {
        this.lineStart = at + 1;
        tab = -1;
      } else if (code === TAB) {
        if (tab < 0) tab = at;
      } else if (code === HASH && (at === 0 || this.separates(at - 1))) {
        at = this.#lineEnd(at) - 1;
      } else {
        if (tab >= 0 && !inBrackets && code !== END) throw new ScanFailure(tab);
        break;
      }
    }
    this.at = at;
  }

  /** Whether a marker of a document's start or end is at `at`. */
  protected isMarker(at: number): boolean {
    if (at > 0 && this.code(at - 1) !== NEWLINE) return false;
    return (this.text.startsWith("---", at) || this.text.startsWith("...", at)) && this.separates(at + 3);
  }

  /** Adds the quoted scalar, or the first line of the plain one, that starts here. */
  protected scalar(inBrackets: boolean): number {
    const { at } = this;
    const code = this.code(at);
    if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) return this.#quoted(code);
    if (classOf(code) & (INDICATOR | BLANK) || this.isMarker(at)) this.unsure();
    if ((code === DASH || code === COLON || code === QUESTION_MARK) && this.separates(at + 1, inBrackets))
      this.unsure();
    return this.document.add(PLAIN, at, this.#plainLine(inBrackets));
  }

  /** Adds the items from here on that are one word and a comma each. They are the bulk of a large file. */
  protected wordsWithCommas(): void {
    const { text, document } = this;
    let start = this.at;
    for (let end = start; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code >= DASH && code !== QUESTION_MARK && classOf(code) === 0) continue;
      if (code === COMMA && end > (text.charCodeAt(start) === DASH ? start + 1 : start))
        document.add(PLAIN, start, end);
      else if (code !== SPACE || end > start) break;
      start = end + 1;
    }
    this.at = start;
  }

  /** Adds NumPy's print of an array as one scalar, whatever its indentation and commas; false if there is none. */
  protected numPyArray(): boolean {
    NUMPY_ARRAY.lastIndex = this.at;
    if (!NUMPY_ARRAY.test(this.text)) return false;
    const id = this.document.add(PLAIN, this.at, NUMPY_ARRAY.lastIndex);
    this.at = NUMPY_ARRAY.lastIndex;
    this.document.rewrite(id, foldedText(this.document.textOf(id)));
    return true;
  }

  /** Extends the plain scalar `id` over the following lines that are indented past `indent`. */
  protected continuePlain(id: number, indent: number, inBrackets: boolean): void {
    const { document } = this;
    const firstEnd = document.ends[id];
    while (this.code() === NEWLINE && document.styles[id] === PLAIN) {
      let [at, lineStart, tabbed] = [this.at, this.at, false];
      for (let code = NEWLINE; code === NEWLINE || code === SPACE || code === TAB; code = this.code(++at)) {
        if (code === NEWLINE) lineStart = at + 1;
        else if (code === TAB) tabbed = true;
      }
      const code = this.code(at);
      if (code === END || code === HASH || (inBrackets ? classOf(code) & BRACKET : at - lineStart <= indent)) break;
      this.at = at;
      if ((tabbed && !inBrackets) || this.isMarker(at)) this.unsure();
      document.ends[id] = this.#plainLine(inBrackets);
      if (this.code() === COLON) this.unsure();
    }
    if (document.ends[id] !== firstEnd) document.rewrite(id, foldedText(document.textOf(id)));
  }

  /**
   * Adds the `|` or `>` scalar that starts here. Unlike YAML it lets the first line of a `|` be indented more than
   * the others, as it is in a matrix whose numbers are aligned to the right.
   */
  protected blockScalar(indent: number): void {
    BLOCK_HEADER.lastIndex = this.at;
    const [header, style, strip] = BLOCK_HEADER.exec(this.text) ?? this.unsure();
    const start = this.at + header.length;
    const lines: string[] = [];
    let [margin, end, kept] = [-1, start, 0];
    for (let at = start; at < this.text.length; ) {
      let first = at;
      while (this.code(first) === SPACE) first++;
      const lineEnd = this.#lineEnd(first);
      const depth = first - at;
      if (first < lineEnd || (depth > margin && margin >= 0)) {
        if (depth <= indent || (depth < margin && this.code(first) === HASH)) break;
        if (margin < 0) margin = depth;
        if (depth < margin && this.text.slice(first, lineEnd).includes(":")) throw new ScanFailure(first);
        if (style === ">" && (depth !== margin || this.code(first) === TAB)) this.unsure();
        [end, kept] = [lineEnd, lines.length + 1];
      } else if (depth > 0 && margin < 0) {
        this.unsure();
      }
      lines.push(this.text.slice(Math.min(first, at + Math.max(margin, 0)), lineEnd));
      at = lineEnd + 1;
    }
    if (kept === 0 || indent < 0 || (style === ">" && lines[0] === "")) this.unsure();
    lines.length = kept;
    const text = (style === ">" ? folded(lines) : lines.join("\n")) + (strip ? "" : "\n");
    this.document.rewrite(this.document.add(BLOCK, start, end), text);
    this.at = end;
  }

  #lineEnd(at: number): number {
    const end = this.text.indexOf("\n", at);
    return end < 0 ? this.text.length : end;
  }

  /** Moves to what stops the plain text here, and gives the end of its last word. */
  #plainLine(inBrackets: boolean): number {
    let { at } = this;
    let end = at;
    for (; ; at++) {
      const code = this.code(at);
      const flags = classOf(code);
      if (flags !== 0) {
        if (code === SPACE || code === TAB) continue;
        if (flags & BLANK || (inBrackets && flags & BRACKET)) break;
        if (code === COLON ? this.separates(at + 1, inBrackets) : code === HASH && end < at) break;
      }
      end = at + 1;
    }
    this.at = at;
    return end;
  }

  #quoted(quote: number): number {
    const start = this.at + 1;
    let [end, escaped, broken] = [start, false, false];
    for (; ; end++) {
      const code = this.code(end);
      if (code === END) this.unsure();
      if (code === NEWLINE) {
        broken = true;
        if (this.code(end + 1) !== NEWLINE && this.code(end + 1) !== SPACE) this.unsure();
      } else if (quote === DOUBLE_QUOTE ? code === BACKSLASH : code === quote && this.code(end + 1) === quote) {
        escaped = true;
        end++;
      } else if (code === quote) {
        break;
      }
    }
    const id = this.document.add(QUOTED, start, end);
    if (escaped || broken) this.document.rewrite(id, this.#unquoted(this.text.slice(start - 1, end + 1)));
    this.at = end + 1;
    return id;
  }

  /** The text of a quoted scalar that has escapes or line breaks. */
  #unquoted(source: string): string {
    if (source[0] === "'") return foldedText(source.slice(1, -1)).replaceAll("''", "'");
    if (!source.includes("\\")) return foldedText(source.slice(1, -1));
    try {
      return JSON.parse(source);
    } catch {
      const token = { type: "double-quoted-scalar", source, offset: 0, indent: 0 } as const;
      return CST.resolveAsScalar(token, true, () => this.unsure()).value;
    }
  }
}
