/** FSM-SADF: dataflow graphs as scenarios, and a state machine that says which may follow which. */

import { TRUE } from "../../expression/ast";
import { Constants } from "../../model/constants";
import type { Mode, Rule, Smpl } from "../../model/model";
import { Value } from "../../numbers/value";
import { counted, indexByName, listed, quoted } from "../../util/text";
import { WHOLE_FILE } from "../common/problems";
import { iterationMatrix } from "./fire";
import { propertiesByActor, readDataflow } from "./graph";
import { repetitionsOf } from "./repetitions";
import { hasNamedTokens, Tokens } from "./tokens";
import type { Element } from "./xml";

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

function readScenarios(application: Element, round: number | undefined) {
  const graphs = application.one("fsmsadf").named("scenariograph");
  const owner = application.one("fsmsadfProperties");
  const defaults = owner.optional("defaultProperties");
  const elements = [...owner.one("scenarios").named("scenario")];
  warnOfUnknownActors([defaults, ...elements.map(([, element]) => element)], graphs.values());
  const dataflows = elements.map(([scenario, element]) => {
    element.expectAttributes(["name", "graph", "reward"]);
    const properties = propertiesByActor([defaults, element]);
    return readDataflow(element.lookUp("graph", graphs, "scenario graph"), { properties, scenario, round });
  });
  const tokens = new Tokens(dataflows.some(hasNamedTokens));
  const scenarios = elements.map(([name, element], letter): Scenario => {
    const repetitions = repetitionsOf(dataflows[letter], true);
    const { before, after } = tokens.around(dataflows[letter], repetitions);
    return {
      letter,
      name,
      reward: element.attributes.has("reward") ? element.amount("reward", round) : Value.ONE,
      update: { form: "matrices", terms: [{ A: iterationMatrix(dataflows[letter], repetitions, before, after) }] },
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
  return { scenarios, states: tokens.states };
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
export function readScenarioSystem(application: Element, round: number | undefined): Smpl {
  const { scenarios, states } = readScenarios(application, round);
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
  return {
    kind: "smpl",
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
}
