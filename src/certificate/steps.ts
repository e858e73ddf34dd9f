/** The steps of a model in SMT-LIB, from its own equations, rules and edges. Every certificate takes them from here. */

import type { Condition } from "../expression/ast";
import { graphOf, groupBy, stronglyConnected } from "../graph/graph";
import { forEachEarlierValue } from "../machine/memory";
import type { Edge, Feedback, Maha, Matrix, MatrixUpdate, Mpa, Nfa, Selector, Smpl, System } from "../model/model";
import { isSystem } from "../model/model";
import { isBetween } from "../model/sets";
import { application } from "../solver/smt/smtlib";
import { cached, range } from "../util/lists";
import type { ModelText, State, Way } from "./model-text";
import { all, any, combined, compared, EPSILON, FALSE, finite, not, plus, TRUE, ZERO } from "./terms";

export interface Stimulus {
  readonly letter: number;
  /** By input; the controlled ones are passed over. */
  readonly inputs: readonly string[];
  /** A finite value for each of `Machine.picked`. */
  readonly picks: readonly string[];
  /** The number of the step, for the names. */
  readonly time: number;
}

function automatonStep(
  text: ModelText,
  { transitions, states, alphabet }: Mpa | Nfa,
  from: State,
  given: Stimulus,
): Way {
  const suffix = `@${given.time}/${alphabet[given.letter]}`;
  const rows = states.map((): string[] => []);
  for (const [t, letter] of transitions.letter.entries()) {
    if (letter !== given.letter) continue;
    const weight = "weight" in transitions ? text.formulas.constant(transitions.weight.at(t)) : ZERO;
    rows[transitions.to[t]].push(plus(from.cells[transitions.from[t]], weight));
  }
  const cells = rows.map((row, i) =>
    text.script.define(text.prefix + states[i] + suffix, "Time", combined("max", row)),
  );
  const when = text.script.define(`${text.prefix}alive${suffix}`, "Bool", any(cells.map(finite)));
  return { when, to: { cells }, mode: 0, choice: -1, inputs: [], outputs: text.outputs(0, cells, [], suffix) };
}

/** A mode's equations applied to a state. */
interface Result {
  readonly next: readonly string[];
  readonly outputs: Way["outputs"];
}

class SystemStep {
  readonly #inputs: string[];
  /** By mode: the result where there is no reset. */
  readonly #results = new Map<number, Result>();
  /** That the controller has a rule for this step, and that this allows `choice`. */
  #allows: (choice: number) => string = () => TRUE;

  constructor(
    readonly text: ModelText,
    readonly system: System,
    readonly from: State,
    readonly given: Stimulus,
  ) {
    this.#inputs = [...given.inputs];
    if (system.controller?.type === "feedback") this.#decide(system.controller);
  }

  ways(): Way[] {
    const { system } = this;
    const choices = system.choices.length > 0 ? range(system.choices.length) : [-1];
    return choices.flatMap((choice) =>
      system.kind === "smpl" ? this.#switches(system, choice) : this.#edges(system, choice),
    );
  }

