import { sourcesOf } from "../automata/automaton";
import type { Condition } from "../expression/ast";
import { atomsOf } from "../expression/walk";
import { type Arcs, NO_ARCS } from "../graph/arcs";
import { type Groups, groupBy } from "../graph/graph";
import { weightedOf } from "../model/automaton";
import { type Feedback, isSystem, type Model, type Mpa, type Nfa, type System } from "../model/model";
import { placedConditions } from "../model/places";
import { MANY_STARTS, SetError, startSetOf } from "../model/sets";
import { Value } from "../numbers/value";
import { UserError } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";
import { cached, gather, range } from "../util/lists";
import { nonEmpty } from "./intervals";
import type { ControlRule, Machine, MatrixFn, Move, Parts, Start, Test } from "./machine";
import { memoryFor } from "./memory";
import { hybridCandidates, isPossible, switchingCandidates } from "./moves";
import { ALWAYS, Resolver } from "./resolver";

const machines = new WeakMap<Model, Machine>();

/** The machine of `model`, the same object on every call. Its moves and functions are made on first use. */
export const compile = (model: Model): Machine =>
  cached(machines, model, () => (isSystem(model) ? compileSystem(model) : compileAutomaton(model)));

const ALIVE: Test = { op: "alive" };

const linear = (rows: number, state: Arcs): MatrixFn => ({
  kind: "matrices",
  rows,
  terms: [{ state, input: NO_ARCS }],
  a0: NO_ARCS,
});

function compileAutomaton(model: Mpa | Nfa): Machine {
  const automaton = weightedOf(model);
  const { stateCount, letterCount, finalWeight } = automaton;
  let byLetter: (Groups & { readonly from: Int32Array }) | undefined;
  const movesByLetter = new Map<number, Move[]>();
  const moves = (_mode: number, letter: number) =>
    cached(movesByLetter, letter, (): Move[] => {
      byLetter ??= { ...groupBy(automaton.letter, letterCount), from: sourcesOf(automaton) };
      const chosen = byLetter.order.subarray(byLetter.offset[letter], byLetter.offset[letter + 1]);
      const [from, to] = [gather(byLetter.from, chosen), gather(automaton.target, chosen)];
      const update = linear(stateCount, { from, to, weight: automaton.weight.select(chosen) });
      const tests = { admissible: ALWAYS, guard: ALIVE, invariant: ALWAYS };
      return [{ to: 0, choice: -1, ...tests, update, unless: [], origin: { kind: "letter" } }];
    });
  const finals = Int32Array.from(range(stateCount).filter((state) => automaton.final[state]));
  const output = linear(1, { from: finals, to: new Int32Array(finals.length), weight: finalWeight.select(finals) });
  const starts = [{ mode: 0, state: automaton.initialWeight, free: [], where: ALWAYS }];
  return {
    model,
    variables: model.states,
    letters: model.alphabet,
    modes: ["step"],
    choices: [],
    outputs: ["y"],
    inputs: [],
    controlled: [],
    free: [],
    memory: memoryFor(new Int32Array(stateCount).fill(1)),
    starts,
    initial: starts,
    picked: [],
    initialHeld: [],
    initialChoice: -1,
    moves,
    candidates: moves,
    ignoresMode: true,
    parts: () => {
      const updates = range(letterCount).map((letter) => moves(0, letter)[0].update);
      return { updates, outputs: [output], resets: [], tests: [ALIVE], settings: [] };
    },
    output: () => output,
    automaton,
  };
}

const conditionsOf = (system: System): Condition[] =>
  Array.from(placedConditions(system), ([, condition]) => condition);

const reads = (conditions: readonly Condition[], subject: "mode" | "choice") =>
  conditions.some((condition) => atomsOf(condition).some((atom) => atom.op === "among" && atom.subject === subject));

