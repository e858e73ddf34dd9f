/** The system that a spreadsheet of arcs stands for, with or without a timetable. */
import { toIdentifiers } from "../../expression/identifiers";
import { selectArcs } from "../../graph/arcs";
import { findPositiveCircuit } from "../../graph/cycles/positive";
import { Constants } from "../../model/constants";
import type { Timetable } from "../../model/model";
import { withTimetable } from "../../transform/flatten/timetable";
import { grouped, LIMITS } from "../../util/limits";
import { positionsWhere } from "../../util/lists";
import { quoted } from "../../util/text";
import { refuseDeadlock } from "../common/event-graph";
import { timetableFor, tokensThatFit } from "../common/timetable";
import { plainSystem } from "../plain-system";
import type { Loaded, ReadOptions } from "../reader";
import { type ArcSheet, UNSTATED } from "./arcs";

/** If no arc states its tokens, each has one. */
function usualTokens({ problems, tokens, placeOf }: ArcSheet): Int32Array {
  const unstated = positionsWhere(tokens.length, (arc) => tokens[arc] === UNSTATED);
  const message = "an empty cell is ambiguous: this arc may have no token, or one";
  for (const arc of unstated.length < tokens.length ? unstated : []) {
    problems.error(placeOf(arc, "tokens"), "EMPTY_CELL", message, "write 0 or 1");
  }
  return tokens.map((count) => (count === UNSTATED ? 1 : count));
}

function scheduledTokens(arcs: ArcSheet, arc: number, { period, times }: Timetable): number {
  const { problems, nodes, placeOf } = arcs;
  const [start, end] = [times.get(arcs.from[arc]), times.get(arcs.to[arc])];
  if (!start || !end) {
    const role = start ? "to" : "from";
    const message = `this arc states no tokens, and the timetable has no time for ${quoted(nodes[arcs[role][arc]])}`;
    problems.error(placeOf(arc, role), "TIMETABLE", message, "give the one or the other");
    return 1;
  }
  const tokens = tokensThatFit(arcs.time.at(arc), start.value, end.value, period.value);
  if (tokens <= LIMITS.lag) return tokens;
  return problems.fail(placeOf(arc, "time"), "LIMIT", `this arc is past the limit of ${grouped(LIMITS.lag)} tokens`);
}

/** Events at the same scheduled time may wait for each other, so a circuit with computed tokens only must not gain time. */
function checkLiveness({ problems, nodes, from, to, time, tokens, placeOf }: ArcSheet, lag: Int32Array): void {
  const instant = positionsWhere(lag.length, (arc) => lag[arc] === 0);
  const stated = instant.filter((arc) => tokens[arc] === 0);
  const isMixed = stated.length > 0 && stated.length < instant.length;
  const gaining = (isMixed && findPositiveCircuit(nodes.length, selectArcs({ from, to, weight: time }, instant))) || [];
  const after = new Map(gaining.map((node, i) => [node, gaining[(i + 1) % gaining.length]]));
  const suspects = after.size > 0 ? instant.filter((arc) => after.get(from[arc]) === to[arc]) : stated;
  refuseDeadlock(
    problems,
    { size: nodes.length, from, to },
    suspects,
    (node) => nodes[node],
    (i) => placeOf(suspects[i], "from"),
  );
}

/** Each node is a variable, and an arc with n tokens reads x(k − n). */
export function systemOfArcs(arcs: ArcSheet, options: ReadOptions): Loaded {
  const { problems, nodes, from, to, tokens, names } = arcs;
  const { timetable, notes = [] } = timetableFor(options, nodes) ?? {};
  const lag = timetable
    ? tokens.map((count, arc) => (count === UNSTATED ? scheduledTokens(arcs, arc, timetable) : count))
    : usualTokens(arcs);
  problems.stopIfFailed();
  checkLiveness(arcs, lag);
  const A = {
    from,
    to,
    weight: new Constants(arcs.time),
    ...(lag.some((count) => count !== 1) && { lag }),
    ...(names?.some(Boolean) && { label: names }),
  };
  const network = plainSystem(toIdentifiers(nodes), A);
  const diagnostics = [...problems.diagnostics, ...notes];
  return timetable
    ? { model: withTimetable(network, timetable), diagnostics, followsTimetable: true }
    : { model: network, diagnostics };
}
