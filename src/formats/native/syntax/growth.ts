import { grouped, LIMITS } from "../../../util/limits";
import { refuse } from "../../common/problems";
import { type Document, LIST } from "./document";

export function checkNesting(depth: number, offset: number): void {
  if (depth > LIMITS.nesting) refuse(offset, "LIMIT", `the file is nested past the limit of ${LIMITS.nesting} levels`);
}

/** YAML's anchors and aliases. An alias is read as a copy, within a limit on all copies together. */
export class Anchors {
  readonly #nodes = new Map<string, number>();
  #copied = 0;

  constructor(readonly document: Document) {}

  /** Gives `name` to the node that `read` adds. It has no meaning inside that node. */
  define(name: string, read: () => void): void {
    const id = this.document.size;
    this.#nodes.delete(name);
    read();
    if (!this.#nodes.has(name)) this.#nodes.set(name, id);
  }

  /** Adds a copy of the node called `name`; false if there is none. */
  copy(name: string, offset: number): boolean {
    const { document } = this;
    const id = this.#nodes.get(name);
    if (id === undefined) return false;
    for (let part = id, end = document.after(id); part < end; part++) {
      // A long text, such as a matrix, costs as much to read again as the nodes that it stands for.
      const length = document.styleOf(part) < LIST ? document.ends[part] - document.starts[part] : 0;
      this.#copied += 1 + (length >> 3);
    }
    if (this.#copied > LIMITS.aliasNodes) {
      refuse(offset, "LIMIT", `aliases expand past the limit of ${grouped(LIMITS.aliasNodes)} nodes`);
    }
    document.repeat(id);
    return true;
  }
}
