import { printable } from "../util/text";

/** `text` with the characters that no XML file may hold spelt out, as `printable` does. It escapes no markup. */
export const xmlSafe = (text: string): string =>
  printable(text).replace(/[\ufffe\uffff\p{Surrogate}]/gu, (c) => `\\u${c.charCodeAt(0).toString(16)}`);

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** `text` as it stands in an element or an attribute. */
export const xmlText = (text: string): string => xmlSafe(text).replace(/[&<>"]/g, (c) => ENTITIES[c]);
