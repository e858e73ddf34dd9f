import { UserError } from "../util/errors";
import { LIMITS } from "../util/limits";
import { quoted } from "../util/text";

export const abs = (a: bigint): bigint => (a < 0n ? -a : a);

export function gcd(a: bigint, b: bigint): bigint {
  let x = abs(a);
  let y = abs(b);
  while (y !== 0n) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return x;
}

/** The greatest common divisor of two whole doubles that are not negative. */
export function commonDivisor(a: number, b: number): number {
  let x = a;
  let y = b;
  while (y > 0) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return x;
}

export const lcm = (a: bigint, b: bigint): bigint => (a % b === 0n ? a : (a / gcd(a, b)) * b);

const POWERS_OF_TEN: bigint[] = [];

function powerOfTen(exponent: number): bigint {
  POWERS_OF_TEN[exponent] ??= 10n ** BigInt(exponent);
  return POWERS_OF_TEN[exponent];
}

const DECIMAL = /^([+-]?)(?:(\d+)\.?(\d*)|\.(\d+))(?:e([+-]?\d+))?$/;
/** `h:mm` or `h:mm:ss`. */
const CLOCK = /^([+-]?)(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;
/** The look-alikes of ε are what a PDF or a word processor gives. */
const EPSILON_WORDS = ["eps", ".", "ε", "ϵ", "ɛ", "𝜀", "𝜖"];
const INFINITE = /^([+-]?)(?:\.?inf|infinity|∞)$/;
const plainSpelling = (text: string) => text.toLowerCase().replace(/[−–]/g, "-");
const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/**
 * An exact element of the completed max-plus algebra: a fraction in lowest terms, ε = −1/0 or ⊤ = 1/0.
 * There is one ε and one ⊤, and no operation gives anything like NaN.
 */
export class Value {
  static readonly EPSILON = new Value(-1n, 0n);
  static readonly TOP = new Value(1n, 0n);
  static readonly ZERO = new Value(0n, 1n);
  static readonly ONE = new Value(1n, 1n);
  static readonly MINUS_ONE = new Value(-1n, 1n);

  private constructor(
    readonly num: bigint,
    readonly den: bigint,
  ) {}

  /** The fraction `num`/`den`. A `number` must be whole or infinite, and `den` must not be 0. */
  static of(num: bigint | number, den: bigint | number = 1n): Value {
    if (num === -Infinity) return Value.EPSILON;
    if (num === Infinity) return Value.TOP;
    const n = BigInt(num);
    const d = BigInt(den);
    if (d === 1n) return new Value(n, d);
    if (d === 0n) throw new RangeError("a fraction over zero");
    const divisor = d < 0n ? -gcd(n, d) : gcd(n, d);
    return new Value(n / divisor, d / divisor);
  }

  /**
   * A decimal, a time `h:mm[:ss]` in minutes, or a spelling of ε or ⊤, in any letter case and with `−` for `-`;
   * undefined for anything else.
   * Throws a `UserError` past the limits on digits and exponents.
   */
  static parse(text: string): Value | undefined {
    const match = DECIMAL.exec(plainSpelling(text));
    if (!match) return text.includes(":") ? minutesIn(text) : Value.parseInfinite(text);
    const fraction = match[3] ?? match[4];
    const digits = (match[2] ?? "") + fraction;
    const exponent = Number(match[5] ?? 0);
    if (Math.abs(exponent) > LIMITS.exponent) {
      throw new UserError(`the exponent of ${quoted(text)} is past the limit of ${LIMITS.exponent}`);
    }
    if (digits.length > LIMITS.digits) throw new UserError(`a number is past the limit of ${LIMITS.digits} digits`);
    const shift = exponent - fraction.length;
    let num = BigInt(match[1] + digits);
    if (shift >= 0) return new Value(num * powerOfTen(shift), 1n);
    // Only 2 and 5 can cancel, and trying them is several times faster than Euclid's algorithm.
    let den = powerOfTen(-shift);
    for (const prime of [2n, 5n]) {
      while (num % prime === 0n && den % prime === 0n) [num, den] = [num / prime, den / prime];
    }
    return new Value(num, den);
  }

  /** ε or ⊤ if `text` is one of their spellings. */
  static parseInfinite(text: string): Value | undefined {
    const plain = plainSpelling(text);
    if (EPSILON_WORDS.includes(plain)) return Value.EPSILON;
    if (plain === "top" || plain === "⊤") return Value.TOP;
    const sign = INFINITE.exec(plain)?.[1];
    return sign === undefined ? undefined : sign === "-" ? Value.EPSILON : Value.TOP;
  }

  /** The shortest decimal that reads back as the double `x`, which must not be NaN. */
  static nearest(x: number): Value {
    return Number.isSafeInteger(x) ? Value.of(x) : (Value.parse(String(x)) as Value);
  }

  get isFinite(): boolean {
    return this.den !== 0n;
  }

  get isEpsilon(): boolean {
    return this === Value.EPSILON;
  }

  get isTop(): boolean {
    return this === Value.TOP;
  }

  get isInteger(): boolean {
    return this.den === 1n;
  }

  get sign(): -1 | 0 | 1 {
    return this.num < 0n ? -1 : this.num > 0n ? 1 : 0;
  }

  /** ⊗. ε absorbs everything, ⊤ included. */
  plus(other: Value): Value {
    if (this === Value.EPSILON || other === Value.EPSILON) return Value.EPSILON;
    if (this === Value.TOP || other === Value.TOP) return Value.TOP;
    if (other.den === 1n) return new Value(this.num + other.num * this.den, this.den);
    if (this.den === 1n) return new Value(this.num * other.den + other.num, other.den);
    if (this.den === other.den) return Value.of(this.num + other.num, this.den);
    return Value.of(this.num * other.den + other.num * this.den, this.den * other.den);
  }

  /** Swaps ε and ⊤. */
  negated(): Value {
    if (this.isFinite) return new Value(-this.num, this.den);
    return this.isEpsilon ? Value.TOP : Value.EPSILON;
  }

  /** `this + (−1)·other`, so ε − ε and ⊤ − ⊤ are both ε. */
  minus(other: Value): Value {
    return this.plus(other.negated());
  }

  /** The ordinary product, with 0·ε = 0·⊤ = 0. */
  times(other: Value): Value {
    if (this.isFinite && other.isFinite) return Value.of(this.num * other.num, this.den * other.den);
    const sign = this.sign * other.sign;
    return sign === 0 ? Value.ZERO : sign < 0 ? Value.EPSILON : Value.TOP;
  }

  /** The ordinary quotient by a finite `divisor` other than 0. */
  dividedBy(divisor: Value): Value {
    return this.times(Value.of(divisor.den, divisor.num));
  }

  /** Negative, zero or positive as this is below, at or above `other`. */
  compare(other: Value): number {
    const same = this.den === other.den;
    const left = same ? this.num : this.num * other.den;
    const right = same ? other.num : other.num * this.den;
    return left < right ? -1 : left > right ? 1 : 0;
  }

  equals(other: Value): boolean {
    return this.num === other.num && this.den === other.den;
  }

  /** ⊕. */
  max(other: Value): Value {
    return this.compare(other) >= 0 ? this : other;
  }

  /** ⊕′. */
  min(other: Value): Value {
    return this.compare(other) <= 0 ? this : other;
  }

  /** Rounded to `digits` decimal places, halves away from zero. */
  rounded(digits: number): Value {
    if (!this.isFinite) return this;
    const unit = 10n ** BigInt(digits);
    const magnitude = (2n * abs(this.num) * unit + this.den) / (2n * this.den);
    return Value.of(this.num < 0n ? -magnitude : magnitude, unit);
  }

  /** This finite value times `scale`, which must be a multiple of its denominator. */
  scaled(scale: bigint): bigint {
    return this.num * (scale / this.den);
  }

  /** The nearest double; a finite value stays finite. */
  toNumber(): number {
    if (abs(this.num) <= SAFE && this.den <= SAFE) return Number(this.num) / Number(this.den);
    return Math.min(Math.max(Number(this.toScientific(25)), -Number.MAX_VALUE), Number.MAX_VALUE);
  }

  /** This finite value cut to about `digits` significant digits, as `123e-2`. */
  toScientific(digits: number): string {
    const shift = digits - (abs(this.num).toString().length - this.den.toString().length);
    const power = 10n ** BigInt(Math.abs(shift));
    return `${shift >= 0 ? (this.num * power) / this.den : this.num / (this.den * power)}e${-shift}`;
  }

  /** Every digit of a finite value whose decimal ends; else undefined. */
  toDecimal(): string | undefined {
    if (this.den === 1n) return this.num.toString();
    const places = this.isFinite ? decimalPlaces(this.den) : undefined;
    return places === undefined ? undefined : withPoint(this.scaled(10n ** BigInt(places)).toString(), places);
  }

  /** `9/2`, `4`, `eps` or `top`. Equal values give equal texts, so it serves as a key. */
  toFraction(): string {
    if (!this.isFinite) return this.isEpsilon ? "eps" : "top";
    return this.den === 1n ? this.num.toString() : `${this.num}/${this.den}`;
  }

  /** As a model file spells it: `4.5`, `1/3`, `eps`, `top`. */
  toString(): string {
    return this.toDecimal() ?? this.toFraction();
  }
}

function minutesIn(clock: string): Value | undefined {
  const match = CLOCK.exec(plainSpelling(clock));
  if (!match) return undefined;
  const [hours, minutes, seconds] = match.slice(2).map((part = "0") => Value.parse(part) as Value);
  const sixty = Value.of(60);
  const total = hours.times(sixty).plus(minutes).plus(seconds.dividedBy(sixty));
  return match[1] === "-" ? total.negated() : total;
}

/** The decimal places that a fraction over `denominator` needs; undefined if its decimal never ends. */
export function decimalPlaces(denominator: bigint): number | undefined {
  let rest = denominator;
  let twos = 0;
  let fives = 0;
  for (; rest % 2n === 0n; rest /= 2n) twos++;
  for (; rest % 5n === 0n; rest /= 5n) fives++;
  return rest === 1n ? Math.max(twos, fives) : undefined;
}

/** The whole number `digits` divided by 10^`places`, without trailing zeros. */
export function withPoint(digits: string, places: number): string {
  if (places === 0) return digits;
  const negative = digits[0] === "-";
  const padded = (negative ? digits.slice(1) : digits).padStart(places + 1, "0");
  const point = padded.length - places;
  let end = padded.length;
  while (end > point && padded[end - 1] === "0") end--;
  return `${negative ? "-" : ""}${padded.slice(0, point)}${end > point ? `.${padded.slice(point, end)}` : ""}`;
}

/** The least scale that makes each finite value whole. */
export function commonDenominator(values: Iterable<Value>, start = 1n): bigint {
  let scale = start;
  for (const value of values) if (value.isFinite) scale = lcm(scale, value.den);
  return scale;
}

export const totalOf = (values: readonly Value[]): Value => values.reduce((a, b) => a.plus(b), Value.ZERO);

/** ε if there are none. */
export const largestOf = (values: readonly Value[]): Value => values.reduce((a, b) => a.max(b), Value.EPSILON);
