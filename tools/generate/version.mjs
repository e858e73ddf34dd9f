import { readFileSync } from "node:fs";

export default () =>
  `export const VERSION = ${JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version)};\n`;
