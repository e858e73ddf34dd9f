import { toIdentifiers } from "../expression/identifiers";
import { grouped, LIMITS } from "../util/limits";
import { cached } from "../util/lists";
import { counted, quoted } from "../util/text";
import { type Channel, type Dataflow, holdsFreePlaces, labelOf } from "./graph";

/** By channel, the variables of its oldest tokens. Its other tokens are always there, and are not followed. */
export type TokenVariables = readonly (readonly number[])[];

export const hasNamedTokens = ({ channels }: Dataflow): boolean =>
  channels.some(({ tokenNames, finalTokenNames }) => tokenNames?.length || finalTokenNames?.length);

/** Gives each token that lasts from one iteration to the next a state variable. */
export class Tokens {
  readonly #variables = new Map<string, number>();
  readonly #names: string[] = [];
  /** Initial tokens that have no variable. */
  unnamed = 0;

  /** With `byName`, only free places and tokens with a name last. Otherwise all do, known by channel and position. */
  constructor(readonly byName: boolean) {}

  get states(): string[] {
    return toIdentifiers(this.#names);
  }

  around(graph: Dataflow): { before: TokenVariables; after: TokenVariables } {
    const [seenBefore, seenAfter] = [new Set<number>(), new Set<number>()];
    const before = graph.channels.map((channel) => {
      const variables = this.#on(channel, channel.tokens, channel.tokenNames, seenBefore);
      this.unnamed += channel.tokens - variables.length;
      return variables;
    });
    const after = graph.channels.map((channel) => {
      const count = channel.finalTokens ?? channel.tokens;
      const names = channel.finalTokenNames ?? channel.tokenNames?.slice(0, count);
      return this.#on(channel, count, names, seenAfter);
    });
    return { before, after };
  }

  #on(channel: Channel, count: number, names: readonly string[] = [], seen: Set<number>): number[] {
    const [name, { origin }] = [labelOf(channel), channel];
    if (!this.byName || holdsFreePlaces(channel)) {
      if (seen.size + count > LIMITS.dataflowParts) {
        origin.fail("LIMIT", `the initial tokens are past the limit of ${grouped(LIMITS.dataflowParts)}`);
      }
      return Array.from({ length: count }, (_, i) =>
        this.#claim(`${i} ${name}`, count === 1 ? name : `${name}_${i + 1}`, channel, seen),
      );
    }
    if (names.length > count) {
      origin.fail(
        "TOKENS",
        `the channel ${quoted(name)} has ${counted(names.length, "name")} for ${counted(count, "token")}`,
      );
    }
    return names.map((token) => this.#claim(token, token, channel, seen));
  }

  #claim(key: string, name: string, { origin }: Channel, seen: Set<number>): number {
    const variable = cached(this.#variables, key, () => this.#names.push(name) - 1);
    if (seen.has(variable)) origin.fail("TOKENS", `two tokens are called ${quoted(name)}`);
    seen.add(variable);
    return variable;
  }
}
