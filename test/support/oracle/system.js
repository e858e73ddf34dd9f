// The meaning of `smpl` and `maha`. A configuration is `{ mode, choice, state, earlier, controlled, output }`, where
// `earlier` lists x(k−1), x(k−2), … back to x(0), and `controlled` maps each controlled input to its value.

import { entries, indexIn, names, unique, vectorOf } from "./document.js";
import { dynamicsOf, signatureOf } from "./dynamics.js";
import { compare, EPS, finite } from "./numbers.js";
import { parse } from "./syntax.js";

const assignments = (map) => entries(map).map(([name, source]) => [name, parse(source)]);
const assigned = (list, env) => new Map(list.map(([name, expression]) => [name, expression(env)]));

/** Every way to take one item of each list. */
const combinations = (lists) =>
  lists.reduce((all, list) => all.flatMap((some) => list.map((item) => [...some, item])), [[]]);

/** The function that gives the values that a reset may take. */
function resetOf(source, grid) {
  const ends = (source.between ?? [source, source]).map(parse);
  return (env) => {
    const [low, high] = ends.map((end) => end(env));
    if (compare(low, high) === 0) return [low];
    return [low, high, ...grid].filter(
      (value) => finite(value) && compare(low, value) <= 0 && compare(value, high) <= 0,
    );
  };
}

/** A switching rule or an edge. */
function ruleOf(rule, grid) {
  const filters = entries({ mode: names(rule.from), letter: names(rule.letter), choice: names(rule.choice) });
  const otherwise = rule.when === "otherwise";
  return {
    to: String(rule.to),
    otherwise,
    applies: (env) => filters.every(([subject, allowed]) => !allowed || allowed.includes(env[subject])),
    holds: parse(otherwise || (rule.when ?? rule.guard ?? true)),
    reset: entries(rule.reset).map(([name, source]) => [name, resetOf(source, grid)]),
  };
}

export class System {
  constructor(document, constant, openLoop, grid) {
    const signature = signatureOf(document);
    const modes = document.modes ? entries(document.modes) : [["step", {}]];
    const rules = document.kind === "smpl" ? document.switching : (document.edges ?? []);
    const letters = rules ? unique(rules.flatMap((rule) => names(rule.letter) ?? [])) : modes.map(([name]) => name);
    const controller = openLoop ? undefined : document.controller;
    if (controller && controller.type !== "feedback") throw new Error("oracle: a planning controller needs openLoop");

    this.constant = constant;
    this.grid = grid;
    this.anyIsFree = !Object.hasOwn(document.parameters ?? {}, "any");
    this.hybrid = document.kind === "maha";
    this.states = signature.states;
    this.outputs = signature.outputs;
    this.modes = modes.map(([name]) => name);
    this.alphabet = names(document.alphabet) ?? (letters.length > 0 ? letters : ["step"]);
    this.choices = names(document.choices) ?? [];
    this.rules = (rules ?? this.modes.map((name) => ({ letter: name, to: name }))).map((rule) => ruleOf(rule, grid));
    this.byMode = new Map(modes.map(([name, mode]) => [name, this.modeOf(document, mode ?? {}, signature)]));
    this.feedback = controller?.rules.map((rule) => ({
      holds: parse(rule.when === "otherwise" || (rule.when ?? true)),
      set: assignments(rule.set),
      choose: names(rule.choose),
    }));
    this.controlledInputs = signature.inputs.filter((name) => Object.hasOwn(controller?.rules[0].set ?? {}, name));
    this.freeInputs = signature.inputs.filter((name) => !this.controlledInputs.includes(name));
    const declared = entries(Array.isArray(document.inputs) ? {} : document.inputs);
    this.defaults = new Map(
      declared
        .filter(([, input]) => input?.default !== undefined)
        .map(([name, input]) => [name, constant(input.default)]),
    );
    this.initial = this.initialOf(document.initial ?? {}, new Map(entries(controller?.initial)));
  }

  modeOf(document, mode, signature) {
    const { invariant = true, stay = true, admissible = true } = mode;
    const conditions = { invariant: parse(invariant), stay: parse(stay), admissible: parse(admissible) };
    return { ...dynamicsOf(document, mode, signature, this.constant), ...conditions };
  }

