import { describe, expect, test } from "vitest";
import { Random } from "../../../src/util/random";
import { maha, scratch } from "../../support/maha.js";
import { oracle, wordsUpTo } from "../../support/oracle.js";
import { expectRefusal, read } from "../samples.js";

describe("att", () => {
  test("costs are negated, the first source is the start, and Infinity is ε", async () => {
    const model = await read("3 1 a 0.5\n1 3 b\n1 1 b Infinity\n1 -2\n3 Infinity\n");
    expect(model).toMatchObject({ states: ["3", "1"], initial: { 3: 0 }, said: expect.stringMatching(/negated/) });
    expect(model.final).toEqual({ 1: 2 });
    expect(model.transitions).toEqual([
      ["3", "a", "1", -0.5],
      ["1", "b", "3", 0],
      ["1", "b", "1", "eps"],
    ]);
  });

  test.each([
    ["a later line of three columns", "0 1 1 2\n1 2 1\n2\n", [], -2],
    ["a later line of five", "0 1 2 2\n1 2 1 1 4\n2\n", [], 0],
    ["a fourth column that is no label", "0 1 1 2\n1 2 1 0.5\n2\n", [], -2],
    ["labels that are names", "0 1 a 2\n1\n", [], -2],
    ["equal columns", "0 1 2 2\n1\n", [], 0],
    ["the user", "0 1 2 2\n1\n", ["--from", "att-acceptor"], -2],
  ])("four columns are decided by %s", async (_, text, flags, weight) => {
    expect((await read(text, ...flags)).transitions[0][3]).toBe(weight);
  });

  test("removing empty moves keeps the cheapest path of every word", async () => {
    const random = new Random(3);
    for (let run = 0; run < 60; run++) {
      const arcs = Array.from({ length: 9 }, (_, i) => {
        const label = i < 2 ? "ab"[i] : random.pick(["a", "b", "0", "<eps>", "<epsilon>"]);
        return [
          i === 0 ? 0 : random.below(4),
          random.below(4),
          label,
          random.between(/^[ab]$/.test(label) ? -3 : 0, 5),
        ];
      });
      const finals = new Map([[random.below(4), random.between(-2, 2)]]);
      const text = [...arcs.map(([from, to, l, cost]) => [from, to, l, l, cost]), ...finals].map((line) =>
        line.join(" "),
      );
      const { said: _, ...document } = await read(text.join("\n"));
      const cheapest = (state, word, emptyMoves) =>
        Math.min(
          word.length === 0 ? (finals.get(state) ?? Infinity) : Infinity,
          ...arcs.map(([from, to, label, cost]) => {
            if (from !== state) return Infinity;
            if (/^[ab]$/.test(label)) return label === word[0] ? cost + cheapest(to, word.slice(1), 0) : Infinity;
            return emptyMoves < 3 && to !== from ? cost + cheapest(to, word, emptyMoves + 1) : Infinity;
          }),
        );
      for (const word of wordsUpTo(["a", "b"], 2)) {
        const cost = cheapest(0, word, 0);
        expect(oracle(document).weight(word), `${text} on ${word}`).toBe(cost === Infinity ? "eps" : `${0 - cost}`);
      }
    }
  });

  test("an empty move and then a is the same as a", async () => {
    const { file } = scratch();
    const files = [file("empty.att", "0 1 0\n1 2 a\n2\n"), file("plain.att", "0 1 a\n1\n")];
    expect((await maha(["check-equiv", ...files])).code).toBe(0);
  });

  test.each(["eps", "<EPS>", "ε", "@0@"])("the label %s is a letter, with a warning", async (label) => {
    const { alphabet, said } = await read(`0 1 a\n1 2 ${label}\n2\n`, "--from", "att");
    expect([alphabet, said]).toEqual([["a", label], expect.stringMatching(/:2:1: warning: .* is read as a letter/)]);
  });

  test("labels are compared by name, and not by their number in a table", async () => {
    const { file } = scratch();
    for (const letter of "ab") {
      const symbols = file(`${letter}.sym`, `<eps> 0\n${letter} 1\n`);
      await maha(["convert", file("one.att", "0 1 1\n1\n"), "--symbols", symbols, "-o", file(`${letter}.yaml`)]);
    }
    expect((await maha(["check-equiv", file("a.yaml"), file("b.yaml")])).code).toBe(1);
  });

  test("labels are numbers, unless there are symbols among them", async () => {
    expect(await read("0 1 01\n1 2 1\n2 3 00\n3 3 +1\n3\n")).toMatchObject({ alphabet: ["1"] });
    expect(await read("0 1 01 1 2\n1\n")).toMatchObject({ alphabet: ["1"] });
    expect(await read("0 1 01\n1 2 1\n2 3 a\n3\n")).toMatchObject({ alphabet: ["01", "1", "a"] });
  });

  test("tabs that only align the labels are passed over", async () => {
    expect(await read("0\t1\t\t7\n1\t2\t\t8\n2\n", "--from", "att")).toMatchObject({ alphabet: ["7", "8"], said: "" });
  });

  test("an empty file is the automaton without words", async () => {
    const { code, stdout } = await maha(["language", scratch().file("none.att", ""), "--format", "json"]);
    expect([code, JSON.parse(stdout).words]).toEqual([0, []]);
  });

  test.each([
    ["0 1 7 0.5\n1 2 -1 0.25\n2\n", "3/4"],
    ["0 1 7 2\n0 1 7 -inf\n1 2 0 1\n2 3 -1 3\n3\n", "6"],
    ["0 1 7 7 -1\n1 2 -1 -1 0\n2\n", "-1"],
  ])("in k2's %j, -1 ends the word and scores are no costs", async (text, weight) => {
    const { said, ...document } = await read(text);
    expect([document.alphabet, oracle(document).weight(["7"]), said]).toEqual([
      ["7"],
      weight,
      expect.stringMatching(/k2/),
    ]);
  });

  test("elsewhere -1 is a letter, with a warning", async () => {
    const { alphabet, said } = await read("0 1 1\n1 0 -1\n0\n");
    expect([alphabet, said]).toEqual([["1", "-1"], expect.stringMatching(/warning: "-1" is no label[\s\S]*k2/)]);
  });

  test("a table may call the empty move anything, and must have every label", async () => {
    const symbols = scratch().file("t.sym", "- 0\na 7\n");
    expect((await read("0 1 -\n1 2 a\n2\n", "--symbols", symbols)).initial).toEqual({ 1: 0 });
    const { code, stderr } = await maha(["convert", "--symbols", symbols], "0 1 7\n1 2 8\n2\n");
    expect([code, stderr]).toEqual([2, expect.stringMatching(/:2:1: error: the label "8" is not in the table/)]);
  });

  test.each([
    ["0 1 1 2\n1\n", 1, /ambiguous/],
    ["0 1 a a\n1 2 a b\n2\n", 2, /transducer is not supported/],
    ["0 1 a\n1 2 a a 1\n", 2, /an arc in this file is "from to label/],
    ["0 1 a a 1,2\n1\n", 1, /"1,2" is not a number/],
    ["0 1 a -Infinity\n1\n", 1, /minus infinity/],
    ["0\t1\t\t2.5\n1\t2\ta\t1\n2\n", 1, /empty label/],
    ["0\t1\ta\ta\t1\n1\t2\t\t\t-1\n2\n", 2, /empty label/],
    ["0\t1\t\t2\n1\t2\t7\n2\n", 1, /empty label/],
    ["0 1 7 inf\n1 2 -1 0\n2\n", 1, /score cannot be infinity/],
    ["0 one a\n", 1, /a state must be a whole number/],
    ["0 1 0 0 -1\n1 0 0 0 0\n1\n", undefined, /circuit of negative cost/],
  ])("%j is refused", (text, line, cause) => expectRefusal(text, "att", line, cause));
});
