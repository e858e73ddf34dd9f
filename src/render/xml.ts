import { printable } from "../util/text";

/** `text` with the characters that no XML file may hold spelt out, as `printable` does. It escapes no markup. */
export const xmlSafe = (text: string): string =>
  printable(text).replace(/[\ufffe\uffff\p{Surrogate}]/gu, (c) => `\\u${c.charCodeAt(0).toString(16)}`);
