import { expect, test } from "vitest";
import { maha } from "../../support/maha.js";
import { findings, read } from "./reading.js";

const HEAD = "kind: smpl\nparameters: {places: 1, n: places + 1, work: 6, wait: work / places}\n";
const BUFFERS = {
  equations: `${HEAD}next: {x: "lag(x, n) + work", y: "x' + wait"}\noutputs: [y]`,
  arcs: `${HEAD}A: {arcs: [[x, x, work, n], {from: x, to: y, value: wait, lag: n - n}]}\noutputs: [y]`,
};
const run = async (model, ...flags) =>
  (await maha(["simulate", "--steps", "7", "--format", "json", ...flags], model)).json;
const outputs = async (...args) => (await run(...args)).steps.slice(1).map(({ output }) => output[0]);

test.each(Object.keys(BUFFERS))("--set changes a lag in %s", async (form) => {
  expect(await outputs(BUFFERS[form])).toEqual([12, 12, 18, 18, 24, 24, 30]);
  expect(await outputs(BUFFERS[form], "--set", "places=2")).toEqual([9, 9, 9, 15, 15, 15, 21]);
  expect(await outputs(BUFFERS[form], "--set", "n=1")).toEqual([12, 18, 24, 30, 36, 42, 48]);
});

test.each([["convert"], ["normalize"], ["translate", "smpl2maha"], ["translate", "smpl2mpa"]].map((args) => [args]))(
  "%s drops the parameters behind a lag, says so, and keeps the others",
  async (command) => {
    for (const model of Object.values(BUFFERS)) {
      const { stdout, stderr } = await maha([...command, "--set", "places=2"], model);
      expect(stderr).toContain("only for the present values of places, n");
      expect(read(stdout).parameters.map(({ name }) => name)).toEqual(["work", "wait"]);
      expect(await outputs(stdout, "--set", "work=10")).toEqual([15, 15, 15, 25, 25, 25, 35]);
    }
  },
);

const everywhere = (n) => {
  const common = `inputs: {u: {default: ${n}, range: [-${n}, t + ${n}]}, r: {}}
choices: [c]
alphabet: [a]
rewards: {a: t * ${n}}
initial: {state: [${n}]}`;
  const matrices = `{A: {arcs: [[x, x, ${n}, ${n}]]}, A0: [[-${n}]], B: [[${n}, eps]], C: [[${n}]], D: [[${n}, eps]]}`;
  return [
    `kind: maha\n${common}
modes:
  m: {next: {x: "lag(x, ${n}) / ${n}"}, output: {y: x - ${n}}, invariant: x > ${n}, stay: x < ${n}, admissible: u > ${n}}
edges: [{to: m, guard: x == ${n}, reset: {x: ${n}}}]
controller: {type: feedback, initial: {u: ${n}}, rules: [{when: x > ${n}, set: {u: u + ${n}}}]}`,
    `kind: smpl\nstates: [x]\n${common}
modes: {m: ${matrices}}
switching: [{when: x > ${n}, to: m}, {when: otherwise, to: m}]
controller: {type: mpc, sets: [u], initial: {u: ${n}}, due: {y: r}, horizon: ${n}, lambda: ${n},
  increment: {u: [-${n}, ${n}]}, cost: {c: ${n}}}`,
  ];
};

test.each([0, 1])("the value takes the place of the parameter in every part of a model (%i)", async (i) => {
  const named = await maha(["convert"], `parameters: {t: 1, n: 3}\n${everywhere("n")[i]}`);
  const plain = await maha(["convert"], `parameters: {t: 1}\n${everywhere("3")[i]}`);
  expect([named.code, named.stdout]).toEqual([0, plain.stdout]);
});

test.each([
  ['next: {x: "lag(x, wait / 4)"}', "a lag must be a whole number of at least 0, not 1.5"],
  ['next: {x: "lag(x, -n)"}', "a lag must be a whole number of at least 0, not -2"],
  ['next: {x: "lag(x, x)"}', 'a lag is a constant, and cannot read "x"'],
  ['next: {x: "lag(x, place)"}', 'did you mean "places"'],
  ["A: {arcs: [[x, x, 1, n / 4]]}", 'a lag must be a whole number of at least 0, not "0.5"'],
  ["A: {arcs: [[x, x, 1, n + top]]}", "a lag must be a whole number"],
  ["A: {arcs: [[x, x, 1, n * 1e9]]}", "past the limit"],
])("%s is refused", (body, message) => {
  expect(findings(HEAD + body)).toEqual([expect.stringContaining(message)]);
});
