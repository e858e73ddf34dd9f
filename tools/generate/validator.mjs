import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import { transformSync } from "esbuild";

/** The titles of the maps in which each key may stand. @param {any} schema @param {Map<string, string[]>} homes */
function homesOfKeys(schema, homes = new Map()) {
  if (schema.additionalProperties === false) {
    for (const key of Object.keys(schema.properties)) homes.set(key, [...(homes.get(key) ?? []), schema.title]);
  }
  for (const part of Object.values(schema)) if (typeof part === "object") homesOfKeys(part, homes);
  return homes;
}

/** The validator of `schemas/model.schema.json`, compiled now because ajv takes far longer to start than maha. */
export default () => {
  const withoutDescriptions = (/** @type {string} */ key, /** @type {unknown} */ value) =>
    key === "description" && typeof value === "string" ? undefined : value;
  const schema = JSON.parse(readFileSync("schemas/model.schema.json", "utf8"), withoutDescriptions);
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    messages: false,
    inlineRefs: false,
    code: { source: true, esm: true },
  });
  const homes = JSON.stringify([...homesOfKeys(schema)]);
  // ajv copies all errors so far for each part that fails, which takes quadratic time on a long list of them.
  const code = standalone(ajv, ajv.compile(schema)).replaceAll("vErrors.concat(", "append(vErrors, ");
  const append = "function append(all, more) { for (const error of more) all.push(error); return all; }";
  const source = `${code}\n${append}\nexport const homesOfKeys = () => new Map(${homes});`;
  return `// @ts-nocheck\n${transformSync(source, { minify: true, format: "esm" }).code}`;
};
