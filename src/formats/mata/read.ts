/** Mata's `@NFA-explicit` format, which may also be called just `@NFA`. */

import type { Nfa } from "../../model/model";
import { UserError } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import { gather, IntList } from "../../util/lists";
import type { Source } from "../../util/source";
import { quoted } from "../../util/text";
import { lettersOf, nfaWithoutEmptyMoves, noteEmptyMoves } from "../common/empty-moves";
import { LineError, LineScanner } from "../common/line-scanner";
import { NameTable } from "../common/name-table";
import { marksOf, TransitionBuilder } from "../common/transitions";
import type { Loaded, Reader } from "../reader";

export const MATA_SECTION = "@NFA-explicit";
/** The number is the largest symbol, which Mata takes for the empty move and prints as such. */
export const MATA_EMPTY_LABELS: readonly string[] = ["<eps>", "4294967295"];

/** These say how a parser is to tell names apart, which their position does here. */
const NAMING_KEY = /^%(?:Alphabet|States|Nodes)(?:-(?:auto|marked|markers|numbers|chars|utf))?$/;
const KEYWORD = /^\\(?:true|false|min|max)$/;
/** The escapes in one name are bounded, because the pattern keeps each on its stack. */
const TOKEN = /\s*(?:"([^"\\]*(?:\\.[^"\\]*){0,100000})"|([&|!()])|(#.*)|([^\s&|!()"#]+)|("))/gs;

interface Token {
  readonly text: string;
  /** A `word` is a name without quotes, or a key. */
  readonly kind: "quoted" | "word" | "operator";
}

function tokensOf(line: string): Token[] {
  const tokens: Token[] = [];
  for (const [, inQuotes, operator, comment, word] of line.matchAll(TOKEN)) {
    if (tokens.length > LIMITS.variables) {
      throw new UserError(`a line is past the limit of ${grouped(LIMITS.variables)} names and operators`);
    }
    if (inQuotes !== undefined) tokens.push({ kind: "quoted", text: inQuotes.replace(/\\(["\\])/g, "$1") });
    else if (operator ?? word) tokens.push({ kind: operator ? "operator" : "word", text: operator ?? word });
    else if (!comment) throw new LineError("QUOTE", 0, "a quoted name is not closed");
  }
  return tokens;
}

const namesIn = (tokens: readonly Token[]) => tokens.filter(({ kind }) => kind !== "operator").map(({ text }) => text);

/** The operators as they are, with `q` for each name. */
const shapeOf = (tokens: readonly Token[]) =>
  tokens.map(({ kind, text }) => (kind === "operator" ? text : "q")).join("");

const isTruthValue = ({ kind, text }: Token) => kind === "word" && /^\\?(?:true|false)$/.test(text);

/** The initial or the final states. */
class StateSet {
  readonly #listed = new IntList();
  /** If there are lines that name all states but some, the states that each of them leaves out. */
  #leftOut: ReadonlySet<number> | undefined;

  /** A list of states, or negated states joined by `&`, or a truth value. */
  add(formula: readonly Token[], states: NameTable): void {
    const [shape, names] = [shapeOf(formula), namesIn(formula)];
    const flat = shape.replace(/[()]/g, "");
    const isList = !/!|^[&|]|[&|]$|[&|]{2}/.test(flat);
    const isComplement = !shape.includes("!(") && flat.replace(/(?<=q)&(?=!)/g, "") === "!q".repeat(names.length);
    const isConstant = formula.some(isTruthValue);
    if (isConstant ? flat !== "q" : !isList && !isComplement) {
      throw new LineError("UNSUPPORTED", 0, "this formula is not supported", 'list the states, or write "!q0 & !q1"');
    }
    const named = isConstant ? [] : names.map((name) => states.internText(name));
    if (isConstant ? names[0].endsWith("true") : !isList) {
      this.#leftOut = new Set(named.filter((state) => this.#leftOut?.has(state) ?? true));
    } else for (const state of named) this.#listed.push(state);
  }

  marks(count: number): Uint8Array {
    const marks = marksOf(count, this.#listed.view());
    const leftOut = this.#leftOut;
    return leftOut ? marks.map((mark, state) => (leftOut.has(state) ? mark : 1)) : marks;
  }
}

class MataReader {
  readonly #scanner: LineScanner;
  readonly #states = new NameTable();
  readonly #symbols = new NameTable();
  readonly #transitions = new TransitionBuilder();
  readonly #initial = new StateSet();
  readonly #final = new StateSet();
  readonly #emptyLabels = new Set(MATA_EMPTY_LABELS);
  #opened = false;
  #name: string | undefined;

  constructor(source: Source) {
    this.#scanner = new LineScanner(source, '&|!()"\\#%@');
  }

  read(): Loaded {
    const scanner = this.#scanner;
    const { problems } = scanner;
    scanner.forEachLine(() => {
      if (scanner.count !== 3 || scanner.marks > 0 || !this.#opened) this.#readTokens(tokensOf(this.#wholeLine()));
      else
        this.#transitions.add(
          scanner.name(0, this.#states),
          scanner.name(1, this.#symbols),
          scanner.name(2, this.#states),
        );
    });
    if (!this.#opened) problems.fail(scanner.endPlace, "SECTION", `the file must begin with "${MATA_SECTION}"`);
    return { model: this.#model(), diagnostics: problems.diagnostics };
  }

  /** The current line, with those that a backslash joins to it. */
  #wholeLine(): string {
    const scanner = this.#scanner;
    const parts = [scanner.text(0, scanner.count - 1)];
    while (!parts[0].startsWith("#") && scanner.is(scanner.count - 1, "\\")) {
      parts.push((parts.pop() as string).slice(0, -1));
      if (!scanner.advance()) scanner.problems.fail(scanner.endPlace, "CUT_OFF", "the file ends after a backslash");
      parts.push(scanner.text(0, scanner.count - 1));
    }
    return parts.join(" ");
  }

  #readTokens(tokens: readonly Token[]): void {
    if (tokens.length === 0) return;
    const key = tokens[0].kind === "word" ? tokens[0].text : "";
    if (!this.#opened || key.startsWith("@")) this.#open(key, tokens.length);
    else if (key.startsWith("%")) this.#readKey(key, tokens.slice(1));
    else this.#readTransition(tokens);
  }

  /** Mata also writes a transition as `from symbol & to`, and brackets change nothing. */
  #readTransition(tokens: readonly Token[]): void {
    const hasKeyword = tokens.some(({ kind, text }) => kind === "word" && KEYWORD.test(text));
    if (hasKeyword || !/^qq&?q$/.test(shapeOf(tokens).replace(/[()]/g, ""))) {
      throw new LineError("TRANSITION", 0, 'a transition is "from symbol to", without formulas');
    }
    const [from, symbol, to] = namesIn(tokens);
    this.#transitions.add(this.#states.internText(from), this.#symbols.internText(symbol), this.#states.internText(to));
  }

  #open(section: string, tokens: number): void {
    const refuse = (code: string, message: string, hint?: string) =>
      this.#scanner.problems.fail(this.#scanner.place(0), code, message, hint);
    if (!section.startsWith("@") || tokens > 1) refuse("SECTION", `the file must begin with "${MATA_SECTION}"`);
    if (section !== MATA_SECTION && section !== "@NFA")
      refuse("UNSUPPORTED", `${quoted(section)} is not supported`, `only ${MATA_SECTION} is`);
    if (this.#opened) refuse("UNSUPPORTED", "a second automaton in one file is not supported", "split the file");
    this.#opened = true;
  }

  #readKey(key: string, values: readonly Token[]): void {
    const names = values.map(({ text }) => text);
    if (key === "%Initial") this.#initial.add(values, this.#states);
    else if (key === "%Final") this.#final.add(values, this.#states);
    else if (values.some(({ kind }) => kind === "operator")) {
      throw new LineError("UNSUPPORTED", 0, `a formula after ${quoted(key)} is not supported`);
    } else if (/^%States(?:-enum)?$/.test(key)) for (const name of names) this.#states.internText(name);
    else if (/^%Alphabet(?:-enum|-chars|-utf)?$/.test(key)) for (const name of names) this.#symbols.internText(name);
    else if (key === "%Epsilon") for (const name of names) this.#emptyLabels.add(name);
    else if (key === "%Name") this.#name = names.join(" ");
    else if (!NAMING_KEY.test(key) || names.length > 0) {
      throw new LineError("UNSUPPORTED", 0, `the key ${quoted(key)} is not supported`);
    }
  }

  #model(): Nfa {
    const states = this.#states.names;
    const { alphabet, letterOf } = lettersOf(this.#symbols.names, this.#emptyLabels);
    const { from, letter, to } = this.#transitions.build();
    const [initial, final] = [this.#initial.marks(states.length), this.#final.marks(states.length)];
    const stated = { states, initial, final, transitions: { from, letter: gather(letterOf, letter), to } };
    const { problems } = this.#scanner;
    noteEmptyMoves(stated.transitions, problems);
    return {
      kind: "nfa",
      name: this.#name,
      parameters: [],
      alphabet,
      ...stated,
      ...nfaWithoutEmptyMoves(stated, problems),
    };
  }
}

export const readMata: Reader = (source) => new MataReader(source).read();
