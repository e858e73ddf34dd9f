import { describe, expect, test } from "vitest";
import { NameTable } from "../../../src/formats/common/name-table";
import { Random } from "../../../src/util/random";
import { maha, scratch } from "../../support/maha.js";
import { oracle, wordsUpTo } from "../../support/oracle.js";
import { expectRefusal, read, SAMPLES } from "../samples.js";

test("the name table numbers names as a Map would", () => {
  const [random, table, known] = [new Random(1), new NameTable(), new Map()];
  for (let i = 0; i < 20_000; i++) {
    const name = random.pick(["", "q", "Ü", "x".repeat(700)]) + random.below(1500);
    if (!known.has(name)) known.set(name, known.size);
    if (table.internText(name) !== known.get(name)) expect.fail(name);
  }
  expect(table.names).toEqual([...known.keys()]);
});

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
    ["0 one a\n", 1, /a state must be a whole number/],
    ["0 1 0 0 -1\n1 0 0 0 0\n1\n", undefined, /circuit of negative cost/],
  ])("%j is refused", (text, line, cause) => expectRefusal(text, "att", line, cause));
});

describe("timbuk", () => {
  test("a symbol without arguments marks an initial state, and is no letter", async () => {
    const expected = { alphabet: ["a", "b"], initial: ["q0"], final: ["q1"], said: "" };
    const model = await read(SAMPLES["a.timbuk"]);
    expect(model).toMatchObject({
      ...expected,
      transitions: [
        ["q0", "a", "q1"],
        ["q1", "b", "q0"],
      ],
    });
    expect(await read(SAMPLES["a.timbuk"].replace("x -> q0", "start ( )->q0"))).toEqual(model);
  });

  test.each([
    ["a second symbol for initial states", "x -> q0\ny -> q1", /:8:1: warning: the symbols x, y all mark initial/],
    ["a letter without its source", "x -> q0\n a -> q1", /:8:2: warning: the letter "a" has no argument/],
    ["no initial state", "", /warning: no state is initial/],
  ])("%s gets a warning", async (_, lines, warning) => {
    expect((await read(SAMPLES["a.timbuk"].replace("x -> q0", lines))).said).toMatch(warning);
  });

  test("a state that is not listed gets a warning", async () => {
    expect((await read(`${SAMPLES["a.timbuk"]}a(q1) -> q\n`)).said).toMatch(/warning: the state "q" is not listed/);
  });

  test.each([
    [`${SAMPLES["a.timbuk"]}f(q0, q1) -> q1\n`, 10, /tree automaton/],
    [`${SAMPLES["a.timbuk"]}q0 -> q1\n`, 10, /empty move/],
    [`${SAMPLES["a.timbuk"]}a(q0) ->`, 10, /a transition is/],
    ["Ops a:1\nAutomaton A\nStates q0", 3, /"Final States" is missing/],
    ["Ops a:1\nAutomaton A\nStates q0\nFinal States q0\nx -> q0\n", 5, /"Transitions" is missing/],
  ])("%j is refused", (text, line, cause) => expectRefusal(text, "timbuk", line, cause));
});

describe("mata", () => {
  const withLines = (...lines) => ["@NFA-explicit", "%Initial q0", "q0 a q1", "q1 a & q2", ...lines].join("\n");

  test("quoted names and comments", async () => {
    expect((await read(SAMPLES["a.mata"])).transitions).toEqual([
      ["q0", "a", "q1"],
      ["q1", "b c", "q2"],
      ["q2", "a", "q1"],
    ]);
  });

  test.each([
    ["%Final q1 q2", ["q1", "q2"]],
    ["%Final q1 \\\n  q2", ["q1", "q2"]],
    ["%Final q1\n%Final (q2)", ["q1", "q2"]],
    ["%Final q1|q2", ["q1", "q2"]],
    ["%Final !q0", ["q1", "q2"]],
    ["%Final !q0 & !q1", ["q2"]],
    ["%Final !q0 & !q1\n%Final !q0 & !q2", ["q1", "q2"]],
    ["%Final \\true", "all"],
    ["%Final \\false", []],
    ["%Final", []],
  ])("%j", async (line, final) => {
    expect((await read(withLines(line))).final).toEqual(final);
  });

  test("empty moves are removed", async () => {
    const { said, ...document } = await read(withLines("%Epsilon e", "q0 e q2", "q2 b q3", "q3 <eps> q4", "%Final q4"));
    expect(said).toMatch(/2 empty moves were removed/);
    const accepted = [...wordsUpTo(document.alphabet, 3)].filter((word) => oracle(document).accepts(word));
    expect(accepted.map((word) => word.join(""))).toEqual(["b", "aab"]);
  });

  test.each([
    ["@NFA-bits\n%Initial q0\n", 1, /"@NFA-bits" is not supported/],
    [withLines("@NFA-explicit"), 5, /second automaton/],
    [withLines("%Final !q0 | !q1"), 5, /formula is not supported/],
    [withLines("%Tracks-auto"), 5, /"%Tracks-auto" is not supported/],
    [withLines("q0 a | b q1"), 5, /without formulas/],
    [withLines("q0 \\true q1"), 5, /without formulas/],
    [withLines("q0 a"), 5, /a transition is/],
    [withLines('q0 "a q1'), 5, /not closed/],
  ])("%j is refused", (text, line, cause) => expectRefusal(text, "mata", line, cause));
});
