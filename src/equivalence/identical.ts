/** A model against itself: every relation is reflexive. It takes time linear in the files, whatever they mean. */

import type { Budget } from "../budget/budget";
import { Constants } from "../model/constants";
import { isSystem, type Model } from "../model/model";
import { Value } from "../numbers/value";
import type { Method } from "./question";
import { sameEntry } from "./systems/function-numbers";

const isList = (data: unknown): data is ArrayLike<unknown> => Array.isArray(data) || ArrayBuffer.isView(data);
const isPlain = (data: object): data is Record<PropertyKey, unknown> =>
  Object.getPrototypeOf(data) === Object.prototype;

/** Whether two models have the same parts, up to their titles and to places in a text. An unknown class differs. */
function areIdentical(left: Model, right: Model, budget: Budget): boolean {
  /** Modes share what they inherit, which is then compared once. */
  const known = new Map<object, object>();
  const same = (a: unknown, b: unknown): boolean => {
    if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
    if (a === b || known.get(a) === b) return true;
    if (!sameParts(a, b)) return false;
    known.set(a, b);
    return true;
  };
  const every = (length: number, holds: (i: number) => boolean) => {
    budget.spend(1 + (length >> 2));
    for (let i = 0; i < length; i++) if (!holds(i)) return false;
    return true;
  };
  const sameParts = (a: object, b: object): boolean => {
    if (a instanceof Value) return b instanceof Value && a.equals(b);
    if (a instanceof Constants) {
      return (
        b instanceof Constants && a.length === b.length && every(a.length, (i) => sameEntry(a.values, i, b.values, i))
      );
    }
    if (a instanceof Map) return b instanceof Map && same([...a], [...b]);
    if (isList(a)) return isList(b) && a.length === b.length && every(a.length, (i) => same(a[i], b[i]));
    if (!isPlain(a) || !isPlain(b)) return false;
    const ignored = Object.is(a, left) ? ["name", "description"] : ["at"];
    const agrees = (key: PropertyKey) => ignored.includes(key as string) || same(a[key], b[key]);
    return Reflect.ownKeys(a).every(agrees) && Reflect.ownKeys(b).every((key) => Object.hasOwn(a, key) || agrees(key));
  };
  return same(left, right);
}

export const IDENTICAL: Method = {
  name: "the models are identical",
  applies: ({ smaller, larger }) => smaller.role === "left" && smaller.machine.model.kind === larger.machine.model.kind,
  attempt({ smaller: { machine }, larger, abstract }, budget) {
    if (!areIdentical(machine.model, larger.machine.model, budget)) return { kind: "open" };
    const names = isSystem(machine.model) ? machine.modes : machine.variables;
    const note = isSystem(machine.model) && !abstract ? "each variable equals the one of the same name" : undefined;
    return { kind: "holds", converse: true, relation: () => names.map((name) => ({ left: name, right: name, note })) };
  },
};
