import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { instance } from "@viz-js/viz";
import { describe, expect, test } from "vitest";
import { randomModel, randomMpa, randomWord } from "../../support/generate.js";
import { maha, mahaProcess, ROOT, scratch } from "../../support/maha.js";
import { exactText, oracle } from "../../support/oracle.js";
import { AWKWARD_NAMES, readSvg } from "../../support/svg.js";

const example = (name) => join(ROOT, "models", `${name}.yaml`);
const draw = (format, model, ...more) =>
  maha(["draw", typeof model === "string" ? model : "-", "--format", format, ...more], model);
const pictureOf = async (...call) => (await draw("json", ...call)).json;
const arrowsOf = ({ nodes, edges }, keep = () => true) =>
  edges.filter(keep).map(({ from, to, label }) => `${nodes[from].name} → ${nodes[to].name}: ${label.join("; ")}`);

const chain = (count) => ({
  kind: "nfa",
  initial: ["0"],
  final: "all",
  transitions: Array.from({ length: count - 1 }, (_, i) => [`${i}`, "a", `${i + 1}`]),
});

describe("names stay text", () => {
  const automaton = {
    kind: "nfa",
    name: "<i>\\G",
    initial: "all",
    final: [],
    transitions: AWKWARD_NAMES.map((name) => [name, name, name]),
  };
  const system = {
    kind: "smpl",
    name: "<i>\\G",
    A: [[1]],
    modes: Object.fromEntries(AWKWARD_NAMES.map((name) => [name, {}])),
  };
  const expectEachTwice = (svg) => {
    const { texts } = readSvg(svg);
    for (const name of AWKWARD_NAMES)
      expect(
        texts.filter((text) => text === name),
        name,
      ).toHaveLength(2);
    expect(texts).toContain("<i>\\G");
  };

  test.for([automaton, system])("in the SVG of an $kind", async (model) => {
    expectEachTwice((await draw("svg", model)).stdout);
  });

  test.for([automaton, system])("when Graphviz's own dot reads the DOT of an $kind", async (model, { skip }) => {
    const result = spawnSync("dot", ["-Tsvg"], { input: (await draw("dot", model)).stdout, encoding: "utf8" });
    skip(result.error?.code === "ENOENT", "Graphviz is not installed");
    expect([result.status, result.stderr]).toEqual([0, ""]);
    expectEachTwice(result.stdout);
  });

  test("control characters are spelt out, and a huge name is cut", async () => {
    const states = ["\u001b[31m", "\uffff", "&".repeat(50_000)];
    const { texts } = readSvg(
      (await draw("svg", { kind: "nfa", states, initial: [], final: [], transitions: [] })).stdout,
    );
    expect(texts).toEqual(expect.arrayContaining(["\\u001b[31m", "\\uffff", "… (1 more)"]));
  });
});

test("Graphviz reads the DOT of the examples and of random models, with every node and arrow", async () => {
  const graphviz = await instance();
  const examples = readdirSync(join(ROOT, "models")).filter((file) => file.endsWith(".yaml"));
  const models = [
    ...examples.map((file) => join(ROOT, "models", file)),
    ...Array.from({ length: 40 }, (_, seed) => randomModel(seed)),
  ];
  for (const model of models) {
    const { status, errors, output } = graphviz.render((await draw("dot", model)).stdout, { format: "dot_json" });
    expect([status, errors.filter(({ message }) => !message.includes("non-ASCII"))]).toEqual(["success", []]);
    const { nodes, edges } = await pictureOf(model);
    const ends = nodes.flatMap(({ initial, final }) => [initial, final]).filter(Boolean).length;
    const read = JSON.parse(output);
    expect(read.objects.filter(({ name }) => /^n\d/.test(name))).toHaveLength(nodes.length);
    expect((read.edges ?? []).filter(({ style }) => style !== "invis")).toHaveLength(edges.length + ends);
  }
});

