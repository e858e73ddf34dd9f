/** OpenFst's text format (AT&T), for acceptors over the tropical semiring. Its costs are negated into weights. */

import { Constants } from "../../model/constants";
import { Column, ColumnBuilder } from "../../numbers/column";
import { Value } from "../../numbers/value";
import type { Place } from "../../util/diagnostic";
import { option, UserError } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import { cached, gather, IntList } from "../../util/lists";
import type { Source } from "../../util/source";
import { quoted } from "../../util/text";
import { noteEmptyMoves, withoutEmptyMoves } from "../common/empty-moves";
import { LineError, LineScanner } from "../common/line-scanner";
import { NameTable } from "../common/name-table";
import { type Problems, WHOLE_FILE } from "../common/problems";
import { TransitionBuilder } from "../common/transitions";
import type { Loaded, Reader, ReadOptions } from "../reader";
import { END_LABEL, isK2 } from "./k2";
import { isNumberLabel, plainLetters, tabledLetters } from "./labels";

const MOST_STATE = 2 ** 31 - 1;
const LOOKS_LIKE_COST = /^[-+−]?(?:\.?\d|inf(?:inity)?$)/i;
const AS_ACCEPTOR = `if the fourth column is a cost, add ${option("from", "att-acceptor")}`;
const EMPTY_LABEL = ["an empty label stands between two tabs", "write <eps> for an empty move"] as const;
const PROJECT = "keep one side of it with fstproject";

/** Whether arcs have one label, or an input and an output label. Four columns can be either, so it reads on. */
function labelsPerArc(source: Source, problems: Problems): 1 | 2 {
  const scanner = new LineScanner(source);
  let first: Place | undefined;
  let differing: Place | undefined;
  while (scanner.advance()) {
    if (scanner.count === 3) return 1;
    if (scanner.count === 5) return 2;
    if (scanner.count !== 4) continue;
    const [third, fourth] = [scanner.digits(2), scanner.digits(3)];
    if (third < 0 || fourth < 0) {
      const [label, last] = [scanner.text(2), scanner.text(3)];
      if (!isNumberLabel(label) || !isNumberLabel(last)) return label !== last && LOOKS_LIKE_COST.test(last) ? 1 : 2;
    }
    first ??= scanner.place(3);
    if (third !== fourth) differing ??= scanner.place(3);
  }
  if (differing) {
    const message = "four columns of whole numbers are ambiguous: the fourth may be a cost or an output label";
    problems.fail(differing, "AMBIGUOUS", message, `${AS_ACCEPTOR}; if it is a label, ${PROJECT}`);
  }
  if (first)
    problems.note(WHOLE_FILE, "COLUMNS", "the fourth column repeats the third, and is read as a label", AS_ACCEPTOR);
  return 2;
}

/** The file's state numbers, in order of appearance. */
class StateTable {
  readonly names: string[] = [];
  /** By number: its position plus 1, or 0. Numbers past its end, which few files have, go in `#sparse`. */
  readonly #dense: Int32Array;
  readonly #sparse = new Map<number, number>();

  constructor(expected: number) {
    this.#dense = new Int32Array(expected);
  }

  positionOf(number: number): number {
    if (number >= this.#dense.length) return cached(this.#sparse, number, () => this.#add(number) - 1);
    this.#dense[number] ||= this.#add(number);
    return this.#dense[number] - 1;
  }

  #add(number: number): number {
    if (this.names.length < LIMITS.variables) return this.names.push(`${number}`);
    throw new UserError(`the automaton is past the limit of ${grouped(LIMITS.variables)} states`);
  }
}

class AttReader {
  readonly #scanner: LineScanner;
  readonly #states: StateTable;
  readonly #labels = new NameTable();
  /** The line on which each label first stands. */
  readonly #labelLines = new IntList();
  readonly #transitions = new TransitionBuilder();
  readonly #costs = new ColumnBuilder();
  readonly #finals = new IntList();
  /** Entry 0 is the cost of a state that is not final, and entry i + 1 that of `#finals[i]`. */
  readonly #finalCosts = new ColumnBuilder();
  readonly #costField: number;
  #hasCosts = false;
  #hasFinalCosts = false;
  /** Where each of the two first stands as a cost. */
  readonly #infinities = new Map<number, Place>();
  /** Two tabs before a whole number may only align it, unless some other arc has a single one there. */
  #skippedLabel: Place | undefined;
  #hasTightArc = false;

  constructor(
    source: Source,
    readonly options: ReadOptions,
    labels?: 1,
  ) {
    this.#scanner = new LineScanner(source);
    this.#states = new StateTable(source.bytes.length >> 2);
    this.#costField = 2 + (labels ?? labelsPerArc(source, this.#scanner.problems));
    this.#finalCosts.push(Value.TOP);
  }

