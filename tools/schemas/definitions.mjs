// The parts of the JSON schemas. A `title` completes the sentence "… is needed here" in an error message.

/** @typedef {Record<string, unknown>} Schema */

/** @type {(name: string, description?: string) => Schema} */
const ref = (name, description) => ({ description, $ref: `#/definitions/${name}` });

/** A scalar, by what it is not: some validators do not count YAML's `.inf` as a number. @type {(title: string) => Schema} */
const scalar = (title) => ({ title, not: { anyOf: [{ type: "array" }, { type: "object" }] } });

/** @type {(title: string, items: Schema, more?: Schema) => Schema} */
const list = (title, items, more) => ({ title, type: "array", items, ...more });

/** @type {(title: string, items: Schema, least: number, most?: number) => Schema} */
const tuple = (title, items, least, most = least) => list(title, items, { minItems: least, maxItems: most });

/** A map whose keys are the user's names. @type {(title: string, values: Schema) => Schema} */
const named = (title, values) => ({ title, type: "object", additionalProperties: values });

/** @type {(title: string, properties: Record<string, Schema>, required?: string[]) => Schema} */
const record = (title, properties, required) => ({
  title,
  type: "object",
  properties,
  required,
  additionalProperties: false,
});

/** @type {(condition: Schema, yes: Schema, no?: Schema) => Schema} */
// biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema
const when = (condition, yes, no) => ({ if: condition, then: yes, else: no });

/** @type {(type: string, yes: Schema, no: Schema) => Schema} */
const byType = (type, yes, no) => when({ type }, yes, no);

/** @type {(description: string, schema: Schema) => Schema} */
const described = (description, schema) => ({ description, ...schema });

/** Picks a definition by the value of `key`. @type {(title: string, key: string, about: string, names: string[]) => Schema} */
export const choiceOf = (title, key, about, names) => ({
  title,
  type: "object",
  required: [key],
  properties: { [key]: { description: about, enum: names } },
  allOf: names.map((name) => when({ properties: { [key]: { const: name } }, required: [key] }, ref(name))),
});

export const KINDS = {
  mpa: "A max-plus automaton: a finite automaton whose transitions carry durations.",
  nfa: "A finite automaton without weights.",
  smpl: "A switching max-plus linear system: modes with dynamics, and rules that pick the mode of each step.",
  maha: "A max-algebraic hybrid automaton: modes with dynamics and invariants, and edges with guards and resets.",
};

/** @type {(kind: keyof typeof KINDS) => Record<string, Schema>} */
const header = (kind) => ({
  $schema: ref("text", "Where an editor finds this schema."),
  kind: { description: KINDS[kind], const: kind },
  version: { description: "The version of the file format.", title: "the version 1", enum: [1, "1"] },
  name: ref("text", "A title for the model."),
  description: ref("text", "What the model is about."),
  parameters: described(
    "Named constants, which --set can override. Each may use the earlier ones. A list is read as t[i], from 1.",
    named("a map from names to values such as {tau: 3}", ref("parameter")),
  ),
  rewards: described(
    "The work that each letter completes, by default 1. Cycle times are per unit of work.",
    named("a map from letters to values", ref("value")),
  ),
});

const automaton = {
  states: ref("names", "The states. By default they come in order of appearance, or are 1…n for matrices."),
  alphabet: ref("names", "The letters. By default they come in order of appearance."),
  empty: ref("someNames", "The labels that are empty moves: they read no letter. By default there are none."),
};

const move = {
  from: ref("name", "The state that it leaves."),
  letter: ref("name", "The letter that it reads."),
  to: ref("name", "The state that it enters."),
};

const termMatrices = {
  A: ref("matrix", "State matrix: x(k) = A ⊗ x(k−1) ⊕ B ⊗ u(k). An entry leads from its column to its row."),
  B: ref("matrix", "Input matrix: a row for each state variable, a column for each input."),
  C: ref("matrix", "Output matrix: y(k) = C ⊗ x(k) ⊕ D ⊗ u(k). A row for each output, a column for each variable."),
  D: ref("matrix", "Direct matrix: a row for each output, a column for each input."),
};

