/** Two timed models as one switching system, in which each feeds the other. */

import type { Budget } from "../../../budget/budget";
import { allOf, type Expr, isTrue, named, primed, type Reference } from "../../../expression/ast";
import { mapAtoms, referencesOf, substitute, substituteIn } from "../../../expression/walk";
import { Constants } from "../../../model/constants";
import type { Mode, Mpa, Rule, Smpl, System } from "../../../model/model";
import { Value } from "../../../numbers/value";
import { OptionError, option } from "../../../util/errors";
import { cached } from "../../../util/lists";
import { indexByName, quoted, suggestion } from "../../../util/text";
import { Clauses, wellFormed } from "../../clause";
import { aliveAmong, asEquations } from "../../equations";
import { checkedNesting } from "../../nesting";
import type { PlainSmpl } from "../../variables";
import { carried } from "./formulas";
import { type Both, both, ModePairs, type Side, type Turn } from "./modes";
import { type Naming, namingsOf } from "./naming";
import { Part, plainPart } from "./part";
import { productStarts } from "./starts";

export type Wire = readonly [output: string, input: string];

export interface Wires {
  /** From the first part to the second, in the same step. */
  readonly connect: readonly Wire[];
  /** From the second part to the first, a step later. */
  readonly feedback: readonly Wire[];
}

const SIDES = [0, 1] as const;

/** By input of `to`: the output of `from` that feeds it. */
function sourcesOf(kind: keyof Wires, wires: Wires, from: PlainSmpl, to: PlainSmpl): Map<string, string> {
  const [source, target] = kind === "connect" ? ["first", "second"] : ["second", "first"];
  const inputs = to.inputs.map(({ name }) => name);
  const sources = new Map<string, string>();
  for (const [output, input] of wires[kind]) {
    const refuse = (cause: string, hint?: string) => new OptionError(`${option(kind)}: ${cause}`, hint);
    if (!from.outputs.includes(output)) {
      throw refuse(`the ${source} model has no output ${quoted(output)}`, suggestion(output, from.outputs, "outputs"));
    }
    if (!inputs.includes(input)) {
      throw refuse(`the ${target} model has no free input ${quoted(input)}`, suggestion(input, inputs, "free inputs"));
    }
    if (sources.has(input)) throw refuse(`${quoted(input)} is fed twice`);
    sources.set(input, output);
  }
  return sources;
}

class Product {
  readonly #alphabet: readonly string[];
  readonly #sources: Both<ReadonlyMap<string, string>>;
  readonly #parts: Both<Part>;
  readonly #namings: Both<Naming>;
  readonly #pairs: ModePairs;
  /** So that modes go on sharing the equations that read no connected input. */
  readonly #renamed = both(() => new Map<Expr, Expr>());

  constructor(
    plain: Both<PlainSmpl>,
    wires: Wires,
    readonly budget: Budget,
  ) {
    const [first, second] = plain;
    this.#alphabet = [...new Set([...first.alphabet, ...second.alphabet])];
    const sources = [sourcesOf("feedback", wires, second, first), sourcesOf("connect", wires, first, second)] as const;
    this.#sources = sources;
    this.#parts = both((side) => {
      const [feeding, none] = [new Set(sources[1 - side].values()), new Set<string>()];
      const connections = {
        wired: new Set(sources[side].keys()),
        hidden: side ? none : feeding,
        delayed: side ? feeding : none,
      };
      return new Part(plain[side], connections, indexByName(this.#alphabet), budget);
    });
    this.#namings = namingsOf(...this.#parts);
    this.#pairs = new ModePairs(this.#parts, budget);
  }

