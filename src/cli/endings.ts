import { extname } from "node:path";

const ALIASES: Readonly<Record<string, string>> = { yml: "yaml", gv: "dot", m: "matlab", tex: "latex" };
/** Endings that promise a format. maha writes those up to `latex`. */
const FORMATS = "yaml json csv dot svg att mata matlab latex png jpg jpeg pdf eps xls xlsx ods docx html xml".split(
  " ",
);

/** The format that the ending of `path` promises, if it does. */
export function formatByEnding(path: string): string | undefined {
  const ending = extname(path).slice(1).toLowerCase();
  return FORMATS.find((format) => format === ending || format === ALIASES[ending]);
}
