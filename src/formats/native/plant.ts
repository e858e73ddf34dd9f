/** The dynamics of a system that is written as resources and tasks. */
import { type Expr, named } from "../../expression/ast";
import { referencesOf } from "../../expression/walk";
import type { Input, Mode, Output } from "../../model/model";
import { type Job, PLANT_OUTPUTS, type Plant, type Task } from "../../model/plant";
import { flatten } from "../../transform/flatten/flatten";
import { Deadlock } from "../../transform/flatten/precedence";
import { cached } from "../../util/lists";
import { indexByName, listed } from "../../util/text";
import { abandon, refuse } from "../common/problems";
import { checkPrimes } from "./circuits";
import { type Equation, EquationReader } from "./equations";
import type { Formulas } from "./formulas";
import { allMatrices, type Layers, type ModeLayer } from "./layers";
import type { Names } from "./names";
import type { Node } from "./syntax/document";
import { readResources, TaskReader } from "./tasks";

/** These stand for equations that flattening supplies. */
const [RELEASE, DONE, MAKESPAN] = ["release", ...PLANT_OUTPUTS].map(named);

export interface ReadDynamics {
  readonly modes: readonly Mode[];
  readonly plant?: Plant;
  /** What is written for all modes and overridden by each, with the words for it. */
  readonly unused: () => [Node, string][];
}

class PlantReader {
  readonly #next: EquationReader;
  readonly #output: EquationReader;
  /** The tasks of each list in the file, and the way back. */
  readonly #tasks = new Map<number | undefined, Task[]>();
  readonly #lists = new Map<readonly Task[], Node | undefined>();
  readonly #outputs = new Map<string, Output>();

  constructor(
    readonly layers: Layers,
    readonly formulas: Formulas,
    readonly resources: Names,
    readonly taskReader: TaskReader,
  ) {
    const implied: Readonly<Record<string, Expr>> = { __proto__: null as never, done: DONE, makespan: MAKESPAN };
    this.#next = new EquationReader("next", layers, formulas, (_, i) => (i < resources.size ? RELEASE : undefined));
    this.#output = new EquationReader("output", layers, formulas, (name) => implied[name]);
  }

  read(): ReadDynamics {
    const { layers, formulas } = this;
    const { names, values } = formulas;
    const { problems } = values;
    const resources = readResources(layers.top.node.get("resources"), this.resources, values);
    const written = layers.modes.map((layer) => ({
      tasks: this.#tasksOf(layer.node.get("tasks") ?? layers.top.node.get("tasks")),
      next: problems.attempt(() => this.#next.of(layer)) ?? [],
      output: problems.attempt(() => this.#output.of(layer)) ?? [],
    }));
    const overridden = layers.top.node.entry("tasks");
    const isInherited = !overridden || this.#tasks.has(overridden.value.id);
    this.#tasksOf(overridden?.value);
    if (problems.errors > 0) abandon();
    const { plant, equations } = this.#locatingDeadlock(() =>
      flatten({
        resources,
        states: names.states.list,
        parameters: values.parameterNames.list,
        inputs: names.inputs.list,
        modes: written.map(({ tasks, next }) => ({
          tasks,
          equations: next.slice(resources.length).map(({ expr }) => expr),
        })),
        spend: (entries) => values.spend(entries, layers.top.node.entry("resources")?.key ?? layers.top.node),
      }),
    );
    const modes = layers.modes.map((layer, i): Mode => {
      problems.attempt(() => this.#checkPrimes(layer, equations[i], written[i].next, plant));
      const output = this.#outputOf(written[i].output, plant.jobs.get(equations[i]) as Job, plant);
      return { name: layer.name, update: { form: "equations", equations: equations[i] }, output };
    });
    if (values.options.lint) this.#warnOfIdleResources();
    const tasks: [Node, string][] = isInherited ? [] : [[overridden.key, "this list of tasks"]];
    return { modes, plant, unused: () => [...tasks, ...this.#next.unused(), ...this.#output.unused()] };
  }

  #tasksOf(list: Node | undefined): Task[] {
    return cached(this.#tasks, list?.id, () => {
      const tasks = this.taskReader.read(list);
      this.#lists.set(tasks, list);
      return tasks;
    });
  }

  #locatingDeadlock<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Deadlock)) throw error;
      return refuse((this.#lists.get(error.tasks) as Node).items[error.task], "DEADLOCK", error.message, error.hint);
    }
  }

  /** Tasks alone cannot go round in a circle any more, but they can together with what their `ready` reads. */
  #checkPrimes(layer: ModeLayer, equations: readonly Expr[], written: readonly Equation[], plant: Plant): void {
    const readsPrime = (expr?: Expr) => expr && referencesOf(expr).some(({ op }) => op === "primed");
    const { tasks } = plant.jobs.get(equations) as Job;
    if (!written.some(({ primes }) => primes.length > 0) && !tasks.some(({ ready }) => readsPrime(ready))) return;
    const positions = indexByName(plant.states);
    const all = equations.map((expr, i) => ({
      key: written[i]?.key ?? layer.key,
      expr,
      primes: referencesOf(expr).flatMap(({ op, name }) => (op === "primed" ? (positions.get(name) as number) : [])),
    }));
    checkPrimes(all, plant.states);
  }

  /** Modes whose outputs are only the usual ones, and come out the same, share them. */
  #outputOf(written: readonly Equation[], { done }: Job, { makespan }: Plant): Output {
    const equations = written.map(({ expr }) => (expr === DONE ? done : expr === MAKESPAN ? makespan : expr));
    const output: Output = { form: "equations", equations };
    if (written.some(({ expr }) => expr !== DONE && expr !== MAKESPAN)) return output;
    const key = referencesOf(done).map(({ name }) => name);
    return cached(this.#outputs, key.join(), () => output);
  }

  #warnOfIdleResources(): void {
    const claimed = new Set([...this.#tasks.values()].flat().flatMap(({ on }) => on));
    const idle = this.resources.list.filter((_, i) => !claimed.has(i));
    if (idle.length === 0) return;
    const where = this.resources.offsetOf(this.resources.find(idle[0]) as number);
    this.formulas.values.problems.warn(where, "UNUSED_RESOURCE", `no task is on ${listed(idle)}`);
  }
}

/** Flattens the tasks of each mode. The modes' variables are those of the plant, of which `formulas` knows the first. */
export function readPlant(
  layers: Layers,
  formulas: Formulas,
  resources: Names,
  inputs: readonly Input[],
): ReadDynamics {
  const { problems } = formulas.values;
  for (const [key, matrix] of allMatrices(layers)) {
    const hint = "give further variables and outputs by next and output";
    if (matrix) problems.error(matrix.node, "CONFLICT_TASKS", `a system with tasks cannot have a matrix ${key}`, hint);
  }
  const { top, modes } = layers;
  if (![top, ...modes].some(({ node }) => node.get("tasks"))) {
    refuse(top.node.entry("resources")?.key, "NO_DYNAMICS", "there are resources, but no tasks", "add tasks");
  }
  return new PlantReader(layers, formulas, resources, new TaskReader(resources, formulas, inputs)).read();
}
