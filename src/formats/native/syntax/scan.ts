/**
 * The fast route: a scanner for JSON and for the YAML that people and programs commonly write. Where it succeeds on
 * valid YAML it gives the tree that the `yaml` package gives; on anything else it throws `ScanFailure`. It also takes
 * pasted matrices that YAML would not: brackets at any indentation, MATLAB's final `;`, and NumPy's
 * `array(…)` and rows without commas.
 */
import { type Document, EMPTY, LIST, MAP, PLAIN } from "./document";
import { Anchors, checkNesting } from "./growth";
import { CLOSE_LIST, CLOSE_MAP, COLON, COMMA, DASH, END, OPEN_LIST, OPEN_MAP, ScalarScanner, SPACE } from "./scalars";

const [BANG, AMPERSAND, STAR, DOT, SEMICOLON, GREATER, BAR] = [33, 38, 42, 46, 59, 62, 124];
const DIRECTIVE = /%YAML 1\.[12]\n/y;
/** What PyYAML writes before a tuple. */
const TUPLE_TAG = /!!python\/tuple(?= \[|\n *- )/y;
const ANCHOR = /[\w-]+(?=[ \n,\]}]|$)/y;
/** YAML allows no longer key. */
const LONGEST_KEY = 1000;

/** What came before a value: a list's dash or nothing, or a key's colon. */
type Lead = "dash" | "key";

class Scanner extends ScalarScanner {
  readonly #anchors = new Anchors(this.document);
  #depth = 0;
  /** The last node with an anchor or alias; it may have only one. */
  #anchored = -1;

  whole(): Document {
    this.skip();
    const directive = this.#pass(DIRECTIVE);
    const marked = this.isMarker(this.at) && this.code() === DASH;
    if (marked) this.at += 3;
    else if (directive) this.unsure();
    this.#value(-1, "dash", marked);
    if (this.#seesEndMarker()) {
      this.at += 3;
      this.skip();
    }
    if (this.code() !== END) this.unsure();
    return this.document;
  }

