import { printable } from "./text";

/** `text` as a JSON string that holds no control character of any kind. YAML reads it too. */
export const jsonString = (text: string): string => printable(JSON.stringify(text));
