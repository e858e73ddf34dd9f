import type { Budget } from "../budget/budget";
import { conjunctiveForms, type Form, termsOfForm, variableForm } from "../expression/conjunctive";
import { graphOf } from "../graph/graph";
import { Evaluator } from "../machine/evaluate";
import { asLinear } from "../machine/linear";
import type { Fn, Machine, MatrixFn } from "../machine/machine";
import { workOf } from "../machine/work";
import type { Domain } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { IntList, range } from "../util/lists";

/**
 * Which rows of a function depend on which sources, each pair once and sorted by source. The sources are the cells of
 * `Machine.memory`, and after them the inputs.
 */
export interface Dependence {
  readonly source: Int32Array;
  readonly row: Int32Array;
}

export const sourceCount = (machine: Machine): number => machine.memory.width + machine.inputs.length;

/** How the paths from a source to a row weigh at their heaviest. */
const [NO_PATH, FINITE_PATH, TOP_PATH] = [0, 1, 2];

/** The arcs of a linear function from sources, and those of `a0` from rows, which are numbered after the sources. */
function graphOfLinear(machine: Machine, { rows, terms: [{ state, input }], a0 }: MatrixFn) {
  const { memory } = machine;
  const sources = sourceCount(machine);
  const [from, to, path] = [new IntList(), new IntList(), new IntList()];
  for (const [arcs, first] of [
    [state, 0],
    [input, memory.width],
    [a0, sources],
  ] as const) {
    for (let arc = 0; arc < arcs.from.length; arc++) {
      from.push(arcs.lag ? memory.cell(arcs.from[arc], arcs.lag[arc]) : first + arcs.from[arc]);
      to.push(arcs.to[arc]);
      path.push(arcs.weight.isTop(arc) ? TOP_PATH : FINITE_PATH);
    }
  }
  return { ...graphOf(sources + rows, from.view(), to.view()), path: path.view() };
}

/** One search from each source, which visits only what the source reaches. */
function ofLinear(machine: Machine, fn: MatrixFn, budget: Budget): Dependence {
  const sources = sourceCount(machine);
  const { offset, order, target, path } = graphOfLinear(machine, fn);
  const heaviest = new Uint8Array(fn.rows);
  const [source, row, reached] = [new IntList(), new IntList(), new IntList()];
  const follow = (node: number, before: number) => {
    for (let arc = offset[node]; arc < offset[node + 1]; arc++) {
      const weight = Math.max(before, path[order[arc]]);
      if (weight <= heaviest[target[arc]]) continue;
      heaviest[target[arc]] = weight;
      reached.push(target[arc]);
    }
    budget.spend(1 + offset[node + 1] - offset[node]);
  };
  for (let start = 0; start < sources; start++) {
    reached.length = 0;
    follow(start, FINITE_PATH);
    for (let i = 0; i < reached.length; i++) follow(sources + reached.items[i], heaviest[reached.items[i]]);
    for (let i = 0; i < reached.length; i++) {
      if (heaviest[reached.items[i]] === FINITE_PATH) {
        source.push(start);
        row.push(reached.items[i]);
      }
      heaviest[reached.items[i]] = NO_PATH;
    }
  }
  return { source: source.view(), row: row.view() };
}

/** The sources with a finite weight in the form of each row. */
function ofForms(machine: Machine, fn: Fn, forms: Domain<Form>): Dependence {
  const sources = range(sourceCount(machine)).map(variableForm);
  const { width } = machine.memory;
  const [source, row] = [new IntList(), new IntList()];
  for (const [i, form] of new Evaluator(machine, forms).apply(fn, sources, sources.slice(width)).entries()) {
    const read = new Set<number>();
    for (const term of termsOfForm(form)) for (const [each, weight] of term) if (weight.isFinite) read.add(each);
    for (const each of read) {
      source.push(each);
      row.push(i);
    }
  }
  const { order, target } = graphOf(sources.length, source.view(), row.view());
  return { source: order.map((arc) => source.items[arc]), row: target };
}

/**
 * The same from the conjunctive form of −f(−x), which is f as a maximum of minima. That one stays small where `A0`
 * chains minima together. It names the same sources unless ⊤ is added to one, and then the result is undefined.
 */
function ofMirroredForms(machine: Machine, fn: Fn, budget: Budget): Dependence | undefined {
  const forms = conjunctiveForms(budget);
  const epsilon = forms.constant(Value.TOP);
  let metTop = false;
  const dependence = ofForms(machine, fn, {
    ...forms,
    constant: (value) => {
      metTop ||= value.isTop;
      return forms.constant(value.negated());
    },
    max: forms.min,
    min: forms.max,
    plus: (a, b) => (forms.equals?.(a, epsilon) || forms.equals?.(b, epsilon) ? epsilon : forms.plus(a, b)),
    isEpsilon: (form) => form === epsilon,
  });
  return metTop ? undefined : dependence;
}

/** The work that each normal form gets at first: a fixed part, and a part for each operation of the function. */
const FIRST_WORK = 1e6;
const FIRST_WORK_PER_OPERATION = 1e3;

/**
 * The one-step graph of a max-min-plus function: a row depends on each source that has a finite weight in its reduced
 * conjunctive form, once primed variables and `A0` are substituted. Only a function with minima needs that form.
 */
export function dependenceOf(machine: Machine, fn: Fn, budget: Budget): Dependence {
  const linear = asLinear(fn);
  if (linear) return ofLinear(machine, linear, budget);
  const conjunctive = (share: Budget) => ofForms(machine, fn, conjunctiveForms(share));
  const work = FIRST_WORK + FIRST_WORK_PER_OPERATION * workOf(fn);
  return (
    budget.within(work, conjunctive) ??
    budget.within(work * 10, (share) => ofMirroredForms(machine, fn, share)) ??
    conjunctive(budget)
  );
}
