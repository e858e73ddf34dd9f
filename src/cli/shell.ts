import { printable } from "../api/basics";

/** `text` as one word of a POSIX shell. Control characters are written as `$'\x1b'`, which bash and zsh read. */
function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_@%+:,./-][\p{L}\p{N}_@%+=:,./-]*$/u.test(text)) return text;
  if (printable(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  const bytes = (c: string) =>
    Array.from(new TextEncoder().encode(c), (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");
  return `$'${[...text].map((c) => (printable(c) === c ? c.replace(/['\\]/, "\\$&") : bytes(c))).join("")}'`;
}

/** A command that can be pasted into a shell. */
export const shellCommand = (words: readonly string[]): string => words.map(shellWord).join(" ");
