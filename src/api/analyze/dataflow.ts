/** `analyze` of a dataflow graph, on its firings. */
import type { Budget } from "../../budget/budget";
import type { Route } from "../../dataflow/circuit";
import { holdsFreePlaces, labelOf } from "../../dataflow/graph";
import type { Periods } from "../../dataflow/period";
import type { DataflowSystem } from "../../dataflow/system";
import type { Value } from "../../numbers/value";
import type { FigureName, Request } from "../../performance/analyze";
import { gateOfBounds } from "../../performance/gate";
import { oneByOne } from "../../performance/periodic";
import { withFractions } from "../result";
import { boundsResult } from "./figures";
import { type Detail, type Report, ratesOf } from "./report";
import type { AnalyzeCall } from "./request";
import type { Bottleneck, CircuitArc } from "./result";

/** The work for what is not needed for the period itself, at an effort of 1. */
const SHARE = 50_000_000;

function namesOn({ actors, channels }: Route): Bottleneck<Value> {
  const names = (list: Route["channels"]) => [...new Set(list.map(({ name }) => name))];
  return { actors, channels: names(channels), buffers: names(channels.filter(holdsFreePlaces)) };
}

/** Absent unless the period is known. */
function routeOf({ bounds, circuit }: Periods): Route | undefined {
  const route = bounds.lower.equals(bounds.upper) ? circuit.route() : undefined;
  return route?.length ? route : undefined;
}

/** `report`, which is about the equations of `system`, with the actors and channels of its bottleneck. */
export function withActors(report: Report, system: DataflowSystem, budget: Budget, { effort }: Request): Report {
  const { analysis } = report;
  if (!analysis.worst?.circuit && !analysis.periodic?.circuit) return report;
  const route = routeOf(system.periods(budget.share(SHARE * effort)));
  if (!route) return report;
  const named = <T extends object>(figure: T | undefined) => figure && { ...figure, ...namesOn(route) };
  return { ...report, analysis: { ...analysis, worst: named(analysis.worst), periodic: named(analysis.periodic) } };
}

function* arcsOf(route: Route): Generator<CircuitArc<Value>> {
  for (const { from, to, weight, lag, channel } of route.hops())
    yield { from, to, weight, lag, label: channel && labelOf(channel) };
}

function bottleneckOf(route: Route | undefined, most: number): Bottleneck<Value> {
  if (!route || most === 0) return { critical: [] };
  const circuit: CircuitArc<Value>[] = [];
  for (const arc of arcsOf(route)) if (circuit.push(withFractions(arc)) === most) break;
  return { critical: route.actors, circuit, circuitLength: route.length, ...namesOn(route) };
}

/** The actors stand where other models have variables. `letter` is the model's only one. */
export function analyzeFirings(
  call: AnalyzeCall,
  system: DataflowSystem,
  letter: string,
  request: Request,
  detail: Detail,
) {
  const { atMost, cycle = [0], effort } = request;
  const wants = (name: FigureName) => request.figures.includes(name);
  const budget = call.budget();
  system.requireTokens();
  const periods = system.periods(budget);
  const { bounds } = periods;
  const stopped = bounds.lower.equals(bounds.upper) ? undefined : periods.stopped;
  if (stopped) call.warn(stopped.message, stopped.hint);
  if (wants("mean")) call.warnUnused(["seed"], "where the mean is exact");
  const route = routeOf(periods);
  const method = stopped ? "a circuit of firings; a periodic schedule" : "largest cycle ratio of the firings";
  const figure = withFractions({ ...boundsResult(bounds), method });
  const extreme = { ...figure, prefix: [], cycle: [letter], suffix: [] };
  const bottleneck = bottleneckOf(route, detail.arcs);
  const actors = system.graph.actors.map(({ name }) => name);
  const byActor = wants("periodic")
    ? (stopped ? periods : periods.narrow(budget.share(SHARE * effort), true)).byActor()
    : undefined;
  const isSummed = byActor !== undefined && actors.length > detail.variables;
  const perState = isSummed ? [] : byActor?.map((each) => withFractions(boundsResult(each)));
  const report: Report = {
    analysis: {
      per: "step",
      states: byActor && actors,
      worst: wants("worst") ? { ...extreme, ...bottleneck } : undefined,
      best: wants("best") ? extreme : undefined,
      mean: wants("mean") ? figure : undefined,
      periodic: perState && { ...figure, cycle: cycle.map(() => letter), ...bottleneck, perState },
      atMost: atMost && withFractions(gateOfBounds(bounds, atMost)),
      stopped: stopped?.message,
    },
    alphabet: [letter],
    modeCount: 1,
    noun: "actor",
    rates: isSummed ? ratesOf(oneByOne(byActor), actors) : undefined,
  };
  return { report, bottleneck: route && { length: route.length, circuit: () => arcsOf(route) } };
}