  read(): Loaded {
    const scanner = this.#scanner;
    const { problems } = scanner;
    scanner.forEachLine(() => (scanner.count <= 2 ? this.#readFinal() : this.#readArc()));
    const states = this.#states.names;
    if (states.length === 0)
      problems.note(WHOLE_FILE, "EMPTY", "the file is empty, which in OpenFst's text is the automaton without words");
    else if (this.#finals.length === 0) {
      const hint = `the file may be cut off; if it is an edge list, add ${option("from", "arcs")}`;
      problems.warn(WHOLE_FILE, "NO_FINAL", "no state is final", hint);
    }
    if (this.#skippedLabel && this.#hasTightArc) problems.fail(this.#skippedLabel, "EMPTY_LABEL", ...EMPTY_LABEL);
    const { from, letter, to } = this.#transitions.build();
    const hasScores = !this.#hasFinalCosts && isK2(this.#labels.names, { from, letter, to }, this.#finals.view());
    this.#checkSense(hasScores);
    const { symbols } = this.options;
    const placeOf = (label: number) => ({ line: this.#labelLines.items[label], column: 1 });
    const labels = this.#labels.names.map((label) => (hasScores && label === END_LABEL ? "<eps>" : label));
    const { alphabet, letterOf } = symbols
      ? tabledLetters(labels, symbols, problems, placeOf)
      : plainLetters(labels, problems, placeOf);
    const stated = { from, letter: gather(letterOf, letter), to };
    if (!hasScores) noteEmptyMoves(stated, problems);
    const start = Column.filled(states.length, -Infinity);
    start.mantissa.fill(0, 0, 1);
    const { initial, final, transitions, weight } = withoutEmptyMoves(
      {
        states,
        initial: start,
        final: this.#finalWeights(),
        transitions: stated,
        weight: hasScores ? this.#costs.build() : this.#costs.build().negated(),
      },
      problems,
    );
    const ends = { initial: new Constants(initial), final: new Constants(final) };
    const weighted = { ...transitions, weight: new Constants(weight) };
    return {
      model: { kind: "mpa", parameters: [], states, alphabet, ...ends, transitions: weighted },
      diagnostics: problems.diagnostics,
    };
  }

  /** Says whether the numbers are costs or k2's scores, and refuses the infinity that would become ⊤. */
  #checkSense(hasScores: boolean): void {
    const { problems } = this.#scanner;
    const infinite = this.#infinities.get(hasScores ? Infinity : -Infinity);
    if (infinite)
      problems.fail(infinite, "NUMBER", hasScores ? "a score cannot be infinity" : "a cost cannot be minus infinity");
    if (hasScores)
      problems.note(
        WHOLE_FILE,
        "K2",
        "this is k2's text: the label -1 ends a word, and the weights are scores, so they are not negated",
      );
    else if (this.#hasCosts) problems.note(WHOLE_FILE, "COSTS", "OpenFst's weights are costs, so they are negated");
  }

  /** As in OpenFst, a state's last line counts. */
  #finalWeights(): Column {
    const entries = new Int32Array(this.#states.names.length);
    for (let i = 0; i < this.#finals.length; i++) entries[this.#finals.items[i]] = i + 1;
    return this.#finalCosts.build().select(entries).negated();
  }

  #readFinal(): void {
    const scanner = this.#scanner;
    if (scanner.count === 2) {
      this.#hasFinalCosts = true;
      if (scanner.gapAfter(1).includes("\t") && scanner.digits(1) >= 0) {
        scanner.problems.warn(
          scanner.place(2),
          "EMPTY_LABEL",
          "this line is read as a final state and its cost, but may be an arc with an empty label",
          EMPTY_LABEL[1],
        );
      }
    }
    this.#finals.push(this.#state(0));
    this.#pushCost(1, this.#finalCosts);
  }

  #readArc(): void {
    const scanner = this.#scanner;
    const cost = this.#costField;
    if (scanner.start(2) - scanner.end(1) === 1) this.#hasTightArc = true;
    else this.#checkGap();
    if (scanner.count < cost || scanner.count > cost + 1) {
      const form = cost === 3 ? "from to label [cost]" : "from to input output [cost]";
      throw new LineError("ARC", Math.min(scanner.count, cost + 1), `an arc in this file is "${form}"`);
    }
    const label = scanner.name(2, this.#labels);
    if (label === this.#labelLines.length) this.#labelLines.push(scanner.line);
    if (
      cost === 4 &&
      (scanner.digits(2) < 0 ? scanner.name(3, this.#labels) !== label : scanner.digits(2) !== scanner.digits(3))
    ) {
      const message = "the input and output labels differ, and a transducer is not supported";
      scanner.problems.fail(scanner.place(3), "UNSUPPORTED", message, PROJECT);
    }
    this.#transitions.add(this.#state(0), label, this.#state(1));
    this.#pushCost(cost, this.#costs);
  }

  /** OpenFst takes a run of tabs for one, so that the cost after an empty label would become the label. */
  #checkGap(): void {
    const scanner = this.#scanner;
    const isSkipped = scanner.gapAfter(0) === "\t" && /\t *\t/.test(scanner.gapAfter(1));
    if (!isSkipped || scanner.count > 3 || !LOOKS_LIKE_COST.test(scanner.text(2))) return;
    if (scanner.digits(2) < 0) scanner.problems.fail(scanner.place(2), "EMPTY_LABEL", ...EMPTY_LABEL);
    this.#skippedLabel ??= scanner.place(2);
  }

  #state(field: number): number {
    return this.#states.positionOf(this.#scanner.whole(field, "a state", 0, MOST_STATE));
  }

  #pushCost(field: number, costs: ColumnBuilder): void {
    const scanner = this.#scanner;
    if (field === scanner.count) {
      costs.pushDecimal(0);
      return;
    }
    this.#hasCosts = true;
    if (!scanner.pushNumber(field, costs, this.options.round)) {
      const hint = scanner.text(field).includes(",") ? "only single (tropical) weights are supported" : undefined;
      throw new LineError("NUMBER", field, `the cost ${quoted(scanner.text(field))} is not a number`, hint);
    }
    const { last } = costs;
    if (Math.abs(last) === Infinity && !this.#infinities.has(last)) this.#infinities.set(last, scanner.place(field));
  }
}

export const readAtt: Reader = (source, options) => new AttReader(source, options).read();

/** For a file that `fstcompile --acceptor` reads: each arc has one label. */
export const readAttAcceptor: Reader = (source, options) => new AttReader(source, options, 1).read();
