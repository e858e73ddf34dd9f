import { expect, test } from "vitest";
import { Random } from "../../../src/util/random";
import { maha } from "../../support/maha.js";
import { oracle, wordsUpTo } from "../../support/oracle.js";
import { read } from "../samples.js";
import { findings } from "./reading.js";

const nfa = (head, label = "eps") =>
  `kind: nfa\n${head}\ninitial: [p]\nfinal: [s]\ntransitions: [[p, ${label}, q], [q, a, s]]\n`;

test.each(["empty: [eps]", "empty: eps", "empty: [eps]\nalphabet: [a]", "empty: [eps]\nalphabet: [eps, a]"])(
  "with %j, eps is no letter",
  async (head) => {
    expect(await read(nfa(head))).toMatchObject({ alphabet: ["a"], initial: ["q"], said: "" });
    expect(findings(nfa(head), { lint: true })).toEqual([]);
  },
);

test.each(["eps", "ε", '""', "<eps>"])(
  "without the key, %s is a letter, with a warning that names it",
  async (label) => {
    const { alphabet, said } = await read(nfa("", label));
    expect([alphabet.length, said]).toEqual([2, expect.stringMatching(/:5:19: warning: .*\n[\s\S]*add empty: \[/)]);
    expect((await read(nfa("empty: []", label))).said).toBe("");
  },
);

test.each(["nfa", "mpa"])("a random %s keeps the weight of each word", async (kind) => {
  const random = new Random(4);
  for (let run = 0; run < 40; run++) {
    const transitions = Array.from({ length: 8 }, () => {
      const label = random.pick(["a", "b", "tau", ""]);
      const weight = random.between(-4, /^[ab]$/.test(label) ? 5 : 0);
      return [`q${random.below(4)}`, label, `q${random.below(4)}`, ...(kind === "mpa" ? [weight] : [])];
    });
    const ends = kind === "mpa" ? { initial: { q0: 1 }, final: { q3: 2, q1: 0 } } : { initial: ["q0"], final: ["q3"] };
    const stated = {
      kind,
      states: ["q0", "q1", "q2", "q3"],
      alphabet: ["a", "b"],
      empty: ["tau", ""],
      ...ends,
      transitions,
    };
    const { said: _, ...removed } = await read(stated);
    const weights = (document) => Array.from(wordsUpTo(["a", "b"], 3), (word) => oracle(document).weight(word));
    expect(weights(removed)).toEqual(weights(stated));
  }
});

const WAITING =
  "kind: mpa\nparameters: {t: 2}\nempty: [wait]\ninitial: [0, eps]\nfinal: [eps, 0]\nmatrices:\n  wait: eps t; eps eps\n  a: eps eps; eps 3\n";

test("an empty move may have a matrix, and a parameter in its weight", async () => {
  const { json } = await maha(["simulate", "--word", "a", "--set", "t=5", "--format", "json"], WAITING);
  expect(json.steps.at(-1).output).toEqual([8]);
  expect((await read(WAITING)).said).toMatch(/only for the present value of t/);
});

test("a circuit of empty moves that gains weight is refused", () => {
  expect(findings(WAITING.replace("eps t; eps eps", "eps t; -1 eps"))[0]).toMatch(/circuit of positive weight/);
});

test("a parameter behind an empty move is fixed for that reason", async () => {
  const model =
    "kind: mpa\nparameters: {p: 2}\nempty: [t]\ninitial: {a: 0}\nfinal: {b: 0}\ntransitions: [[a, t, b, p], [b, x, a, 1]]";
  expect((await maha(["convert"], model)).stderr).toContain(
    "of p, because the removal of the empty moves depends on it",
  );
});
