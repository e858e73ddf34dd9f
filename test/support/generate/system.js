// Random `smpl` and `maha` documents.

import { Dynamics } from "./dynamics.js";
import { Formulas } from "./formulas.js";
import { compact } from "./parts.js";

const CONDITION_FEATURES = ["guards", "alive", "finite"];
const SWITCHING_FEATURES = [...CONDITION_FEATURES, "otherwise", "choices", "nondeterministic", "blocking"];

const oneOrList = (names) => (names.length === 1 ? names[0] : names);

class SystemBuilder {
  constructor(parts, kind) {
    const { random, options } = parts;
    Object.assign(this, { parts, random, options, kind });
    this.states = parts.identifiers(parts.size("states", [1, 3]), "x");
    this.free = options.inputs
      ? parts.identifiers(options.inputs === true ? random.int(1, 2) : options.inputs, "u")
      : [];
    this.choices = options.choices ? parts.names(2, (i) => `v${i + 1}`) : [];
    this.controlled = options.feedback && (!options.choices || random.chance(0.6)) ? parts.identifiers(1, "c") : [];
    this.inputs = [...this.free, ...this.controlled];
    this.alphabet = parts.letters();
    const plain = options.modes === undefined && !SWITCHING_FEATURES.some((feature) => options[feature]);
    this.lettersAreModes = kind === "smpl" && (options.switching === false || (plain && random.chance(0.3)));
    this.modes = this.lettersAreModes ? this.alphabet : parts.names(parts.size("modes", [1, 3]), (i) => `m${i + 1}`);
    const outputCount = parts.size("outputs", random.pick([0, 1, 1, 1, 2]));
    this.outputs = outputCount > 0 ? Array.from({ length: outputCount }, (_, i) => `y${i + 1}`) : undefined;
    const { states, inputs, outputs, alphabet, modes, choices } = this;
    this.formulas = new Formulas(parts, { states, inputs, outputs, alphabet, modes, choices });
  }

  declaredInputs() {
    const { parts, random } = this;
    if (this.inputs.length === 0) return undefined;
    if (!this.options.ranges) return this.inputs;
    const ranged = () => {
      const [low, width] = [random.int(-2, 3), random.int(0, 12)];
      const range = random.chance(0.8) ? [low, low + width] : undefined;
      return compact({ default: parts.use("ranges") ? low + random.int(0, width) : undefined, range });
    };
    return Object.fromEntries(this.inputs.map((name) => [name, this.free.includes(name) ? ranged() : {}]));
  }

  initial() {
    const { parts, random, states, modes } = this;
    const pair = (mode) => {
      const sure = random.pick(states);
      const values = states.map((name) => parts.entry(name !== sure && parts.use("eps") ? 0 : 1));
      return { mode, state: parts.vector(states, values) };
    };
    return this.options.initials ? random.several(1, 3, () => pair(oneOrList(random.some(modes)))) : pair(modes[0]);
  }

  /** The filters of rules that between them cover each mode, letter and choice once. */
  situations() {
    const split = (names, probability) => (names.length > 0 && this.random.chance(probability) ? names : [undefined]);
    return this.alphabet.flatMap((letter) =>
      split(this.modes, this.kind === "maha" ? 0.7 : 0.4).flatMap((from) =>
        split(this.choices, 0.7).map((choice) => compact({ from, letter, choice })),
      ),
    );
  }

  hasCondition(probability) {
    return CONDITION_FEATURES.some((feature) => this.options[feature]) && this.random.chance(probability);
  }

  /** Rules or edges with any filters, which may overlap with the others. */
  extraRules(conditionKey) {
    const { random } = this;
    const filter = (names) => (names.length > 0 && random.chance(0.5) ? oneOrList(random.some(names)) : undefined);
    return random.several(1, 2, () =>
      compact({
        from: filter(this.modes),
        letter: filter(this.alphabet),
        choice: filter(this.choices),
        [conditionKey]: random.chance(0.5) ? this.formulas.condition(true) : undefined,
        to: random.pick(this.modes),
      }),
    );
  }

