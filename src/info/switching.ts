import type { Condition } from "../expression/ast";
import { atomsOf, expressionsOf, referencesOf } from "../expression/walk";
import type { Machine } from "../machine/machine";
import type { Selector, System } from "../model/model";

/** The five classes of Gupta, De Schutter, van der Woude and van den Boom, and what falls in none of them. */
export type SwitchingClass =
  "autonomous" | "autonomous controlled" | "externally driven" | "constrained" | "constrained controlled" | "mixed";

/** The rules or edges of `system`, and the conditions that decide which mode comes next. */
function switchingOf(system: System): [readonly Selector[], Condition[]] {
  if (system.kind === "maha") {
    const own = system.modes.flatMap(({ invariant, stay }) => [invariant, stay]);
    return [system.edges, [...own, ...system.edges.map(({ guard }) => guard)]];
  }
  const rules = system.switching ?? [];
  return [rules, rules.flatMap(({ when }) => (when === "otherwise" ? [] : [when]))];
}

/** The class of `system` by what its switching reads. */
export function switchingClass(system: System, machine: Machine): SwitchingClass {
  const [selectors, conditions] = switchingOf(system);
  const atoms = conditions.flatMap((condition) => atomsOf(condition));
  const reads = (subject: string, key: "from" | "letter" | "choice", count: number) =>
    count > 1 &&
    (selectors.some((selector) => (selector[key]?.length ?? count) < count) ||
      atoms.some((atom) => atom.op === "among" && atom.subject === subject));
  const { modes, alphabet, choices } = system;
  const letterNamesMode = system.kind === "smpl" && !system.switching && alphabet.length > 1;
  const letter = letterNamesMode || reads("letter", "letter", alphabet.length);
  const choice = reads("choice", "choice", choices.length);
  const mode = reads("mode", "from", modes.length) || (system.kind === "maha" && modes.length > 1);

  const names = new Set(
    conditions.flatMap(expressionsOf).flatMap((expr) => referencesOf(expr).map(({ name }) => name)),
  );
  for (const { name } of system.parameters) names.delete(name);
  const numbers = names.size > 0 || atoms.some(({ op }) => op === "alive");
  if (machine.free.some((input) => names.has(machine.inputs[input].name)) || (letter && numbers)) return "mixed";
  if (letter) return choice ? "constrained controlled" : mode ? "constrained" : "externally driven";
  return choice || system.controller ? "autonomous controlled" : "autonomous";
}