  build(): Smpl {
    const [parts, namings, pairs] = [this.#parts, this.#namings, this.#pairs];
    const each = <T>(list: (part: Part, naming: Naming) => readonly T[]) =>
      SIDES.flatMap((side) => list(parts[side], namings[side]));
    const shown = ([1, 0] as const).flatMap((side) => {
      const { smpl, connections } = parts[side];
      return smpl.outputs.filter((name) => !connections.hidden.has(name)).map((name) => ({ side, name }));
    });
    const modes = pairs.list.map(
      (turns, pair): Mode => ({
        name: pairs.names[pair],
        update: asEquations(SIDES.flatMap((side) => this.#equations(side, turns))),
        output: asEquations(shown.map(({ side, name }) => this.#output(side, name, turns[side].to))),
      }),
    );
    const bare: Smpl = {
      kind: "smpl",
      parameters: each(({ smpl }, { constant, of }) =>
        smpl.parameters.map((parameter) => ({ ...constant(parameter), name: of(parameter.name), list: undefined })),
      ),
      states: each(({ smpl }, { of, extras }) => [...smpl.states.map(of), ...extras]),
      inputs: each(({ smpl, connections }, { constant, of }) =>
        smpl.inputs
          .filter(({ name }) => !connections.wired.has(name))
          .map(({ name, default: preset, range }) => ({
            name: of(name),
            default: preset && constant(preset),
            range: range && ([constant(range[0]), constant(range[1])] as const),
          })),
      ),
      outputs: shown.map(({ side, name }) => namings[side].of(name)),
      alphabet: this.#alphabet,
      rewards: this.#rewards(),
      repeats: parts.some(({ smpl }) => smpl.repeats),
      choices: pairs.choices,
      initial: productStarts(pairs, namings),
      modes,
    };
    const system = { ...bare, switching: this.#rules(bare) };
    const [require, assume] = (["require", "assume"] as const).map((key) => {
      const formulas = SIDES.flatMap(
        (side) => parts[side].smpl[key]?.map((given) => carried(given, pairs, side, namings[side], system)) ?? [],
      );
      return formulas.length > 0 ? formulas : undefined;
    });
    return checkedNesting({ ...system, require, assume });
  }

  /** An output of a part that is in `mode`, as the variables give it. */
  #output(side: Side, name: string, mode: number): Expr {
    const [{ smpl, outputs }, naming] = [this.#parts[side], this.#namings[side]];
    const variable = naming.extra("output", name);
    return variable ? named(variable) : this.#inStep(side, outputs[mode][smpl.outputs.indexOf(name)], mode);
  }

  /** How a part reads its names in a step that takes the first part into `firstMode`. */
  #reader(side: Side, firstMode: number): (reference: Reference) => Expr {
    return (reference) => {
      const source = this.#sources[side].get(reference.name);
      if (source === undefined) return this.#namings[side].reference(reference);
      if (side === 0) return this.#output(1, source, 0);
      const [first, variable] = [this.#parts[0], this.#namings[0].extra("output", source)];
      if (variable) return primed(variable);
      return substitute(first.outputAfter(firstMode, first.smpl.outputs.indexOf(source)), this.#namings[0].reference);
    };
  }

  #inStep(side: Side, expr: Expr, firstMode: number): Expr {
    const known = this.#renamed[side].get(expr);
    if (known) return known;
    const references = referencesOf(expr);
    this.budget.spend(4 * references.length);
    const renamed = () => substitute(expr, this.#reader(side, firstMode));
    const isConnected = side === 1 && references.some(({ name }) => this.#sources[1].has(name));
    return isConnected ? renamed() : cached(this.#renamed[side], expr, renamed);
  }

  #equations(side: Side, turns: Both<Turn>): Expr[] {
    const [part, naming, { to, rests }] = [this.#parts[side], this.#namings[side], turns[side]];
    this.budget.spend(part.smpl.states.length + part.extras.length);
    if (rests) return [...part.smpl.states.map(naming.of), ...naming.extras].map(named);
    const own = [...part.updates[to], ...part.extras.map((extra) => part.nextOf(extra, to))];
    return own.map((expr) => this.#inStep(side, expr, turns[0].to));
  }

  /** None if the letters name the modes, as in the parts that most people write. */
  #rules(system: Smpl): Rule[] | undefined {
    const { alphabet, modes } = system;
    const clauses = new Clauses(system);
    const rules = this.#pairs.meetings.flatMap((meeting) => {
      const conditions = SIDES.map((side) => {
        const own = aliveAmong(this.#parts[side].smpl.states, meeting.ways[side].when);
        return mapAtoms(substituteIn(own, this.#reader(side, meeting.ways[0].to)), (atom) =>
          this.#pairs.test(side, atom),
        );
      });
      return clauses.tidy({ ...this.#pairs.selectorOf(meeting), when: allOf(conditions) });
    });
    const namesMode = rules.every(
      ({ from, letter, choice, when, to }) =>
        !from && !choice && isTrue(when) && letter?.length === 1 && alphabet[letter[0]] === modes[to].name,
    );
    const isOneToOne = new Set(rules.map(({ to }) => to)).size === alphabet.length && modes.length === alphabet.length;
    return namesMode && isOneToOne ? undefined : wellFormed(rules, system);
  }

  /** A letter has the reward of the last part that gives it one. */
  #rewards(): Constants | undefined {
    const given = new Map(
      SIDES.flatMap((side) => {
        const { alphabet, rewards } = this.#parts[side].smpl;
        return rewards ? alphabet.map((name, i) => [name, this.#namings[side].constant(rewards.at(i))] as const) : [];
      }),
    );
    if (given.size === 0) return undefined;
    return Constants.of(this.#alphabet.map((name) => given.get(name) ?? { value: Value.ONE }));
  }
}

/**
 * A letter moves each part that has it, and the other rests with its mode, variables and outputs as they are. The
 * result has the outputs of `second`, and those of `first` that feed nothing. Neither may have a controller that plans.
 */
export function productOf(first: Mpa | System, second: Mpa | System, wires: Wires, budget: Budget): Smpl {
  budget.task = "composing";
  return new Product([plainPart(first, budget), plainPart(second, budget)], wires, budget).build();
}
