/** Every format that is read or written. To add one, give it a folder with a `format.ts`, and a line here. */

import { ARCS, CSV } from "./csv/format";
import { DIMACS } from "./dimacs/format";
import type { Exporter } from "./exporter";
import type { Format } from "./format";
import { LATEX } from "./latex/format";
import { LINTIM } from "./lintim/format";
import { MATA } from "./mata/format";
import { MATLAB } from "./matlab/format";
import { MATRIX } from "./matrix/format";
import { MPM } from "./mpm/format";
import { JSON_MODEL, YAML } from "./native/format";
import { ATT, ATT_ACCEPTOR } from "./openfst/format";
import type { Reader } from "./reader";
import { SDF3 } from "./sdf3/format";
import { TEG } from "./teg/format";
import { TIMBUK } from "./timbuk/format";

/** The formats that are read. The names are spelt out for the library's type declarations. */
export type FormatName =
  | "yaml"
  | "json"
  | "sdf3"
  | "mpm"
  | "teg"
  | "dimacs"
  | "lintim"
  | "att"
  | "att-acceptor"
  | "mata"
  | "timbuk"
  | "matrix"
  | "csv"
  | "arcs";

/** The other tools' formats that are written. */
export type ExportName = "att" | "mata" | "matlab" | "latex";

export const FORMATS = {
  yaml: YAML,
  json: JSON_MODEL,
  sdf3: SDF3,
  mpm: MPM,
  teg: TEG,
  dimacs: DIMACS,
  lintim: LINTIM,
  att: ATT,
  "att-acceptor": ATT_ACCEPTOR,
  mata: MATA,
  timbuk: TIMBUK,
  matrix: MATRIX,
  csv: CSV,
  arcs: ARCS,
  matlab: MATLAB,
  latex: LATEX,
} satisfies Record<FormatName, Format & { read: Reader }> & Record<ExportName, Format & { write: Exporter }>;

const having = (key: keyof Format) =>
  Object.entries(FORMATS).flatMap(([name, format]) => (key in format ? [name] : []));

export const FORMAT_NAMES = having("read") as FormatName[];
export const EXPORT_NAMES = having("write") as ExportName[];
