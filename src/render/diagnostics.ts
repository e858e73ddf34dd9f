import type { Message } from "../util/errors";
import { printable } from "../util/text";
import type { Style } from "./style";
import { widthOf } from "./width";

const EXCERPT = 100;

/** The line, or the part of a long one around the column, with a mark under the column. */
function renderExcerpt({ line, column, lineText: text }: Message, style: Style): string {
  if (column === undefined || text === undefined) return "";
  const shown = (part: string) => printable(part.replaceAll("\t", "→"));
  const start = text.length > EXCERPT ? Math.max(0, column - 1 - EXCERPT / 2) : 0;
  const before = (start > 0 ? "…" : "") + shown(text.slice(start, column - 1));
  const after = shown(text.slice(column - 1, start + EXCERPT)) + (start + EXCERPT < text.length ? "…" : "");
  const margin = " ".repeat(String(line).length);
  const mark = `${" ".repeat(widthOf(before))}${style.bad("^")}`;
  return `  ${style.faint(`${line} |`)} ${before}${after}\n  ${style.faint(`${margin} |`)} ${mark}\n`;
}

/** `file:line:column: error: cause`, the line itself and the likely fix, as far as the message has them. */
export function renderMessage(said: Message, style: Style): string {
  const { severity, message, hint, file, line, column } = said;
  const paint = { error: style.bad, warning: style.caution, note: style.accent }[severity];
  const place = line === undefined ? "" : `${line}:${column}:`;
  const where = file === undefined ? "" : `${style.strong(`${printable(file)}:${place}`)} `;
  const fix = hint ? `  ${style.accent("hint:")} ${printable(hint)}\n` : "";
  return `${where}${paint(`${severity}:`)} ${printable(message)}\n${renderExcerpt(said, style)}${fix}`;
}
