/** Where no number is left open: the graph of all states up to a shift in time, in product with the tableau. */

import type { Budget } from "../../budget/budget";
import { explore } from "../../graph/explore";
import { graphOf, stronglyConnected } from "../../graph/graph";
import { vectorKey } from "../../machine/config";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import type { Ltl } from "../logic/ltl";
import type { TableauNode } from "../logic/tableau";
import type { Problem } from "../problem";
import type { Run, RunStep } from "../run";
import { controlKey, MonitorStepper, NUMBERS, type Position, type State } from "../steps";
import type { Search } from "./search";

interface Vertex extends State {
  readonly node: TableauNode;
  /** The start from which it was first reached. */
  readonly start: number;
}

interface Label extends RunStep {
  readonly postponed: readonly Ltl[];
}

interface Arc {
  readonly from: number;
  readonly to: number;
  readonly label: Label;
}

export const hasNoOpenNumbers = ({ monitor }: Problem): boolean =>
  monitor.open.length === 0 && monitor.machine.starts.every(({ free }) => free.length === 0);

/** The arcs within each strongly connected part in which a path can stay for ever without putting anything off. */
function fairParts(count: number, arcs: readonly Arc[]): Arc[][] {
  const [from, to] = [Int32Array.from(arcs, (arc) => arc.from), Int32Array.from(arcs, (arc) => arc.to)];
  const { component } = stronglyConnected(graphOf(count, from, to));
  const parts = new Map<number, Arc[]>();
  for (const arc of arcs) {
    if (component[arc.from] === component[arc.to]) cached(parts, component[arc.from], () => []).push(arc);
  }
  const isFair = (part: readonly Arc[]) =>
    part[0].label.postponed.every((until) => part.some(({ label }) => !label.postponed.includes(until)));
  return [...parts.values()].filter(isFair);
}

/** By vertex: the first arc of a shortest path along `arcs` to one of `targets`, and null at those. */
function routesTo(targets: Iterable<number>, arcs: readonly Arc[]): Map<number, Arc | null> {
  const into = new Map<number, Arc[]>();
  for (const arc of arcs) cached(into, arc.to, () => []).push(arc);
  const routes = new Map<number, Arc | null>(Array.from(targets, (target) => [target, null]));
  for (const vertex of routes.keys()) {
    for (const arc of into.get(vertex) ?? []) if (!routes.has(arc.from)) routes.set(arc.from, arc);
  }
  return routes;
}

function follow(routes: ReadonlyMap<number, Arc | null>, from: number): Arc[] {
  const path: Arc[] = [];
  for (let arc = routes.get(from); arc; arc = routes.get(arc.to)) path.push(arc);
  return path;
}

/** A circuit through `entry` in a fair part that puts nothing off all the way round. */
function fairCircuit(part: readonly Arc[], entry: number): Arc[] {
  const circuit: Arc[] = [];
  const end = () => circuit.at(-1)?.to ?? entry;
  const home = routesTo([entry], part);
  const leaving = part.filter(({ from }) => from === entry);
  const lengths = leaving.map(({ to }) => follow(home, to).length);
  circuit.push(leaving[lengths.indexOf(Math.min(...lengths))]);
  for (const until of circuit[0].label.postponed) {
    const fulfils = ({ label }: Arc) => !label.postponed.includes(until);
    if (circuit.some(fulfils)) continue;
    const exits = new Map(part.filter(fulfils).map((arc) => [arc.from, arc]));
    for (const arc of follow(routesTo(exits.keys(), part), end())) circuit.push(arc);
    circuit.push(exits.get(end()) as Arc);
  }
  return circuit.concat(follow(home, end()));
}

/** Decides the problem if the states are finitely many, and finds a shortest finite witness in any case. */
export function searchStates(search: Search, budget: Budget): true {
  const { monitor, tableau } = search.problem;
  const times = search.times(budget);
  const stepper = new MonitorStepper(monitor, NUMBERS, budget);
  const shiftedBack = ({ control, cells }: State): State => {
    const latest = cells.reduce(
      (time, value, i) => (times.cells[i] && value.isFinite ? time.max(value) : time),
      Value.EPSILON,
    );
    return {
      control,
      cells: cells.map((value, i) => (times.cells[i] && value.isFinite ? value.minus(latest) : value)),
    };
  };
  const moves = (position: Position, node: TableauNode, start: number) => {
    const edges = tableau.edges(node, budget).filter(({ condition }) => position.holds(condition) === true);
    const state = edges.length > 0 && shiftedBack(position.state());
    return edges.map(({ to, postponed }) => ({ postponed, vertex: { ...(state as State), node: to, start } }));
  };
  const initial = monitor.machine.starts.flatMap((_, start) => {
    const position = stepper.start(start, []);
    return position.when === true ? moves(position, tableau.initial, start).map(({ vertex }) => vertex) : [];
  });
  const deadEnds = new Set<Vertex>();
  function* successors(from: Vertex): Generator<readonly [Label, Vertex]> {
    const steps = monitor.machine.letters
      .flatMap((_, letter) => stepper.steps(from, letter, []))
      .filter(({ when }) => when === true);
    if (steps.length === 0) deadEnds.add(from);
    for (const step of steps) {
      for (const { postponed, vertex } of moves(step, from.node, from.start)) {
        yield [{ letter: step.letter, move: step.move as RunStep["move"], open: [], postponed }, vertex];
      }
    }
  }
  const key = ({ control, cells, node }: Vertex) => `${controlKey(control)};${node.id};${vectorKey(cells)}`;
  const system = { initial, successors, key };
  const runTo = (found: ReturnType<typeof explore<Vertex, Label>>, vertex: number): Run => ({
    start: found.states[vertex].start,
    free: [],
    steps: found.pathTo(vertex),
  });

  let arcs: Arc[] = [];
  const step = (from: number, label: Label, to: number) => arcs.push({ from, to, label });
  let found = explore(system, budget, {
    step,
    goal: ({ node }) => node.isReached,
    level: (depth) => search.clear(depth),
  });
  const isSafe = found.found < 0;
  if (!isSafe) {
    if (search.offer(runTo(found, found.found), "states", budget)) return true;
    arcs = [];
    found = explore(system, budget, { step });
  }

  const { states } = found;
  const parts = fairParts(states.length, arcs);
  const partOf = new Map(parts.flatMap((part) => part.map(({ from }) => [from, part])));
  const ends = states.flatMap((state, vertex) => (state.node.isReached && deadEnds.has(state) ? [vertex] : []));
  const routes = routesTo([...ends, ...partOf.keys()], arcs);
  let first = states.findIndex(({ node }, vertex) => node.isReached && routes.has(vertex));
  if (first >= 0) search.clear(found.depth(first) - 1);
  else first = states.findIndex((_, vertex) => partOf.has(vertex));
  if (first < 0) {
    search.proof = { method: "states", evidence: isSafe ? () => ({ times, states }) : undefined };
    return true;
  }
  const [run, onward] = [runTo(found, first), follow(routes, first)];
  const entry = onward.at(-1)?.to ?? first;
  const part = partOf.get(entry);
  const circuit = part ? fairCircuit(part, entry) : [];
  const steps = [...run.steps, ...[...onward, ...circuit].map(({ label }) => label)];
  const loop = part && { from: steps.length - circuit.length, drift: circuit.map(() => []) };
  if (!search.offer({ ...run, steps, loop }, "states", budget)) throw new Error("a run of the graph does not replay");
  return true;
}
