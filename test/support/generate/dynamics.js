// Random dynamics of the modes of a system, by matrices or by equations.

import { compact } from "./parts.js";

const equations = (names, make) => Object.fromEntries(names.map((name) => [name, make(name)]));

export class Dynamics {
  constructor(parts, formulas) {
    Object.assign(this, formulas.signature, { parts, formulas, random: parts.random });
    // One order for all modes, so that no inherited equation closes a circle of primed variables.
    this.order = this.random.shuffled(this.states);
    this.stateByEquations = parts.options.matrices === false || parts.use("equations", 0.6);
    this.outputByEquations = parts.options.matrices === false || parts.use("equations");
  }

  /** Rows or arcs. Unless the feature `eps` is on, each row of a `full` matrix has an entry. */
  matrix(sources, targets, { full = false, lags = false, entry } = {}) {
    const { parts, random } = this;
    const rows = targets.map((to) => {
      const sure = full && !parts.use("eps", 0.25) ? random.pick(sources) : undefined;
      const density = parts.options.density ?? 0.45;
      return sources.map((from) => entry?.(from, to) ?? parts.entry(from === sure ? 1 : density));
    });
    if (!lags && random.chance(0.7)) return rows;
    const arcs = rows.flatMap((row, i) => row.map((value, j) => [sources[j], targets[i], value]));
    const withLag = (arc) => (lags && random.chance(0.35) ? [...arc, random.int(1, 3)] : arc);
    return { arcs: arcs.filter((arc) => arc[2] !== "eps").map(withLag) };
  }

  /** An A0 without positive circuits: an arc against the order outweighs no path along it. */
  instant() {
    const { parts, random, order, states } = this;
    const cyclic = parts.use("negatives", 0.3);
    const entry = (from, to) => {
      const distance = order.indexOf(to) - order.indexOf(from);
      if (random.chance(0.5) || (distance <= 0 && !cyclic)) return "eps";
      return distance > 0 ? random.int(0, 3) : 3 * distance - random.int(0, 2);
    };
    return this.matrix(states, states, { entry });
  }

  /** The matrices `stateKey` and `inputKey` into `targets`, or a minimum of several such pairs. */
  terms(stateKey, inputKey, targets) {
    const { parts, random, states, inputs } = this;
    const term = () =>
      compact({
        [stateKey]: this.matrix(states, targets, { full: true, lags: stateKey === "A" && parts.use("lags", 0.7) }),
        [inputKey]:
          inputs.length > 0 && random.chance(stateKey === "A" ? 0.8 : 0.2) ? this.matrix(inputs, targets) : undefined,
      });
    return parts.use("min", stateKey === "A" ? 0.6 : 0.2) ? { min: random.several(2, 3, term) } : term();
  }

  stateBlock(names) {
    const solvedBefore = (name) => this.order.slice(0, this.order.indexOf(name));
    if (this.stateByEquations) return { next: equations(names, (name) => this.formulas.update(solvedBefore(name))) };
    return compact({
      ...this.terms("A", "B", this.states),
      A0: this.parts.use("A0", 0.7) ? this.instant() : undefined,
    });
  }

  outputBlock() {
    if (!this.outputs) return {};
    if (!this.outputByEquations) return this.terms("C", "D", this.outputs);
    const variables = this.random.chance(0.2) ? [...this.states, ...this.inputs] : this.states;
    return { output: equations(this.outputs, () => this.formulas.expression(variables, 1)) };
  }

  /** The keys of dynamics for the top level, and for each mode. */
  blocks() {
    const { random, states } = this;
    const merged = (a, b) => compact({ ...a, ...b, min: a.min && b.min ? [...a.min, ...b.min] : (a.min ?? b.min) });
    const [sharedState, sharedOutput] = [random.chance(0.25), random.chance(0.6)];
    const top = merged(sharedState ? this.stateBlock(states) : {}, sharedOutput ? this.outputBlock() : {});
    const ofMode = () =>
      merged(
        sharedState && random.chance(0.2) ? {} : this.stateBlock(sharedState ? random.some(states) : states),
        sharedOutput && random.chance(0.85) ? {} : this.outputBlock(),
      );
    return { top, ofModes: this.modes.map(ofMode) };
  }
}
