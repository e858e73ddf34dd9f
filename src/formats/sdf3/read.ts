/** SDF3's XML files of the types `sdf`, `csdf` and `fsmsadf`. */

import { hasPhases } from "../../dataflow/graph";
import { checkBalance, repetitionVector } from "../../dataflow/repetitions";
import { DataflowSystem } from "../../dataflow/system";
import { indexByName, listed, quoted } from "../../util/text";
import { Problems, WHOLE_FILE } from "../common/problems";
import type { Reader, ReadOptions } from "../reader";
import type { Element } from "./element";
import { propertiesByActor, readGraph } from "./graph";
import { lazyModel } from "./model";
import { Numbers } from "./numbers";
import { defaultProcessors } from "./processors";
import { readScenarioSystem } from "./scenarios";
import { parseXml } from "./xml";

const TYPES = ["sdf", "csdf", "fsmsadf"];

/** Whatever stands in these is part of the graph, so it cannot be passed over. */
const STRUCTURE = [...TYPES, "scenariograph", "actor", "port", "channel", "scenarios", "fsm", "state"];

/** The child `<sdf…>` or `<csdf…>`. Either may stand in a file of either type. */
function eitherKind(application: Element, suffix: string): Element | undefined {
  const [plain, cyclic] = ["sdf", "csdf"].map((kind) => application.optional(kind + suffix));
  if (plain && cyclic) cyclic.fail("DUPLICATE", `<${application.tag}> has both <${plain.tag}> and <${cyclic.tag}>`);
  return plain ?? cyclic;
}

function readSingleGraph(application: Element, type: string, { round, buffer = new Map(), lint }: ReadOptions) {
  const element = eitherKind(application, "") ?? application.one(type);
  const properties = propertiesByActor([eitherKind(application, "Properties")]);
  const defaults = defaultProcessors(properties, false);
  const { topology, untimed } = readGraph(element, { properties, defaults, numbers: new Numbers(round) });
  const actors = indexByName(topology.actors.map(({ name }) => name));
  for (const [first] of properties.values()) first.lookUp("actor", actors, "actor");
  for (const fail of untimed.values()) fail();
  if (type === "sdf" && hasPhases(topology)) {
    const message = 'the type is "sdf", but some rates or times are lists, which are read as phases';
    element.problems.warn(element.place, "PHASES", message, 'write type="csdf", or decimals with a point');
  }
  const graph = { ...topology, repetitions: repetitionVector(topology, false) };
  checkBalance(graph);
  const system = new DataflowSystem(graph, buffer);
  if (lint) system.requireTokens();
  if (!system.isLive) {
    const message = "one iteration is too large to check for deadlock while reading";
    element.problems.note(WHOLE_FILE, "LIMIT", message, "an analysis that gives an upper bound rules it out");
  }
  return lazyModel(system, application.attributes.get("name"));
}

/** Refuses what could bear on the timing, and names the rest: memory sizes, required throughput and the like. */
function reportUnused(root: Element): void {
  const unused = new Set<string>();
  const visited = [root];
  for (const parent of visited) {
    for (const child of parent.children) {
      if (child.used) visited.push(child);
      else if (STRUCTURE.includes(parent.tag) && child.tag !== "scenariograph") {
        child.fail("UNSUPPORTED", `<${child.tag}> in <${parent.tag}> is not supported`);
      } else unused.add(`<${child.tag}>`);
    }
  }
  if (unused.size > 0)
    root.problems.note(WHOLE_FILE, "UNUSED", `these parts of the file are not used: ${listed([...unused])}`);
}

function refuseRegex(application: Element): void {
  const regex = [application, ...application.children]
    .flatMap(({ children }) => children)
    .find(({ tag }) => tag === "regex");
  regex?.fail("UNSUPPORTED", "<regex> is not supported", "give the order of the scenarios as an <fsm>");
}

export const readSdf3: Reader = (source, options) => {
  const problems = new Problems(source);
  const root = parseXml(problems);
  if (root.tag !== "sdf3")
    root.fail("UNSUPPORTED", `<${root.tag}> is not supported: the only XML that is read is <sdf3>`);
  const type = root.text("type");
  if (!TYPES.includes(type)) {
    const what = type === "sadf" ? "a scenario-aware graph with Markov chains (sadf)" : `the type ${quoted(type)}`;
    root.fail("UNSUPPORTED", `${what} is not supported`, `the types that are read are ${listed(TYPES)}`);
  }
  const application = root.one("applicationGraph");
  refuseRegex(application);
  const model =
    type === "fsmsadf" ? readScenarioSystem(application, options) : readSingleGraph(application, type, options);
  reportUnused(root);
  // They are taken out, so that an error in building the equations does not repeat them.
  return { model, diagnostics: problems.diagnostics.splice(0) };
};
