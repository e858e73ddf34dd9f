import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { dump } from "js-yaml";
import { describe, expect, test } from "vitest";
import { isAlias, isMap, isSeq, parseDocument, stringify } from "yaml";
import { Problems, Refusal } from "../../../src/formats/common/problems";
import { parseFullYaml } from "../../../src/formats/native/syntax/full-yaml";
import { ScanFailure } from "../../../src/formats/native/syntax/scalars";
import { scan } from "../../../src/formats/native/syntax/scan";
import { Random } from "../../../src/util/random";
import { Source } from "../../../src/util/source";
import { ROOT } from "../../support/maha.js";
import { mutate } from "../../support/mutate.js";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1);

const treeOf = (node) =>
  node.isList
    ? node.items.map(treeOf)
    : node.isMap
      ? { entries: node.entries.map(({ key, value }) => [treeOf(key), treeOf(value)]) }
      : node.text;

/** The same from the `yaml` package alone; undefined if it finds an error. */
function referenceTree(text) {
  const document = parseDocument(text, { schema: "failsafe", uniqueKeys: false });
  const convert = (node) => {
    if (isAlias(node)) return convert(node.resolve(document));
    if (isSeq(node)) return node.items.map(convert);
    if (isMap(node)) return { entries: node.items.map(({ key, value }) => [convert(key), convert(value)]) };
    return node?.value ?? "";
  };
  return document.errors.length > 0 ? undefined : convert(document.contents);
}

function scanned(text) {
  try {
    return scan(text).root;
  } catch (error) {
    if (error instanceof ScanFailure || error instanceof Refusal) return undefined;
    throw error;
  }
}

const placesOf = (node) => [
  node.isEmpty ? "empty" : node.isScalar ? [node.style, node.offset] : node.isBracketed,
  ...node.items.flatMap(placesOf),
];

/** Whether both routes took `text`, in which case they must agree. */
function compare(text) {
  const ours = scanned(text);
  const reference = ours && referenceTree(text);
  if (reference === undefined) return false;
  expect(treeOf(ours), text).toEqual(reference);
  const slow = parseFullYaml(text, 0, new Problems(new Source("", ""))).root;
  expect([treeOf(slow), placesOf(slow)], text).toEqual([reference, placesOf(ours)]);
  return true;
}

const MODELS = readdirSync(join(ROOT, "models"))
  .filter((name) => name.endsWith(".yaml"))
  .map((name) => readFileSync(join(ROOT, "models", name), "utf8"));

const COMMON = [
  "a: array([[2., -inf],\n   [3., 3.]], dtype=f)\nb: 1\n",
  '%YAML 1.1\n---\na: "\\xDC b\\\n  \\ c"\nb:\n- !!python/tuple\n  - 1\n- !!python/tuple [2]\n...\n',
  "---\n# remark\na: 1 # more\nb:\n- 01\n- - no\n  - 1.0\n-\n- k: v\n  l:\n",
  "a: 'it''s'\nb: \"q\\\"\\u00e9\"\n'c d': x#y\ne: a:b\nf: -1\n",
  "a: |\n  1 2\n\n   3 4\n  # kept\n# dropped\nb: >-\n  one\n  two\n\n  three\nc: |-\n  x",
  "a: one\n  two\n\n  three\nb: 'x\n\n  y'\nc: [p\n  q, {r, s: , t: u}, ]\n",
  'a: &m [1, 2]\nb: *m\nc: &n\n  d: *m\ne: [*n, &o x, *o]\nf: {"g":1}\n',
  '{\n\t"a": [1, -Infinity],\n\t"__proto__": {"10": null, "2": true}\n}',
];

describe("the scanner", () => {
  test("takes the example models and common YAML, as the yaml package reads them", () => {
    for (const text of [...MODELS, ...COMMON]) expect(compare(text), text).toBe(true);
  });

  test("agrees with the package on what three writers make of random data", () => {
    const scalar = fc.oneof(
      fc.integer(),
      fc.constantFrom("01", "no", "1.0", "", "null", "-", "a: b", "__proto__", "x' + 1", "max(a, b)"),
      fc.string({ unit: fc.constantFrom(..."ab1 \n\t:#-,[]{}'\"\\|>&*!?ε") }),
    );
    const { data } = fc.letrec((tie) => ({
      data: fc.oneof({ maxDepth: 3 }, scalar, fc.array(tie("data")), fc.dictionary(scalar.map(String), tie("data"))),
    }));
    let compared = 0;
    const property = fc.property(data, fc.integer({ min: -1, max: 2 }), (value, flowLevel) => {
      expect(compare(JSON.stringify({ value }, null, flowLevel))).toBe(true);
      compared += compare(stringify({ value }, { lineWidth: 20 })) + compare(dump({ value }, { flowLevel }));
    });
    fc.assert(property, { seed: 1, numRuns: 150 * ROUNDS });
    expect(compared).toBeGreaterThan(150);
  });

  test("agrees with the package on damaged files, or gives up", () => {
    const random = new Random(1);
    let compared = 0;
    for (let round = 0; round < 1000 * ROUNDS; round++) {
      compared += compare(new Source("", mutate(random.pick(random.chance(0.7) ? COMMON : MODELS), random)).text);
    }
    expect(compared).toBeGreaterThan(300);
  });

  test.each([
    "a: [1, 2",
    "a: b: c",
    "a:\n\tb: 1",
    "a: 1\n b: 2",
    "a: [1,, 2]",
    "a: 1\n---\nb: 2",
    "a: [[1, 2] [3, 4]]",
  ])("gives up on the broken %j", (text) => expect(scanned(text)).toBeUndefined());
});