  #define(name: string, sort: "Bool" | "Time", body: string, label?: string): string {
    const { script, prefix } = this.text;
    return script.define(`${prefix}${name}@${this.given.time}${label ? `/${label}` : ""}`, sort, body);
  }

  /** The first rule that holds sets the controlled inputs. It reads their values of the step before. */
  #decide({ sets, rules }: Feedback): void {
    const { text, from } = this;
    for (const [i, input] of sets.entries()) this.#inputs[input] = from.cells[text.machine.memory.width + i];
    const scope = text.scope({ ...from, letter: this.given.letter, inputs: [...this.#inputs] });
    const holds = rules.map(({ when }, i) =>
      this.#define(`controller.rule.${i + 1}`, "Bool", text.formulas.condition(when, scope)),
    );
    for (const [i, input] of sets.entries()) {
      const values = rules.map(({ set }) => text.formulas.expression(set[i], scope));
      const body = values.reduceRight((later, value, rule) => application("mp.if", holds[rule], value, later));
      this.#inputs[input] = this.#define(this.system.inputs[input].name, "Time", body);
    }
    const decides = (rule: number) => all([holds[rule], ...holds.slice(0, rule).map(not)]);
    this.#allows = (choice) =>
      any(rules.map(({ choose = choice }, rule) => (choose === choice ? decides(rule) : FALSE)));
  }

  #selects({ from, letter, choice }: Omit<Selector, "to">, made: number): string {
    if (letter?.includes(this.given.letter) === false || choice?.includes(made) === false) return FALSE;
    return from ? this.text.is(this.from, "mode", from) : TRUE;
  }

  #holds(condition: Condition, choice: number, next: readonly string[] = [], cells = this.from.cells): string {
    const { text, from, given } = this;
    const frame = {
      mode: from.mode,
      choice: text.symbols.choice[choice],
      cells,
      letter: given.letter,
      inputs: this.#inputs,
    };
    return text.formulas.condition(condition, text.scope({ ...frame, next: (variable) => next[variable] }));
  }

  #switches({ switching, modes, alphabet }: Smpl, choice: number): Way[] {
    if (!switching) {
      const mode = modes.findIndex(({ name }) => name === alphabet[this.given.letter]);
      return mode < 0 ? [] : [this.#way(TRUE, mode, choice)];
    }
    const rules = switching
      .map((rule, i) => ({ ...rule, name: `rule.${i + 1}`, selected: this.#selects(rule, choice) }))
      .filter(({ selected }) => selected !== FALSE);
    const ordinary = rules.map(({ when, to, selected, name }) =>
      when === "otherwise"
        ? FALSE
        : this.#define(name, "Bool", all([selected, this.#holds(when, choice, this.#result(to).next)])),
    );
    return rules.map(({ when, to, selected }, i) =>
      this.#way(when === "otherwise" ? all([selected, not(any(ordinary))]) : ordinary[i], to, choice),
    );
  }

  #edges({ modes, edges }: Maha, choice: number): Way[] {
    const inMode = (mode: number) => this.#selects({ from: [mode] }, choice);
    const cases = modes.map(({ admissible }, mode) => all([inMode(mode), this.#holds(admissible, choice)]));
    const admissible = this.#define("admissible", "Bool", any(cases));
    const stays = modes.map(({ stay }, to): Edge => ({ from: [to], to, guard: stay, reset: new Map() }));
    return [...edges, ...stays].flatMap((edge, i) => {
      const selected = this.#selects(edge, choice);
      if (selected === FALSE || (edge.guard.op === "bool" && !edge.guard.value)) return [];
      const label = i < edges.length ? `edge.${i + 1}` : `stay.${modes[edge.to].name}`;
      const { cells, isPossible } = this.#reset(edge, label);
      const result = edge.reset.size === 0 ? this.#result(edge.to) : this.#apply(edge.to, cells, label);
      const guard = this.#holds(edge.guard, choice, result.next);
      const invariant = this.#holds(modes[edge.to].invariant, choice, result.next, cells);
      const when = this.#define(label, "Bool", all([selected, admissible, guard, isPossible, invariant]));
      return [this.#way(when, edge.to, choice, result)];
    });
  }

  /** A reset to an interval takes the value that is nearest to its pick. */
  #reset({ reset }: Edge, label: string) {
    const { text, from } = this;
    const scope = text.scope({ ...from, inputs: this.#inputs });
    const [cells, ordered] = [[...from.cells], [] as string[]];
    for (const [variable, value] of reset) {
      const [low, high] = (isBetween(value) ? [value.low, value.high] : [value]).map((end) =>
        text.formulas.expression(end, scope),
      );
      const pick = this.given.picks[text.machine.picked.indexOf(variable)];
      if (high) ordered.push(compared(low, "<=", high));
      const body = high ? combined("min", [combined("max", [pick, low]), high]) : low;
      cells[variable] = this.#define(`reset.${this.system.states[variable]}`, "Time", body, label);
    }
    return { cells, isPossible: all(ordered) };
  }

  #way(when: string, mode: number, choice: number, { next, outputs } = this.#result(mode)): Way {
    const { text, from } = this;
    const cells = [...next];
    forEachEarlierValue(text.machine.memory, (_, newer) => cells.push(from.cells[newer]));
    for (const input of text.machine.controlled) cells.push(this.#inputs[input]);
    const to = text.stateOf(mode, choice, cells);
    return { when: all([this.#allows(choice), when]), to, mode, choice, inputs: this.#inputs, outputs };
  }

  #result(mode: number): Result {
    return cached(this.#results, mode, () => this.#apply(mode, this.from.cells, this.system.modes[mode].name));
  }

  #apply(mode: number, cells: readonly string[], label: string): Result {
    const { text, system } = this;
    const { update } = system.modes[mode];
    const named = (variable: number, body: string) => this.#define(system.states[variable], "Time", body, label);
    const next =
      update.form === "matrices" ? this.#products(update, cells, named) : new Array<string>(system.states.length);
    if (update.form === "equations") {
      const value = (variable: number): string =>
        (next[variable] ??= named(variable, text.formulas.expression(update.equations[variable], scope)));
      const scope = text.scope({ cells, inputs: this.#inputs, next: value });
      range(next.length).forEach(value);
    }
    return { next, outputs: text.outputs(mode, next, this.#inputs, `@${this.given.time}/${label}`) };
  }

  /** Arcs without a lag are followed in their order, and round a circuit as often as it has variables. */
  #products(
    { terms, A0 }: MatrixUpdate,
    cells: readonly string[],
    named: (variable: number, body: string) => string,
  ): string[] {
    const { text } = this;
    const count = this.system.states.length;
    const instant = range(count).map((): { from: number; weight: string }[] => []);
    const addInstant = ({ from, to, weight }: Matrix, arc: number): undefined => {
      if (!weight.values.isEpsilon(arc))
        instant[to[arc]].push({ from: from[arc], weight: text.formulas.constant(weight.at(arc)) });
    };
    if (A0) for (const arc of A0.to.keys()) addInstant(A0, arc);
    const products = terms.map(({ A, B }) => {
      const rows = range(count).map((): string[] => []);
      text.addProduct(rows, A, (variable, arc) =>
        A?.lag?.[arc] === 0 ? addInstant(A, arc) : cells[text.machine.memory.cell(variable, A?.lag?.[arc] ?? 1)],
      );
      text.addProduct(rows, B, (input) => this.#inputs[input]);
      return rows;
    });
    const next = range(count).map((row) =>
      combined(
        "min",
        products.map((rows) => combined("max", rows[row])),
      ),
    );
    const sources = Int32Array.from(instant.flat(), ({ from }) => from);
    const targets = Int32Array.from(instant.flatMap((arcs, row) => arcs.map(() => row)));
    const parts = stronglyConnected(graphOf(count, sources, targets));
    const members = new Map<number, number[]>();
    for (const row of groupBy(parts.component, parts.count).order)
      cached(members, parts.component[row], () => []).push(row);
    for (const rows of members.values()) {
      for (const row of rows.flatMap(() => rows)) {
        const waits = instant[row].map(({ from, weight }) => plus(next[from], weight));
        next[row] = named(
          row,
          combined(
            "max",
            [next[row], ...waits].filter((part) => part !== EPSILON),
          ),
        );
      }
    }
    return next;
  }
}

/** Every step from a state, given that the free inputs are in their ranges. */
export function stepsOf(text: ModelText, from: State, given: Stimulus): Way[] {
  const { model } = text.machine;
  text.script.comment(
    `Step ${given.time} of the ${text.prefix.replace(".", " ")}model on the letter ${model.alphabet[given.letter]}.`,
  );
  const ways = isSystem(model)
    ? new SystemStep(text, model, from, given).ways()
    : [automatonStep(text, model, from, given)];
  return ways.filter(({ when }) => when !== FALSE);
}
