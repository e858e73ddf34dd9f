import { expect, test } from "vitest";
import { detectFormat } from "../../src/formats/detect";
import { Random } from "../../src/util/random";
import { Source } from "../../src/util/source";

/** The format, with a `?` if it is in doubt; or the refusal. */
function detected(text) {
  try {
    const { format, doubt } = detectFormat(new Source("file", text));
    return doubt ? `${format}?` : format;
  } catch (error) {
    return error.message;
  }
}

test.each([
  ["0 1 1\n1\n", "att"],
  ["0\n", "att"],
  ["0 1 a\n1 2 b\n2 0 c\n", "att"],
  ["0 1 7 0.5\n1 2 -1 0.25\n2\n", "att"],
  ["0 1 1\n1 0.5\n", "att?"],
  ["2\n3 4\n5 6 7\n", "att?"],
  ["0 1 5\n1 2 4\n2 0 3\n", "matrix"],
  ["2 5 -inf\n3 3 1\n1 2\n", "matrix"],
  ["6\t2\t\n1\t3\t\n9\t1\t\n", "csv"],
  ["\t10\t20\n10\t9\t6\n20\t3\t4\n", "csv"],
  ["Week: 3\n,a,b\na,1,2\nb,3,4\n", "csv"],
  ["0 1 5\n1 0 4\n", /OpenFst's text, a matrix or an edge list/],
  ["3\n0 1 5\n1 2 4\n2 0 3\n1 1 1\n0 0 2\n", /OpenFst's text or an edge list/],
  ["2 5 x\n3 3 1\n1 1 1\n", /OpenFst's text or a matrix/],
  ["1 2\n3 4\n5 6\n", /OpenFst's text or a matrix/],
])("%j is %s", (text, expected) => {
  expect(detected(text)).toEqual(typeof expected === "string" ? expected : expect.stringMatching(expected));
});

test("in a long file, a final state at the very end tells an automaton from an edge list", () => {
  const random = new Random(1);
  const arcs = Array.from({ length: 10_000 }, (_, i) => `${i} ${i + 1} ${1 + random.below(50)}\n`).join("");
  expect([detected(`${arcs}10000\n`), detected(arcs)]).toEqual(["att", expect.stringMatching(/edge list/)]);
});
