/** The discrete part of a machine, reading a set of words: which moves can follow which. */

import type { Budget } from "../../budget/budget";
import { explore } from "../../graph/explore";
import { graphOf, stronglyConnected } from "../../graph/graph";
import type { Config } from "../../machine/config";
import type { ControlRule, Move } from "../../machine/machine";
import { workOf } from "../../machine/work";
import { Brancher } from "../../semantics/branches";
import { type ModeStep, modeSteps } from "../../semantics/control-graph";
import { SUPPORTS, type Support } from "../../semantics/support";
import { cached } from "../../util/lists";
import { ClosedStepper, type ClosedSystem } from "../closed-system";
import { graphOfSteps, lastingNodes, type PathGraph } from "../paths";
import type { Action, Words } from "../words";

export interface ControlState {
  readonly position: number;
  readonly mode: number;
  readonly choice: number;
  /** If supports are followed: which cells and outputs are ε, finite or ⊤. */
  readonly config?: Config<Support>;
  readonly outputs?: readonly Support[];
}

interface ControlStep extends Action {
  readonly move: Move;
  readonly rule?: ControlRule;
  /** When it can be taken: always, whenever it leaves some variable finite, or under a condition that is left open. */
  readonly when: "always" | "alive" | "open";
}

export interface ControlEdge extends ControlStep {
  readonly from: number;
  readonly to: number;
}

/** Every run of the machine is a path here. The converse holds if every edge can always be taken. */
export interface Control {
  readonly followsSupports: boolean;
  readonly states: readonly ControlState[];
  readonly edges: readonly ControlEdge[];
  /** The state of each pair of `Machine.initial`. */
  readonly initial: readonly number[];
  /** The edges as arcs without weight. */
  readonly graph: PathGraph;
  /** 1 for each state that arbitrarily long words reach. */
  readonly lasting: Uint8Array;
  /** The states in which a word ends, and those of them that are lasting. */
  readonly stops: readonly number[];
  readonly ends: readonly number[];
}

type Place = Omit<ControlState, "position">;
type Successors = (state: ControlState, action: Action) => Iterable<readonly [ControlStep, Place]>;

function controlOf(
  system: ClosedSystem,
  words: Words,
  start: readonly Place[],
  successors: Successors,
  budget: Budget,
) {
  const edges: ControlEdge[] = [];
  const { states, initial } = explore<ControlState, ControlStep>(
    {
      initial: start.map((place) => ({ ...place, position: 0 })),
      *successors(state) {
        for (const [action, position] of words.next(state.position)) {
          budget.spend();
          for (const [step, place] of successors(state, action)) {
            if (!action.move || action.move === step.move) yield [step, { ...place, position }];
          }
        }
      },
      key: ({ position, mode, choice, config }) => `${position};${mode};${choice};${config?.state};${config?.held}`,
    },
    budget,
    { step: (from, step, to) => edges.push({ ...step, from, to }) },
  );
  const graph = graphOfSteps(states.length, initial, edges, (letter) => system.reward(letter));
  const lasting = lastingNodes(graph);
  const stops = [...states.keys()].filter((state) => words.endsAt(states[state].position));
  return { states, edges, initial, graph, lasting, stops, ends: stops.filter((state) => lasting[state]) };
}

/** The modes of each set of states in which runs can go round, and which none of them leaves. */
export function trapsOf({ states, edges, graph }: Control): Set<number>[] {
  const { component } = stronglyConnected(graphOf(graph.nodes, graph.from, graph.to));
  const traps = new Map<number, Set<number>>();
  for (const { from } of edges) cached(traps, component[from], () => new Set()).add(states[from].mode);
  for (const { from, to } of edges) if (component[from] !== component[to]) traps.delete(component[from]);
  return [...traps.values()];
}

function whenPossible({ tests }: ModeStep): ControlStep["when"] {
  if (!tests?.every(({ op }) => op === "bool" || op === "alive")) return "open";
  return tests.some(({ op }) => op === "alive") ? "alive" : "always";
}

/** By mode and last choice alone, so never larger than the model times the positions of `words`. */
export function controlByModes(system: ClosedSystem, words: Words, budget: Budget): Control {
  const { machine } = system;
  function* successors({ mode, choice }: ControlState, { letter }: Action): ReturnType<Successors> {
    for (const step of modeSteps(machine, mode, letter, choice)) {
      const { move, rule } = step;
      yield [
        { letter, move, rule, when: whenPossible(step) },
        { mode: move.to, choice: step.choice },
      ];
    }
  }
  const start = machine.initial.map(({ mode }) => ({ mode, choice: machine.initialChoice }));
  return { ...controlOf(system, words, start, successors, budget), followsSupports: false };
}

/** By supports as well. That leaves open only comparisons of finite numbers, but can be exponentially larger. */
export function controlBySupports(system: ClosedSystem, words: Words, budget: Budget): Control {
  const { machine, width } = system;
  budget.spend(width * machine.initial.length);
  const runner = new ClosedStepper(system, SUPPORTS);
  const brancher = new Brancher(machine, SUPPORTS);
  const placeOf = (config: Config<Support>): Place => {
    const outputs = runner.stepper.evaluator.apply(machine.output(config.mode), config.state, runner.inputsIn(config));
    return { mode: config.mode, choice: config.choice, config, outputs };
  };
  function* successors({ config, mode }: ControlState, { letter }: Action): ReturnType<Successors> {
    for (const move of machine.moves(mode, letter)) budget.spend(width + workOf(move.update));
    for (const { move, rule, condition, end } of brancher.branches(config as Config<Support>, letter, runner.inputs)) {
      yield [{ letter, move, rule, when: condition === true ? "always" : "open" }, placeOf(end())];
    }
  }
  const held = machine.initialHeld.map(SUPPORTS.constant);
  const start = machine.initial.map(({ mode, state }) =>
    placeOf({ mode, choice: machine.initialChoice, state: runner.stepper.evaluator.initialState(state), held }),
  );
  return { ...controlOf(system, words, start, successors, budget), followsSupports: true };
}
