/** A synchronous dataflow graph, from its elements and the properties that apply to it. */
import type { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import { indexByName, listed, quoted } from "../../util/text";
import type { Element } from "./xml";

export interface Actor {
  readonly name: string;
  /** Absent where the file gives none, which is allowed if the actor does not fire. */
  readonly time?: Value;
  /** Its firings in one iteration, if the file states them. */
  readonly repetitions?: number;
  readonly element: Element;
}

export interface Channel {
  readonly name: string;
  readonly source: number;
  readonly target: number;
  /** Tokens a firing. */
  readonly produced: number;
  readonly consumed: number;
  readonly tokens: number;
  readonly element: Element;
}

export interface Dataflow {
  readonly actors: readonly Actor[];
  readonly channels: readonly Channel[];
  readonly element: Element;
  /** How a message names it: empty, or ` in the scenario "a"`. */
  readonly where: string;
}

const CHANNEL_ATTRIBUTES = [
  ...["name", "srcActor", "srcPort", "dstActor", "dstPort", "size"],
  ...["initialTokens", "finalTokens", "persistentTokenNames", "persistentFinalTokenNames"],
];

/** The `actorProperties` of each actor, in the order in which they override each other. */
export function propertiesByActor(owners: readonly (Element | undefined)[]): Map<string, Element[]> {
  const byActor = new Map<string, Element[]>();
  for (const properties of owners.flatMap((owner) => owner?.all("actorProperties") ?? [])) {
    cached(byActor, properties.text("actor"), (): Element[] => []).push(properties);
  }
  return byActor;
}

export interface GraphOptions {
  readonly properties: ReadonlyMap<string, readonly Element[]>;
  /** SDF3 takes any `default` attribute as a yes in an SDF graph, but only `true` in a scenario graph. */
  readonly scenario?: string;
  readonly round?: number;
}

/** The time on the last default processor, or on the only one. */
function executionTime(name: string, { properties, scenario, round }: GraphOptions): Value | undefined {
  const processors = (properties.get(name) ?? []).flatMap((owner) => owner.all("processor"));
  const times = new Map<string, Element>();
  for (const processor of processors) {
    const time = processor.optional("executionTime");
    if (time) times.set(processor.text("type"), time);
  }
  const chosen = processors.findLast(({ attributes }) =>
    scenario === undefined ? attributes.has("default") : attributes.get("default") === "true",
  );
  if (!chosen && times.size > 1) {
    processors[0].fail(
      "PROCESSOR",
      `none of the processors of ${quoted(name)} is the default`,
      'add default="true" to one',
    );
  }
  if (chosen?.attributes.get("default") === "false") {
    chosen.problems.warn(
      chosen.place,
      "PROCESSOR",
      "this processor counts as the default, as in SDF3",
      "remove the attribute",
    );
  }
  return (chosen ? times.get(chosen.text("type")) : [...times.values()][0])?.amount("time", round);
}

/** An actor's ports, with the rates that its properties override. */
class Ports {
  readonly #ports: Map<string, Element>;
  readonly #rates = new Map<Element, Element>();
  readonly #connected = new Set<Element>();

  constructor(actor: Element, properties: readonly Element[]) {
    this.#ports = actor.named("port");
    for (const override of properties.flatMap((owner) => owner.all("port"))) {
      this.#rates.set(override.lookUp("name", this.#ports, "port"), override);
    }
  }

  /** The rate of the port that this attribute of a channel names. */
  connect(channel: Element, attribute: string, direction: "in" | "out"): number {
    const port = channel.lookUp(attribute, this.#ports, "port");
    const name = quoted(port.text("name"));
    if (port.text("type").toLowerCase() !== direction)
      channel.fail("PORT", `the ${attribute} ${name} is no "${direction}" port`);
    if (this.#connected.has(port)) channel.fail("PORT", `the port ${name} already has a channel`);
    this.#connected.add(port);
    return (this.#rates.get(port) ?? port).count("rate") ?? port.fail("MISSING", `the port ${name} has no rate`);
  }

  get loose(): Element[] {
    return [...this.#ports.values()].filter((port) => !this.#connected.has(port));
  }
}

export function readDataflow(element: Element, options: GraphOptions): Dataflow {
  const { properties, scenario } = options;
  const elements = element.named("actor");
  const actors = [...elements].map(([name, actor]): Actor => {
    const stated = [actor, ...(properties.get(name) ?? [])].findLast(({ attributes }) => attributes.has("repetitions"));
    return { name, time: executionTime(name, options), repetitions: stated?.count("repetitions"), element: actor };
  });
  if (actors.length === 0) element.fail("MISSING", `<${element.tag}> has no <actor>`);
  const ports = actors.map((actor) => new Ports(actor.element, properties.get(actor.name) ?? []));
  const index = indexByName([...elements.keys()]);
  const channels = [...element.named("channel")].map(([name, channel]): Channel => {
    channel.expectAttributes(CHANNEL_ATTRIBUTES);
    const [source, target] = ["srcActor", "dstActor"].map((end) => channel.lookUp(end, index, "actor"));
    const produced = ports[source].connect(channel, "srcPort", "out");
    const consumed = ports[target].connect(channel, "dstPort", "in");
    return { name, source, target, produced, consumed, tokens: channel.count("initialTokens") ?? 0, element: channel };
  });
  const loose = ports.flatMap((own) => own.loose);
  if (loose.length > 0) {
    const message = `some ports have no channel, and are not used: ${listed(loose.map((port) => port.text("name")))}`;
    element.problems.warn(loose[0].place, "PORT", message);
  }
  return { actors, channels, element, where: scenario === undefined ? "" : ` in the scenario ${quoted(scenario)}` };
}
