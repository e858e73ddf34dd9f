// Writes the files in `schemas/`. Run it after a change to `definitions.mjs`; a test checks that they agree.
import { writeFileSync } from "node:fs";
import { SCHEMAS } from "./schemas.mjs";

for (const [name, schema] of Object.entries(SCHEMAS)) {
  writeFileSync(`schemas/${name}.schema.json`, `${JSON.stringify(schema, null, 2)}\n`);
}
