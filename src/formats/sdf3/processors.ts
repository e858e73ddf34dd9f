/** Which of an actor's processors gives its execution time. */
import { quoted } from "../../util/text";
import type { Element } from "./element";

/**
 * By actor: the last processor that is marked as the default. SDF3 takes any `default` attribute as a yes in a single
 * graph, but only `true` in a graph with scenarios. There, `properties` are those of all scenarios of the graph.
 */
export function defaultProcessors(
  properties: ReadonlyMap<string, readonly Element[]>,
  inScenarios: boolean,
): Map<string, Element> {
  const defaults = new Map<string, Element>();
  for (const [actor, owners] of properties) {
    const chosen = owners
      .flatMap((owner) => owner.all("processor"))
      .findLast(({ attributes }) => (inScenarios ? attributes.get("default") === "true" : attributes.has("default")));
    if (!chosen) continue;
    defaults.set(actor, chosen);
    if (chosen.attributes.get("default") !== "false") continue;
    chosen.problems.warn(
      chosen.place,
      "PROCESSOR",
      "this processor counts as the default, as in SDF3",
      "remove the attribute",
    );
  }
  return defaults;
}

/** The `executionTime` on the processor `chosen`, or on the only one. In scenarios, each of `owners` overrides the earlier. */
export function executionTime(
  actor: string,
  owners: readonly Element[],
  chosen: Element | undefined,
  inScenarios: boolean,
): Element | undefined {
  const times = new Map<string, Element>();
  const listed = new Set<string>();
  for (const owner of owners) {
    if (inScenarios) listed.clear();
    for (const processor of owner.all("processor")) {
      const [type, time] = [processor.text("type"), processor.optional("executionTime")];
      if (listed.has(type)) {
        const message = `the actor ${quoted(actor)} has the processor ${quoted(type)} twice, and the last time counts`;
        processor.problems.warn(
          processor.place,
          "PROCESSOR",
          message,
          inScenarios ? "remove one" : "remove one: SDF3 refuses such a file",
        );
      }
      listed.add(type);
      if (time) times.set(type, time);
    }
  }
  if (chosen) return times.get(chosen.text("type"));
  if (times.size <= 1) return [...times.values()][0];
  const [first] = owners.flatMap((owner) => owner.all("processor"));
  return first.fail(
    "PROCESSOR",
    `none of the processors of ${quoted(actor)} is the default`,
    'add default="true" to one',
  );
}
