/**
 * A result comes in two forms of one shape. The exact form, such as `Info<Value>`, is what `render` prints. The plain
 * form, `Info`, is what the library returns, and equals the exact one printed as JSON and parsed again.
 */
import { IN_JSON, spell } from "../numbers/spelling";
import { Value } from "../numbers/value";

/** A number in a result: ε is "-Infinity" and ⊤ is "Infinity", as in JSON. */
export type Quantity = number | "Infinity" | "-Infinity";

/** Users' names with something for each. The exact form needs a `Map`, since an object would sort `2` before `a`. */
export type Named<N, T = N> = [N] extends [Quantity] ? Readonly<Record<string, T>> : ReadonlyMap<string, T>;

/** Numbers as text, such as "1/3", in the shape of the key that they stand for. */
export type ExactText = string | null | readonly ExactText[] | { readonly [name: string]: ExactText };

export interface WithFractions {
  /** The exact text for each key of this object in which a double loses digits. Absent if there is none. */
  readonly fractions?: { readonly [key: string]: ExactText };
}

export type Plain<T> = T extends Value
  ? Quantity
  : T extends ReadonlyMap<string, infer Item>
    ? Readonly<Record<string, Plain<Item>>>
    : T extends WithFractions["fractions"]
      ? T
      : T extends object
        ? { [Key in keyof T]: Plain<T[Key]> }
        : T;

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** Whether the double nearest to `value` prints as another number. */
export const losesDigits = (value: Value): boolean =>
  value.isFinite &&
  !(value.isInteger && -SAFE <= value.num && value.num <= SAFE) &&
  !Value.nearest(value.toNumber()).equals(value);

/** `value` as a JSON parser reads it. */
export function quantityOf(value: Value): Quantity {
  if (!value.isFinite) return value.isEpsilon ? "-Infinity" : "Infinity";
  return Number(spell(value, IN_JSON));
}

/** `value` as it stands under `fractions`. */
export const exactText = (value: Value): string => (value.isFinite ? value.toFraction() : `${quantityOf(value)}`);

const isRecord = (data: unknown): data is Record<string, unknown> => typeof data === "object" && data !== null;
const isList = (data: unknown): data is readonly unknown[] => Array.isArray(data);

/** Looks into lists and maps, but not into objects, which have `fractions` of their own. */
function hasLoss(data: unknown): boolean {
  if (data instanceof Value) return losesDigits(data);
  return isList(data) ? data.some(hasLoss) : data instanceof Map && [...data.values()].some(hasLoss);
}

function textsOf(data: unknown): unknown {
  if (data instanceof Value) return exactText(data);
  if (isList(data)) return data.map(textsOf);
  return data instanceof Map ? new Map([...data].map(([name, item]) => [name, textsOf(item)])) : null;
}

/** `convert` of each item. A long list may repeat one object many times, which is then converted once. */
function mapList(list: readonly unknown[], convert: (item: unknown) => unknown): unknown[] {
  let last: unknown;
  return list.map((item, i) => (last = i > 0 && item === list[i - 1] ? last : convert(item)));
}

/** `result`, with `fractions` added to each object in it that needs them and has neither that key nor `fraction`. */
export function withFractions<T>(result: T): T {
  if (!isRecord(result) || result instanceof Value) return result;
  if (isList(result)) return mapList(result, withFractions) as T;
  if (result instanceof Map) return new Map([...result].map(([name, item]) => [name, withFractions(item)])) as T;
  const copy: Record<string, unknown> = {};
  let fractions: Record<string, unknown> | undefined;
  const hasOwnText = result.fraction !== undefined || result.fractions !== undefined;
  for (const key in result) {
    copy[key] = withFractions(result[key]);
    if (!hasOwnText && hasLoss(result[key])) fractions = { ...fractions, [key]: textsOf(result[key]) };
  }
  if (fractions) copy.fractions = fractions;
  return copy as T;
}

function toPlain(data: unknown): unknown {
  if (!isRecord(data)) return data ?? null;
  if (data instanceof Value) return quantityOf(data);
  if (isList(data)) return data.map(toPlain);
  const entries = data instanceof Map ? [...data] : Object.entries(data);
  return Object.fromEntries(
    entries.filter(([, item]) => item !== undefined).map(([key, item]) => [key, toPlain(item)]),
  );
}

/** The plain form of an exact result. */
export const plain = <T>(result: T): Plain<T> => toPlain(result) as Plain<T>;
