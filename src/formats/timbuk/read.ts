/**
 * The Timbuk format for tree automata, where each symbol has at most one argument and so the trees are words.
 *
 * It is read by patterns and not by the line scanner. Its lines have seven short tokens and its files are seldom
 * large, so the scanner would be done before V8 had compiled it, where a pattern runs as machine code at once.
 */
import { LIMITS } from "../../util/limits";
import { listed, quoted } from "../../util/text";
import { checkLineCount } from "../common/line-count";
import { Problems, WHOLE_FILE } from "../common/problems";
import { marksOf } from "../common/transitions";
import type { Reader } from "../reader";

/** The sections before the transitions, in their order. */
const HEADINGS = [
  ["Ops", /(?<!\S)Ops(?!\S)/g],
  ["Automaton", /(?<!\S)Automaton(?:[ \t]+\S+|(?!\S))/g],
  ["States", /(?<!\S|Final\s+)States(?!\S)/g],
  ["Final States", /(?<!\S)Final\s+States(?!\S)/g],
  ["Transitions", /(?<!\S)Transitions(?!\S)/g],
] as const;

const STEP = /\s*([^\s(),]+)[ \t]*\([ \t]*([^\s(),]+)[ \t]*\)[ \t]*->[ \t]*([^\s(),]+)/y;
const START = /\s*([^\s(),]+?)[ \t]*(\([ \t]*\)[ \t]*)?->[ \t]*([^\s(),]+)(?!\S)/y;
const ANY_LINE = /\s*(\S[^\n]*)/y;
const MOST_MARKERS = 100;

/** Names, numbered in order of appearance. */
class Names extends Map<string, number> {
  constructor(
    readonly problems: Problems,
    readonly things: string,
  ) {
    super();
  }

  add(name: string): number {
    const known = this.get(name);
    if (known !== undefined) return known;
    if (this.size === LIMITS.variables) this.problems.failPast(LIMITS.variables, this.things);
    this.set(name, this.size);
    return this.size - 1;
  }
}

interface Header {
  readonly name: string | undefined;
  /** The words under `Ops`, `States` and `Final States`. */
  readonly symbols: readonly string[];
  readonly states: readonly string[];
  readonly final: readonly string[];
  readonly end: number;
}

function wordsIn(text: string, problems: Problems): string[] {
  // Only a text of this length can hold too many, and counting them takes no memory.
  const word = /\S+/g;
  for (let count = 0; text.length > 2 * LIMITS.variables && word.test(text); ) {
    if (++count > LIMITS.variables) problems.failPast(LIMITS.variables, "names under one heading");
  }
  return text.match(word) ?? [];
}

function readHeader(problems: Problems): Header {
  const { text } = problems.source;
  let at = 0;
  const found = HEADINGS.map(([heading, pattern]) => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    const before = text.slice(at, match?.index);
    const stray = at === 0 ? before.search(/\S/) : before.search(/[(),]|->/);
    if (!match || stray >= 0) {
      const offset = stray >= 0 ? at + stray : text.trimEnd().length;
      problems.fail(
        { offset },
        "SECTION",
        `"${heading}" is missing`,
        stray >= 0 ? undefined : "the file may be cut off",
      );
    }
    at = pattern.lastIndex;
    return { heading: match[0], wordsBefore: wordsIn(before, problems) };
  });
  const [, symbols, restOfName, states, final] = found.map(({ wordsBefore }) => wordsBefore);
  const name = [...found[1].heading.split(/\s+/).slice(1), ...restOfName].join(" ") || undefined;
  return { name, symbols, states, final, end: at };
}

/** In the header, a state may be written `q0:0`. */
const withoutArity = (state: string) => (state.endsWith(":0") ? state.slice(0, -2) : state);

class Body {
  readonly states: Names;
  readonly letters: Names;
  readonly initial: number[] = [];
  /** The first few symbols that have marked an initial state, and where each first does. */
  readonly markers = new Map<string, number>();
  readonly from: number[] = [];
  readonly letter: number[] = [];
  readonly to: number[] = [];
  /** The symbols that `Ops` declares without arguments. */
  readonly #constants = new Set<string>();

