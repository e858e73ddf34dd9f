/** The parameters of a file, with what `set` puts in their place. The entries of a list `t` are `t_1`, `t_2`, … */
import { entryName, splitOutside } from "../../expression/indices";
import { ExpressionError } from "../../expression/tokens";
import type { Constant } from "../../model/constants";
import { OptionError, option } from "../../util/errors";
import { LIMITS } from "../../util/limits";
import { withoutIndices } from "../../util/names";
import { counted, quoted } from "../../util/text";
import { refuse } from "../common/problems";
import { entriesOf } from "./shapes";
import type { Node } from "./syntax/document";
import type { Values } from "./values";

/** The text for a parameter or a list, and the name under which it was given. */
interface Override {
  readonly given: string;
  readonly text: string;
}

/** A parameter as it is written, or overridden: a formula or a list. */
export type ParameterText = string | readonly ParameterText[];

const isBracketed = (text: string) => text.startsWith("[") && text.endsWith("]");

/** The items of `[1, 2]` or `1,2`. */
function itemsOfText(text: string): string[] {
  const items = splitOutside(text, ",");
  if (items.length > 1 || !isBracketed(text)) return items.map((item) => item.trim());
  return text.slice(1, -1).trim() === "" ? [] : splitOutside(text.slice(1, -1), ",").map((item) => item.trim());
}

function refuseOverride({ given, text }: Override, message: string, hint?: string): never {
  throw new OptionError(`${option("set", `${given}=${quoted(text)}`)}: ${message}`, hint);
}

class ParameterReader {
  readonly #overrides = new Map<string, Override>();

  constructor(readonly values: Values) {
    for (const [given, text] of values.options.set ?? []) {
      const name = withoutIndices(given);
      const namesake = this.#overrides.get(name);
      if (namesake)
        throw new OptionError(`${option("set")} gives ${quoted(given)} twice, once as ${quoted(namesake.given)}`);
      this.#overrides.set(name, { given, text: text.trim() });
    }
  }

  /**
   * Defines `name` as `node` says, or as the text `replaced` from an override of the list around it. Where both
   * are given, `node` only says whether it is a list.
   */
  define(name: string, key: Node, node: Node | undefined, replaced?: Override, depth = 0): ParameterText {
    const { values } = this;
    const override = this.#overrides.get(name) ?? replaced;
    const isList = node ? node.isList : isBracketed((override as Override).text);
    if (depth > 0) values.problems.attempt(() => this.#declare(name, key));
    if (!isList) {
      const written = node && !replaced ? values.problems.attempt(() => values.constant(node)) : undefined;
      const constant = override && (written || replaced) ? this.#evaluate(override) : written;
      values.define(name, constant, depth > 0 ? key.text : undefined);
      return (override ?? (node as Node)).text;
    }
    if (override && depth > LIMITS.nesting) refuseOverride(override, "the list is nested too deeply");
    const items = node?.items ?? [];
    const texts = override && itemsOfText(override.text);
    const { length } = texts ?? items;
    values.lengths.set(name, length);
    return Array.from({ length }, (_, i) => {
      const part = override && texts && { given: override.given, text: texts[i] };
      return this.define(entryName(name, i + 1), key, items[i] ?? items[0], part, depth + 1);
    });
  }

  #declare(name: string, key: Node): void {
    const { parameterNames } = this.values;
    if (parameterNames.find(name) !== undefined) {
      const message = `the list ${quoted(key.text)} has the entry ${quoted(name)}, and another parameter has that name`;
      refuse(key, "DUPLICATE_NAME", message, "rename one of them");
    }
    parameterNames.add(name, key);
  }

  #evaluate(override: Override): Constant {
    const { text } = override;
    if (isBracketed(text)) refuseOverride(override, "one value is needed here, not a list");
    try {
      return this.values.evaluate(text);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const hint = /,.*=/.test(text) ? `give each parameter a ${option("set")} of its own` : error.hint;
      return refuseOverride(override, error.message, hint);
    }
  }

  /** Refuses an override of an entry that its list lacks. */
  checkEntries(): void {
    for (const [name, override] of this.#overrides) {
      const [, list, index] = /^(.*)_(\d+)$/.exec(name) ?? [];
      const length = this.values.lengths.get(list);
      if (length === undefined || this.values.parameterNames.find(name) !== undefined) continue;
      const fault = Number(index) < 1 ? "before the start" : "past the end";
      const size = counted(length, "entry", "entries");
      refuseOverride(override, `the index ${index} is ${fault} of ${quoted(list)}, which has ${size}`);
    }
  }
}

/** Defines the parameters in `values`, and gives the text of each. */
export function readParameters(node: Node | undefined, values: Values): Map<string, ParameterText> {
  const entries = values.problems.attempt(() => entriesOf(node)) ?? [];
  const reader = new ParameterReader(values);
  for (const { key } of entries) values.parameterNames.add(key.text, key);
  const texts = new Map(entries.map(({ key, value }) => [key.text, reader.define(key.text, key, value)]));
  reader.checkEntries();
  return texts;
}