test("the highlighted path of an automaton reads the word, and has its weight", async () => {
  const picture = await pictureOf(example("gaubert"), "--word", "aabb");
  expect(picture.title.at(-1)).toBe("aabb: accepted with output 15");
  const path = ["1 → 2: a | 1", "2 → 3: a | 4", "3 → 1: b | 7", "3 → 3: b | 1"];
  expect(arrowsOf(picture, (edge) => edge.highlight).sort()).toEqual(path);
  for (let seed = 0; seed < 40; seed++) {
    const model = randomMpa(seed, { negatives: true });
    const word = randomWord(seed, model, 4);
    const { nodes, edges } = await pictureOf(model, "--word", word.join(""));
    const end = (key) =>
      Object.fromEntries(nodes.flatMap((node) => (node[key]?.highlight ? [[node.name, node[key].label[0]]] : [])));
    const transitions = edges
      .filter((edge) => edge.highlight)
      .flatMap(({ from, to, label }) =>
        label
          .map((line) => line.split(" | "))
          .map(([letter, weight]) => [nodes[from].name, letter, nodes[to].name, weight]),
      );
    const { states, alphabet } = model;
    const highlighted = oracle({
      kind: "mpa",
      states,
      alphabet,
      initial: end("initial"),
      final: end("final"),
      transitions,
    });
    expect(exactText(highlighted.weight(word)), `seed ${seed}`).toBe(oracle(model).weight(word));
  }
});

test("a blocked word is highlighted as far as it goes", async () => {
  const { json, stderr } = await draw("json", example("gaubert"), "--word", "aaab");
  expect(arrowsOf(json, (edge) => edge.highlight)).toEqual(["1 → 2: a | 1", "2 → 3: a | 4"]);
  expect(stderr).toContain("blocked at step 3");
});

test("a hybrid automaton shows its dynamics, conditions and resets, and the edges that a run takes", async () => {
  const picture = await pictureOf(example("maintenance"), "--word", "job,fault", "--input", "arrival=0");
  expect(picture.nodes[0].details).toEqual([
    "busy' = max(busy, arrival) + 4",
    "invariant: letter == job and busy - serviced < 12",
  ]);
  expect(picture.notes[0].details).toContain("y = packed");
  expect(arrowsOf(picture, (edge) => edge.highlight)).toEqual([
    "working → repairing: [letter == fault or busy - serviced >= 12]",
  ]);
  expect(arrowsOf(picture, (edge) => !edge.highlight)).toEqual(["repairing → working: serviced := busy"]);
});

test("a system of one mode shows its precedence graph, from cause to effect", async () => {
  const arcs = [
    ["a", "b", "T"],
    ["b", "a", 3, 2],
    ["a", "a", "eps"],
  ];
  const model = { kind: "smpl", parameters: { T: 5 }, states: ["a", "b"], A: { arcs }, A0: { arcs: [["a", "b", 1]] } };
  const picture = await pictureOf(model);
  expect(arrowsOf(picture, (edge) => !edge.dashed)).toEqual(["a → b: T", "b → a: 3 (lag 2)"]);
  expect(arrowsOf(picture, (edge) => edge.dashed)).toEqual(["a → b: 1"]);
});

test.each([example("railway"), example("predictive"), { kind: "smpl", A: "1 2 .; . 1 3; . . 2" }])(
  "precedence graph %# stands clear of the equations",
  async (model) => {
    const { objects } = JSON.parse(
      (await instance()).render((await draw("dot", model)).stdout, { format: "json" }).output,
    );
    const [card, frame] = ["n0", "cluster0"].map((id) => objects.find((object) => object.name === id));
    expect(Number.parseFloat(card.pos) + card.width * 36).toBeLessThan(Number.parseFloat(frame.bb));
  },
);

test("a row that the terms of a minimum share is shown once", async () => {
  const { nodes, notes } = await pictureOf(example("rendezvous"));
  expect([...notes, ...nodes].flatMap(({ details }) => details.flat())).toEqual([
    "x1' = x1 + 1",
    "x3' = min(x1 + 1, x2 + 1)",
    "y = x3",
    "x2' = max(x1 + 2, x2)",
    "x2' = x2",
  ]);
});

test("SVG has a limit on size, which leaves no file; DOT has none", async () => {
  const { folder, file } = scratch();
  const { code, stderr } = await draw("svg", chain(1001), "-o", file("chain.svg"));
  expect([code, stderr, readdirSync(folder)]).toEqual([3, expect.stringContaining("limited to 1,000 nodes"), []]);
  expect((await draw("dot", chain(20_000))).stdout).toContain("n19998 -> n19999");
});

test("the layout stops at the time-out", async () => {
  const { code, stderr } = await draw("svg", chain(1000), "--timeout", "0.001");
  expect([code, stderr]).toEqual([3, expect.stringContaining("time-out")]);
});

test("an input without a word is refused", async () => {
  expect((await draw("dot", example("maintenance"), "--input", "arrival=0")).stderr).toContain("give --word");
});

test("the built command takes the format from the name of the file", () => {
  const path = scratch().file("gaubert.svg");
  expect(mahaProcess(["draw", "models/gaubert.yaml", "-o", path]).code).toBe(0);
  expect(readSvg(readFileSync(path, "utf8")).texts).toContain("b | 7");
});
