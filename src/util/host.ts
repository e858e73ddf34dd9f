/** What Node can do and a browser cannot. The entry points for Node fill it in; all else works without it. */
export const host: {
  /** Milliseconds, as from `performance`, which Node is slow to load. */
  now?(): number;
  /** Bytes in use, and the most that the engine would allow. */
  heap?(): { readonly used: number; readonly limit: number };
  /** Much quicker than decoding. */
  isUtf8?(bytes: Uint8Array): boolean;
  /** The result of `work`, which cannot be asked to stop; undefined if it had to be ended after `seconds`. */
  withinSeconds?<T>(seconds: number, work: () => T): T | undefined;
} = {};
