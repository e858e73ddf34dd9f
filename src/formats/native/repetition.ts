/**
 * Writes out the repetition in a system's document: ranges in lists of names and in keys, and what has a `for`.
 * A copy keeps the place of its original, and knows the values of its index variables. Formulas are left as they
 * are, since their parser reads indices.
 */
import { type Bindings, hasIndex, type IndexedName } from "../../expression/indices";
import { quoted } from "../../util/text";
import { refuse } from "../common/problems";
import { textOf } from "./shapes";
import { Document, LIST, type Node } from "./syntax/document";
import { type Values, withinText } from "./values";

/** Where a node is copied: under which bindings, and what a name without an index gets from the loops around it. */
interface Round {
  readonly bindings?: Bindings;
  readonly suffix: string;
}

/** How to copy one part of the document. */
type Rule = (node: Node, round: Round) => void;

const ONCE: Round = { suffix: "" };

const baseOf = (text: string) => text.split("[", 1)[0];

class Copier {
  readonly copy: Document;
  /** The modes that have a `for`, without their indices. Any other mode or letter may have brackets in its name. */
  readonly #families: ReadonlySet<string>;

  constructor(
    root: Node,
    readonly values: Values,
  ) {
    this.copy = new Document(root.document.text, root.document.inFile);
    const modes = root.get("modes")?.entries ?? [];
    this.#families = new Set(modes.filter(({ value }) => value.get("for")).map(({ key }) => baseOf(key.text)));
  }

  /** Adds `node`, with `text` in place of its own if it is a scalar. `fill` adds what a collection holds. */
  #add(node: Node, { bindings }: Round, fill?: () => void, text?: string): void {
    const id = this.copy.add(fill && node.isScalar ? LIST : node.style, node.start, node.end);
    if (bindings?.size) this.copy.bindings.set(id, bindings);
    if (fill) {
      fill();
      this.copy.close(id);
    } else if (text !== undefined || node.document.isRewritten(node.id)) {
      this.copy.rewrite(id, text ?? node.text);
    }
  }

  readonly #same: Rule = (node, round) =>
    this.#add(node, round, node.isScalar ? undefined : () => node.each((part) => this.#same(part, round)));

  #attempt(node: Node, { bindings }: Round, read: () => IndexedName[]): IndexedName[] {
    return this.values.problems.attempt(() => withinText(node, read, bindings)) ?? this.#stop();
  }

  /** All that follows would be about the missing copies. */
  #stop(): never {
    throw this.values.problems.failure();
  }

  #expand(node: Node, round: Round, applies: (text: string) => boolean): Partial<IndexedName>[] {
    if (!hasIndex(node.text) || !applies(node.text)) return [{ bindings: round.bindings }];
    return this.#attempt(node, round, () => this.values.indices.under(round.bindings).declared(node.text));
  }

  #rounds(node: Node, outer: Round): Round[] {
    const loop = node.get("for");
    if (!loop) return [outer];
    const read = () => this.values.indices.under(outer.bindings).rounds(textOf(loop, "a loop such as i in 1..n"));
    return this.#attempt(loop, outer, read).map(({ name, bindings }) => ({ bindings, suffix: outer.suffix + name }));
  }

  /** A name or a list of names. */
  #names(applies: (text: string) => boolean = () => true): Rule {
    return (node, round) => {
      if (node.isMap) return this.#same(node, round);
      const copiesOf = (item: Node) => this.#expand(item, round, applies).map(({ name }) => ({ item, name }));
      const items = node.isList ? node.items.flatMap(copiesOf) : copiesOf(node);
      const fill = () => {
        for (const { item, name } of items) {
          if (name === undefined) this.#same(item, round);
          else this.#add(item, round, undefined, name);
        }
      };
      return node.isScalar && items.length === 1 ? fill() : this.#add(node, round, fill);
    };
  }

  /** A map whose keys are names. `keysOf` gives those of one entry. */
  #map(rule: Rule, keysOf: (key: Node, value: Node, round: Round) => Partial<IndexedName>[]): Rule {
    return (node, round) => {
      if (!node.isMap) return this.#same(node, round);
      const seen = new Set<string>();
      this.#add(node, round, () =>
        node.eachEntry((key, value) => {
          for (const { name = key.text, bindings } of keysOf(key, value, round)) {
            if (seen.has(name)) this.#reportTwice(key, name, bindings);
            seen.add(name);
            this.#add(key, { bindings, suffix: "" }, undefined, name);
            rule(value, { bindings, suffix: "" });
          }
        }),
      );
    };
  }

  #reportTwice(key: Node, name: string, bindings: Bindings | undefined): void {
    const message = `the key ${quoted(name)} is given twice`;
    this.values.problems.error({ offset: key.offset, bindings }, "DUPLICATE_KEY", message, "let no ranges overlap");
  }

  #named(applies: (text: string) => boolean = () => true): Rule {
    return this.#map(this.#same, (key, _, round) => this.#expand(key, round, applies));
  }

  /** A map whose keys are the format's own. Its `for` has been dealt with. */
  #record(rules: Readonly<Record<string, Rule>>): Rule {
    return (node, round) => {
      if (!node.isMap) return this.#same(node, round);
      this.#add(node, round, () =>
        node.eachEntry((key, value) => {
          const { text } = key;
          if (text === "for") return;
          this.#same(key, ONCE);
          (Object.hasOwn(rules, text) ? rules[text] : this.#same)(value, round);
        }),
      );
    };
  }

  /** A list whose items may have a `for`, or one item. An item with a list under `group` stands for that list's. */
  #list(rule: Rule, group?: string): Rule {
    const fill = (list: Node, outer: Round): void =>
      list.each((item) => {
        const inner = group === undefined ? undefined : item.get(group);
        for (const round of this.#rounds(item, outer))
          (inner?.isList ? fill : rule)(inner?.isList ? inner : item, round);
      });
    return (node, round) => (node.isList ? this.#add(node, round, () => fill(node, round)) : rule(node, round));
  }

  /** The name of something that a `for` repeats. Without an index of its own, it gets those of the loops. */
  #repeatedName(node: Node, round: Round): string {
    if (!hasIndex(node.text)) return node.text + round.suffix;
    const names = this.#expand(node, round, () => true);
    if (names.length === 1) return names[0].name as string;
    return refuse(node, "SHAPE", "one name is needed here, not a range", "repeat it with for: i in 1..n");
  }

  system(): Rule {
    const [names, named] = [this.#names(), this.#named()];
    const isRepeatedMode = (text: string) => this.#families.has(baseOf(text));
    const modeNames = this.#names(isRepeatedMode);
    const namesOrMap: Rule = (node, round) => (node.isMap ? named : names)(node, round);
    const ends = this.#record({ from: names, to: names });
    const arc: Rule = (node, round) =>
      node.isList
        ? this.#add(node, round, () => node.each((part, i) => (i < 2 ? names : this.#same)(part, round)))
        : ends(node, round);
    const matrix = this.#record({ arcs: this.#list(arc) });
    const matrices = { A: matrix, A0: matrix, B: matrix, C: matrix, D: matrix };
    const name: Rule = (node, round) =>
      node.isScalar ? this.#add(node, round, undefined, this.#repeatedName(node, round)) : this.#same(node, round);
    const tasks = this.#list(this.#record({ name, on: names, after: names }), "tasks");
    const dynamics = { ...matrices, min: this.#list(this.#record(matrices)), next: named, output: named, tasks };
    const modes = this.#map(this.#record(dynamics), (key, value, outer) =>
      this.#rounds(value, outer).map((round) => ({
        name: round === outer ? key.text : this.#repeatedName(key, round),
        bindings: round.bindings,
      })),
    );
    const moves = this.#list(this.#record({ from: modeNames, letter: modeNames, to: modeNames, reset: named }));
    const formulas = this.#named((text) => text.includes(".."));
    const controller = this.#record({
      initial: named,
      sets: names,
      preview: names,
      due: this.#map(names, (key, _, round) => this.#expand(key, round, () => true)),
      increment: named,
      rules: this.#list(this.#record({ set: named })),
    });
    return this.#record({
      ...dynamics,
      states: names,
      outputs: names,
      inputs: namesOrMap,
      resources: namesOrMap,
      alphabet: modeNames,
      rewards: this.#named(isRepeatedMode),
      initial: this.#list(this.#record({ mode: modeNames, state: named })),
      modes,
      switching: moves,
      edges: moves,
      controller,
      timetable: this.#record({ times: named }),
      require: formulas,
      assume: formulas,
    });
  }
}

