/** Inputs between these sizes make loops hot, but not for long enough to repay compiling them well. */
const [SMALL_BYTES, LARGE_BYTES] = [20_000, 1_000_000];

/** The flag below is that of Node 20's V8. Later ones have a cheaper middle compiler, and complain of unknown flags. */
const LAST_V8_WITH_BUDGET = 11;

let tuned = false;

/**
 * Makes V8 wait longer before it optimises a function, if the input is of middling size. Its background compiler
 * otherwise takes half the CPU time of such a command. Set at start-up, the flag would void the code cache.
 */
export function tuneFor(inputBytes: number): void {
  if (tuned || inputBytes < SMALL_BYTES || inputBytes > LARGE_BYTES) return;
  tuned = true;
  if (Number.parseInt(process.versions.v8, 10) > LAST_V8_WITH_BUDGET) return;
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString("--interrupt-budget=1000000");
}
