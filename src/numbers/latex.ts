/** Values and matrices in LaTeX. */
import type { Value } from "./value";

export function latexValue(number: Value): string {
  if (!number.isFinite) return number.isTop ? "\\top" : "\\varepsilon";
  return (
    number.toDecimal() ?? `${number.sign < 0 ? "-" : ""}\\tfrac{${number.num * BigInt(number.sign)}}{${number.den}}`
  );
}

/** amsmath's `pmatrix` takes ten columns unless a counter is changed, so a wider matrix is an `array`. */
export function pmatrix(rows: readonly (readonly string[])[]): string {
  const width = rows[0]?.length ?? 0;
  const body = rows.map((row) => row.join(" & ")).join(rows.length > 1 && width > 1 ? " \\\\\n    " : " \\\\ ");
  if (width <= 10) return `\\begin{pmatrix} ${body} \\end{pmatrix}`;
  return `\\left(\\begin{array}{*{${width}}{c}} ${body} \\end{array}\\right)`;
}
