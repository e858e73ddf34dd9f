// Random expressions and conditions over a system's `{ states, inputs, alphabet, modes, choices }`.

const primed = (name) => `${name}'`;
const quoted = (name) => (/^[a-z]\d*$/.test(name) && name !== "e" && name !== "k" ? name : JSON.stringify(name));

export class Formulas {
  constructor(parts, signature) {
    this.parts = parts;
    this.random = parts.random;
    this.signature = signature;
  }

  /** One of `variables` plus a constant or, with `scaling`, something that is not max-min-plus. */
  leaf(variables) {
    const { parts, random } = this;
    const [x, y] = [random.pick(variables), random.pick(variables)];
    if (parts.use("scaling", 0.3)) {
      return random.pick([`2*${x}`, `${x}/2`, `${x} + ${y}`, `${x} - ${y}`, `-${x}`, `0*${x}`, `${parts.number()}`]);
    }
    if (parts.use("eps", 0.05)) return `${x} + eps`;
    return random.chance(0.25) ? x : `${x} + ${parts.entry(1)}`;
  }

  expression(variables, depth = 2) {
    const { parts, random } = this;
    if (depth === 0 || random.chance(0.25)) return this.leaf(variables);
    const operands = random.several(2, 3, () => this.expression(variables, random.int(0, depth - 1)));
    const [name, symbol] = parts.use("min", 0.4) ? ["min", " ⊕' "] : ["max", " ⊕ "];
    const whole = random.chance(0.15) ? `(${operands.join(symbol)})` : `${name}(${operands.join(", ")})`;
    return random.chance(0.2) ? `${whole} + ${parts.number()}` : whole;
  }

  /** An equation for a state, which may read the new values of the states in `solved`. */
  update(solved) {
    const { states, inputs } = this.signature;
    const now = this.parts.use("primed", 0.7) ? solved.map(primed) : [];
    const earlier = this.parts.use("lags") ? [`lag(${this.random.pick(states)}, ${this.random.int(2, 3)})`] : [];
    return this.expression([...states, ...inputs, ...now, ...earlier]);
  }

  discreteTest() {
    const { random, signature } = this;
    const subjects = { letter: signature.alphabet, mode: signature.modes, choice: signature.choices };
    const [subject, names] = random.pick(Object.entries(subjects).filter(([, list]) => list.length > 0));
    if (random.chance(0.5)) return `${subject} in [${random.some(names, 0.6).map(quoted).join(", ")}]`;
    return `${subject} ${random.pick(names.length > 1 ? ["==", "!="] : ["=="])} ${quoted(random.pick(names))}`;
  }

  comparison(variables) {
    const { parts, random } = this;
    const [x, y] = [random.pick(variables), random.pick(variables)];
    const operator = random.pick(["<", "<=", "<=", "<=", ">=", ">", "!=", "=="]);
    if (parts.use("scaling", 0.3)) return `${x} ${operator} ${random.int(0, 15)}`;
    if (random.chance(0.5)) return `${x} - ${y} ${operator} ${parts.number()}`;
    return `${x} ${operator} ${this.expression(variables, 1)}`;
  }

  /** A condition; with `looksAhead` it may speak of the state that the step would produce. */
  condition(looksAhead, depth = 1) {
    const { parts, random } = this;
    if (depth > 0 && random.chance(0.35)) {
      const [left, right] = [0, 1].map(() => this.condition(looksAhead, depth - 1));
      return random.pick([`${left} and ${right}`, `${left} or ${right}`, `not ${left} or ${right}`, `not (${left})`]);
    }
    const { states, inputs } = this.signature;
    const variables = [...states, ...inputs, ...(looksAhead && parts.use("primed") ? states.map(primed) : [])];
    if (parts.use("guards", 0.6)) return this.comparison(variables);
    if (looksAhead && parts.use("alive")) return "alive";
    if (parts.use("finite")) return `finite(${this.expression(variables, 1)})`;
    return this.discreteTest();
  }

  /** A condition that holds more often than not. */
  lenient(looksAhead) {
    return this.random.chance(0.3)
      ? this.condition(looksAhead, 0)
      : `${this.condition(looksAhead, 0)} or ${this.condition(looksAhead)}`;
  }
}