  /**
   * Adds the value of something indented by `indent`, and moves to what follows it. With `midLine`, a list or map
   * without brackets has to start on a new line.
   */
  #value(indent: number, lead: Lead, midLine: boolean): void {
    const before = this.at;
    this.skip();
    const onNewLine = this.lineStart > before;
    const column = this.at - this.lineStart;
    const code = this.code();
    const isItem = this.#seesDash();
    if (code === END || (onNewLine && column <= indent && !(isItem && lead === "key" && column === indent))) {
      this.document.add(EMPTY, before);
    } else if (isItem) {
      if (midLine && !onNewLine) this.unsure();
      this.#list(column);
    } else if (code === AMPERSAND) {
      this.#anchors.define(this.#anchorName(), () => this.#value(indent, lead, true));
    } else if (code === BANG && this.#pass(TUPLE_TAG)) {
      this.#value(indent, lead, true);
    } else if (code === OPEN_LIST || code === OPEN_MAP || code === STAR) {
      this.#inBrackets();
      if (code === OPEN_LIST && this.code() === SEMICOLON) this.at++;
      this.#endLine();
    } else if (code === BAR || code === GREATER) {
      this.blockScalar(indent);
      this.#endLine();
    } else if (lead === "key" && this.numPyArray()) {
      this.#endLine();
    } else {
      this.#scalarOrMap(indent, column, midLine && !onNewLine);
    }
  }

  #scalarOrMap(indent: number, column: number, midLine: boolean): void {
    const start = this.at;
    const id = this.scalar(false);
    if (this.#seesColon()) {
      if (midLine) this.unsure();
      this.document.size = id;
      this.at = start;
      this.#map(column);
    } else {
      this.continuePlain(id, indent, false);
      this.#endLine();
    }
  }

  #list(indent: number): void {
    const id = this.#open(LIST);
    do {
      this.at++;
      this.#value(indent, "dash", false);
    } while (this.#continues(indent) && this.#seesDash());
    this.#close(id);
  }

  #map(indent: number): void {
    const id = this.#open(MAP);
    do {
      const start = this.at;
      this.scalar(false);
      if (!this.#seesColon()) this.unsure();
      this.#checkKey(start);
      this.at++;
      this.#value(indent, "key", true);
    } while (this.#continues(indent));
    this.#close(id);
  }

  #checkKey(start: number): void {
    if (this.at - start > LONGEST_KEY || this.text.slice(start, this.at).includes("\n")) this.unsure();
  }

  #pass(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const seen = pattern.test(this.text);
    if (seen) this.at = pattern.lastIndex;
    return seen;
  }

  #seesEndMarker(): boolean {
    return this.code() === DOT && this.isMarker(this.at);
  }

  /** Whether the next line belongs to the collection at `indent`. */
  #continues(indent: number): boolean {
    if (this.code() === END || this.#seesEndMarker()) return false;
    const column = this.at - this.lineStart;
    if (column > indent) this.unsure();
    return column === indent;
  }

  #seesDash(): boolean {
    return this.code() === DASH && this.separates(this.at + 1);
  }

  #seesColon(): boolean {
    while (this.code() === SPACE) this.at++;
    return this.code() === COLON && this.separates(this.at + 1);
  }

  #endLine(): void {
    const before = this.at;
    this.skip();
    if (this.lineStart <= before && this.code() !== END) this.unsure();
  }

  /** Adds a value by the rules that hold inside brackets. */
  #inBrackets(): void {
    const code = this.code();
    if (code === OPEN_LIST) {
      this.#bracketedList();
    } else if (code === OPEN_MAP) {
      this.#bracketedMap();
    } else if (code === STAR) {
      const start = this.at;
      if (!this.#anchors.copy(this.#anchorName(), start)) this.unsure();
    } else if (code === AMPERSAND) {
      this.#anchors.define(this.#anchorName(), () => {
        this.skip(true);
        this.#inBrackets();
      });
    } else {
      this.continuePlain(this.scalar(true), -1, true);
    }
  }

  #bracketedList(): void {
    const id = this.#open(LIST);
    this.at++;
    for (;;) {
      this.wordsWithCommas();
      this.skip(true);
      if (this.code() === CLOSE_LIST) break;
      const item = this.document.size;
      this.#inBrackets();
      this.skip(true);
      if (this.code() === COMMA) this.at++;
      else if (this.code() !== CLOSE_LIST && !this.#isNumPyRow(item)) this.unsure();
    }
    this.at++;
    this.#close(id);
  }

  /** Whether `item` is like the `[2. 5.]` of `[[2. 5.] [3. 3.]]`. */
  #isNumPyRow(item: number): boolean {
    const { document } = this;
    return this.code() === OPEN_LIST && document.size === item + 2 && document.styleOf(item + 1) === PLAIN;
  }

  #bracketedMap(): void {
    const id = this.#open(MAP);
    this.at++;
    for (this.skip(true); this.code() !== CLOSE_MAP; this.skip(true)) {
      this.scalar(true);
      this.skip(true);
      const hasValue = this.code() === COLON;
      if (hasValue) this.at++;
      this.skip(true);
      if (this.code() === COMMA || this.code() === CLOSE_MAP) this.document.add(EMPTY, this.at);
      else if (hasValue && !this.numPyArray()) this.#inBrackets();
      this.skip(true);
      if (this.code() === COMMA) this.at++;
      else if (this.code() !== CLOSE_MAP) this.unsure();
    }
    this.at++;
    this.#close(id);
  }

  /** Passes `&name` or `*name`. */
  #anchorName(): string {
    ANCHOR.lastIndex = this.at + 1;
    const [name] = ANCHOR.exec(this.text) ?? this.unsure();
    if (this.#anchored === this.document.size) this.unsure();
    this.#anchored = this.document.size;
    this.at += name.length + 1;
    return name;
  }

  #open(style: number): number {
    checkNesting(++this.#depth, this.at);
    return this.document.add(style, this.at);
  }

  #close(id: number): void {
    this.#depth--;
    this.document.close(id);
  }
}

/** O(length of `text`). Throws `ScanFailure`, or a `Refusal` at a limit. */
export const scan = (text: string): Document => new Scanner(text).whole();
