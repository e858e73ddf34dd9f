/** The Timbuk format for tree automata, where each symbol has at most one argument and so the trees are words. */
import type { Source } from "../../base/source";
import { quoted } from "../../base/text";
import type { Loaded, Reader } from "../reader";
import { NameTable } from "./name-table";
import { LineError, LineScanner } from "./scanner";
import { marksOf, TransitionBuilder } from "./transitions";

/** The words that open the sections, in their order. */
const SECTIONS = ["Ops", "Automaton", "States", "Final", "Transitions"];
const [OPS, AUTOMATON, STATES, FINAL, TRANSITIONS] = SECTIONS.keys();
const FORM = 'a transition is "a(q0) -> q1", or "x -> q0" for an initial state';
const COLON = ":".charCodeAt(0);

class TimbukReader {
  readonly #scanner: LineScanner;
  readonly #states = new NameTable();
  readonly #letters = new NameTable();
  readonly #transitions = new TransitionBuilder();
  readonly #initial: number[] = [];
  readonly #final: number[] = [];
  /** The symbols without arguments that `Ops` declares or a transition has used. */
  readonly #constants = new Set<string>();
  #section = -1;
  #name: string | undefined;
  /** How many states the `States` section lists, until one that it does not list has been reported. */
  #listedStates = Infinity;

  constructor(source: Source) {
    this.#scanner = new LineScanner(source, "(),>");
  }

  read(): Loaded {
    const scanner = this.#scanner;
    const { findings } = scanner;
    while (this.#section !== TRANSITIONS) {
      if (!scanner.advance()) {
        findings.fail("SECTION", 'the file ends before "Transitions"', scanner.endPlace, "it may be cut off");
      }
      scanner.attempt(() => this.#readHeaderLine());
    }
    scanner.forEachLine(() => this.#readTransition());
    const [states, alphabet] = [this.#states.names, this.#letters.names];
    const [initial, final] = [marksOf(states.length, this.#initial), marksOf(states.length, this.#final)];
    const transitions = this.#transitions.build();
    return {
      model: { kind: "nfa", name: this.#name, parameters: [], states, alphabet, initial, final, transitions },
      diagnostics: findings.diagnostics,
    };
  }

  #readHeaderLine(): void {
    const scanner = this.#scanner;
    for (let field = 0; field < scanner.count; field++) {
      const opened = this.#sectionAt(field);
      if (opened === undefined) {
        this.#readItem(field);
        continue;
      }
      if (opened === FINAL) {
        field++;
        this.#listedStates = this.#states.names.length || Infinity;
      }
      if (opened === TRANSITIONS && this.#section !== FINAL) {
        throw new LineError("SECTION", field, '"Final States" is missing before "Transitions"');
      }
      this.#section = opened;
    }
  }

  /** The later section that this field opens, if any. The field after `Automaton` is a name, whatever it says. */
  #sectionAt(field: number): number | undefined {
    const scanner = this.#scanner;
    if (field > 0 && scanner.is(field - 1, "Automaton")) return undefined;
    for (let section = this.#section + 1; section < SECTIONS.length; section++) {
      if (scanner.is(field, SECTIONS[section]) && (section !== FINAL || scanner.is(field + 1, "States")))
        return section;
    }
    return undefined;
  }

  #readItem(field: number): void {
    const scanner = this.#scanner;
    if (this.#section < 0) throw new LineError("SECTION", field, 'the file must begin with "Ops"');
    if (this.#section === TRANSITIONS) throw new LineError("SECTION", field, "each transition needs a line of its own");
    if (scanner.marks > 0 && this.#section !== AUTOMATON) {
      throw new LineError("SECTION", field, 'brackets, commas and arrows can stand only after "Transitions"');
    }
    if (this.#section === OPS) this.#declareSymbol(field);
    else if (this.#section === STATES) this.#headerState(field);
    else if (this.#section === FINAL) this.#final.push(this.#headerState(field));
    else this.#name = this.#name === undefined ? scanner.text(field) : `${this.#name} ${scanner.text(field)}`;
  }

  #declareSymbol(field: number): void {
    const [, name, arity] = /^(.*?)(?::(\d+))?$/s.exec(this.#scanner.text(field)) as string[];
    if (arity === "1") this.#letters.internText(name);
    else if (arity === "0") this.#constants.add(name);
  }

  /** In the header a state may be written `q0:0`. */
  #headerState(field: number): number {
    const scanner = this.#scanner;
    const [start, end] = [scanner.start(field), scanner.end(field)];
    const hasArity = end - start > 2 && scanner.bytes[end - 2] === COLON && scanner.text(field).endsWith(":0");
    return this.#checked(this.#states.intern(scanner.bytes, start, hasArity ? end - 2 : end), field);
  }

  #state(field: number): number {
    return this.#checked(this.#scanner.name(field, this.#states), field);
  }

  #checked(state: number, field: number): number {
    if (state >= this.#listedStates) {
      const message = `the state ${quoted(this.#states.names[state])} is not listed under "States"`;
      this.#scanner.findings.warn("UNDECLARED", message, this.#scanner.place(field), "it is added, as are any others");
      this.#listedStates = Infinity;
    }
    return state;
  }

  /** The fields are `a ( q0 ) - > q1`, as the arrow's head is a mark. */
  #readTransition(): void {
    const scanner = this.#scanner;
    const shaped = scanner.count === 7 && scanner.marks === 3 && scanner.is(1, "(") && scanner.is(3, ")");
    if (shaped && scanner.is(4, "-") && scanner.is(5, ">")) {
      this.#transitions.add(this.#state(2), scanner.name(0, this.#letters), this.#state(6));
    } else {
      this.#readInitial();
    }
  }

  #readInitial(): void {
    const scanner = this.#scanner;
    const last = scanner.count - 1;
    const line = scanner.text(0, last);
    const symbol = /^([^\s(),>]+?)\s*(?:\(\s*\)\s*)?->\s*[^\s(),>]+$/.exec(line)?.[1];
    if (symbol === undefined) {
      if (!line.includes(",")) throw new LineError("TRANSITION", 0, FORM);
      throw new LineError(
        "UNSUPPORTED",
        0,
        "a symbol with several arguments makes a tree automaton, which is not supported",
      );
    }
    if (!this.#constants.has(symbol) && scanner.marks === 1 && this.#states.names.includes(symbol)) {
      throw new LineError("UNSUPPORTED", 0, "an empty move from state to state is not supported in this format");
    }
    this.#constants.add(symbol);
    this.#initial.push(this.#state(last));
  }
}

export const readTimbuk: Reader = (source) => new TimbukReader(source).read();
