/** The network, coloured by slack. */
import type { Picture } from "../../api/draw";
import type { SlackArc, SlackReport } from "../../api/slack";
import { spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import { grouped } from "../../util/limits";
import { counted, indexByName } from "../../util/text";
import { tightestFirst } from "./table";

/** From the least slack to the most; and for an arc on no circuit. */
const COLOURS = ["#b2182b", "#e6701e", "#a88b00", "#3f9b6d", "#2166ac"];
const GREY = "#999999";
/** With more arcs than this, only the tightest carry a label. */
const MOST_LABELS = 60;

/** The least slack has a colour of its own, and the others share the rest in equal stretches. */
function colouring(arcs: readonly SlackArc<Value>[]): (slack: Value) => number {
  const finite = arcs.flatMap(({ slack }) => (slack.isFinite ? slack : []));
  const [least, most] = [finite[0], finite.at(-1)];
  return (slack) => {
    if (slack.isTop) return COLOURS.length;
    if (slack.isEpsilon) return 1;
    if (!most || slack.equals(least)) return 0;
    return Math.max(1, Math.ceil(slack.minus(least).dividedBy(most.minus(least)).toNumber() * (COLOURS.length - 1)));
  };
}

/** Only the tightest `mostArcs` are drawn. */
export function slackPicture({ slack: result, name }: SlackReport, mostArcs = Infinity): Picture {
  const arcs = tightestFirst(result.arcs).slice(0, mostArcs);
  const isPart = arcs.length < result.arcs.length;
  const touched = new Set(arcs.flatMap(({ from, to }) => [from, to]));
  const events = isPart ? result.states.filter((event) => touched.has(event)) : result.states;
  const [positions, rankOf] = [indexByName(events), colouring(arcs)];
  const key = [...COLOURS, GREY].flatMap((colour, rank) => {
    const own = arcs.filter(({ slack }) => rankOf(slack) === rank);
    const ends = new Set([own[0], own.at(-1)].map((arc) => arc && spell(arc.slack)));
    return own.length > 0 ? { colour, text: `slack ${[...ends].join(" to ")}` } : [];
  });
  const labelOf = ({ label, mode, letter, weight, lag, slack }: SlackArc<Value>) =>
    [label, mode ?? letter, `${spell(weight)}, ${counted(lag, "step")}`, `slack ${spell(slack)}`].flatMap(
      (line) => line ?? [],
    );
  const figures = `cycle time ${spell(result.cycleTime)}, period ${spell(result.period)}`;
  const part = `the tightest ${grouped(arcs.length)} of ${grouped(result.arcs.length)} arcs`;
  return {
    title: [name ?? [], figures, isPart ? part : []].flat(),
    key,
    nodes: events.map((event) => ({ name: event })),
    edges: arcs.map((arc, i) => ({
      from: positions.get(arc.from) as number,
      to: positions.get(arc.to) as number,
      label: i < MOST_LABELS ? labelOf(arc) : undefined,
      colour: COLOURS[rankOf(arc.slack)] ?? GREY,
      highlight: rankOf(arc.slack) === 0,
    })),
  };
}
