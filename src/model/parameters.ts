/** Replaces parameters by their values, where a model holds for those values only. */

import { type Condition, type Expr, literal, type Reference } from "../expression/ast";
import { substituteInTemporal } from "../expression/temporal";
import { referencesOf, substitute, substituteIn } from "../expression/walk";
import { cached } from "../util/lists";
import { type Constant, Constants } from "./constants";
import { plantOf } from "./jobs";
import type { Controller, Matrix, Mode, Model, Output, Parameter, System, Update } from "./model";
import type { Job, Plant } from "./plant";
import { withFormulas } from "./requirements";
import { isBetween, startOf, startSetOf } from "./sets";

const mapValues = <K, V>(map: ReadonlyMap<K, V>, change: (value: V) => V) =>
  new Map(Array.from(map, ([key, value]) => [key, change(value)]));

/** What modes share, they still share afterwards, so that a file goes on saying it once. */
class Rewriter {
  readonly #exprs = new Map<Expr, Expr>();
  readonly #equations = new Map<readonly Expr[], readonly Expr[]>();
  readonly #matrices = new Map<Matrix, Matrix>();

  constructor(readonly replace: (reference: Reference) => Expr | undefined) {}

  readonly expr = (expr: Expr): Expr => cached(this.#exprs, expr, () => substitute(expr, this.replace));

  condition(condition: Condition): Condition {
    return substituteIn(condition, this.replace);
  }

  /** A formula without names is left out: the value says it all. */
  #formula(formula: Expr | undefined): Expr | undefined {
    const rewritten = formula && this.expr(formula);
    return rewritten && referencesOf(rewritten).length > 0 ? rewritten : undefined;
  }

  readonly constant = <C extends Constant>(constant: C): C => ({
    ...constant,
    formula: this.#formula(constant.formula),
  });

  readonly bounds = ([low, high]: readonly [Constant, Constant]) => [this.constant(low), this.constant(high)] as const;

  constants({ values, formulas }: Constants): Constants {
    const kept = new Map<number, Expr>();
    for (const [i, formula] of formulas) {
      const rest = this.#formula(formula);
      if (rest) kept.set(i, rest);
    }
    return new Constants(values, kept);
  }

  #matrix(matrix: Matrix | undefined): Matrix | undefined {
    return matrix && cached(this.#matrices, matrix, () => ({ ...matrix, weight: this.constants(matrix.weight) }));
  }

  #list(equations: readonly Expr[]): readonly Expr[] {
    return cached(this.#equations, equations, () => equations.map(this.expr));
  }