  initialOf(pairs, given) {
    const start = (name) => (given.has(name) ? this.constant(given.get(name)) : EPS);
    const controlled = new Map(this.controlledInputs.map((name) => [name, start(name)]));
    const free = this.freeInputs.map((name) => [name, this.defaults.get(name) ?? EPS]);
    const inputs = new Map([...free, ...controlled]);
    const choice = names(given.get("choice"))?.[0] ?? this.choices[0];
    return [pairs].flat().flatMap((pair) => {
      const states = this.statesOf(pair.state ?? "all");
      const where = parse(pair.where ?? true);
      return (names(pair.mode) ?? this.modes)
        .flatMap((mode) => states.map((state) => ({ mode, choice, state, earlier: [], controlled })))
        .filter((config) => where(this.environment(config, inputs, {})))
        .map((config) => this.withOutput(config, inputs));
    });
  }

  statesOf(given) {
    const cell = (source) => (source === "any" && this.anyIsFree ? source : this.constant(source));
    const cells = vectorOf(given === "any" ? this.states.map(() => "any") : given, this.states, cell);
    return combinations(cells.map((value) => (value === "any" ? this.grid : [value])));
  }

  /** What names mean at `config`, with the state taken to be `state`, as it is after a reset. */
  environment(config, inputs, { letter, choice }, state = config.state) {
    const value = (name) => {
      if (this.states.includes(name)) return state[this.states.indexOf(name)];
      return inputs.get(name) ?? this.constant(name);
    };
    const past = [config.state, ...config.earlier];
    const lag = (name, n) => (n === 1 ? state : (past[n - 1] ?? past.at(-1)))[indexIn(this.states, name)];
    return { value, lag, letter, choice, mode: config.mode };
  }

  withOutput(config, inputs) {
    return { ...config, output: this.byMode.get(config.mode).output(this.environment(config, inputs, {})) };
  }

  /** The controlled inputs and the choices that are open in this step; undefined if no feedback rule matches. */
  decide(config, letter, free) {
    const choices = this.choices.length > 0 ? this.choices : [undefined];
    if (!this.feedback) return { controlled: new Map(), choices };
    const env = this.environment(config, new Map([...free, ...config.controlled]), { letter, choice: config.choice });
    const rule = this.feedback.find(({ holds }) => holds(env));
    return rule && { controlled: assigned(rule.set, env), choices: rule.choose ?? choices };
  }

  /** A step for each way to do the reset of `rule`. */
  attempts(config, inputs, labels, { to, reset }) {
    const env = this.environment(config, inputs, labels);
    const ways = combinations(reset.map(([name, values]) => values(env).map((value) => [name, value])));
    return ways.map((changes) => this.attempt(config, inputs, labels, to, new Map(changes)));
  }

  /** The step into mode `to`: the new state, and the environments of its conditions before and after the reset. */
  attempt(config, inputs, labels, to, changes) {
    const before = this.environment(config, inputs, labels);
    const resetState = this.states.map((name, i) => changes.get(name) ?? config.state[i]);
    const after = this.environment(config, inputs, labels, resetState);
    const state = this.byMode.get(to).next(after);
    const outcome = { primed: (name) => state[indexIn(this.states, name)], alive: () => state.some(finite) };
    return { mode: to, state, before: { ...before, ...outcome }, after: { ...after, ...outcome } };
  }

  /** The steps that are possible under one choice, in order of preference. */
  moves(config, inputs, labels) {
    const here = this.environment(config, inputs, labels);
    const matching = (otherwise) =>
      this.rules
        .filter((rule) => rule.otherwise === otherwise && rule.applies(here))
        .flatMap((rule) => this.attempts(config, inputs, labels, rule).filter((step) => rule.holds(step.before)));
    const ordinary = matching(false);
    if (!this.hybrid) return ordinary.length > 0 ? ordinary : matching(true);

    const current = this.byMode.get(config.mode);
    if (!current.admissible(here)) return [];
    const remaining = this.attempt(config, inputs, labels, config.mode, new Map());
    const steps = current.stay(remaining.before) ? [...ordinary, remaining] : ordinary;
    return steps.filter((step) => this.byMode.get(step.mode).invariant(step.after));
  }

  successors(config, letter, free) {
    const decision = this.decide(config, letter, free);
    if (!decision) return [];
    const { controlled, choices } = decision;
    const inputs = new Map([...free, ...controlled]);
    const earlier = [config.state, ...config.earlier];
    return choices.flatMap((choice) =>
      this.moves(config, inputs, { letter, choice }).map(({ mode, state }) =>
        this.withOutput({ mode, choice, state, earlier, controlled }, inputs),
      ),
    );
  }
}
