// The oracle's values: EPS, TOP, or a fraction `{ n, d }` of BigInts in lowest terms with d > 0.

export const EPS = "eps";
export const TOP = "top";

const gcd = (a, b) => {
  let [x, y] = [a < 0n ? -a : a, b < 0n ? -b : b];
  while (y) [x, y] = [y, x % y];
  return x;
};

export function fraction(n, d = 1n) {
  if (d === 0n) throw new Error("oracle: division by zero");
  const divisor = gcd(n, d) * (d < 0n ? -1n : 1n);
  return { n: n / divisor, d: d / divisor };
}

export const ZERO = fraction(0n);
export const finite = (a) => a !== EPS && a !== TOP;

/** The exact value of an unsigned decimal such as `0.1` or `1e-3`. */
export function decimal(digits) {
  const [mantissa, exponent = "0"] = digits.toLowerCase().split("e");
  const [whole, part = ""] = mantissa.split(".");
  const shift = Number(exponent) - part.length;
  const power = 10n ** BigInt(Math.abs(shift));
  return shift < 0 ? fraction(BigInt(whole + part), power) : fraction(BigInt(whole + part) * power);
}

/** −1, 0 or 1, with ε below and ⊤ above every number. */
export function compare(a, b) {
  if (a === b) return 0;
  if (a === EPS || b === TOP) return -1;
  if (a === TOP || b === EPS) return 1;
  return Math.sign(Number(a.n * b.d - b.n * a.d));
}

export const max = (values) => values.reduce((a, b) => (compare(a, b) >= 0 ? a : b), EPS);
export const min = (values) => values.reduce((a, b) => (compare(a, b) <= 0 ? a : b), TOP);

export function plus(a, b) {
  if (a === EPS || b === EPS) return EPS;
  if (a === TOP || b === TOP) return TOP;
  return fraction(a.n * b.d + b.n * a.d, a.d * b.d);
}

/** 0·ε = 0·⊤ = 0, and a negative factor swaps ε and ⊤. */
export function times(a, b) {
  if (finite(a) && finite(b)) return fraction(a.n * b.n, a.d * b.d);
  const [factor, infinity] = finite(a) ? [a, b] : [b, a];
  if (!finite(factor)) throw new Error("oracle: a product of two infinities");
  if (factor.n === 0n) return ZERO;
  return factor.n > 0n === (infinity === TOP) ? TOP : EPS;
}

export const negate = (a) => times(fraction(-1n), a);
export const minus = (a, b) => plus(a, negate(b));
export const divide = (a, b) => times(a, fraction(b.d, b.n));

/** `"eps"`, `"top"`, `"-3"` or `"9/2"`. */
export const text = (a) => (!finite(a) ? a : a.d === 1n ? `${a.n}` : `${a.n}/${a.d}`);
