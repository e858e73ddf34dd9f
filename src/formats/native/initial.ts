/** Where the runs of a system start. */

import { Budget } from "../../budget/budget";
import { TRUE } from "../../expression/ast";
import { atomsOf } from "../../expression/walk";
import { compile } from "../../machine/compile";
import { Constants } from "../../model/constants";
import type { Initial, System } from "../../model/model";
import { startOf } from "../../model/sets";
import { someState } from "../../semantics/starts";
import { range } from "../../util/lists";
import { quoted } from "../../util/text";
import type { Problems } from "../common/problems";
import type { Formulas } from "./formulas";
import { readVector } from "./matrix";
import type { RequirementReader } from "./requirements";
import { asMap, oneOrMore } from "./shapes";
import type { Node } from "./syntax/document";

/** The work that reading a file may spend on finding a start. A command that needs one searches on. */
const SEARCH_WORK = 20_000_000;

function readState(node: Node, { names: { states }, values }: Formulas): { fixed: Constants; free: number[] } {
  const isAny = ({ isScalar, text }: Node) =>
    isScalar && text.trim() === "any" && values.parameterNames.find("any") === undefined;
  if (isAny(node)) {
    values.spend(states.size, node);
    return { fixed: Constants.filled(states.size, 0), free: range(states.size) };
  }
  const free: number[] = [];
  const isOpen = (cell: Node, variable: number) => isAny(cell) && free.push(variable) > 0;
  return { fixed: readVector(node, states, values, { top: true }, isOpen), free };
}

export function readInitial(node: Node | undefined, formulas: Formulas, conditions: RequirementReader): Initial[] {
  const { names, values } = formulas;
  const everyMode = range(names.modes.size);
  const zeros = Constants.filled(names.states.size, 0);
  if (!node) return [{ modes: everyMode, state: zeros }];
  return values.problems.attemptEach(oneOrMore(node), (pair) => {
    const [mode, state, where] = [asMap(pair).get("mode"), pair.get("state"), pair.get("where")];
    if (!mode) values.spend(everyMode.length, pair);
    const modes = mode ? names.modes.positionsOf(mode, values.problems) : everyMode;
    const { fixed, free } = state ? readState(state, formulas) : { fixed: zeros, free: [] };
    if (where && free.length === 0) {
      const hint = "write state: any, or any for some variables";
      values.problems.warn(where, "ONE_START", "where narrows nothing, because the state is fixed", hint);
    }
    return startOf(modes, {
      fixed,
      free,
      where: (where && values.problems.attempt(() => conditions.where(where))) ?? TRUE,
    });
  });
}

function isEmpty(system: System, start: Initial): boolean {
  const machine = compile({ ...system, initial: [start] });
  return new Budget().within(SEARCH_WORK, (budget) => !someState(machine, machine.starts[0], budget)) ?? false;
}

/** Refuses a `where` that leaves no start in one of its modes. `system` has no other fault. */
export function checkStartSets(system: System, node: Node | undefined, problems: Problems): void {
  for (const [i, start] of system.initial.entries()) {
    if (!("set" in start)) continue;
    const where = oneOrMore(node as Node)[i].get("where");
    if (!where) continue;
    const readsMode = atomsOf(start.set.where).some(({ op }) => op === "among");
    const tried = readsMode ? start.modes : start.modes.slice(0, 1);
    const empty = tried.filter((mode) => isEmpty(system, { ...start, modes: [mode] }));
    if (empty.length === 0) continue;
    const [place, hint] =
      empty.length < tried.length
        ? [` in the mode ${quoted(system.modes[empty[0]].name)}`, "list the modes to start in under mode"]
        : ["", start.set.free.length > 0 ? "a variable that is any takes finite values only" : undefined];
    problems.error(where, "NO_START", `no start satisfies this condition${place}`, hint);
  }
}
