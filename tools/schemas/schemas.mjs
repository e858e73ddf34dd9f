import { choiceOf, DEFINITIONS, KINDS } from "./definitions.mjs";

/** `root` as a schema that stands alone, with the definitions that it needs. @param {Record<string, unknown>} root */
function standalone(root) {
  const needed = new Map([["", root]]);
  for (const schema of needed.values()) {
    for (const [, name] of JSON.stringify(schema).matchAll(/#\/definitions\/(\w+)/g))
      needed.set(name, DEFINITIONS[name]);
  }
  needed.delete("");
  const definitions = Object.fromEntries(needed);
  return JSON.parse(JSON.stringify({ $schema: "http://json-schema.org/draft-07/schema#", ...root, definitions }));
}

/** The content of each file in `schemas/`, by the name before `.schema.json`. */
export const SCHEMAS = {
  model: standalone({
    description: "A model for maha, of any kind.",
    ...choiceOf("a model", "kind", "The kind of model.", Object.keys(KINDS)),
  }),
  ...Object.fromEntries(
    Object.entries(KINDS).map(([kind, description]) => [kind, standalone({ description, ...DEFINITIONS[kind] })]),
  ),
};