  #plant(plant: Plant): Plant {
    const rewritten = (job: Job): Job => ({
      ...job,
      tasks: job.tasks.map((task) => ({
        ...task,
        time: this.expr(task.time),
        ready: task.ready && this.expr(task.ready),
      })),
      times: job.times.map(this.expr),
    });
    const jobs = new Map<Job, Job>();
    const entries = Array.from(plant.jobs, ([list, job]) => [this.#list(list), cached(jobs, job, rewritten)] as const);
    return { ...plant, jobs: new Map(entries) };
  }

  #update(update: Update): Update {
    if (update.form === "equations") return { ...update, equations: this.#list(update.equations) };
    const terms = update.terms.map(({ A, B }) => ({ A: this.#matrix(A), B: this.#matrix(B) }));
    return { ...update, terms, A0: this.#matrix(update.A0) };
  }

  #output(output: Output): Output {
    if (output.form === "state") return output;
    if (output.form === "equations") return { ...output, equations: output.equations.map(this.expr) };
    return { ...output, terms: output.terms.map(({ C, D }) => ({ C: this.#matrix(C), D: this.#matrix(D) })) };
  }

  #mode(mode: Mode): Mode {
    return { ...mode, update: this.#update(mode.update), output: this.#output(mode.output) };
  }

  #controller(controller: Controller): Controller {
    const initial = controller.initial.map((value) => value && this.constant(value));
    if (controller.type === "feedback") {
      const rules = controller.rules.map((rule) => ({
        ...rule,
        when: this.condition(rule.when),
        set: rule.set.map(this.expr),
      }));
      return { ...controller, initial, rules };
    }
    return {
      ...controller,
      initial,
      lambda: controller.lambda && this.constant(controller.lambda),
      increment: mapValues(controller.increment, this.bounds),
      cost: mapValues(controller.cost, this.constant),
    };
  }

  system(system: System): System {
    const plant = plantOf(system);
    const common = {
      ...(plant && { plant: this.#plant(plant) }),
      inputs: system.inputs.map((input) => ({
        ...input,
        default: input.default && this.constant(input.default),
        range: input.range && this.bounds(input.range),
      })),
      initial: system.initial.map((start) => {
        const { fixed, free, where } = startSetOf(start);
        return startOf(start.modes, { fixed: this.constants(fixed), free, where: this.condition(where) });
      }),
      controller: system.controller && this.#controller(system.controller),
    };
    if (system.kind === "smpl") {
      const switching = system.switching?.map((rule) =>
        rule.when === "otherwise" ? rule : { ...rule, when: this.condition(rule.when) },
      );
      return { ...system, ...common, modes: system.modes.map((mode) => this.#mode(mode)), switching };
    }
    const modes = system.modes.map((mode) => ({
      ...this.#mode(mode),
      invariant: this.condition(mode.invariant),
      stay: this.condition(mode.stay),
      admissible: this.condition(mode.admissible),
    }));
    const edges = system.edges.map((edge) => ({
      ...edge,
      guard: this.condition(edge.guard),
      reset: mapValues(edge.reset, (value) =>
        isBetween(value) ? { ...value, low: this.expr(value.low), high: this.expr(value.high) } : this.expr(value),
      ),
    }));
    return { ...system, ...common, modes, edges };
  }

  body(model: Model): Model {
    if (model.kind === "nfa") return model;
    if (model.kind !== "mpa")
      return withFormulas(this.system(model), (formula) => substituteInTemporal(formula, this.replace));
    const transitions = { ...model.transitions, weight: this.constants(model.transitions.weight) };
    return { ...model, initial: this.constants(model.initial), final: this.constants(model.final), transitions };
  }
}

/** `model` without the parameters `names`, whose values take their place in every formula. */
export function withoutParameters<M extends Model>(model: M, names: readonly string[]): M {
  if (names.length === 0) return model;
  const dropped = new Set(names);
  const fixed = new Map(
    model.parameters.filter(({ name }) => dropped.has(name)).map(({ name, value }) => [name, literal(value)]),
  );
  const rewriter = new Rewriter(({ op, name }) => (op === "output" ? undefined : fixed.get(name)));
  return {
    ...(rewriter.body(model) as M),
    parameters: model.parameters.filter(({ name }) => !dropped.has(name)).map(rewriter.constant),
    rewards: model.rewards && rewriter.constants(model.rewards),
  };
}

/** Those of `parameters` that are among `names`, or that one of these is computed from. */
export function parametersBehind(parameters: readonly Parameter[], names: Iterable<string>): string[] {
  const read = new Set(names);
  for (const { name, formula } of parameters.toReversed()) {
    if (formula && read.has(name)) for (const earlier of referencesOf(formula)) read.add(earlier.name);
  }
  return parameters.map(({ name }) => name).filter((name) => read.has(name));
}

/** All that an override can be about: `parameters`, and the lists and rows of lists that they are entries of. */
export function overridableNames(parameters: readonly Parameter[]): string[] {
  const names = new Set<string>();
  for (const { name, list = name } of parameters) {
    for (let end = name.length; end >= list.length; end = name.lastIndexOf("_", end - 1)) {
      names.add(name.slice(0, end));
      if (end === list.length) break;
    }
  }
  return [...names];
}
