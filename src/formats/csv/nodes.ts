/** The nodes that a list of arcs names. One node spelt in two ways would cut its circuits in silence. */
import { Value } from "../../numbers/value";
import type { Place } from "../../util/diagnostic";
import { quoted } from "../../util/text";
import type { Problems } from "../common/problems";

/** What programs and spreadsheets leave in place of a value. */
const NO_VALUE = /^(?:nan|n\/a|<na>|#[A-Z/0]+[!?]|#N\/A|-)$/i;
/** Up to this length, names that differ only in letter case are taken to be meant so, like `t1` and `T1`. */
const SHORT_NAME = 2;

const isNumber = (name: string) => /^\d+$/.test(name);

/** A whole number as its digits, however it was exported: `1.0`, `1,0` or `1.000e+00`. */
function plainName(cell: string): string {
  const name = cell.normalize("NFC").replace(/\s+/g, " ");
  const digits = name.normalize("NFKC");
  const isDecimal = /^\d{1,15}(?:[.,]0|\.00|\.0{4,30}|(?:\.\d{1,30})?e[-+]?\d\d?)?$/i.test(digits);
  const value = isDecimal ? Value.parse(digits.replace(",", ".")) : undefined;
  return value?.isInteger ? `${value}` : name;
}

export class NodeTable {
  /** In order of appearance. */
  readonly names: string[] = [];
  readonly #byCell = new Map<string, number>();
  readonly #byName = new Map<string, number>();
  readonly #byLook = new Map<string, number>();
  readonly #places: (() => Place)[] = [];

  constructor(readonly problems: Problems) {}

  /** The position of the node in `cell`. */
  add(cell: string, place: () => Place): number {
    const known = this.#byCell.get(cell);
    if (known !== undefined) return known;
    if (cell === "" || NO_VALUE.test(cell)) {
      const what = cell === "" ? "an empty cell" : quoted(cell);
      this.problems.error(place(), "EMPTY_CELL", `${what} stands for an end of this arc`, "name the node");
      return 0;
    }
    const name = plainName(cell);
    const node = this.#byName.get(name) ?? this.#addName(name, place);
    this.#byCell.set(cell, node);
    this.#byName.set(name, node);
    return node;
  }

  /** The nodes' positions in the order of their numbers, if all are numbers; else in order of appearance. */
  order(): number[] {
    const { names } = this;
    const words = names.filter((name) => !isNumber(name));
    if (words.length === 1 && names.length > 2) {
      const message = `the node ${quoted(words[0])} is the only one that is no number`;
      this.problems.warn(this.#places[names.indexOf(words[0])](), "NAMES", message);
    }
    const order = [...names.keys()];
    return words.length > 0 ? order : order.sort((a, b) => Number(names[a]) - Number(names[b]));
  }

  #addName(name: string, place: () => Place): number {
    const look = name.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    const similar = this.#byLook.get(look);
    if (similar !== undefined) {
      const isSame = look.length > SHORT_NAME;
      const message = `${quoted(this.names[similar])} and ${quoted(name)} are read as ${isSame ? "one node" : "two nodes"}`;
      this.problems.warn(
        place(),
        "NAMES",
        message,
        isSame ? "if they are two, rename one" : "if they are one, spell them alike",
      );
      if (isSame) return similar;
    }
    this.#byLook.set(look, this.names.length);
    this.#places.push(place);
    return this.names.push(name) - 1;
  }
}
