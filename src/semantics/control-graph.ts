/** The switching of a system whose conditions ignore numbers, as a finite graph. */
import { PairNumbering } from "../automata/numbering";
import type { Budget } from "../budget/budget";
import type { ControlRule, Machine, Move, Test } from "../machine/machine";
import { cached } from "../util/lists";
import { supportAutomaton } from "./support";

export interface ControlArc {
  readonly letter: number;
  readonly to: number;
  readonly move: Move;
  /** The feedback rule that decides, if there is a controller. */
  readonly rule?: ControlRule;
}

/** A step that the mode, the letter and the last choice allow, whatever the numbers are. */
export interface ModeStep {
  readonly move: Move;
  readonly rule?: ControlRule;
  /** All that it needs of the numbers, unless it has to wait for other moves or rules to fail. */
  readonly tests?: readonly Test[];
  /** The choice that the next step reads; −1 if none does. */
  readonly choice: number;
}

export function* modeSteps(machine: Machine, mode: number, letter: number, lastChoice: number): Generator<ModeStep> {
  const rules = machine.feedback?.(mode, letter, lastChoice);
  const isOpen = rules?.some(({ when }) => when.op !== "bool");
  for (const rule of rules ?? [undefined]) {
    for (const move of machine.moves(mode, letter)) {
      if (rule && rule.choice >= 0 && move.choice !== rule.choice) continue;
      const tests = isOpen || move.unless.length > 0 ? undefined : [move.admissible, move.guard, move.invariant];
      yield { move, rule, tests, choice: lastChoice < 0 ? -1 : move.choice };
    }
  }
}

export interface ControlNode {
  readonly mode: number;
  /** By letter. Nodes may share the list. */
  readonly arcs: readonly ControlArc[];
}

export interface ControlGraph {
  /** Every node is reachable. */
  readonly nodes: readonly ControlNode[];
  /** The node of each pair of `Machine.initial`. */
  readonly initial: readonly number[];
  /** Whether a node also says which values are ε. */
  readonly bySupports: boolean;
}

/** A node is a mode with the support of every cell. There can be exponentially many. */
export function graphBySupports(machine: Machine, budget: Budget): ControlGraph {
  const { automaton, initial, steps, configOf } = supportAutomaton(machine, budget);
  const nodes = Array.from(automaton.final, (_, node) => ({ mode: configOf(node).mode, arcs: [] as ControlArc[] }));
  for (const [i, from] of steps.from.entries()) {
    nodes[from].arcs.push({ letter: steps.letter[i], to: steps.to[i], move: steps.move[i], rule: steps.rule[i] });
  }
  return { nodes, initial, bySupports: true };
}

/** The value of a test that reads nothing but `alive`; undefined for any other. */
function valueIf(alive: boolean, test: Test): boolean | undefined {
  if (test.op === "bool" || test.op === "alive") return test.op === "bool" ? test.value : alive;
  if (test.op === "compare" || test.op === "finite") return undefined;
  const parts = (test.op === "not" ? [test.arg] : test.args).map((arg) => valueIf(alive, arg));
  if (parts.includes(undefined)) return undefined;
  return test.op === "not" ? !parts[0] : test.op === "and" ? !parts.includes(false) : parts.includes(true);
}

/** Whether `tests` hold, as far as that matters; undefined if it takes supports to tell. */
function areMet(tests: readonly Test[], deadIsFinal: boolean): boolean | undefined {
  const all: Test = { op: "and", args: tests };
  const [ifAlive, ifDead] = [valueIf(true, all), valueIf(false, all)];
  return ifAlive === ifDead || (ifAlive && deadIsFinal) ? ifAlive : undefined;
}

/**
 * A node is a mode, and the last choice if a controller reads it; undefined if a condition needs supports.
 * `deadIsFinal` says that a state of all ε stays so and gives only ε. Then `alive` is taken to hold: the runs that
 * this adds have no value.
 */
export function graphByModes(machine: Machine, deadIsFinal: boolean, budget: Budget): ControlGraph | undefined {
  const pairs = new PairNumbering();
  const arcsFrom = (mode: number, lastChoice: number): ControlArc[] | undefined => {
    const arcs: ControlArc[] = [];
    for (let letter = 0; letter < machine.letters.length; letter++) {
      budget.spend(8);
      for (const { move, rule, tests, choice } of modeSteps(machine, mode, letter, lastChoice)) {
        const enabled = tests && areMet(tests, deadIsFinal);
        if (enabled === undefined) return undefined;
        if (enabled) arcs.push({ letter, move, rule, to: pairs.add(move.to, choice) });
      }
    }
    return arcs;
  };
  const initial = machine.initial.map(({ mode }) => pairs.add(mode, machine.initialChoice));
  const byChoice = new Map<number, ControlArc[] | undefined>();
  const nodes: ControlNode[] = [];
  for (let node = 0; node < pairs.count; node++) {
    const [mode, choice] = [pairs.first.items[node], pairs.second.items[node]];
    const arcs = machine.ignoresMode ? cached(byChoice, choice, () => arcsFrom(mode, choice)) : arcsFrom(mode, choice);
    if (!arcs) return undefined;
    nodes.push({ mode, arcs });
  }
  return { nodes, initial, bySupports: false };
}

/**
 * `graph` with one arc for those that have the same letter, target and `stepKey`, and one node for those that then
 * have the same arcs and `outputOf` their mode. One pass, which is what undoes a mode for each letter.
 */
export function merged(
  graph: ControlGraph,
  stepKey: (arc: ControlArc) => string,
  outputOf: (mode: number) => object,
): ControlGraph {
  type Group = { readonly arcs: readonly ControlArc[]; readonly byOutput: Map<object, number> };
  const [byList, byKey] = [new Map<readonly ControlArc[], Group>(), new Map<string, Group>()];
  const groupOf = (all: readonly ControlArc[]): Group => {
    const distinct = new Map<string, ControlArc>();
    for (const arc of all) cached(distinct, `${arc.letter};${arc.to};${stepKey(arc)}`, () => arc);
    return cached(byKey, [...distinct.keys()].sort().join(), () => ({
      arcs: [...distinct.values()],
      byOutput: new Map(),
    }));
  };
  const kept: ControlNode[] = [];
  const number = graph.nodes.map(({ mode, arcs }) => {
    const group = cached(byList, arcs, groupOf);
    return cached(group.byOutput, outputOf(mode), () => kept.push({ mode, arcs: group.arcs }) - 1);
  });
  const nodes = kept.map(({ mode, arcs }) => ({ mode, arcs: arcs.map((arc) => ({ ...arc, to: number[arc.to] })) }));
  return { ...graph, nodes, initial: graph.initial.map((node) => number[node]) };
}
