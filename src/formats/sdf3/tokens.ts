import { toIdentifiers } from "../../expression/identifiers";
import { grouped, LIMITS } from "../../util/limits";
import { cached } from "../../util/lists";
import { counted, quoted } from "../../util/text";
import type { TokenVariables } from "./fire";
import type { Channel, Dataflow } from "./graph";

const NAMES_BEFORE = "persistentTokenNames";
const NAMES_AFTER = "persistentFinalTokenNames";

const namesIn = ({ element }: Channel, attribute: string) =>
  element.attributes
    .get(attribute)
    ?.split(",")
    .map((name) => name.trim())
    .filter((name) => name !== "");

export const hasNamedTokens = ({ channels }: Dataflow): boolean =>
  channels.some((channel) => namesIn(channel, NAMES_BEFORE)?.length || namesIn(channel, NAMES_AFTER)?.length);

/** The tokens that an iteration leaves on a channel, which must be as many as the file says. */
function tokensAfter({ where }: Dataflow, channel: Channel, repetitions: readonly number[]): number {
  const { name, source, target, produced, consumed, tokens, element } = channel;
  const flow = (rate: number, actor: number) => BigInt(rate) * BigInt(repetitions[actor]);
  if (flow(produced, source) + BigInt(tokens) > Number.MAX_SAFE_INTEGER) {
    element.fail("LIMIT", `an iteration${where} is past the limit of 2^53 tokens on one channel`);
  }
  const left = BigInt(tokens) + flow(produced, source) - flow(consumed, target);
  const stated = element.count("finalTokens") ?? tokens;
  if (left === BigInt(stated)) return stated;
  const message = `inconsistent rates${where}: the channel ${quoted(name)} ends with ${left} tokens, not ${stated}`;
  return element.fail("INCONSISTENT", message, "check its rates and finalTokens, and the repetitions of its actors");
}

/** Gives each token that lasts from one iteration to the next a state variable. */
export class Tokens {
  readonly #variables = new Map<string, number>();
  readonly #names: string[] = [];
  /** Initial tokens that have no variable. */
  unnamed = 0;

  /** With `byName`, only tokens with a persistent name last. Otherwise all do, known by channel and position. */
  constructor(readonly byName: boolean) {}

  get states(): string[] {
    return toIdentifiers(this.#names);
  }

  around(graph: Dataflow, repetitions: readonly number[]): { before: TokenVariables; after: TokenVariables } {
    const [seenBefore, seenAfter] = [new Set<number>(), new Set<number>()];
    const before = graph.channels.map((channel) => {
      const variables = this.#on(channel, channel.tokens, namesIn(channel, NAMES_BEFORE), seenBefore);
      this.unnamed += channel.tokens - variables.length;
      return variables;
    });
    const after = graph.channels.map((channel) => {
      const count = tokensAfter(graph, channel, repetitions);
      const names = namesIn(channel, NAMES_AFTER) ?? namesIn(channel, NAMES_BEFORE)?.slice(0, count);
      return this.#on(channel, count, names, seenAfter);
    });
    return { before, after };
  }

  #on(channel: Channel, count: number, names: readonly string[] = [], seen: Set<number>): number[] {
    const { name, element } = channel;
    if (!this.byName) {
      if (seen.size + count > LIMITS.dataflowParts) {
        element.fail("LIMIT", `the initial tokens are past the limit of ${grouped(LIMITS.dataflowParts)}`);
      }
      return Array.from({ length: count }, (_, i) =>
        this.#claim(`${i} ${name}`, count === 1 ? name : `${name}_${i + 1}`, channel, seen),
      );
    }
    if (names.length > count) {
      element.fail(
        "TOKENS",
        `the channel ${quoted(name)} has ${counted(names.length, "name")} for ${counted(count, "token")}`,
      );
    }
    return names.map((token) => this.#claim(token, token, channel, seen));
  }

  #claim(key: string, name: string, { element }: Channel, seen: Set<number>): number {
    const variable = cached(this.#variables, key, () => this.#names.push(name) - 1);
    if (seen.has(variable)) element.fail("TOKENS", `two tokens are called ${quoted(name)}`);
    seen.add(variable);
    return variable;
  }
}
