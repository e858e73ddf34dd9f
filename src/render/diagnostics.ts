import type { Diagnostic, Place } from "../util/diagnostic";
import type { Source } from "../util/source";
import { printable } from "../util/text";
import type { Style } from "./style";
import { widthOf } from "./width";

const MOST_SHOWN = 100;
const EXCERPT = 100;

export interface Position {
  readonly line: number;
  readonly column: number;
  /** The whole line. */
  readonly text: string;
}

/** Finds the line and column of places in one source. */
export function locator({ text }: Source): (place: Place) => Position {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  const lineAt = (offset: number) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
  return (place) => {
    const line = "offset" in place ? lineAt(place.offset) : place.line;
    const start = starts[line - 1] ?? text.length;
    const column = "offset" in place ? place.offset - start + 1 : place.column;
    return { line, column, text: text.slice(start, (starts[line] ?? text.length + 1) - 1) };
  };
}

/** `error: cause`, and the likely fix below it. `excerpt` goes between them. */
export function renderMessage(
  { severity, message, hint }: Pick<Diagnostic, "severity" | "message" | "hint">,
  style: Style,
  excerpt = "",
): string {
  const paint = { error: style.bad, warning: style.caution, note: style.accent }[severity];
  const fix = hint ? `  ${style.accent("hint:")} ${printable(hint)}\n` : "";
  return `${paint(`${severity}:`)} ${printable(message)}\n${excerpt}${fix}`;
}

/** The line, or the part of a long one around the column, with a mark under the column. */
function renderExcerpt({ line, column, text }: Position, style: Style): string {
  const shown = (part: string) => printable(part.replaceAll("\t", "→"));
  const start = text.length > EXCERPT ? Math.max(0, column - 1 - EXCERPT / 2) : 0;
  const before = (start > 0 ? "…" : "") + shown(text.slice(start, column - 1));
  const after = shown(text.slice(column - 1, start + EXCERPT)) + (start + EXCERPT < text.length ? "…" : "");
  const margin = " ".repeat(String(line).length);
  const mark = `${" ".repeat(widthOf(before))}${style.bad("^")}`;
  return `  ${style.faint(`${line} |`)} ${before}${after}\n  ${style.faint(`${margin} |`)} ${mark}\n`;
}

/** Each diagnostic as `file:line:column`, its cause, the line itself and the likely fix, in file order. */
export function renderDiagnostics(source: Source, diagnostics: readonly Diagnostic[], style: Style): string {
  const name = printable(source.name);
  const locate = diagnostics.some(({ place }) => place) ? locator(source) : undefined;
  const placed = diagnostics
    .map((diagnostic) => ({ diagnostic, at: diagnostic.place && locate?.(diagnostic.place) }))
    .sort((a, b) => (a.at?.line ?? 0) - (b.at?.line ?? 0) || (a.at?.column ?? 0) - (b.at?.column ?? 0));
  const texts = placed.slice(0, MOST_SHOWN).map(({ diagnostic, at }) => {
    const where = at ? `${name}:${at.line}:${at.column}:` : `${name}:`;
    return `${style.strong(where)} ${renderMessage(diagnostic, style, at && renderExcerpt(at, style))}`;
  });
  if (placed.length > MOST_SHOWN) texts.push(`${name}: and ${placed.length - MOST_SHOWN} more\n`);
  return texts.join("");
}
