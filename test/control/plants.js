// Random plants under a planning controller, and brute force over their plans with the oracle.

import { Random, randomMaha, randomSmpl, randomWord, someFeatures } from "../support/generate.js";
import { maha } from "../support/maha.js";
import { compare, finite, max, minus, plus, times, ZERO } from "../support/oracle/numbers.js";
import { exact, oracle } from "../support/oracle.js";

const FIXED = { inputs: 2, outputs: 1, ranges: false, feedback: false, initials: false, oddNames: false };

/** A plant whose controller is to set u1, with the due dates of y1 in u2. `controller(random, plant)` gives the rest. */
export function randomProblem(seed, features, length, controller) {
  const random = new Random(seed);
  const plant = random.pick([randomSmpl, randomMaha])(random, { ...someFeatures(random, 0.3), ...FIXED, ...features });
  const common = { sets: ["u1"], initial: { u1: random.int(0, 3) }, due: { y1: "u2" }, horizon: length };
  return {
    document: { ...plant, controller: { ...common, ...controller(random, plant) } },
    word: randomWord(random, plant, length),
    due: Array.from({ length }, (_, k) => random.int(4 * k + 3, 6 * k + 14)),
  };
}

export const simulated = ({ document, word, due }) =>
  maha(["simulate", "--word", JSON.stringify(word), "--input", `u2=${due.join(",")}`, "--format", "json"], document);

/** The cost of a step with the input `u` that ends in the oracle's `config`. */
function costOf({ lambda = 0, cost = {} }, config, u, due) {
  const lateness = max([minus(config.output[0], exact(due)), ZERO]);
  return plus(minus(lateness, times(exact(lambda), exact(u))), exact(cost[config.choice] ?? 0));
}

/** Every plan of finite cost as `{ cost, inputs, choices }`, where `candidates(previous, k)` lists the inputs to try. */
export function allPlans({ document, word, due }, candidates) {
  const model = oracle(document, { openLoop: true });
  const { controller } = document;
  let plans = [{ config: model.start()[0], cost: ZERO, inputs: [], choices: [] }];
  for (const [k, letter] of word.entries()) {
    const extended = (plan, u) =>
      model.step(plan.config, letter, { u1: u, u2: due[k] }).map((config) => ({
        config,
        cost: plus(plan.cost, costOf(controller, config, u, due[k])),
        inputs: [...plan.inputs, u],
        choices: [...plan.choices, config.choice],
      }));
    plans = plans
      .flatMap((plan) => candidates(plan.inputs.at(-1) ?? controller.initial.u1, k).flatMap((u) => extended(plan, u)))
      .filter(({ cost }) => finite(cost));
  }
  return plans.sort((a, b) => compare(a.cost, b.cost));
}

export const integersFrom = (low, high) => Array.from({ length: Math.max(high - low + 1, 0) }, (_, i) => low + i);
