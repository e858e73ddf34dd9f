/** A dataflow graph, from its elements and the properties that apply to it. */
import type { Actor, Channel, Topology } from "../../dataflow/graph";
import type { Rates } from "../../dataflow/rates";
import { Value } from "../../numbers/value";
import { LIMITS } from "../../util/limits";
import { cached } from "../../util/lists";
import { indexByName, listed, quoted } from "../../util/text";
import type { Element } from "./element";
import { countIn, type Numbers, type PhaseList } from "./numbers";
import { PhaseFitter, phasesOf } from "./phases";
import { executionTime } from "./processors";

const CHANNEL_ATTRIBUTES = [
  ...["name", "srcActor", "srcPort", "dstActor", "dstPort", "size"],
  ...["initialTokens", "finalTokens", "persistentTokenNames", "persistentFinalTokenNames"],
];

const NO_TIME: PhaseList<Value> = { values: [Value.ZERO], initial: 0 };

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
  /** By actor: its default processor. */
  readonly defaults: ReadonlyMap<string, Element>;
  readonly numbers: Numbers;
  readonly scenario?: string;
}

export interface WrittenGraph {
  readonly topology: Topology;
  /** By actor: its firings in one iteration, if the file states them. */
  readonly stated: readonly (number | undefined)[];
  /** The actors that have no time, which is allowed if they do not fire, each with its error. */
  readonly untimed: ReadonlyMap<number, () => never>;
}

/** An actor's ports, with the rates that its properties override. */
class Ports {
  readonly #ports: Map<string, Element>;
  /** The ports that have no channel yet, each with the element that gives its rate. */
  readonly loose = new Map<Element, Element>();

  constructor(actor: Element, properties: readonly Element[]) {
    this.#ports = actor.named("port");
    for (const port of this.#ports.values()) this.loose.set(port, port);
    for (const owner of properties) {
      for (const override of owner.all("port")) this.loose.set(override.lookUp("name", this.#ports, "port"), override);
    }
  }

  /** What gives the rate of the port that this attribute of a channel names. */
  connect(channel: Element, attribute: string, direction: "in" | "out"): Element {
    const port = channel.lookUp(attribute, this.#ports, "port");
    const name = () => quoted(port.text("name"));
    if (port.text("type").toLowerCase() !== direction)
      channel.fail("PORT", `the ${attribute} ${name()} is no "${direction}" port`);
    const rated = this.loose.get(port) ?? channel.fail("PORT", `the port ${name()} already has a channel`);
    this.loose.delete(port);
    return rated.attributes.has("rate") ? rated : port.fail("MISSING", `the port ${name()} has no rate`);
  }
}

const namesIn = (channel: Element, attribute: string) =>
  channel.attributes
    .get(attribute)
    ?.split(",")
    .map((name) => name.trim())
    .filter((name) => name !== "");

function channelOf(element: Element, source: number, target: number, produced: Rates, consumed: Rates): Channel {
  const tokens = countIn(element, "initialTokens", LIMITS.tokens) ?? 0;
  const finalTokens = countIn(element, "finalTokens", LIMITS.tokens);
  return {
    name: element.text("name"),
    source,
    target,
    produced,
    consumed,
    tokens,
    origin: element,
    finalTokens: finalTokens === tokens ? undefined : finalTokens,
    tokenNames: namesIn(element, "persistentTokenNames"),
    finalTokenNames: namesIn(element, "persistentFinalTokenNames"),
  };
}

export function readGraph(element: Element, { properties, defaults, numbers, scenario }: GraphOptions): WrittenGraph {
  const where = scenario === undefined ? "" : ` in the scenario ${quoted(scenario)}`;
  const named = element.named("actor");
  const [names, elements] = [[...named.keys()], [...named.values()]];
  if (names.length === 0) element.fail("MISSING", `<${element.tag}> has no <actor>`);
  const owners = names.map((name) => properties.get(name) ?? []);
  const ports = elements.map((actor, i) => new Ports(actor, owners[i]));
  const index = indexByName(names);
  const lists = names.map((): PhaseList<unknown>[] => []);
  const links = [...element.named("channel").values()].map((channel) => {
    channel.expectAttributes(CHANNEL_ATTRIBUTES);
    const source = channel.lookUp("srcActor", index, "actor");
    const target = channel.lookUp("dstActor", index, "actor");
    const output = ports[source].connect(channel, "srcPort", "out");
    const input = ports[target].connect(channel, "dstPort", "in");
    lists[source].push(numbers.rates(output));
    lists[target].push(numbers.rates(input));
    return { channel, source, target, output, input };
  });
  const fitter = new PhaseFitter(numbers);
  const untimed = new Map<number, () => never>();
  const actors = names.map((name, i): Actor => {
    const time = executionTime(name, owners[i], defaults.get(name), scenario !== undefined);
    if (!time)
      untimed.set(i, () => elements[i].fail("MISSING", `the actor ${quoted(name)} has no execution time${where}`));
    const times = time ? numbers.times(time) : NO_TIME;
    lists[i].push(times);
    const { initial, phases } = phasesOf(lists[i]);
    if (scenario !== undefined && initial + phases > 1) {
      elements[i].fail("UNSUPPORTED", `the actor ${quoted(name)} is cyclo-static${where}, which is not supported`);
    }
    return { name, initial, phases, times: fitter.values(times, { name, initial, phases }, time ?? elements[i]) };
  });
  const channels = links.map(({ channel, source, target, output, input }) =>
    channelOf(channel, source, target, fitter.rates(output, actors[source]), fitter.rates(input, actors[target])),
  );
  const loose = ports.flatMap((own) => (own.loose.size > 0 ? [...own.loose.keys()] : []));
  if (loose.length > 0) {
    const message = `some ports have no channel, and are not used: ${listed(loose.map((port) => port.text("name")))}`;
    element.problems.warn(loose[0].place, "PORT", message);
  }
  const stated = elements.map((actor, i) =>
    countIn(owners[i].findLast(({ attributes }) => attributes.has("repetitions")) ?? actor, "repetitions"),
  );
  return { topology: { actors, channels, origin: element, where }, stated, untimed };
}
