// Modules that the scripts in `tools/generate` write.

declare module "#generated/version" {
  export const VERSION: string;
}

declare module "#generated/validator" {
  export const validate: { (data: unknown): boolean; errors?: import("ajv").ErrorObject[] | null };
  /** The titles of the maps in which each key may stand. */
  export function homesOfKeys(): Map<string, string[]>;
}

declare module "#generated/kernel" {
  /** A WebAssembly module, in base 64. */
  export const KERNEL: string;
  /** The bytes of one column of one block of rows. */
  export const BLOCK_BYTES: number;
}

/** The bundle that `tools/charts.mjs` writes. */
declare module "#vega" {
  export { parse, View } from "vega";
  export { compile } from "vega-lite";
}