/** Whether some item of a list, or key of a map, is such that `holds`. A map's value is given beside its key. */
function hasPart(node: Node | undefined, holds: (part: Node, value?: Node) => unknown): boolean {
  let found = false;
  const visit = (part: Node, value?: Node) => {
    found ||= Boolean(holds(part, value));
  };
  if (node?.isMap) node.eachEntry(visit);
  else if (node?.isList) node.each((item) => visit(item));
  return found;
}

/**
 * Whether the system has anything that only tasks or repetition explain. In any other file an output may be called
 * `y[1]`, and keeps that name.
 */
export function needsExpansion(root: Node, values: Values): boolean {
  const isIndexed = (part: Node) => hasIndex(part.text);
  const isRange = (key: Node) => isIndexed(key) && key.text.includes("..");
  const repeats = (layer?: Node) =>
    layer?.get("tasks") ||
    layer?.get("for") ||
    hasPart(layer?.get("next"), isIndexed) ||
    hasPart(layer?.get("output"), (key, value) => isRange(key) && value?.text.includes("["));
  return (
    values.lengths.size > 0 ||
    Boolean(root.get("resources") || repeats(root)) ||
    hasPart(root.get("modes"), (_, mode) => repeats(mode)) ||
    ["states", "inputs"].some((key) => hasPart(root.get(key), isIndexed)) ||
    ["require", "assume"].some((key) => hasPart(root.get(key), isRange)) ||
    ["switching", "edges"].some((key) => hasPart(root.get(key), (item) => item.get("for")))
  );
}

/** Linear in the size of the result. */
export function expandRepetition(root: Node, values: Values): Node {
  const copier = new Copier(root, values);
  copier.system()(root, ONCE);
  const modes = copier.copy.root.get("modes");
  if (modes?.isMap && !modes.first && root.get("modes")?.first) {
    refuse(modes, "SHAPE", "no mode is left, because every range is empty");
  }
  return copier.copy.root;
}
