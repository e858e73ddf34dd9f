import { PairNumbering } from "../../automata/numbering";
import type { Budget } from "../../budget/budget";
import { allOf, FALSE, literal, named, TRUE } from "../../expression/ast";
import { Constants } from "../../model/constants";
import type { Edge, HybridMode, Maha, Matrix, Mode, Output, Rule, Selector, Smpl, System } from "../../model/model";
import { Value } from "../../numbers/value";
import { cached, range } from "../../util/lists";
import { Clauses, rulesOf, weakened, wellFormed } from "../clause";
import { ModeCopies } from "../copies";
import { asEquations } from "../equations";
import { checkedNesting } from "../nesting";
import type { Supervisor } from "./supervisor";

/** The part of a rule or an edge that takes the supervisor from one state to one other. */
interface Piece {
  readonly state: number;
  readonly next: number;
  readonly letters: readonly number[];
}

/** The modes of a system paired with the states of a supervisor, as far as `selectors` can reach. */
class Pairing {
  readonly copies: ModeCopies;
  readonly #pairs = new PairNumbering();
  /** By selector: state of the supervisor → its pieces there. */
  readonly #pieces = new Map<Selector, Map<number, Piece[]>>();
  /** By state of the supervisor: the modes that it is paired with. */
  readonly #modesWith = new Map<number, number[]>();

