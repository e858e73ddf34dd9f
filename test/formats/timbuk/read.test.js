import { describe, expect, test } from "vitest";
import { expectRefusal, read, SAMPLES } from "../samples.js";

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
