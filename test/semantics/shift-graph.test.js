import { expect, test } from "vitest";
import { Budget, BudgetExceeded } from "../../src/budget/budget";
import { compile } from "../../src/machine/compile";
import { shiftGraph } from "../../src/semantics/shift-graph";
import { Random, randomMaha, randomSmpl, randomWord } from "../support/generate.js";
import { modelOf } from "../support/maha.js";
import { oracle } from "../support/oracle.js";

const graphOf = async (document) => shiftGraph(compile(await modelOf(document)), new Budget({ maxStates: 150 }));

test("its paths, with their shifts, give the outputs of all runs", async () => {
  let finite = 0;
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const features = {
      min: true,
      lags: true,
      eps: true,
      alive: true,
      initials: true,
      nondeterministic: seed % 2 === 0,
    };
    const document = random.pick([randomSmpl, randomMaha])(random, { ...features, states: 2, maxWeight: 2 });
    const graph = await graphOf(document).catch((error) => {
      if (!(error instanceof BudgetExceeded)) throw error;
    });
    if (!graph) continue;
    finite++;
    const word = randomWord(random, document, 4);
    let ends = graph.initial;
    for (const letter of word.map((name) => document.alphabet.indexOf(name))) {
      ends = ends.flatMap(({ node, shift }) =>
        graph.arcs
          .slice(graph.offset[node], graph.offset[node + 1])
          .filter((arc) => arc.letter === letter)
          .map((arc) => ({ node: arc.to, shift: shift.plus(arc.shift) })),
      );
    }
    const found = ends.map(({ node, shift }) => graph.outputs[node].map((y) => y.plus(shift).toFraction()).join());
    const expected = oracle(document).runs(word);
    expect(new Set(found), `seed ${seed}`).toEqual(new Set(expected.map(({ steps }) => steps.at(-1).output.join())));
  }
  expect(finite).toBeGreaterThan(10);
});

test("two stations have two states up to a shift, and two machines that drift apart have no end", async () => {
  const { arcs } = await graphOf("kind: smpl\nA: [[2, 5], [3, 3]]");
  expect(arcs.map(({ from, to, shift }) => `${from}→${to}: ${shift}`)).toEqual(["0→1: 5", "1→0: 3"]);
  await expect(graphOf("kind: smpl\nA: [[1, eps], [eps, 2]]")).rejects.toThrow(BudgetExceeded);
});