  constructor(
    readonly system: System,
    selectors: readonly Selector[],
    readonly supervisor: Supervisor,
    readonly budget: Budget,
  ) {
    const pairs = this.#pairs;
    const fromAny = selectors.filter(({ from }) => !from);
    const fromMode = system.modes.map((): Selector[] => []);
    for (const selector of selectors) for (const mode of selector.from ?? []) fromMode[mode].push(selector);
    for (const { modes } of system.initial) for (const mode of modes) pairs.add(mode, 0);
    for (let pair = 0; pair < pairs.count; pair++) {
      const [mode, state] = [pairs.first.items[pair], pairs.second.items[pair]];
      const isFirst = cached(this.#modesWith, state, (): number[] => []).push(mode) === 1;
      for (const selector of isFirst ? [...fromAny, ...fromMode[mode]] : fromMode[mode]) {
        for (const { next } of this.piecesAt(selector, state)) pairs.add(selector.to, next);
        budget.hold(pairs.count);
      }
    }
    const reached = Array.from(pairs.first.view(), (mode, pair) => ({ mode, variant: pairs.second.items[pair] }));
    this.copies = new ModeCopies(system, reached, (state) => supervisor.nameOf(state));
  }

  piecesAt(selector: Selector, state: number): Piece[] {
    const byState = cached(this.#pieces, selector, () => new Map<number, Piece[]>());
    return cached(byState, state, () => {
      const byNext = new Map<number, number[]>();
      for (const letter of selector.letter ?? this.system.alphabet.keys()) {
        this.budget.spend(4);
        const next = this.supervisor.after(state, letter);
        if (next >= 0) cached(byNext, next, (): number[] => []).push(letter);
      }
      return [...byNext].map(([next, letters]) => ({ state, next, letters }));
    });
  }

  /** `selector` on the copies of the modes: one for each of its pieces that `keep` holds for. */
  split(selector: Selector, keep: (piece: Piece) => boolean = () => true): Selector[] {
    const pieces = [...(this.#pieces.get(selector)?.values() ?? [])].flat();
    return pieces.filter(keep).map(({ state, next, letters }) => {
      const sources = selector.from?.filter((mode) => this.#pairs.find(mode, state) >= 0) ?? this.#modesWith.get(state);
      const from = sources?.map((mode) => this.copies.numberOf(mode, state)).sort((a, b) => a - b);
      this.budget.spend(8 + (from?.length ?? 0));
      return {
        from: from?.length === this.copies.list.length ? undefined : from,
        letter: !selector.letter && letters.length === this.system.alphabet.length ? undefined : letters,
        choice: selector.choice,
        to: this.copies.numberOf(selector.to, next),
      };
    });
  }

  /** The copies of the modes. Those outside the final states of the supervisor give ε. */
  modes(): Mode[] {
    const { system, supervisor } = this;
    const { list } = this.copies;
    const allFinal = list.every(({ variant }) => supervisor.isFinal(variant));
    const spelt = new Map<string, Output>();
    return list.map(({ mode, variant, name }) => {
      const { update, output } = system.modes[mode];
      const isFinal = supervisor.isFinal(variant);
      if (allFinal || (isFinal && output.form !== "state")) return { name, update, output };
      const form = output.form === "state" ? update.form : output.form;
      const make = isFinal ? wholeState : nothing;
      return { name, update, output: cached(spelt, `${form};${isFinal}`, () => make(form, system)) };
    });
  }
}

function diagonal(size: number): Output {
  const all = Int32Array.from(range(size));
  const C: Matrix = { from: all, to: all, weight: Constants.filled(size, 0) };
  return { form: "matrices", terms: [{ C }] };
}

const wholeState = (form: Output["form"], { states }: System): Output =>
  form === "matrices" ? diagonal(states.length) : asEquations(states.map(named));

const nothing = (form: Output["form"], { outputs }: System): Output =>
  form === "matrices" ? diagonal(0) : asEquations(outputs.map(() => literal(Value.EPSILON)));

/** An `otherwise` keeps its meaning, because the supervisor treats all rules for a mode and a letter alike. */
function composeSmpl(smpl: Smpl, supervisor: Supervisor, budget: Budget): Smpl {
  const clauses = new Clauses(smpl);
  const rules = rulesOf(smpl).flatMap(({ when, ...selector }): Rule[] =>
    when === "otherwise" ? [{ ...selector, when }] : clauses.tidy({ ...selector, when }),
  );
  const pairing = new Pairing(smpl, rules, supervisor, budget);
  const { copies } = pairing;
  const modes = pairing.modes();
  const split = rules.flatMap((rule) => {
    const when = rule.when === "otherwise" ? rule.when : copies.condition(rule.when);
    return pairing.split(rule).map((selector): Rule => ({ ...selector, when }));
  });
  const switching = wellFormed(split, { modes, alphabet: smpl.alphabet });
  return copies.withRequirements({
    ...smpl,
    initial: copies.initial(0),
    controller: copies.controller,
    modes,
    switching,
  });
}

/** Where the automaton remains and the supervisor moves, the result takes an edge. Those come last, as remaining does. */
function composeMaha(maha: Maha, supervisor: Supervisor, budget: Budget): Maha {
  const clauses = new Clauses(maha);
  const possible = (edge: Edge): Edge[] => {
    const { admissible } = edge.from?.length === 1 ? maha.modes[edge.from[0]] : { admissible: TRUE };
    // The invariant reads the state after the reset, so only its tests of names can be set beside the guard.
    const invariant = weakened(maha.modes[edge.to].invariant, ({ op }) => op === "among" || op === "bool");
    const when = allOf([admissible, edge.guard, invariant]);
    return clauses.tidy({ ...edge, when }).map(({ from, letter }) => ({ ...edge, from, letter }));
  };
  const jumps = maha.edges.flatMap(possible);
  const remaining = maha.modes.map(({ stay }, to) => possible({ from: [to], to, guard: stay, reset: new Map() }));
  const pairing = new Pairing(maha, [...jumps, ...remaining.flat()], supervisor, budget);
  const { copies } = pairing;
  const split = (edge: Edge, keep?: (piece: Piece) => boolean) =>
    pairing
      .split(edge, keep)
      .map((selector): Edge => ({ ...edge, ...selector, guard: copies.condition(clauses.given(edge, edge.guard)) }));
  const modes = pairing.modes().map((copy, i): HybridMode => {
    const { mode, variant } = copies.list[i];
    const { invariant, stay, admissible } = maha.modes[mode];
    const [way] = remaining[mode];
    const loop = way && pairing.piecesAt(way, variant).find(({ next }) => next === variant);
    const unhindered = !way || loop?.letters.length === (way.letter ?? maha.alphabet).length;
    const allowed = unhindered ? TRUE : loop ? clauses.asCondition({ letter: loop.letters }) : FALSE;
    return {
      ...copy,
      invariant: copies.condition(invariant),
      stay: allOf([copies.condition(clauses.given({ from: [mode] }, stay)), allowed]),
      admissible: copies.condition(admissible),
    };
  });
  const edges = [
    ...jumps.flatMap((edge) => split(edge)),
    ...remaining.flat().flatMap((edge) => split(edge, ({ state, next }) => next !== state)),
  ];
  return copies.withRequirements({ ...maha, initial: copies.initial(0), controller: copies.controller, modes, edges });
}

/** A mode gets a copy for each state of the supervisor that it can meet. Any controller is carried over. */
export function composeSystem(system: System, supervisor: Supervisor, budget: Budget): System {
  // Without runs there is nothing to restrict, and no mode would be left.
  if (system.initial.every(({ modes }) => modes.length === 0)) return system;
  return checkedNesting(
    system.kind === "smpl" ? composeSmpl(system, supervisor, budget) : composeMaha(system, supervisor, budget),
  );
}
