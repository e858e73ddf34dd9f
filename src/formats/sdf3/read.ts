/** SDF3's XML files of the types `sdf` and `fsmsadf`. */

import type { Smpl } from "../../model/model";
import { indexByName, listed, quoted } from "../../util/text";
import { Problems, WHOLE_FILE } from "../common/problems";
import { plainSystem } from "../plain-system";
import type { Reader } from "../reader";
import { iterationMatrix } from "./fire";
import { propertiesByActor, readDataflow } from "./graph";
import { repetitionsOf } from "./repetitions";
import { readScenarioSystem } from "./scenarios";
import { Tokens } from "./tokens";
import { type Element, parseXml } from "./xml";

const OTHER_TYPES = new Map([
  ["csdf", "a cyclo-static graph (csdf)"],
  ["sadf", "a scenario-aware graph with Markov chains (sadf)"],
]);

/** Whatever stands in these is part of the graph, so it cannot be passed over. */
const STRUCTURE = ["sdf", "fsmsadf", "scenariograph", "actor", "port", "channel", "scenarios", "fsm", "state"];

function readSdfSystem(application: Element, round: number | undefined): Smpl {
  const properties = propertiesByActor([application.optional("sdfProperties")]);
  const graph = readDataflow(application.one("sdf"), { properties, round });
  const actors = indexByName(graph.actors.map(({ name }) => name));
  for (const [element] of properties.values()) element.lookUp("actor", actors, "actor");
  const repetitions = repetitionsOf(graph, false);
  const tokens = new Tokens(false);
  const { before, after } = tokens.around(graph, repetitions);
  const A = iterationMatrix(graph, repetitions, before, after);
  return plainSystem(tokens.states, A);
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

export const readSdf3: Reader = (source, { round }) => {
  const problems = new Problems(source);
  const root = parseXml(problems);
  if (root.tag !== "sdf3")
    root.fail("UNSUPPORTED", `<${root.tag}> is not supported: the only XML that is read is <sdf3>`);
  const type = root.text("type");
  if (type !== "sdf" && type !== "fsmsadf") {
    const what = OTHER_TYPES.get(type) ?? `the type ${quoted(type)}`;
    root.fail("UNSUPPORTED", `${what} is not supported`, "the types that are read are sdf and fsmsadf");
  }
  const application = root.one("applicationGraph");
  refuseRegex(application);
  const system = (type === "sdf" ? readSdfSystem : readScenarioSystem)(application, round);
  reportUnused(root);
  if (system.states.length === 0) {
    const hint = "to keep an actor from overlapping itself, give it a channel to itself with one token";
    application.fail("TOKENS", "no channel holds an initial token, so nothing limits the throughput", hint);
  }
  return { model: { ...system, name: application.attributes.get("name") }, diagnostics: problems.diagnostics };
};
