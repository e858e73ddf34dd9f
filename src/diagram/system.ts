import { declaredStarts, writablePlant } from "../formats/write/tasks";
import type { Move } from "../machine/machine";
import type { Selector, System } from "../model/model";
import { printReset, startSetOf } from "../model/sets";
import { rulesOf } from "../transform/clause";
import { cached, range } from "../util/lists";
import { conditionLines, controllerLines, modeBlocks, requirementCards, resourceCards, startLines } from "./formulas";
import type { Card, Picture, PictureEdge, PictureNode } from "./picture";
import { precedenceGraph } from "./precedence";

/** A run to highlight: where it starts, and the different steps that it takes. */
export interface Tour {
  readonly start: number;
  readonly steps: readonly { readonly from: number; readonly move: Move }[];
}

/** With more modes than this, a rule that holds in all of them gets one arrow from a node that stands for them. */
const MOST_SOURCES = 3;

interface Link extends Selector {
  readonly lines: readonly string[];
}

/** The rules or edges of `system` in file order, with their labels. */
function linksOf(system: System): Link[] {
  const { alphabet, choices, states } = system;
  const heading = ({ letter, choice }: Selector) => {
    const parts = [
      letter?.map((i) => alphabet[i]).join(", "),
      choice && `choice ${choice.map((i) => choices[i]).join(", ")}`,
    ];
    return letter || choice ? [parts.filter((part) => part !== undefined).join("; ")] : [];
  };
  if (system.kind === "smpl") {
    return rulesOf(system).map((rule) => {
      const when =
        rule.when === "otherwise" ? ["[otherwise]"] : conditionLines("", rule.when).map((text) => `[${text}]`);
      return { ...rule, lines: [...heading(rule), ...when] };
    });
  }
  return system.edges.map((edge) => {
    const resets = [...edge.reset].map(([variable, value]) => `${states[variable]} := ${printReset(value)}`);
    return {
      ...edge,
      lines: [...heading(edge), ...conditionLines("", edge.guard).map((text) => `[${text}]`), ...resets],
    };
  });
}

/** A card for each mode, and a note with the lines that all of several modes have. */
function modeCards(system: System, tour?: Tour): { boxes: PictureNode[]; notes: Card[] } {
  const blocks = system.modes.map(modeBlocks(system));
  const counts = new Map<string, number>();
  for (const lines of blocks) for (const line of new Set(lines.flat())) counts.set(line, (counts.get(line) ?? 0) + 1);
  const plant = writablePlant(system);
  // The order of tasks matters, so some of them cannot be set apart from the rest.
  const kept = new Set(plant && new Set(plant.jobs.values()).size > 1 ? blocks.flatMap(([tasks]) => tasks) : []);
  const isShared = (line: string) => blocks.length > 1 && counts.get(line) === blocks.length && !kept.has(line);
  const starts = new Map<number, string[]>();
  for (const start of plant ? declaredStarts(system, plant) : system.initial) {
    const lines = startLines(startSetOf(start));
    for (const mode of start.modes) cached(starts, mode, (): string[] => []).push(...lines);
  }
  const visited = new Set(tour && [tour.start, ...tour.steps.map(({ move }) => move.to)]);
  const boxes = system.modes.map(({ name }, mode) => ({
    name,
    details: blocks[mode].map((lines) => lines.filter((line) => !isShared(line))),
    initial: starts.has(mode) ? { label: starts.get(mode), highlight: tour?.start === mode } : undefined,
    highlight: visited.has(mode),
  }));
  const shared = blocks[0].map((lines) => lines.filter(isShared));
  return { boxes, notes: shared.flat().length > 0 ? [{ name: "in every mode", details: shared }] : [] };
}

/** `anyMode` is the position of the node that stands for all modes, if there is one. */
function* linkEdges(
  links: readonly Link[],
  modes: number,
  anyMode: number | undefined,
  tour?: Tour,
): Iterable<PictureEdge> {
  const linkInto = new Map(links.map(({ to }, index) => [to, index]));
  const taken = new Set<string>();
  for (const { from, move } of tour?.steps ?? []) {
    if (move.origin.kind === "remain") continue;
    const index = "index" in move.origin ? move.origin.index : linkInto.get(move.to);
    taken.add(`${index} ${from}`).add(`${index} ${anyMode}`);
  }
  for (const [index, link] of links.entries()) {
    for (const from of link.from ?? (anyMode === undefined ? range(modes) : [anyMode])) {
      yield { from, to: link.to, label: link.lines, highlight: taken.has(`${index} ${from}`) };
    }
  }
}

/** The modes of a system with its rules or edges; for one mode given by matrices, its precedence graph as well. */
export function systemPicture(system: System, tour?: Tour): Picture {
  const { modes, controller } = system;
  const isPlain = system.kind === "smpl" && !system.switching && modes.length === 1;
  const links = isPlain ? [] : linksOf(system);
  const { boxes, notes } = modeCards(system, tour);
  if (controller) notes.push({ name: `${controller.type} controller`, details: [controllerLines(system, controller)] });
  notes.push(...resourceCards(system), ...requirementCards(system));
  const needsAny = modes.length > MOST_SOURCES && links.some(({ from }) => !from);
  const anyMode = needsAny ? boxes.push({ name: "any mode", shape: "box" }) - 1 : undefined;
  const precedence = modes.length === 1 ? precedenceGraph(system, modes[0], boxes.length) : undefined;
  function* nodes(): Iterable<PictureNode> {
    yield* boxes;
    for (const node of precedence?.nodes ?? []) yield { ...node, cluster: 0 };
  }
  function* edges(): Iterable<PictureEdge> {
    yield* linkEdges(links, modes.length, anyMode, tour);
    yield* precedence?.edges ?? [];
  }
  // In the same ranks as the wide card of the mode, the graph would be stretched.
  const frame = precedence && { clusters: ["precedence graph"], leftToRight: [[0, precedence.entry] as const] };
  return { notes, hasFormulas: true, ...frame, nodes: nodes(), edges: edges() };
}
