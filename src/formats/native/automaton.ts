import { Constants } from "../../model/constants";
import type { Mpa } from "../../model/model";
import { IntList } from "../../util/lists";
import { listed, quoted } from "../../util/text";
import { EMPTY_MOVE } from "../common/empty-moves";
import { abandon, type Problems } from "../common/problems";
import { type AutomatonBody, removeEmptyMoves, warnOfEmptyLetters } from "./empty";
import { ArcReader, endsOf, readVector, type Written, written } from "./matrix";
import { highestNumber, Names } from "./names";
import { asList, entriesOf, oneOrMore, partsOf, required, textOf } from "./shapes";
import type { Node } from "./syntax/document";
import type { Values } from "./values";

const WEIGHTED = ["from", "letter", "to", "weight"];
const UNWEIGHTED = WEIGHTED.slice(0, 3);
const WEIGHT_ALLOWS = { top: false, omission: false };

const meansAll = (node: Node) => node.text.toLowerCase() === "all";

/** The states, letters and transitions of an `mpa` or `nfa`. */
class AutomatonReader {
  readonly states: Names;
  readonly alphabet: Names;
  readonly #problems: Problems;
  readonly #arcs: ArcReader;
  readonly #letters = new IntList();
  /** The labels that are empty moves. */
  readonly #empty = new Set<string>();

  constructor(
    readonly root: Node,
    readonly values: Values,
    readonly isWeighted: boolean,
  ) {
    this.#problems = values.problems;
    this.#arcs = new ArcReader(values);
    this.states = Names.declared("state", root.get("states"), this.#problems);
    const empty = root.get("empty");
    this.#problems.attemptEach(empty ? oneOrMore(empty) : [], (label) => this.#empty.add(textOf(label, "a label")));
    const declared = Names.declared("letter", root.get("alphabet"), this.#problems);
    this.alphabet = new Names("letter");
    for (const [i, name] of declared.list.entries())
      if (!this.#empty.has(name)) this.alphabet.add(name, declared.offsetOf(i));
    this.alphabet.isOpen = declared.isOpen;
  }

  /** Goes through the file in its own order, which is that of any states and letters that it does not declare. */
  transitions(): Mpa["transitions"] {
    const matrices = this.#writtenMatrices();
    for (const { key, value } of this.root.entries) {
      this.#problems.attempt(() => {
        if (key.text === "transitions") this.#eachItem(value, (item) => this.#transition(item));
        else if (key.text === "matrices") for (const [letter, matrix] of matrices) this.#matrix(letter, matrix);
        else if (key.text === "initial" || key.text === "final") this.#noteStates(value);
      });
    }
    if (this.states.isOpen && this.isWeighted) this.#warnOfOrder();
    this.states.close();
    this.alphabet.close();
    const { from, to, weight } = this.#arcs.build();
    return { from, letter: this.#letters.view(), to, weight };
  }

  weights(key: string): Constants {
    const read = () => {
      const node = required(this.root, key);
      if (node.isList && !node.first) return Constants.filled(this.states.size, -Infinity);
      if (node.isList) this.#warnOfNames(node);
      return readVector(node, this.states, this.values, WEIGHT_ALLOWS);
    };
    return this.#problems.attempt(read) ?? Constants.filled(this.states.size, 0);
  }

  marks(key: string): Uint8Array {
    const marks = new Uint8Array(this.states.size);
    this.#problems.attempt(() => {
      const node = required(this.root, key);
      if (meansAll(node)) marks.fill(1);
      else for (const state of this.states.positionsOf(node, this.#problems)) marks[state] = 1;
    });
    return marks;
  }

  #eachItem(list: Node, read: (item: Node) => unknown): void {
    asList(list).each((item) => this.#problems.attempt(() => read(item)));
  }

  #writtenMatrices(): Map<Node, Written> {
    const entry = this.isWeighted ? this.root.entry("matrices") : undefined;
    if (!entry) return new Map();
    if (this.root.get("transitions")) {
      this.#problems.error(entry.key, "CONFLICT", "an mpa has transitions or matrices, not both", "keep one of them");
    }
    const entries = entriesOf(entry.value);
    const matrices = new Map(this.#problems.attemptEach(entries, ({ key, value }) => [key, written(value)] as const));
    if (!this.states.isOpen) return matrices;
    // Without a matrix to give the number of states, all else would be called wrong.
    if (matrices.size === 0 && entries.length > 0) abandon();
    const [first] = matrices.values();
    const labels = first?.rows && (first.rowNames ?? first.columnNames);
    for (const { text } of labels ?? []) this.states.add(text, first.node);
    const count = labels ? undefined : this.#impliedSize([...matrices.values()]);
    if (count !== undefined) this.states.addNumbered("", count, entry.key).close();
    return matrices;
  }

  /** Matrices imply the states 1…n, unless they are all given by arcs between other names. */
  #impliedSize(matrices: readonly Written[]): number | undefined {
    const rows = matrices.find((matrix) => matrix.rows)?.rows;
    if (rows) return rows.length;
    const names: string[] = [];
    for (const { arcs } of matrices) {
      this.#eachItem(arcs as Node, (arc) => names.push(...endsOf(arc).map((end) => end.text)));
    }
    for (const key of ["initial", "final"]) this.root.get(key)?.eachEntry((state) => names.push(state.text));
    return highestNumber(names, "") || undefined;
  }

  #noteStates(node: Node): void {
    if (!this.states.isOpen || meansAll(node)) return;
    if (this.isWeighted) node.eachEntry((key) => this.states.positionOf(key));
    else for (const item of oneOrMore(node)) this.states.positionOf(item);
  }

