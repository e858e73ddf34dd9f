import { describe, expect, test } from "vitest";
import { oracle, wordsUpTo } from "../../support/oracle.js";
import { expectRefusal, read, SAMPLES } from "../samples.js";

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

  test.each([
    "@NFA\n%Initial q0\n%Final q1\nq0 a q1\n",
    "@NFA-explicit#type\n%Initial q0#start\n%Final q1\nq0 a q1#comment\n",
    "@NFA-explicit\n%Alphabet-chars\n%Initial q0\n%Final q1\nq0 a q1\n",
    "@NFA-explicit\n%Alphabet-utf\n%States-auto\n%Initial q0\n%Final q1\nq0 a q1\n",
    "@NFA\n%Alphabet a\n%States q0 q1\n%Initial q0\n%Final q1\nq0 a q1\n",
    "@NFA-explicit\n%Initial q0\n%Final q2\nq0 4294967295 q1\nq1 a q2\n",
  ])("%j has the one word a", async (text) => {
    const { said: _, ...document } = await read(text);
    expect([...wordsUpTo(document.alphabet, 2)].filter((word) => oracle(document).accepts(word))).toEqual([["a"]]);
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
