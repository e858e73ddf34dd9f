import { UserError } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import { IntList } from "../../util/lists";
import { decodeUtf8, encodeUtf8 } from "../../util/utf8";

/** Numbers names in order of appearance. They are looked up by their bytes, so each becomes a string only once. */
export class NameTable {
  readonly names: string[] = [];
  /** Open addressing; each slot holds a name's number plus 1, or 0. */
  #slots = new Int32Array(256);
  readonly #hashes = new IntList();
  /** The bytes of name n are `#pool` from `#ends[n]` up to `#ends[n + 1]`. */
  readonly #ends = new IntList();
  #pool = new Uint8Array(1024);

  constructor() {
    this.#ends.push(0);
  }

  /** The number of the name in `bytes` from `start` up to `end`. */
  intern(bytes: Uint8Array, start: number, end: number): number {
    let hash = 0x811c9dc5 | 0; // FNV-1a
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
    const slots = this.#slots;
    const ends = this.#ends.items;
    const pool = this.#pool;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const name = slots[slot] - 1;
      if (name < 0) return this.#add(bytes, start, end, hash, slot);
      let at = ends[name];
      if (ends[name + 1] - at !== end - start) continue;
      let i = start;
      while (i < end && pool[at++] === bytes[i]) i++;
      if (i === end) return name;
    }
  }

  internText(name: string): number {
    const bytes = encodeUtf8(name);
    return this.intern(bytes, 0, bytes.length);
  }

  #add(bytes: Uint8Array, start: number, end: number, hash: number, slot: number): number {
    const name = this.names.length;
    if (name === LIMITS.variables) throw new UserError(`the file is past the limit of ${grouped(name)} names`);
    let used = this.#ends.items[name];
    if (used + end - start > this.#pool.length) {
      const larger = new Uint8Array(2 * (used + end - start));
      larger.set(this.#pool);
      this.#pool = larger;
    }
    for (let i = start; i < end; i++) this.#pool[used++] = bytes[i];
    this.#ends.push(used);
    this.#hashes.push(hash);
    this.names.push(decodeUtf8(bytes, start, end));
    this.#slots[slot] = name + 1;
    if (2 * name > this.#slots.length) this.#grow();
    return name;
  }

  #grow(): void {
    const slots = new Int32Array(4 * this.#slots.length);
    const mask = slots.length - 1;
    for (let name = 0; name < this.names.length; name++) {
      let slot = this.#hashes.items[name] & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = name + 1;
    }
    this.#slots = slots;
  }
}
