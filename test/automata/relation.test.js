import { expect, test } from "vitest";
import { relate } from "../../src/automata/relation";
import { sideBySide } from "../../src/automata/transform";
import { Budget } from "../../src/budget/budget";
import { chain, forSeeds, greatestRelation, randomAutomaton, stepsFrom } from "../support/automata";

const budget = new Budget();

function randomProblem(random, relation) {
  const sizes = { most: 6, letters: random.between(1, 2) };
  const left = randomAutomaton(random, sizes);
  const other = randomAutomaton(random, sizes);
  const right = random.chance(0.3) ? sideBySide(other, left) : other;
  const colour = random.chance(0.5) ? undefined : Int32Array.from([...left.final, ...right.final]);
  const exactly = relation === "bisimulation" || colour;
  const agree = (p, q) => (exactly ? left.final[p] === right.final[q] : left.final[p] <= right.final[q]);
  return { left, right, relation, colour, agree, bothWays: relation === "bisimulation" };
}

/** Checks that the rounds are legal moves, that every answer is outside the relation, and that the play ends lost. */
function checkRefutation(problem, rounds, related) {
  const at = {};
  for (const { mover, letter, to, answers, answer } of rounds) {
    const other = mover === "left" ? "right" : "left";
    const options = (side) =>
      letter < 0
        ? [...problem[side].initial]
        : stepsFrom(problem[side], at[side]).flatMap(([a, target]) => (a === letter ? [target] : []));
    expect(mover === "left" || problem.bothWays).toBe(true);
    expect(options(mover)).toContain(to);
    expect(options(other)).toHaveLength(answers);
    expect(answers === 0 ? [-1] : options(other)).toContain(answer);
    expect(options(other).some((state) => (mover === "left" ? related[to][state] : related[state][to]))).toBe(false);
    [at[mover], at[other]] = [to, answer];
  }
  expect(rounds.at(-1).answers === 0 || !problem.agree(at.left, at.right)).toBe(true);
}

/** Checks that the pairs are closed under moves by themselves. */
function checkRelation(problem, { left, right }) {
  const given = new Set(Array.from(left, (p, i) => `${p} ${right[i]}`));
  const agree = (p, q) => given.has(`${p} ${q}`) && problem.agree(p, q);
  const kept = greatestRelation(problem.left, problem.right, { ...problem, agree });
  expect(kept.flat().filter(Boolean)).toHaveLength(given.size);
  expect(coversInitial(problem, kept)).toBe(true);
}

const coversInitial = ({ left, right, bothWays }, related) =>
  left.initial.every((p) => right.initial.some((q) => related[p][q])) &&
  (!bothWays || right.initial.every((q) => left.initial.some((p) => related[p][q])));

test.each(["simulation", "bisimulation"])("%s agrees with the plain fixed point, with evidence", (relation) => {
  const verdicts = new Set();
  forSeeds(300, (random) => {
    const problem = randomProblem(random, relation);
    const related = greatestRelation(problem.left, problem.right, problem);
    const result = relate(problem, budget);
    expect(result.holds).toBe(coversInitial(problem, related));
    if (result.holds) checkRelation(problem, result.pairs(budget));
    else checkRefutation(problem, result.rounds, related);
    verdicts.add(result.holds);
  });
  expect(verdicts.size).toBe(2);
});

test.each(["simulation", "bisimulation"])("%s of long chains holds a linear number of pairs", (relation) => {
  const { rounds } = relate({ left: chain(20_001), right: chain(20_000), relation }, new Budget({ maxStates: 50_000 }));
  expect(rounds).toHaveLength(20_001 + (relation === "simulation" ? 1 : 0));
});
