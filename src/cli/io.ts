/** What a command sees of the world, apart from files. */
export interface Io {
  /** All of standard input; it may stop reading once it has more than `most` bytes. */
  readInput(most: number): Buffer;
  /** Throws `ClosedPipe` when nobody reads any longer. */
  writeOutput(text: string): void;
  writeError(text: string): void;
  isTerminal(stream: "input" | "output" | "error"): boolean;
  /** Told the size of each file that is read, in case the process can prepare for it. */
  expect?(input: Uint8Array): void;
  /** Hears that a search is taking a while. */
  expectSearch?(): void;
  readonly env: Readonly<Record<string, string | undefined>>;
}

export class ClosedPipe extends Error {}

export const EXIT = { done: 0, fails: 1, badInput: 2, undecided: 3, bug: 70 } as const;
