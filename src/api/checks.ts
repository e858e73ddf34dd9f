/** Checks of arguments and options. Callers may have no types, so each check takes anything. */
import { Value } from "../numbers/value";
import { OptionError, option } from "../util/errors";
import { Source } from "../util/source";
import { closest, quoted, shortened } from "../util/text";

/** Gives the option `name` in the form that the engine needs, or throws an `OptionError`. */
export type Check<T> = (given: unknown, name: string) => T;
export type Checks = Readonly<Record<string, Check<unknown>>>;
export type Checked<Table extends Checks> = { readonly [Name in keyof Table]?: ReturnType<Table[Name]> };

/** A number, or its text, such as "1/3" or "eps". −Infinity is ε, and 0.1 is one tenth. */
export type Numeric = number | bigint | string;

/** The whole of a file: text, or bytes in any encoding that the command reads. */
export type Content = string | Uint8Array;

function described(given: unknown): string {
  if (typeof given === "string") return quoted(given);
  if (Array.isArray(given)) return "a list";
  if (typeof given === "function") return "a function";
  return typeof given === "object" && given !== null ? "an object" : shortened(String(given), 40);
}

export function refuse(name: string, needed: string, given: unknown): never {
  throw new OptionError(`${option(name)} must be ${needed}, not ${described(given)}`);
}

export const flag: Check<boolean> = (given, name) =>
  typeof given === "boolean" ? given : refuse(name, "true or false", given);

export const text: Check<string> = (given, name) => (typeof given === "string" ? given : refuse(name, "a text", given));

export const callback =
  <Argument>(): Check<(argument: Argument) => void> =>
  (given, name) =>
    typeof given === "function" ? (given as (argument: Argument) => void) : refuse(name, "a function", given);

export const whole =
  (least = 0, most = Number.MAX_SAFE_INTEGER): Check<number> =>
  (given, name) => {
    if (Number.isInteger(given) && (given as number) >= least && (given as number) <= most) return given as number;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    return refuse(name, `a whole number ${range}`, given);
  };

export const oneOf =
  <Name extends string>(names: readonly Name[]): Check<Name> =>
  (given, name) =>
    names.find((each) => each === given) ?? refuse(name, `one of ${names.join(", ")}`, given);

/** An argument that is one of `names`, in any letter case. `noun` says what they are. */
export function nameAmong<Name extends string>(given: unknown, names: readonly Name[], noun: string): Name {
  const name = names.find((each) => typeof given === "string" && each === given.toLowerCase());
  if (name) return name;
  throw new OptionError(`there is no ${noun} ${described(given)}`, `the ${noun}s are ${names.join(", ")}`);
}

/** A `Numeric` as the text of an expression, which the caller evaluates where it knows the parameters. */
export const numericText: Check<string> = (given, name) => {
  if (typeof given === "string") return given;
  if (typeof given === "bigint") return `${given}`;
  if (typeof given !== "number" || Number.isNaN(given)) return refuse(name, "a number or a text", given);
  return `${Number.isFinite(given) ? Value.nearest(given) : Value.of(given)}`;
};

/** One item stands for a list of one. */
export const listOf =
  <T>(item: Check<T>): Check<T[]> =>
  (given, name) =>
    Array.from(Array.isArray(given) ? given : [given], (each) => item(each, name));

/** An object or a `Map`, from users' names to items. */
export const named =
  <T>(item: Check<T>): Check<Map<string, T>> =>
  (given, name) => {
    if (typeof given !== "object" || given === null || Array.isArray(given)) {
      return refuse(name, "an object of names and values", given);
    }
    const entries = given instanceof Map ? [...given] : Object.entries(given);
    return new Map(entries.map(([key, each]) => [String(key), item(each, name)]));
  };

export const isContent = (given: unknown): given is Content => typeof given === "string" || given instanceof Uint8Array;

/** The `Content` of a file. The command gives a `Source`, which has the file's name too. */
export const file: Check<Source> = (given, name) => {
  if (given instanceof Source) return given;
  return isContent(given) ? new Source(name, given) : refuse(name, "the text or the bytes of a file", given);
};

/** Each option of `given` as its check in `table` gives it. One that is `undefined` counts as not given. */
export function checkOptions<Table extends Checks>(given: unknown, table: Table): Checked<Table> {
  if (given === undefined) return {};
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new OptionError(`the options must be an object, not ${described(given)}`);
  }
  const options: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(table, name)) {
      const near = closest(name, Object.keys(table));
      const hint = near ? `did you mean ${option(near)}?` : `the options are ${Object.keys(table).join(", ")}`;
      throw new OptionError(`there is no option ${quoted(name)}`, hint);
    }
    options[name] = table[name](value, name);
  }
  return options as Checked<Table>;
}