const dynamics = {
  ...termMatrices,
  A0: ref("matrix", "Dependencies inside one step: adds A0 ⊗ x(k). No circuit may weigh more than 0."),
  min: described(
    "The conjunctive form: the entrywise minimum over the A/B terms, and over the C/D terms.",
    list("a list of terms such as [{A: …}, {A: …}]", ref("term"), { minItems: 1 }),
  ),
  next: ref(
    "equations",
    "An expression for each variable. x is its value before the step, x' after, lag(x, n) earlier.",
  ),
  output: ref("equations", "An expression for each output, over the state after the step and the inputs."),
  tasks: ref("tasks", "The job of one step, in place of equations. Resources serve the tasks in this order."),
};

/** @type {(mode: string) => Record<string, Schema>} */
const system = (mode) => ({
  states: ref("names", "The state variables. By default x1…xn for matrices, or the keys of next."),
  resources: ref("resources", "What tasks run on: name → how many it serves at once, or a list for capacity 1."),
  inputs: ref("inputs", "The continuous inputs. By default u1…um if there is a B, else none."),
  outputs: ref("names", "The outputs. By default the keys of output, y or y1…yd for C, or else the state."),
  alphabet: ref("names", "The letters: the discrete inputs that come from outside, one in each step."),
  choices: ref("names", "The controlled discrete inputs. Unless a controller chooses, any may be taken."),
  initial: described(
    "Where runs start. By default in every mode, with all variables at 0.",
    byType("array", list("a list", ref("start")), ref("start")),
  ),
  ...dynamics,
  modes: described("The dynamics of each mode. Dynamics at top level are defaults for all of them.", {
    ...named("a map that names at least one mode", when({ type: "null" }, {}, ref(mode))),
    minProperties: 1,
  }),
  controller: ref("controller", "Sets inputs and makes choices at the start of each step."),
  timetable: ref("timetable", "Holds events back to a periodic schedule, on which the run starts."),
  assume: ref("formulas", "What verify takes for granted: it looks only at the runs that meet these formulas."),
  require: ref("formulas", "What verify proves or refutes for every run."),
});

const loop = { for: ref("loop") };

const selector = {
  ...loop,
  from: ref("someNames", "The modes that it applies in; by default all."),
  letter: ref("someNames", "The letters that it applies to; by default all."),
  choice: ref("someNames", "The choices that it applies to; by default all."),
  to: ref("name", "The mode that the step runs in."),
};

/** @type {(type: string, description: string) => Record<string, Schema>} */
const controller = (type, description) => ({
  type: { description, const: type },
  initial: described(
    "The controlled inputs before the first step, and under choice the choice before it.",
    named("a map such as {u: 0}", ref("name")),
  ),
});

const planning = {
  sets: ref("someNames", "The inputs that it sets."),
  due: described("The input that holds the due date of each output.", named("a map such as {y: r}", ref("name"))),
  horizon: ref("count", "How many steps a plan covers."),
  preview: ref("someNames", "Further free inputs whose coming values a plan sees."),
};

