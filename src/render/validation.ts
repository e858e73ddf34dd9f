import type { Kind } from "../model/model";
import type { Diagnostic } from "../util/diagnostic";
import type { Source } from "../util/source";
import { counted, printable } from "../util/text";
import { locator } from "./diagnostics";
import { type Json, renderJson } from "./json";
import type { Style } from "./style";

/** What `validate` found in one file. */
export interface Validation {
  readonly file: string;
  /** Absent if the file is bad. */
  readonly kind?: Kind;
  readonly diagnostics: readonly (Omit<Diagnostic, "place"> & { readonly line?: number; readonly column?: number })[];
}

/** `diagnostics` with lines and columns, in file order, so that the source need not be kept. */
export function located(source: Source, diagnostics: readonly Diagnostic[]): Validation["diagnostics"] {
  const locate = diagnostics.some(({ place }) => place) ? locator(source) : undefined;
  return diagnostics
    .map(({ place, ...rest }) => {
      const position = place && locate?.(place);
      return { ...rest, line: position?.line, column: position?.column };
    })
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

/** One line, such as `line.yaml: valid smpl, 1 warning`. */
export function renderValidation({ file, kind, diagnostics }: Validation, style: Style): string {
  const counts = (["error", "warning"] as const).flatMap((severity) => {
    const count = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return count > 0 ? [counted(count, severity)] : [];
  });
  const verdict = kind ? `${style.good("valid")} ${kind}` : style.bad("invalid");
  return `${printable(file)}: ${[verdict, ...counts].join(", ")}\n`;
}

export function validationsAsJson(validations: readonly Validation[]): string {
  const files = validations.map(({ file, kind, diagnostics }): Json => {
    const items = diagnostics.map(({ severity, code, line, column, message, hint }) => ({
      severity,
      code,
      line,
      column,
      message,
      hint,
    }));
    return { file, valid: kind !== undefined, kind, diagnostics: items };
  });
  return renderJson({ valid: validations.every(({ kind }) => kind), files });
}
