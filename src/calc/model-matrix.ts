import { type Arcs, filterArcs } from "../graph/arcs";
import { compile } from "../machine/compile";
import { asLinear } from "../machine/linear";
import type { Machine } from "../machine/machine";
import { isSystem, type Model, type Mpa, type Nfa } from "../model/model";
import { Column, ColumnBuilder } from "../numbers/column";
import { OptionError } from "../util/errors";
import { range } from "../util/lists";
import { listed, quoted, suggestion } from "../util/text";
import type { Sparse } from "./operations";

/** μ(letter), with row = from and column = to. An `nfa` has 0 for each transition. */
function arcsOfLetter(model: Mpa | Nfa, letter: number): Arcs {
  const { from, to, letter: letters } = model.transitions;
  const weight = model.kind === "mpa" ? model.transitions.weight.values : Column.filled(from.length, 0);
  return filterArcs({ from: to, to: from, weight }, (arc) => letters[arc] === letter);
}

/** The arcs of `A`, and those of `A0` with the lag 0. */
function arcsOfMode(machine: Machine, mode: number): Arcs {
  const linear = asLinear(machine.parts().updates[mode]);
  if (!linear)
    throw new OptionError(`the mode ${quoted(machine.modes[mode])} is not max-plus linear, so it has no matrix`);
  const [{ state }] = linear.terms;
  const { a0 } = linear;
  if (a0.from.length === 0) return state;
  const weight = new ColumnBuilder();
  for (const part of [state, a0]) weight.pushAll(part.weight);
  const joined = (first: Int32Array, second: Int32Array) => {
    const both = new Int32Array(first.length + second.length);
    both.set(first);
    both.set(second, first.length);
    return both;
  };
  const lag = joined(state.lag ?? new Int32Array(state.from.length).fill(1), new Int32Array(a0.from.length));
  return { from: joined(state.from, a0.from), to: joined(state.to, a0.to), weight: weight.build(), lag };
}

/** The mode called `name`, or else the one to which that letter always leads. */
function modeNamed(machine: Machine, name: string): number {
  const { modes, letters } = machine;
  if (modes.includes(name)) return modes.indexOf(name);
  const letter = letters.indexOf(name);
  if (letter < 0) {
    const hint = suggestion(name, [...new Set([...modes, ...letters])], "modes and letters");
    throw new OptionError(`there is no mode or letter ${quoted(name)}`, hint);
  }
  const targets = [...new Set(range(modes.length).flatMap((from) => machine.moves(from, letter).map(({ to }) => to)))];
  if (targets.length === 1) return targets[0];
  throw new OptionError(`the letter ${quoted(name)} has no one matrix`, `name a mode: ${listed(modes)}`);
}

/** The matrix of the mode or letter `part`, which may be left out if there is only one. `name` is the operand's. */
export function matrixOfModel(model: Model, name: string, part?: string): Sparse {
  const [noun, parts] = isSystem(model) ? ["mode", model.modes.map((mode) => mode.name)] : ["letter", model.alphabet];
  if (part === undefined && parts.length !== 1) {
    throw new OptionError(`${name} has a matrix for each ${noun}`, `write ${name}.NAME, with one of ${listed(parts)}`);
  }
  let arcs: Arcs;
  if (isSystem(model)) {
    const machine = compile(model);
    arcs = arcsOfMode(machine, part === undefined ? 0 : modeNamed(machine, part));
  } else if (part === undefined || parts.includes(part)) arcs = arcsOfLetter(model, parts.indexOf(part ?? parts[0]));
  else throw new OptionError(`there is no letter ${quoted(part)}`, suggestion(part, parts, "letters"));
  // An ε must be gone before the dual algebra turns it into something else.
  return { size: model.states.length, arcs: filterArcs(arcs, (arc) => !arcs.weight.isEpsilon(arc)) };
}
