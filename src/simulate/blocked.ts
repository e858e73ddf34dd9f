import { isTrue } from "../expression/ast";
import { printCondition } from "../expression/print";
import type { Config } from "../machine/config";
import type { Move } from "../machine/machine";
import type { Obstacle } from "../machine/stepper";
import { isSystem, type System } from "../model/model";
import { isBetween, printReset } from "../model/sets";
import { listed, quoted } from "../util/text";
import { atStep } from "./script";
import type { ScriptStepper } from "./script-stepper";

const MOST_REASONS = 4;

/** The condition of `system` that stopped `move` from `mode`, as its author wrote it. */
function describe(system: System, mode: number, { origin, to }: Move, obstacle: Obstacle): string {
  if (system.kind === "smpl") {
    const index = origin.kind === "rule" ? origin.index : -1;
    const when = system.switching?.[index]?.when ?? "otherwise";
    return `rule ${index + 1} needs ${when === "otherwise" ? "no other rule to match" : printCondition(when)}`;
  }
  const [source, target] = [system.modes[mode], system.modes[to]];
  if (obstacle === "admissible") return `mode ${quoted(source.name)} admits only ${printCondition(source.admissible)}`;
  if (obstacle === "invariant") return `mode ${quoted(target.name)} needs ${printCondition(target.invariant)}`;
  if (origin.kind !== "edge") return `staying in ${quoted(source.name)} needs ${printCondition(source.stay)}`;
  const { guard, reset } = system.edges[origin.index];
  const intervals = [...reset.values()].filter(isBetween).map((interval) => `a value ${printReset(interval)}`);
  const needs = intervals.length > 0 && isTrue(guard) ? intervals : [printCondition(guard), ...intervals];
  return `edge ${origin.index + 1} needs ${needs.join(" and ")}`;
}

/** Why `scripted` cannot take step k from `config`. A `letter` of −1 means that none could be drawn. */
export function whyBlocked<T>(scripted: ScriptStepper<T>, k: number, config: Config<T>, letter: number): string {
  const { machine, stepper, script, numbers } = scripted;
  const { model } = machine;
  if (letter < 0) return "no letter is possible";
  const on = `on ${quoted(machine.letters[letter])}`;
  if (!isSystem(model)) {
    const states =
      config.support?.map((s) => model.states[s]) ?? model.states.filter((_, s) => !numbers.isEpsilon(config.state[s]));
    if (states.length === 0) return "there is no initial state";
    return `there is no transition ${on} from ${states.length === 1 ? "state" : "states"} ${listed(states)}`;
  }
  const decision = scripted.decide(k, config, letter);
  if (!decision) return `no rule of the controller matches ${on}`;
  const from = `from mode ${quoted(machine.modes[config.mode])}`;
  const attempts = scripted.intervalStep(k, config, letter, decision);
  if (machine.moves(config.mode, letter).some((move) => attempts.by(move))) {
    const asked = (noun: string, picks: ArrayLike<number> | undefined, names: readonly string[]) =>
      picks && atStep(picks, k) >= 0 ? [`${noun} ${quoted(names[atStep(picks, k)])}`] : [];
    const wishes = [
      ...asked("ends in mode", script.modes, machine.modes),
      ...asked("takes the choice", script.choices, machine.choices),
      ...(script.edges
        ? [`takes ${atStep(script.edges, k) === 0 ? "no edge" : `edge ${atStep(script.edges, k)}`}`]
        : []),
    ];
    return `no step ${from} ${on} ${wishes.join(" and ")}`;
  }
  const reasons = new Set<string>();
  for (const move of machine.candidates(config.mode, letter)) {
    if (decision.choice >= 0 && move.choice !== decision.choice) continue;
    const obstacle = stepper.obstacle(move, config, attempts.inputsFor(attempts.wanted(move)), decision);
    if (obstacle) reasons.add(describe(model, config.mode, move, obstacle));
  }
  const chosen = decision.choice < 0 ? "" : ` with the choice ${quoted(machine.choices[decision.choice])}`;
  if (reasons.size === 0) return `no rule leads ${from} ${on}${chosen}`;
  const shown = [...reasons].slice(0, MOST_REASONS).join("; ");
  return `${on}${chosen}, ${shown}${reasons.size > MOST_REASONS ? "; …" : ""}`;
}
