/** Inputs between these sizes make loops hot, but not for long enough to repay compiling them well. */
const [SMALL_BYTES, LARGE_BYTES] = [20_000, 1_000_000];

/** The bytes of XML that make as much work as one in another format. */
const XML_BYTES = 10;

/** The flags below are those of Node 20's V8. Later ones have a cheaper middle compiler, and complain of unknown flags. */
const LAST_V8_WITH_FLAGS = 11;

/** A hot loop waits for its optimised code, and does not go on slowly beside the compiler. */
const FOR_LOOPS = "--no-concurrent-osr";
/** Functions are optimised later and with less inlining. The compiler otherwise takes half the CPU time. */
const FOR_MIDDLING = "--interrupt-budget=1000000 --max-inlined-bytecode-size-cumulative=300";

let tuned = false;

/** The first call counts. Set at start-up, the flags would void the code cache. */
function tune(flags: string): void {
  if (tuned) return;
  tuned = true;
  if (Number.parseInt(process.versions.v8, 10) > LAST_V8_WITH_FLAGS) return;
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString(flags);
}

/** Fits V8's optimiser to work that is spread over much code, as that of a long search is. */
export const tuneForSearch = (): void => tune(`${FOR_LOOPS} ${FOR_MIDDLING}`);

/** Fits V8's optimiser to the size of the input. */
export function tuneFor(input: Uint8Array): void {
  const size = input[0] === "<".charCodeAt(0) && input.length > LARGE_BYTES ? input.length / XML_BYTES : input.length;
  if (size > LARGE_BYTES) tune(FOR_LOOPS);
  else if (size >= SMALL_BYTES) tuneForSearch();
}
