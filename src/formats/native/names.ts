import { isIdentifier, isReserved, isWord } from "../../expression/tokens";
import { isEventName } from "../../model/plant";
import { grouped, LIMITS } from "../../util/limits";
import { quoted, suggestion } from "../../util/text";
import { type Problems, refuse } from "../common/problems";
import { asList, oneOrMore, textOf } from "./shapes";
import type { Node } from "./syntax/document";

const MOST_COMPARED = 2000;

/** The same for names that differ only in how an accent or a space is encoded. */
const looks = (name: string) => name.normalize("NFKC").trim();

/** The states, letters, modes or the like of one model, numbered in file order. */
export class Names {
  readonly list: string[] = [];
  /** While it is open, a name that is looked up for the first time is added. */
  isOpen = true;
  /** Said of an unknown name, in place of a guess. */
  advice: string | undefined;
  /** Whether a name may be like `cut.end`, as in the equations that tasks were flattened into. */
  allowsEvents = false;
  readonly #positions = new Map<string, number>();
  readonly #offsets: number[] = [];

  /** `noun` is singular, and takes an s. */
  constructor(readonly noun: string) {}

  /** The names in the list `node`; without one, an open set. */
  static declared(noun: string, node: Node | undefined, problems: Problems): Names {
    const names = new Names(noun);
    if (!node) return names;
    problems.attempt(() => {
      asList(node).each((item) => problems.attempt(() => names.declare(item)));
      names.close();
    });
    return names;
  }

  /** `declared`, or the keys of a map. */
  static listedOrKeys(noun: string, node: Node | undefined, problems: Problems): Names {
    if (!node?.isMap) return Names.declared(noun, node, problems);
    const names = new Names(noun);
    node.eachEntry((key) => names.add(key.text, key));
    return names.close();
  }

  get size(): number {
    return this.list.length;
  }

  equals(other: Names): boolean {
    return this === other || (this.size === other.size && this.list.every((name, i) => name === other.list[i]));
  }

  close(): this {
    this.isOpen = false;
    return this;
  }

  /** Adds `name` unless it is there, and gives its position. */
  add(name: string, where: Node | number): number {
    const known = this.#positions.get(name);
    if (known !== undefined) return known;
    this.#checkRoom(this.size + 1, where);
    this.#positions.set(name, this.size);
    this.#offsets.push(typeof where === "number" ? where : where.offset);
    return this.list.push(name) - 1;
  }

  /** Adds `prefix`1 up to `prefix``count`. */
  addNumbered(prefix: string, count: number, where: Node | number): this {
    this.#checkRoom(count, where);
    for (let i = 1; i <= count; i++) this.add(prefix + i, where);
    return this;
  }

  /** Adds a name that must be new. */
  declare(node: Node): void {
    const name = textOf(node, "a name");
    if (this.find(name) !== undefined) {
      refuse(
        node,
        "DUPLICATE_NAME",
        `the ${this.noun} ${quoted(name)} is listed twice`,
        "remove or rename one of them",
      );
    }
    this.add(name, node);
  }

  find(name: string): number | undefined {
    return this.#positions.get(name);
  }

  /** The position of `name`, which is refused if it is unknown. */
  lookUp(name: string, where: Node | number): number {
    const position = this.#positions.get(name);
    if (position !== undefined) return position;
    if (this.isOpen) return this.add(name, where);
    const similar = this.list.slice(0, MOST_COMPARED).find((other) => looks(other) === looks(name));
    const lookalike = similar && `it looks like ${quoted(similar)}, but has other characters or spaces; copy that name`;
    const hint = lookalike ?? this.advice ?? suggestion(name, this.list, `${this.noun}s`);
    return refuse(where, "UNKNOWN_NAME", `unknown ${this.noun} ${quoted(name)}`, hint);
  }

  positionOf(node: Node): number {
    return this.lookUp(textOf(node, "a name"), node);
  }

  /** The positions, without repeats, of one name or a list of them. */
  positionsOf(node: Node, problems: Problems): number[] {
    return [...new Set(problems.attemptEach(oneOrMore(node), (item) => this.positionOf(item)))];
  }

  /** Where the name at `position` first stands in the file. */
  offsetOf(position: number): number {
    return this.#offsets[position];
  }

  #checkRoom(count: number, where: Node | number): void {
    if (count <= LIMITS.variables) return;
    const message = `the number of ${this.noun}s is past the limit of ${grouped(LIMITS.variables)}`;
    refuse(where, "LIMIT", message);
  }
}

/** The largest n if all `names` are like `prefix`n. */
export function highestNumber(names: readonly string[], prefix: string): number | undefined {
  const pattern = new RegExp(`^${prefix}[1-9]\\d*$`);
  if (!names.every((name) => pattern.test(name))) return undefined;
  return names.reduce((highest, name) => Math.max(highest, Number(name.slice(prefix.length))), 0);
}

const isEvent = (name: string) => isEventName(name) && isWord(name.slice(0, name.lastIndexOf(".")));

function faultOf(name: string): readonly [cause: string, hint: string] {
  if (isReserved(name)) return ["it has a meaning of its own in expressions", `rename it, for example to ${name}_1`];
  const bare = name.replace(/(?:'|\(k[^()]*\))$/, "");
  const rule = "start with a letter or _, and go on with letters, digits or _";
  return ["it is not an identifier", isIdentifier(bare) ? `write just ${quoted(bare)}` : rule];
}

/** Checks that the names of all `groups` can stand in expressions, and that no two groups share one. */
export function checkIdentifiers(groups: readonly Names[], problems: Problems): void {
  groups.forEach((names, group) => {
    const earlier = groups.slice(0, group).filter(({ size }) => size > 0);
    names.list.forEach((name, position) => {
      const other = earlier.find((each) => each.find(name) !== undefined);
      if (!other && (isIdentifier(name) || (names.allowsEvents && isEvent(name)))) return;
      const [cause, hint] = other ? [`it is also among the ${other.noun}s`, "rename one of them"] : faultOf(name);
      const message = `${quoted(name)} cannot name this ${names.noun}: ${cause}`;
      problems.error(names.offsetOf(position), "IDENTIFIER", message, hint);
    });
  });
}
