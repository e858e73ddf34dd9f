import { toIdentifiers } from "../../expression/identifiers";
import { groupBy } from "../../graph/graph";
import { Constants } from "../../model/constants";
import type { Matrix, Mode, Mpa, Output, Smpl } from "../../model/model";
import { gather, positionsWhere, range } from "../../util/lists";

/** A system needs a variable and a letter. An automaton without any gets one that changes nothing. */
function padded(mpa: Mpa): Mpa {
  const none = Constants.filled(1, -Infinity);
  return {
    ...mpa,
    ...(mpa.states.length === 0 && { states: ["x1"], initial: none, final: none }),
    ...(mpa.alphabet.length === 0 && { alphabet: ["step"], rewards: undefined }),
  };
}

/** μᵀ of each letter. The arcs stay as they are, because both run from cause to effect. */
function matricesOf({ alphabet, transitions }: Mpa): Matrix[] {
  const { offset, order } = groupBy(transitions.letter, alphabet.length);
  return alphabet.map((_, letter) => {
    const arcs = order.subarray(offset[letter], offset[letter + 1]);
    const weight = transitions.weight.select(arcs);
    return { from: gather(transitions.from, arcs), to: gather(transitions.to, arcs), weight };
  });
}

function outputOf({ final }: Mpa): Output {
  const from = positionsWhere(final.length, (state) => !final.isAbsent(state));
  return { form: "matrices", terms: [{ C: { from, to: new Int32Array(from.length), weight: final.select(from) } }] };
}

/**
 * The switching system with a mode per letter: A = μᵀ, C = βᵀ and x(0) = α. It blocks where the automaton does.
 * O(states + letters + transitions).
 */
export function mpaToSmpl(automaton: Mpa): Smpl {
  const mpa = padded(automaton);
  const { name, description, parameters, rewards, alphabet } = mpa;
  const taken = parameters.map((parameter) => parameter.name);
  const states = toIdentifiers(mpa.states, taken);
  const output = outputOf(mpa);
  const modes = matricesOf(mpa).map(
    (A, letter): Mode => ({ name: alphabet[letter], update: { form: "matrices", terms: [{ A }] }, output }),
  );
  return {
    kind: "smpl",
    name,
    description,
    parameters,
    rewards,
    states,
    alphabet,
    inputs: [],
    outputs: toIdentifiers(["y"], [...taken, ...states.filter((state) => state.startsWith("y"))]),
    choices: [],
    initial: [{ modes: range(modes.length), state: mpa.initial }],
    modes,
    switching: alphabet.map((_, letter) => ({ letter: [letter], when: { op: "alive" }, to: letter })),
  };
}