  switching() {
    const { parts, random, formulas } = this;
    const rules = this.situations().flatMap((filters, index) => {
      const rule = (when) => compact({ ...filters, when, to: random.pick(this.modes) });
      if (index > 0 && parts.use("blocking", 0.2)) return [];
      if (parts.use("alive", 0.3)) return [rule("alive")];
      if (!this.hasCondition(0.6) && !parts.use("otherwise", 0.3)) return [rule()];
      if (parts.use("blocking", 0.3)) return [rule(formulas.lenient(true))];
      // A condition on primed variables depends on the mode, so its negation would not cover the rest.
      const fallsBack = parts.use("otherwise", 0.7);
      const condition = formulas.condition(fallsBack || this.options.nondeterministic);
      return [rule(condition), rule(fallsBack ? "otherwise" : `not (${condition})`)];
    });
    return this.options.nondeterministic ? random.shuffled([...rules, ...this.extraRules("when")]) : rules;
  }

  reset() {
    const { parts, random, states, inputs } = this;
    if (!parts.use("resets", 0.6)) return undefined;
    return Object.fromEntries(
      random.some(states).map((name) => [name, this.formulas.expression([...states, ...inputs], 1)]),
    );
  }

  /** Without `nondeterministic`, the edges cover every situation once and no mode may stay. */
  edges() {
    const { parts, random } = this;
    const { nondeterministic } = this.options;
    const edges = this.situations().flatMap((filters, index) => {
      const edge = (guard) => compact({ ...filters, guard, to: random.pick(this.modes) });
      if (index > 0 && (parts.use("nondeterministic", 0.4) || parts.use("blocking", 0.2))) return [];
      if (!this.hasCondition(0.6)) return [edge()];
      const guard = this.formulas.condition(nondeterministic);
      return nondeterministic || parts.use("blocking", 0.2) ? [edge(guard)] : [edge(guard), edge(`not (${guard})`)];
    });
    const all = nondeterministic ? [...edges, ...this.extraRules("guard")] : edges;
    return all.map((edge) => compact({ ...edge, reset: this.reset() }));
  }

  modeConditions() {
    const { parts, formulas } = this;
    const stay = parts.use("stay", 0.6)
      ? this.random.pick([false, formulas.condition(true), formulas.lenient(true)])
      : undefined;
    return compact({
      invariant: parts.use("invariants") ? formulas.lenient(true) : undefined,
      stay: stay ?? (this.options.nondeterministic ? undefined : false),
      admissible: parts.use("admissible", 0.4) ? formulas.lenient(false) : undefined,
    });
  }

  controller() {
    const { parts, random, formulas, controlled, choices } = this;
    const chooses = choices.length > 0 && (controlled.length === 0 || random.chance(0.7));
    const perInput = (make) => Object.fromEntries(controlled.map((name) => [name, make()]));
    const rule = (when) =>
      compact({
        when,
        set:
          controlled.length > 0 ? perInput(() => formulas.expression([...this.states, ...this.inputs], 1)) : undefined,
        choose: chooses ? random.pick(choices) : undefined,
      });
    const rules = random.several(0, 2, () => rule(formulas.condition(false)));
    rules.push(rule(parts.use("blocking", 0.2) ? formulas.lenient(false) : undefined));
    const initial = compact({ ...perInput(() => parts.number()), choice: chooses ? random.pick(choices) : undefined });
    return { type: "feedback", initial, rules };
  }

  document() {
    const { kind, states, outputs, alphabet, choices } = this;
    const { top, ofModes } = new Dynamics(this.parts, this.formulas).blocks();
    const conditions = () => (kind === "maha" ? this.modeConditions() : {});
    return compact({
      kind,
      parameters: this.parts.parameters,
      states,
      inputs: this.declaredInputs(),
      outputs,
      alphabet,
      choices: choices.length > 0 ? choices : undefined,
      initial: this.initial(),
      ...top,
      modes: Object.fromEntries(this.modes.map((name, i) => [name, { ...ofModes[i], ...conditions() }])),
      switching: kind === "smpl" && !this.lettersAreModes ? this.switching() : undefined,
      edges: kind === "maha" ? this.edges() : undefined,
      controller: this.options.feedback ? this.controller() : undefined,
    });
  }
}

export const systemDocument = (parts, kind) => new SystemBuilder(parts, kind).document();
