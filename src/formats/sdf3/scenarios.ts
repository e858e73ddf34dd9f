/** FSM-SADF: dataflow graphs as scenarios, and a state machine that says which may follow which. */

import { Budget } from "../../budget/budget";
import { FiringCounter } from "../../dataflow/counting";
import { bounded, type Dataflow } from "../../dataflow/graph";
import { failAtDeadlock, failWithoutTokens } from "../../dataflow/liveness";
import { register } from "../../dataflow/registry";
import { checkBalance, repetitionVector, tokensAfter } from "../../dataflow/repetitions";
import { iterationMatrix } from "../../dataflow/token-matrix";
import { hasNamedTokens, Tokens, type TokenVariables } from "../../dataflow/tokens";
import { TRUE } from "../../expression/ast";
import { Constants } from "../../model/constants";
import type { Matrix, Mode, Rule, Smpl } from "../../model/model";
import { Value } from "../../numbers/value";
import { grouped, LIMITS } from "../../util/limits";
import { cached } from "../../util/lists";
import { counted, indexByName, listed, quoted } from "../../util/text";
import { WHOLE_FILE } from "../common/problems";
import type { ReadOptions } from "../reader";
import type { Element } from "./element";
import { propertiesByActor, readGraph, type WrittenGraph } from "./graph";
import { Numbers } from "./numbers";
import { defaultProcessors } from "./processors";

interface Scenario {
  readonly letter: number;
  readonly name: string;
  readonly reward: Value;
  readonly update: Mode["update"];
  /** The variables of the tokens that it starts from, and that it leaves. */
  readonly before: ReadonlySet<number>;
  readonly after: ReadonlySet<number>;
}

function warnOfUnknownActors(owners: readonly (Element | undefined)[], graphs: Iterable<Element>): void {
  const known = new Set([...graphs].flatMap((graph) => [...graph.named("actor").keys()]));
  for (const [name, [properties]] of propertiesByActor(owners)) {
    if (known.has(name)) continue;
    properties.problems.warn(properties.place, "UNKNOWN_NAME", `no graph has the actor ${quoted(name)}`);
  }
}

/**
 * A scenario fires each actor as often as it states, and by default once. SDF3 saves that default as if it were
 * stated, so the rates decide wherever all counts are 1, or absent, and no channel's number of tokens is to change.
 */
function withRepetitions({ topology, stated, untimed }: WrittenGraph): Dataflow {
  const asStated = { ...topology, repetitions: stated.map((count) => count ?? 1) };
  const { channels } = topology;
  const isBinding =
    channels.some(({ finalTokens }) => finalTokens !== undefined) ||
    asStated.repetitions.some((count) => count !== 1) ||
    channels.every((channel) => tokensAfter(asStated, channel) === channel.tokens);
  const graph = isBinding ? asStated : { ...topology, repetitions: repetitionVector(topology, true) };
  checkBalance(graph);
  for (const [actor, fail] of untimed) if (graph.repetitions[actor] > 0) fail();
  return graph;
}

function matrixOf(graph: Dataflow, before: TokenVariables, after: TokenVariables): Matrix {
  const pastLimit = () =>
    graph.origin.fail(
      "LIMIT",
      `firing one iteration${graph.where} is past the limit of ${grouped(LIMITS.derivedArcs)} arcs`,
    );
  const within = <T>(work: (budget: Budget) => T) => new Budget().within(LIMITS.derivedArcs, work) ?? pastLimit();
  const deadlock = within((budget) => new FiringCounter(graph, budget).reach(graph.repetitions) ?? false);
  return deadlock ? failAtDeadlock(graph, deadlock) : within((budget) => iterationMatrix(graph, before, after, budget));
}