/** @type {Record<string, Schema>} */
export const DEFINITIONS = {
  text: scalar("text"),
  name: scalar("a name"),
  names: list("a list of names", ref("name")),
  someNames: byType("array", ref("names"), scalar("a name or a list of names")),
  count: described("A whole number, or a formula in the parameters that gives one.", scalar("a whole number")),
  value: described("A decimal, eps (−∞), top (+∞) or a constant expression such as 2*tau.", scalar("a value")),
  parameter: byType("array", list("a list", ref("parameter")), ref("value")),
  loop: described("Repeats this for each value of the index, as in i in 1..n.", scalar("a loop such as i in 1..n")),
  resources: byType("object", named("a map from names to capacities", ref("count")), ref("names")),
  tasks: list("a list of tasks", when({ type: "object", required: ["tasks"] }, ref("taskGroup"), ref("task"))),
  taskGroup: record("a group of tasks", { ...loop, tasks: ref("tasks", "What is repeated together.") }, ["for"]),
  task: record(
    "a task",
    {
      name: ref("name", "A requirement reads its times as NAME.start and NAME.end."),
      ...loop,
      on: ref("someNames", "The resources that it needs. Without any, it is a plain delay."),
      time: ref("expression", "How long it takes, in parameters and inputs."),
      ready: ref("expression", "It does not start before this time."),
      after: ref("someNames", "The earlier tasks that must have ended; by default the one before, and [] for none."),
      hold: described("If true, it keeps its resources until each task after it has started.", scalar("true or false")),
    },
    ["name", "time"],
  ),
  bounds: tuple("a pair [low, high]", ref("value"), 2),
  expression: described("Such as max(x1 + 2, u). Quote it inside { } or [ ].", scalar("an expression")),
  condition: described("Such as x1 - x2 > 3 and letter == a.", scalar("a condition")),
  equations: named("a map from names to expressions such as {x1: x1 + 2}", ref("expression")),
  formula: described("A condition with always, eventually, next, until and ->.", scalar("a formula")),
  timetable: record(
    "a timetable such as {period: 60, times: {dep_a: 0}}",
    {
      period: ref("value", "The time from one step to the next."),
      times: described(
        "At step k, a variable is never earlier than its time plus k periods.",
        named("a map from variables to times", ref("value")),
      ),
    },
    ["period", "times"],
  ),
  formulas: named("a map from names to formulas such as {latency: y - u <= 8}", ref("formula")),
  reset: byType(
    "object",
    record(
      "a reset {between: [low, high]}",
      {
        between: described(
          "Any value from the one expression to the other.",
          tuple("a pair [low, high] (quote an expression that has a comma)", ref("expression"), 2),
        ),
      },
      ["between"],
    ),
    ref("expression"),
  ),
  rows: list("a list of rows", byType("array", list("a row", ref("value")), scalar("a row or a value"))),
  vector: described(
    "A list in the order of the states, or a map from their names to values, with the rest eps.",
    byType("object", named("a map", ref("value")), byType("array", ref("rows"), {})),
  ),
  matrix: described(
    'A list of rows, text such as "2 5; 3 3", or {arcs: [[from, to, value], …]} with the rest eps.',
    byType("object", ref("sparseMatrix"), byType("array", ref("rows"), {})),
  ),
  sparseMatrix: record(
    "a matrix of arcs",
    { arcs: described("The entries other than eps, each from cause to effect.", list("a list of arcs", ref("arc"))) },
    ["arcs"],
  ),
  arc: byType(
    "object",
    record(
      "an arc",
      {
        from: ref("name", "The cause."),
        to: ref("name", "The effect."),
        value: ref("value"),
        lag: ref("count", "In A only: the arc reads x(k − lag). By default 1."),
        name: ref("name", "In A only: what to call the arc in results."),
      },
      ["from", "to", "value"],
    ),
    tuple("an arc [from, to, value] or [from, to, value, lag]", ref("name"), 3, 4),
  ),
  weightedTransition: byType(
    "object",
    record("a transition of an mpa", { ...move, weight: ref("value") }, ["from", "letter", "to", "weight"]),
    tuple("a transition [from, letter, to, weight]", ref("name"), 4),
  ),
  transition: byType(
    "object",
    record("a transition", move, ["from", "letter", "to"]),
    tuple("a transition [from, letter, to]", ref("name"), 3),
  ),
  inputs: byType("object", named("a map", when({ type: "null" }, {}, ref("input"))), ref("names")),
  input: record("an input {default, range}", {
    default: ref("value", "Its value where none is given."),
    range: ref("bounds", "The values that it can take; eps and top leave an end open."),
  }),
  start: record("an initial pair {mode, state}", {
    mode: ref("someNames", "The modes to start in; by default all."),
    state: ref("vector", "x(0); by default all zeros. The word any, as the whole or an entry, is any finite value."),
    where: ref("condition", "Narrows the states that any allows."),
  }),
  term: { ...record("a term of min", termMatrices), minProperties: 1 },
  mode: record("a mode", { ...loop, ...dynamics }),
  hybridMode: record("a mode of a maha", {
    ...loop,
    ...dynamics,
    invariant: ref("condition", "Must hold for this mode's dynamics to run."),
    stay: ref("condition", "Must hold as well to remain in this mode without taking an edge."),
    admissible: ref("condition", "The inputs that a state in this mode accepts."),
  }),
  rule: record(
    "a switching rule",
    { ...selector, when: ref("condition", "A condition, or otherwise: only if no ordinary rule matches.") },
    ["to"],
  ),
  edge: record(
    "an edge",
    {
      ...selector,
      guard: ref("condition", "Must hold to take the edge."),
      reset: described(
        "New values for some variables, all set at once, before the target's dynamics run.",
        named("a map from names to expressions such as {x1: x1 + 2}", ref("reset")),
      ),
    },
    ["to"],
  ),
  controller: choiceOf("a controller", "type", "How it decides.", ["feedback", "residuation", "mpc"]),
  feedback: record(
    "a feedback controller",
    {
      ...controller("feedback", "Decides by rules on the state."),
      rules: described("The first rule that matches decides.", list("a list of rules", ref("feedbackRule"))),
    },
    ["type", "rules"],
  ),
  feedbackRule: record("a controller's rule", {
    when: ref("condition", "When the rule applies; by default always."),
    set: ref("equations", "An expression for each controlled input. Every rule sets the same inputs."),
    choose: ref("name", "The choice to make. Either all rules choose or none does."),
  }),
  residuation: record(
    "a residuation controller",
    { ...controller("residuation", "Feeds as late as the due dates allow."), ...planning },
    ["type", "sets", "due", "horizon"],
  ),
  mpc: record(
    "an mpc controller",
    {
      ...controller("mpc", "Model predictive control: minimises lateness − lambda · Σ u + the cost of the choices."),
      ...planning,
      lambda: ref("value", "The reward for feeding late; by default 0."),
      increment: described(
        "Bounds on u(k) − u(k−1) for each controlled input; by default [0, top].",
        named("a map such as {u: [0, 20]}", ref("bounds")),
      ),
      cost: described("The cost of each choice; by default 0.", named("a map from choices to values", ref("value"))),
    },
    ["type", "due", "horizon"],
  ),
  mpa: record(
    "an mpa",
    {
      ...header("mpa"),
      ...automaton,
      initial: ref("vector", "α, the weight of starting in each state; all means 0 everywhere."),
      final: ref("vector", "β, the weight of ending in each state; all means 0 everywhere."),
      transitions: described(
        "Each is [from, letter, to, weight]. Parallel ones combine by max.",
        list("a list of transitions", ref("weightedTransition")),
      ),
      matrices: described(
        "μ, in place of transitions: a matrix for each letter, with row = from and column = to.",
        named("a map from letters to matrices", ref("matrix")),
      ),
    },
    ["kind", "initial", "final"],
  ),
  nfa: record(
    "an nfa",
    {
      ...header("nfa"),
      ...automaton,
      initial: ref("someNames", "The initial states, or all."),
      final: ref("someNames", "The final states, or all."),
      transitions: described("Each is [from, letter, to].", list("a list of transitions", ref("transition"))),
    },
    ["kind", "initial", "final"],
  ),
  smpl: record(
    "an smpl",
    {
      ...header("smpl"),
      ...system("mode"),
      switching: described(
        "Every rule that matches offers its mode. Without rules, the letter names the mode.",
        list("a list of rules", ref("rule")),
      ),
    },
    ["kind"],
  ),
  maha: record(
    "a maha",
    {
      ...header("maha"),
      ...system("hybridMode"),
      edges: described("The ways to change mode.", list("a list of edges", ref("edge"))),
    },
    ["kind"],
  ),
};
