import { describe, expect, test } from "vitest";
import { readInputTable } from "../../src/formats/csv/inputs";
import { readModel } from "../../src/formats/read";
import { writeNative } from "../../src/formats/write/native";
import { SourceError } from "../../src/util/diagnostic";
import { Random } from "../../src/util/random";
import { Source } from "../../src/util/source";
import { maha, mahaProcess, modelOf, scratch } from "../support/maha.js";
import { mutate } from "../support/mutate.js";
import { SAMPLES } from "./samples.js";

const FUZZ_RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const PIECES = [
  "->",
  "%Final",
  "\\\n",
  "/*",
  "<!--",
  "&x;",
  "-inf",
  "Infinity",
  "<eps>",
  "999999999",
  "1,234",
  "sep=;\n",
];

const SAVED_AS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "no last newline": (text) => text.trimEnd(),
  "blank lines and trailing spaces": (text) => `\n${text.replaceAll("\n", "  \n\n")}`,
};

/** The reader's result, or undefined if it refuses the file properly. */
async function unlessRefused(text, read) {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof SourceError)) throw new Error(`on ${JSON.stringify(text)}`, { cause: error });
    expect(error.diagnostics.some(({ severity }) => severity === "error")).toBe(true);
    return undefined;
  }
}

describe.each(Object.entries(SAMPLES))("%s", (name, text) => {
  test("is known by its content as by its name, however it was saved", async () => {
    const { stdout, code } = await maha(["convert", scratch().file(name, text)]);
    expect(code).toBe(0);
    expect((await maha(["convert"], text)).stdout).toBe(stdout);
    for (const [how, save] of Object.entries(SAVED_AS))
      expect((await maha(["convert"], save(text))).stdout, how).toBe(stdout);
  });

  test("when damaged, gives a diagnostic or a model that is valid", async () => {
    const random = new Random(1);
    for (let run = 0; run < FUZZ_RUNS; run++) {
      const damaged = mutate(text, random, PIECES);
      // A dataflow graph is checked further when its variables are first asked for.
      const loaded = await unlessRefused(damaged, () => {
        const { model } = readModel(new Source(name, damaged), {});
        return model.states && { model };
      });
      if (!loaded) continue;
      let written = "";
      writeNative(loaded.model, "json", (part) => {
        written += part;
      });
      await expect(modelOf(written), damaged).resolves.toHaveProperty("states", loaded.model.states);
    }
  });

  test.skipIf(name.endsWith(".att"))("is refused when empty", async () => {
    expect((await maha(["convert", scratch().file(name, "")])).code).toBe(2);
  });
});

test("a damaged table of inputs gives a diagnostic or full columns", async () => {
  const random = new Random(2);
  for (let run = 0; run < FUZZ_RUNS; run++) {
    const damaged = mutate('Orders\nletter;u;"r"\na;1,5;-inf\n"b;c";2;1/3\n', random, PIECES);
    const table = await unlessRefused(damaged, () =>
      readInputTable(new Source("in.csv", damaged), ["u", "r", "letter"]),
    );
    for (const column of table?.numbers.values() ?? []) expect(column.toArray()).toHaveLength(table.rows);
  }
});

test.each([
  ["kind: smpl\nA: [[1, 2], [3, 4]]\n", 0],
  ["# comment, with a comma\n{kind: smpl, A: [[1]]}", 0],
  ['{"kind": "smpl", "A": [[1]]}', 0],
  ["kind smpl\n", 2],
])("%j is taken for a model file", async (text, code) => {
  const { stderr } = await maha(["convert", "--from", "yaml"], text);
  const guessed = await maha(["convert"], text);
  expect([guessed.code, guessed.stderr]).toEqual([code, stderr]);
});

test.each(["2 5\n3 3\n", "2\t5\n3\t3\n", "eps 4 1\n4 eps 1\n1 1 1\n"])(
  "%j is a matrix, and no automaton",
  async (text) => {
    expect((await maha(["analyze", "--format", "json"], text)).json.worst.fraction).toBe("4");
  },
);

test.each([
  ["g.xml", "6"],
  ["scenarios.xml", "7"],
  ["m.mpm", "2"],
  ["g.teg", "15/4"],
  ["g.d", "7/3"],
  ["m.csv", "5/2"],
])("the cycle time of %s is %s", async (name, fraction) => {
  expect((await maha(["analyze", "--format", "json"], SAMPLES[name])).json.worst.fraction).toBe(fraction);
});

test("--from overrides the name, in the built command", () => {
  const { json } = mahaProcess([
    "convert",
    scratch().file("g.yaml", SAMPLES["g.xml"]),
    "--from",
    "sdf3",
    "--format",
    "json",
  ]);
  expect(json.states).toEqual(["ba_1", "ba_2", "ba_3", "ba_4"]);
});