function partsOf(system: System, resolver: Resolver): Parts {
  const atoms = new Set(conditionsOf(system).flatMap((condition) => atomsOf(condition)));
  const rules = system.controller?.type === "feedback" ? system.controller.rules : [];
  const resets = (system.kind === "maha" ? system.edges : []).map(({ reset }) => resolver.reset(reset));
  return {
    updates: system.modes.map(({ update }) => resolver.update(update)),
    outputs: system.modes.map(({ output }) => resolver.output(output)),
    resets: resets.flatMap(({ ends }) => ends),
    tests: [...atoms]
      .flatMap((atom) => (atom.op === "among" ? [] : resolver.atom(atom)))
      .concat(resets.flatMap(({ between }) => between.map(nonEmpty)))
      .filter(({ op }) => op !== "bool"),
    settings: rules.flatMap(({ set }) => set.map((expr) => resolver.term(expr))),
  };
}

function feedbackRules({ alphabet, modes, choices }: System, feedback: Feedback, resolver: Resolver) {
  const known = new Map<number, ControlRule[]>();
  return (mode: number, letter: number, choice: number) =>
    cached(known, (mode * alphabet.length + letter) * (choices.length + 1) + choice + 1, () => {
      const situation = { letter: alphabet[letter], mode: modes[mode].name, choice: choices[choice] };
      const rules: ControlRule[] = [];
      for (const [index, rule] of feedback.rules.entries()) {
        const when = resolver.test(rule.when, situation);
        if (when.op === "bool" && !when.value) continue;
        rules.push({ index, when, set: rule.set.map((expr) => resolver.term(expr)), choice: rule.choose ?? -1 });
        if (when.op === "bool") break;
      }
      return rules;
    });
}

function startsOf(system: System, resolver: Resolver): Start[] {
  return system.initial.flatMap((start) => {
    const { fixed, free, where } = startSetOf(start);
    return start.modes.map((mode) => {
      const situation = { mode: system.modes[mode].name, letter: undefined, choice: undefined };
      return { mode, state: fixed.values, free, where: resolver.test(where, situation) };
    });
  });
}

function compileSystem(system: System): Machine {
  const { controller, alphabet } = system;
  const resolver = new Resolver(system);
  const candidates =
    system.kind === "smpl" ? switchingCandidates(system, resolver) : hybridCandidates(system, resolver);
  // With a mode for each of many letters, a list of moves for each pair would not fit.
  const ignoresMode =
    system.kind === "smpl" && !system.switching?.some(({ from }) => from) && !reads(conditionsOf(system), "mode");
  const known = new Map<number, Move[]>();
  const controlled = controller?.sets ?? [];
  const feedback = controller?.type === "feedback" ? controller : undefined;
  const remembersChoice = system.choices.length > 0 && reads(feedback?.rules.map(({ when }) => when) ?? [], "choice");
  const starts = startsOf(system, resolver);
  const hasFree = starts.some(({ free }) => free.length > 0);
  let parts: Parts | undefined;
  return {
    model: system,
    variables: system.states,
    letters: alphabet,
    modes: system.modes.map(({ name }) => name),
    choices: system.choices,
    outputs: system.outputs,
    inputs: system.inputs.map((input) => ({
      name: input.name,
      default: input.default?.value,
      low: input.range?.[0].value ?? Value.EPSILON,
      high: input.range?.[1].value ?? Value.TOP,
    })),
    controlled,
    free: range(system.inputs.length).filter((input) => !controlled.includes(input)),
    get memory() {
      const { memory } = resolver;
      const remembered = memory.width - system.states.length;
      if (remembered <= LIMITS.memoryCells) return memory;
      throw new UserError(
        `a run would have to remember ${grouped(remembered)} earlier values, past the limit of ${grouped(LIMITS.memoryCells)}`,
        "analyze finds cycle times without unrolling the lags",
      );
    },
    starts,
    get initial() {
      if (hasFree) throw new SetError(MANY_STARTS);
      return starts;
    },
    picked: resolver.picked,
    initialHeld: controlled.map((_, i) => controller?.initial[i]?.value ?? Value.EPSILON),
    initialChoice: remembersChoice ? (controller?.initialChoice ?? 0) : -1,
    moves: (mode, letter) =>
      cached(known, ignoresMode ? letter : mode * alphabet.length + letter, () =>
        candidates(mode, letter).filter(isPossible),
      ),
    candidates,
    ignoresMode,
    parts: () => (parts ??= partsOf(system, resolver)),
    output: (mode) => resolver.output(system.modes[mode].output),
    feedback: feedback && feedbackRules(system, feedback, resolver),
    planning: controller?.type === "feedback" ? undefined : controller,
  };
}
