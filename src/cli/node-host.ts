import { isUtf8 } from "node:buffer";
import { host } from "../api/basics";

const LONGEST_TIMER_MS = 2 ** 31 - 1;

host.isUtf8 = isUtf8;

// Node's other modules take time to load, which a short call need not pay.

host.now = () => process.uptime() * 1000;

host.heap = () => {
  const heap = (require("node:v8") as typeof import("node:v8")).getHeapStatistics();
  return { used: heap.used_heap_size + heap.external_memory, limit: heap.heap_size_limit };
};

/** V8 can end a script that runs too long, even inside WebAssembly. */
host.withinSeconds = (seconds, work) => {
  const { runInNewContext } = require("node:vm") as typeof import("node:vm");
  try {
    return runInNewContext("work()", { work }, { timeout: Math.min(Math.ceil(seconds * 1000), LONGEST_TIMER_MS) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  }
};
