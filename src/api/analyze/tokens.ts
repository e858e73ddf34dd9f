/** `analyze` of a dataflow graph whose variables are its tokens: on which equations, and how those are reported. */
import type { Budget } from "../../budget/budget";
import type { DataflowSystem } from "../../dataflow/system";
import { tokenGraph, tokenGraphSize } from "../../dataflow/token-graph";
import { ActorChain } from "../../dataflow/token-matrix";
import { plainSystem } from "../../formats/plain-system";
import type { Model } from "../../model/model";
import { Value } from "../../numbers/value";
import type { Findings, Request } from "../../performance/analyze";
import type { Bottleneck, CircuitArc } from "../../performance/bottleneck";
import type { CycleTime, Periodic } from "../../performance/cycle-times";
import { LIMITS } from "../../util/limits";
import type { Detail } from "./report";

/** A matrix between this many tokens, which takes this much work, is as quick to analyse as the firings are. */
const [FEW_TOKENS, SMALL_MATRIX] = [2000, 200_000];
/** Only the matrix gives the transient, and only for about this many tokens. */
const TOKENS_FOR_TRANSIENT = 200;
/** Up to this size, a graph of tokens and firings costs little more than the firings alone. */
const SMALL_GRAPH = 100_000;

/** A model to analyse, and how its findings become those of the user's. */
export interface Equations {
  readonly model: Model;
  project(findings: Findings): Findings;
}

function betweenTokens(bottleneck: Bottleneck, isToken: (name: string) => boolean): Bottleneck {
  const arcs: CircuitArc[] = [];
  let chain = new ActorChain();
  let open: CircuitArc | undefined;
  for (const arc of bottleneck.circuit()) {
    if (arc.label) chain = chain.through(arc.label);
    open = open ? { ...open, to: arc.to, weight: open.weight.plus(arc.weight) } : arc;
    if (!isToken(arc.to)) continue;
    arcs.push({ ...open, label: chain.actors.join(", ") || undefined });
    [open, chain] = [undefined, new ActorChain()];
  }
  return { length: arcs.length, circuit: () => arcs, variables: () => bottleneck.variables().filter(isToken) };
}

function withoutFirings(findings: Findings, tokens: readonly string[]): Findings {
  if (findings.kind !== "cycle times") return findings;
  const isToken = new Set(tokens);
  const explained = <T extends CycleTime>(found: T): T => ({
    ...found,
    bottleneck: found.bottleneck && betweenTokens(found.bottleneck, (name) => isToken.has(name)),
  });
  const periodicOf = ({ perState, spectrum, ...rest }: Periodic): Periodic => {
    const eigenvector = () => {
      const vector = spectrum?.eigenvector().slice(0, tokens.length) ?? [];
      const largest = vector.reduce((a, b) => a.max(b), Value.EPSILON);
      return vector.map((entry) => entry.minus(largest));
    };
    return {
      ...rest,
      perState: { ...perState, group: perState.group.subarray(0, tokens.length) },
      spectrum: spectrum && { ...spectrum, eigenvector, transient: undefined },
    };
  };
  const { machine, worst, periodic } = findings;
  return {
    ...findings,
    machine: { ...machine, model: { ...machine.model, states: tokens } },
    worst: worst && explained(worst),
    periodic: periodic && periodicOf(explained(periodic)),
  };
}

export const asTheyAre = (model: Model): Equations => ({ model, project: (findings) => findings });

/** The graph of tokens and firings, which stands for the matrix between the tokens. */
export function sparseEquations(system: DataflowSystem): Equations {
  const { states, tokens, A, start } = tokenGraph(system.graph);
  const model = { ...plainSystem(states, A), initial: [{ modes: [0], state: start }] };
  return { model, project: (findings) => withoutFirings(findings, tokens) };
}

/**
 * The equations on which to analyse `model`; undefined if it is done on the firings. Scripts read results by token,
 * so those are kept where that is cheap, and where the result names tokens.
 */
export function equationsFor(
  model: Model,
  system: DataflowSystem,
  request: Request,
  detail: Detail,
  budget: Budget,
): Equations | undefined {
  const { length, mix, inputs, over, figures } = request;
  if (length !== undefined || mix || inputs.size + over.length > 0) return asTheyAre(model);
  const tokens = system.tokenCount;
  if (tokens === undefined) return undefined;
  const isForScripts = detail.variables === Infinity;
  const listsTokens = isForScripts && figures.includes("periodic");
  const work = listsTokens && tokens <= TOKENS_FOR_TRANSIENT ? LIMITS.derivedArcs : SMALL_MATRIX;
  if (tokens <= FEW_TOKENS && system.tokenEquations(work)) return asTheyAre(model);
  const size = tokenGraphSize(system.graph);
  if (isForScripts && size - (listsTokens ? 2 * tokens : 0) <= SMALL_GRAPH) return sparseEquations(system);
  const namesTokens = isForScripts && detail.arcs > 0 && figures.includes("worst");
  if (namesTokens && size - 2 * tokens <= SMALL_GRAPH)
    return sparseEquations(system.withFewerTokens(FEW_TOKENS, budget));
  const hasFewFirings = size - 2 * tokens <= LIMITS.derivedArcs;
  return (listsTokens || namesTokens || !hasFewFirings) && system.tokenEquations() ? asTheyAre(model) : undefined;
}