function readScenarios(application: Element, { round, buffer = new Map() }: ReadOptions) {
  const numbers = new Numbers(round);
  const graphs = application.one("fsmsadf").named("scenariograph");
  const owner = application.one("fsmsadfProperties");
  const defaults = owner.optional("defaultProperties");
  const elements = [...owner.one("scenarios").named("scenario")];
  warnOfUnknownActors([defaults, ...elements.map(([, element]) => element)], graphs.values());
  const graphOf = (scenario: Element) => scenario.lookUp("graph", graphs, "scenario graph");
  const processors = new Map<Element, Map<string, Element>>();
  const processorsOf = (graph: Element) =>
    defaultProcessors(
      propertiesByActor([defaults, ...elements.map(([, each]) => each).filter((each) => graphOf(each) === graph)]),
      true,
    );
  const dataflows = elements.map(([scenario, element]) => {
    element.expectAttributes(["name", "graph", "reward"]);
    const graph = graphOf(element);
    const properties = propertiesByActor([defaults, element]);
    const written = readGraph(graph, {
      properties,
      defaults: cached(processors, graph, processorsOf),
      numbers,
      scenario,
    });
    return bounded(withRepetitions(written), buffer);
  });
  const tokens = new Tokens(dataflows.some(hasNamedTokens));
  const scenarios = elements.map(([name, element], letter): Scenario => {
    const { before, after } = tokens.around(dataflows[letter]);
    return {
      letter,
      name,
      reward: element.attributes.has("reward") ? numbers.amount(element, "reward") : Value.ONE,
      update: { form: "matrices", terms: [{ A: matrixOf(dataflows[letter], before, after) }] },
      before: new Set(before.flat()),
      after: new Set(after.flat()),
    };
  });
  if (tokens.unnamed > 0) {
    const count = counted(tokens.unnamed, "initial token has", "initial tokens have");
    application.problems.note(
      WHOLE_FILE,
      "TOKENS",
      `${count} no persistent name; as in SDF3, such a token never delays a firing`,
    );
  }
  return { scenarios, states: tokens.states, dataflows };
}

/** Warns where one scenario does not leave just the tokens that the next starts from. */
function checkHandover(transition: Element, first: Scenario, second: Scenario, states: readonly string[]): void {
  const lost = [...first.after].filter((token) => !second.before.has(token));
  const odd = [...lost, ...[...second.before].filter((token) => !first.after.has(token))];
  if (odd.length === 0) return;
  const message = `the scenario ${quoted(first.name)} does not leave the tokens that ${quoted(second.name)} starts from`;
  const hint = `only one of them has ${listed(odd.map((token) => states[token]))}, which then delay nothing`;
  transition.problems.warn(transition.place, "TOKENS", message, hint);
}

/**
 * A letter for each scenario and a mode for each state of the machine. As in SDF3, a step takes a transition and
 * runs the scenario of the state that it enters, so that of the initial state does not run first.
 */
export function readScenarioSystem(application: Element, options: ReadOptions): Smpl {
  const { scenarios, states, dataflows } = readScenarios(application, options);
  if (states.length === 0) failWithoutTokens(application);
  const byName = new Map(scenarios.map((scenario) => [scenario.name, scenario]));
  const fsm = application.one("fsm");
  const elements = [...fsm.named("state")];
  const index = indexByName(elements.map(([name]) => name));
  const runs = elements.map(([, state]) => state.lookUp("scenario", byName, "scenario"));
  const checked = new Set<number>();
  const switching = elements.flatMap(([, state], from) =>
    state.all("transition").map((transition): Rule => {
      transition.expectAttributes(["destination"]);
      const to = transition.lookUp("destination", index, "state");
      const pair = runs[from].letter * scenarios.length + runs[to].letter;
      if (!checked.has(pair)) checkHandover(transition, runs[from], runs[to], states);
      checked.add(pair);
      return { from: [from], letter: [runs[to].letter], when: TRUE, to };
    }),
  );
  const oneEach = new Set(runs).size === runs.length;
  const rewards = scenarios.map(({ reward }) => ({ value: reward }));
  const model: Smpl = {
    kind: "smpl",
    name: application.attributes.get("name"),
    parameters: [],
    states,
    inputs: [],
    outputs: states,
    choices: [],
    alphabet: scenarios.map(({ name }) => name),
    rewards: rewards.every(({ value }) => value.equals(Value.ONE)) ? undefined : Constants.of(rewards),
    initial: [{ modes: [fsm.lookUp("initialstate", index, "state")], state: Constants.filled(states.length, 0) }],
    modes: runs.map(({ name, update }, i) => ({
      name: oneEach ? name : elements[i][0],
      update,
      output: { form: "state" },
    })),
    switching,
  };
  return register(model, dataflows);
}