  /** A list of weights for states that are neither declared nor numbered in order may be meant in another order. */
  #warnOfOrder(): void {
    const { list } = this.states;
    const vector = ["initial", "final"]
      .map((key) => this.root.get(key))
      .find((node) => node && (node.isList ? node.first : node.isScalar && !meansAll(node)));
    if (!vector || list.length < 2 || list.every((name, i) => name === `${i + 1}`)) return;
    const message = `the states are not declared, so this list follows their order of appearance: ${listed(list)}`;
    this.#problems.warn(vector, "STATE_ORDER", message, "list them under states, or write a map {state: weight}");
  }

  /** In an `nfa`, the same list would name the states. Where those are numbers, nothing else shows the slip. */
  #warnOfNames(list: Node): void {
    const { states } = this;
    const names = list.items.map((item) => item.text).filter((text) => states.find(text) !== undefined);
    if (list.length !== states.size || new Set(names).size < states.size || names.every((name) => name === "0")) return;
    const hint = "to name states, write a map {state: weight}, or all";
    this.#problems.warn(list, "WEIGHT_LIST", "in an mpa this list holds weights, and not names of states", hint);
  }

  #letterOf(label: Node): number {
    return this.#empty.size > 0 && this.#empty.has(textOf(label, "a name"))
      ? EMPTY_MOVE
      : this.alphabet.positionOf(label);
  }

  #transition(node: Node): void {
    const keys = this.isWeighted ? WEIGHTED : UNWEIGHTED;
    const [from, letter, to, weight] = partsOf(node, keys, keys.length);
    this.#arcs.from.push(this.states.positionOf(from));
    this.#letters.push(this.#letterOf(letter));
    this.#arcs.to.push(this.states.positionOf(to));
    if (weight) this.values.push(weight, this.#arcs.weight, WEIGHT_ALLOWS);
  }

  #matrix(key: Node, matrix: Written): void {
    const { states } = this;
    const letter = this.#problems.attempt(() => this.#letterOf(key)) ?? 0;
    this.#arcs.read(matrix, {
      title: `the matrix of ${quoted(key.text)}`,
      from: states,
      to: states,
      ofAutomaton: true,
    });
    while (this.#letters.length < this.#arcs.from.length) this.#letters.push(letter);
  }
}

export interface ReadAutomaton {
  readonly body: AutomatonBody;
  /** With its empty moves still in it. */
  readonly stated: AutomatonBody;
  readonly names: { readonly states: Names; readonly alphabet: Names };
}

export function readAutomaton(root: Node, kind: "mpa" | "nfa", values: Values): ReadAutomaton {
  const reader = new AutomatonReader(root, values, kind === "mpa");
  const { weight, ...moves } = reader.transitions();
  const { states, alphabet } = reader;
  const names = { states: states.list, alphabet: alphabet.list };
  const stated =
    kind === "mpa"
      ? {
          kind,
          ...names,
          initial: reader.weights("initial"),
          final: reader.weights("final"),
          transitions: { ...moves, weight },
        }
      : { kind, ...names, initial: reader.marks("initial"), final: reader.marks("final"), transitions: moves };
  if (!root.get("empty")) warnOfEmptyLetters(alphabet, values.problems);
  const body = values.problems.errors > 0 ? stated : removeEmptyMoves(stated, values);
  return { body, stated, names: { states, alphabet } };
}
