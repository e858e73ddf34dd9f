/** Inputs between these sizes make loops hot, but not for long enough to repay compiling them well. */
const [SMALL_BYTES, LARGE_BYTES] = [20_000, 1_000_000];

/** The flags below are those of Node 20's V8. Later ones have a cheaper middle compiler, and complain of unknown flags. */
const LAST_V8_WITH_FLAGS = 11;

/** A hot loop waits for its optimised code, and does not go on slowly beside the compiler. */
const FOR_LOOPS = "--no-concurrent-osr";
/** Functions are optimised later and with less inlining. The compiler otherwise takes half the CPU time. */
const FOR_MIDDLING = "--interrupt-budget=1000000 --max-inlined-bytecode-size-cumulative=300";

let tuned = false;

/** Fits V8's optimiser to the size of the input. Set at start-up, the flags would void the code cache. */
export function tuneFor(inputBytes: number): void {
  if (tuned || inputBytes < SMALL_BYTES) return;
  tuned = true;
  if (Number.parseInt(process.versions.v8, 10) > LAST_V8_WITH_FLAGS) return;
  const flags = inputBytes > LARGE_BYTES ? FOR_LOOPS : `${FOR_LOOPS} ${FOR_MIDDLING}`;
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString(flags);
}
