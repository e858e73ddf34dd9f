import type { Value } from "./value";

/** How one output format spells the values that are no plain decimals. */
export interface Spelling {
  readonly epsilon: string;
  readonly top: string;
  /** Whether 1/3 stays a fraction, or becomes the nearest double. */
  readonly fractions: boolean;
}

export const IN_TABLES: Spelling = { epsilon: "ε", top: "⊤", fractions: true };
export const IN_JSON: Spelling = { epsilon: '"-Infinity"', top: '"Infinity"', fractions: false };
export const IN_CSV: Spelling = { epsilon: "-Inf", top: "Inf", fractions: false };

const DOUBLE_DIGITS = 17;

/** A decimal that ends is printed with all its digits, however many. */
export function spell(value: Value, spelling: Spelling = IN_TABLES): string {
  if (!value.isFinite) return value.isEpsilon ? spelling.epsilon : spelling.top;
  const decimal = value.toDecimal();
  if (decimal !== undefined) return decimal;
  if (spelling.fractions) return value.toFraction();
  const nearest = value.toNumber();
  return nearest === 0 || Math.abs(nearest) === Number.MAX_VALUE ? value.toScientific(DOUBLE_DIGITS) : String(nearest);
}

/** By n below 1000: the point and the digits of n thousandths. */
const THOUSANDTHS: string[] = [];

/** The decimal that a double prints as, with the infinities as ε and ⊤. Short decimals take a way that is twice as fast. */
export function spellDouble(x: number, spelling: Spelling): string {
  if ((x | 0) === x) return `${x | 0}`;
  if (!Number.isFinite(x)) return x < 0 ? spelling.epsilon : spelling.top;
  const thousandths = Math.round(x * 1000);
  if (x < 0 || x > 2e9 || thousandths / 1000 !== x) return `${x}`;
  const whole = x | 0;
  const rest = (thousandths - whole * 1000) | 0;
  THOUSANDTHS[rest] ??= `${rest / 1000}`.slice(1);
  return whole + THOUSANDTHS[rest];
}

/** One value alone, or several as `(1, ε)`. */
export function spellVector(values: readonly Value[]): string {
  const texts = values.map((value) => spell(value));
  return texts.length === 1 ? texts[0] : `(${texts.join(", ")})`;
}
