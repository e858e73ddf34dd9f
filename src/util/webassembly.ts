import { LimitError } from "./errors";

/** Node's types leave WebAssembly out. It is absent under `--jitless`. */
declare const WebAssembly: { Memory: new (size: { initial: number }) => object } | undefined;

const NO_ROOM = /out of memory|(could not|cannot) allocate/i;

/** What `start` loads, which runs on WebAssembly. Throws a `LimitError` where that is absent, or has no room. */
export async function startWebAssembly<T>(purpose: string, start: () => Promise<T>): Promise<T> {
  if (typeof WebAssembly === "undefined") throw new LimitError(`${purpose} needs WebAssembly, which is switched off`);
  try {
    // Any memory reserves the same large stretch of addresses, and a library would print its own failure.
    new WebAssembly.Memory({ initial: 1 });
    return await start();
  } catch (error) {
    if (!NO_ROOM.test(String(error))) throw error;
    throw new LimitError(
      `${purpose} needs WebAssembly, which cannot reserve its memory under this limit on virtual memory (ulimit -v)`,
      "raise the limit to 16 GB, or set NODE_OPTIONS=--disable-wasm-trap-handler, with which far less will do",
    );
  }
}
