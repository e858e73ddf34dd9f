import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { TEMPLATES } from "../../../src/formats/native/templates";
import { SCHEMAS } from "../../../tools/schemas/schemas.mjs";
import { Random, randomModel } from "../../support/generate.js";
import { maha, ROOT } from "../../support/maha.js";

const textOf = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const ajv = new Ajv({ strictTypes: true, strictTuples: true });
const validators = Object.fromEntries(Object.entries(SCHEMAS).map(([name, schema]) => [name, ajv.compile(schema)]));

test.each(Object.keys(SCHEMAS))("the file and the command give the current %s schema", async (name) => {
  const text = textOf("schemas", `${name}.schema.json`);
  expect(JSON.parse(text), "run node tools/schemas/write.mjs").toEqual(SCHEMAS[name]);
  expect((await maha(name === "model" ? ["schema"] : ["schema", name])).stdout).toBe(text);
});

test("an ordinary validator takes good models, parsed in the ordinary way, under their own kind only", () => {
  const random = new Random(1);
  const files = readdirSync(join(ROOT, "models")).filter((name) => name.endsWith(".yaml"));
  const texts = [...files.map((name) => textOf("models", name)), ...Object.values(TEMPLATES)];
  texts.push("kind: mpa\nversion: 1\nstates: [1, true, null]\ninitial: [0, -.inf, 1/3]\nfinal: all");
  for (const document of [
    ...texts.map((text) => parse(text)),
    ...Array.from({ length: 200 }, () => randomModel(random)),
  ]) {
    const takers = Object.keys(validators).filter((name) => validators[name](document));
    expect(takers, JSON.stringify(document)).toEqual(["model", document.kind]);
  }
});

test.each([
  "kind: mpa\nalpha: [0]\nfinal: all",
  "kind: nfa\ninitial: []\nfinal: []\ntransitions: [[1, a]]",
  "kind: smpl\nA: {arc: []}",
  "kind: smpl\nA: 1\nversion: 2",
  "kind: maha\nA: 1\nedges: [{from: a}]",
  "kind: smpl\nA: 1\ncontroller: {type: mpc, rules: []}",
])("and refuses %j", (text) => expect(validators.model(parse(text))).toBe(false));

test("every key has a description for an editor to show", () => {
  const { definitions } = SCHEMAS.model;
  const bare = [];
  JSON.stringify(definitions, (_, schema) => {
    for (const [key, { description, $ref }] of Object.entries(
      schema.additionalProperties === false ? schema.properties : {},
    )) {
      if (!description && !definitions[$ref?.split("/").pop()]?.description) bare.push(key);
    }
    return schema;
  });
  expect(bare).toEqual([]);
});
