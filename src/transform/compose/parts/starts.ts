import { allOf, type Condition, type Expr, literal, named } from "../../../expression/ast";
import { printCondition, printExpression } from "../../../expression/print";
import { evaluateConstant } from "../../../expression/term";
import { referencesOf, substitute, substituteIn } from "../../../expression/walk";
import { type Constant, Constants, exprOf } from "../../../model/constants";
import type { Initial } from "../../../model/model";
import { startOf, startSetOf } from "../../../model/sets";
import { Value } from "../../../numbers/value";
import { cached, range } from "../../../util/lists";
import { indexByName } from "../../../util/text";
import { Clauses } from "../../clause";
import type { Both, ModePairs } from "./modes";
import type { Naming } from "./naming";
import type { Extra, Part } from "./part";

/** A start of one part, with its extra variables and in the names of the product. */
interface Start {
  readonly modes: number[];
  readonly fixed: readonly Constant[];
  readonly free: readonly number[];
  readonly where: Condition;
}

/** An extra variable starts as what it holds. Where that depends on a free variable, it is free too, and tied to it. */
function startIn(part: Part, naming: Naming, initial: Initial, mode: number): Start {
  const { smpl } = part;
  const set = startSetOf(initial);
  const fixed = range(smpl.states.length).map((variable) => set.fixed.at(variable));
  const [index, isFree] = [indexByName(smpl.states), new Set(set.free.map((variable) => smpl.states[variable]))];
  const defaults = new Map(smpl.inputs.map((input) => [input.name, exprOf(input.default ?? { value: Value.EPSILON })]));
  const parameters = new Map(smpl.parameters.map(({ name, value }) => [name, value]));
  const atStart = (name: string) => (index.has(name) ? exprOf(fixed[index.get(name) as number]) : defaults.get(name));
  const heldBy = ({ kind, of }: Extra): Expr =>
    kind === "output"
      ? part.outputs[mode][smpl.outputs.indexOf(of)]
      : kind === "lag"
        ? named(of)
        : literal(Value.EPSILON);
  const free = [...set.free];
  const ties: Condition[] = [];
  for (const [i, extra] of part.extras.entries()) {
    const open = substitute(heldBy(extra), ({ name }) => (isFree.has(name) ? undefined : atStart(name)));
    const formula = substitute(open, ({ name }) => atStart(name));
    const value = evaluateConstant(formula, parameters);
    if (value.isFinite && referencesOf(open).some(({ name }) => isFree.has(name))) {
      free.push(fixed.push({ value: Value.ZERO }) - 1);
      ties.push({
        op: "compare",
        relation: "==",
        left: named(naming.extras[i]),
        right: substitute(open, naming.reference),
      });
    } else fixed.push({ value, formula: referencesOf(formula).length > 0 ? formula : undefined });
  }
  const where = substituteIn(new Clauses(smpl).given({ from: [mode] }, set.where), naming.reference);
  return { modes: [], fixed: fixed.map(naming.constant), free, where: allOf([where, ...ties]) };
}

function startsOf(part: Part, naming: Naming): Start[] {
  return part.smpl.initial.flatMap((initial) => {
    const distinct = new Map<string, Start>();
    for (const mode of part.remembersMode ? initial.modes : initial.modes.slice(0, 1)) {
      const start = startIn(part, naming, initial, mode);
      const extras = start.fixed.slice(part.smpl.states.length).map((each) => printExpression(exprOf(each)));
      cached(distinct, `${extras};${printCondition(start.where)}`, () => start).modes.push(mode);
    }
    return [...distinct.values()];
  });
}

/** Each start of the first part with each of the second. */
export function productStarts(pairs: ModePairs, namings: Both<Naming>): Initial[] {
  const [firsts, seconds] = pairs.parts.map((part, side) => startsOf(part, namings[side]));
  return firsts.flatMap((first) =>
    seconds.map((second) => {
      pairs.budget.spend(first.fixed.length + second.fixed.length);
      const modes = first.modes.flatMap((own) => second.modes.map((other) => pairs.startOf([own, other])));
      return startOf(modes, {
        fixed: Constants.of([...first.fixed, ...second.fixed]),
        free: [...first.free, ...second.free.map((variable) => first.fixed.length + variable)],
        where: allOf([first.where, second.where]),
      });
    }),
  );
}
