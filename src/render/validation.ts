import type { FileValidation } from "../api/validate";
import { counted, printable } from "../util/text";
import type { Style } from "./style";

/** One line, such as `line.yaml: valid smpl, 1 warning`. */
export function renderValidation({ file, kind, diagnostics }: FileValidation, style: Style): string {
  const counts = (["error", "warning"] as const).flatMap((severity) => {
    const count = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return count > 0 ? [counted(count, severity)] : [];
  });
  const verdict = kind ? `${style.good("valid")} ${kind}` : style.bad("invalid");
  return `${printable(file)}: ${[verdict, ...counts].join(", ")}\n`;
}