  constructor(
    readonly problems: Problems,
    { symbols, states }: Header,
  ) {
    this.states = new Names(problems, "states");
    this.letters = new Names(problems, "letters");
    for (const state of states) this.states.add(withoutArity(state));
    for (const symbol of symbols) {
      if (symbol.endsWith(":1")) this.letters.add(symbol.slice(0, -2));
      else if (symbol.endsWith(":0")) this.#constants.add(symbol.slice(0, -2));
    }
  }

  read(start: number): void {
    const { text } = this.problems.source;
    const { states, letters, from, letter, to } = this;
    for (let at = start; at >= 0; ) {
      STEP.lastIndex = at;
      const step = STEP.exec(text);
      if (step === null) {
        at = this.#readOther(text, at);
        continue;
      }
      letter.push(letters.get(step[1]) ?? letters.add(step[1]));
      from.push(states.get(step[2]) ?? states.add(step[2]));
      to.push(states.get(step[3]) ?? states.add(step[3]));
      if (to.length > LIMITS.entries) this.problems.failPast(LIMITS.entries, "transitions", { offset: at });
      at = STEP.lastIndex;
    }
  }

  /** Reads an initial state or reports a line, and gives where that ends; −1 at the end of the file. */
  #readOther(text: string, at: number): number {
    START.lastIndex = ANY_LINE.lastIndex = at;
    const start = START.exec(text);
    const isMove = start && !start[2] && this.states.has(start[1]) && !this.#constants.has(start[1]);
    if (start && !isMove) {
      this.initial.push(this.states.add(start[3]));
      if (this.markers.size < MOST_MARKERS && !this.markers.has(start[1])) {
        this.markers.set(start[1], START.lastIndex - start[0].trimStart().length);
      }
      return START.lastIndex;
    }
    const line = ANY_LINE.exec(text)?.[1];
    if (line === undefined) return -1;
    const place = { offset: ANY_LINE.lastIndex - line.length };
    if (isMove) this.problems.error(place, "UNSUPPORTED", "an empty move from state to state is not supported");
    else if (line.includes(",")) {
      this.problems.error(place, "UNSUPPORTED", "several arguments make this a tree automaton, which is not supported");
    } else this.problems.error(place, "TRANSITION", 'a transition is "a(q0) -> q1", or "x -> q0" for an initial state');
    return ANY_LINE.lastIndex;
  }
}

/** The symbols that mark initial states are dropped, which loses nothing only if there is one, and it is no letter. */
function checkMarkers({ markers, letters, problems }: Body): void {
  const symbols = [...markers.keys()];
  const letter = symbols.find((symbol) => letters.has(symbol));
  const warn = (symbol: string, message: string, hint: string) =>
    problems.warn({ offset: markers.get(symbol) as number }, "INITIAL", message, hint);
  if (symbols.length === 0) {
    problems.warn(WHOLE_FILE, "NO_INITIAL", "no state is initial", 'mark one by "x -> q0"; the file may be cut off');
  } else if (letter !== undefined) {
    warn(letter, `the letter ${quoted(letter)} has no argument here, and marks an initial state`, "add its source");
  } else if (symbols.length > 1) {
    warn(symbols[1], `the symbols ${listed(symbols)} all mark initial states`, "words do not tell them apart");
  }
}

export const readTimbuk: Reader = (source) => {
  const problems = new Problems(source);
  checkLineCount(problems);
  const header = readHeader(problems);
  const body = new Body(problems, header);
  const declared = body.states.size;
  const finals = header.final.map((state) => body.states.add(withoutArity(state)));
  body.read(header.end);
  problems.stopIfFailed();
  checkMarkers(body);
  const [states, alphabet] = [[...body.states.keys()], [...body.letters.keys()]];
  if (declared > 0 && states.length > declared) {
    const message = `the state ${quoted(states[declared])} is not listed under "States"`;
    problems.warn(WHOLE_FILE, "UNDECLARED", message, "it is added, as are any others");
  }
  const [initial, final] = [marksOf(states.length, body.initial), marksOf(states.length, finals)];
  const transitions = {
    from: new Int32Array(body.from),
    letter: new Int32Array(body.letter),
    to: new Int32Array(body.to),
  };
  return {
    model: { kind: "nfa", name: header.name, parameters: [], states, alphabet, initial, final, transitions },
    diagnostics: problems.diagnostics,
  };
};
