import type { ExactCalculation } from "../api/calc";
import { Column } from "../numbers/column";
import { latexValue, pmatrix } from "../numbers/latex";
import { IN_CSV, IN_JSON, IN_TABLES, type Spelling, spell } from "../numbers/spelling";
import type { Value } from "../numbers/value";
import { range } from "../util/lists";
import type { Write } from "../util/write";
import { renderJson } from "./json";
import { type Entries, MatrixText } from "./matrix-text";
import type { Style } from "./style";

export type CalculationFormat = "table" | "json" | "csv" | "latex" | "matlab";

type Spectrum = Extract<ExactCalculation, { spectrum: unknown }>["spectrum"];
type Speller = (value: Value) => string;

const IN_MATLAB: Spelling = { ...IN_CSV, fractions: true };
const SPELLERS: Record<CalculationFormat, Speller> = {
  table: (value) => spell(value, IN_TABLES),
  json: (value) => spell(value, IN_JSON),
  csv: (value) => spell(value, IN_CSV),
  matlab: (value) => spell(value, IN_MATLAB),
  latex: latexValue,
};

/** What goes before the first row, between entries, between rows, and after the last row. */
const PUNCTUATION = {
  table: ["", "  ", "\n", "\n"],
  csv: ["", ",", "\n", "\n"],
  matlab: ["[", " ", ";\n ", "]\n"],
  json: ['{\n  "rows": [\n    [', ", ", "],\n    [", "]\n  ]"],
};

const latexMatrix = ({ height, width, entries }: Entries) =>
  pmatrix(range(height).map((row) => range(width).map((column) => latexValue(entries.at(row * width + column)))));

function writeMatrix(matrix: Entries, format: CalculationFormat, write: Write): void {
  if (format === "latex") {
    write(`${latexMatrix(matrix)}\n`);
    return;
  }
  const [open, separator, between, close] = PUNCTUATION[format];
  const text = new MatrixText(matrix, SPELLERS[format]);
  const widths = format === "table" ? text.widths() : undefined;
  write(open);
  for (let row = 0; row < matrix.height; row++) write((row > 0 ? between : "") + text.row(row, separator, widths));
  write(close);
}

/** The matrix with these columns. */
const withColumns = (columns: readonly (readonly Value[])[]): Entries => ({
  height: columns[0]?.length ?? 0,
  width: columns.length,
  entries: Column.of(range(columns[0]?.length ?? 0).flatMap((row) => columns.map((column) => column[row]))),
});

function writeSpectrum(
  spectrum: Spectrum,
  format: Exclude<CalculationFormat, "json">,
  write: Write,
  style: Style,
): void {
  const speller = SPELLERS[format];
  const pairs = spectrum.flatMap(({ value, vectors }) => vectors.map((vector) => ({ value, vector })));
  if (format === "csv") {
    write(`${["eigenvalue", ...(pairs[0]?.vector ?? []).map((_, i) => `v${i + 1}`)].join()}\n`);
    for (const { value, vector } of pairs) write(`${[value, ...vector].map(speller).join()}\n`);
  } else if (format === "matlab") {
    write(`% the eigenvalue of each column: ${pairs.map(({ value }) => speller(value)).join(" ")}\n`);
    writeMatrix(withColumns(pairs.map(({ vector }) => vector)), format, write);
  } else if (format === "latex") {
    const lines = spectrum.map(({ value, vectors }) => {
      const basis = vectors.map((vector) => latexMatrix(withColumns([vector])));
      return `\\lambda &= ${speller(value)}, & v &= ${basis.join(",\\ ")}`;
    });
    write(lines.length > 0 ? `\\begin{aligned}\n  ${lines.join(" \\\\\n  ")}\n\\end{aligned}\n` : "\\emptyset\n");
  } else {
    if (spectrum.length === 0) write("no finite eigenvalue\n");
    for (const { value, vectors } of spectrum) {
      write(`${style.strong("eigenvalue")}   ${speller(value)}\n`);
      for (const vector of vectors) write(`${style.strong("eigenvector")}  (${vector.map(speller).join(", ")})\n`);
    }
  }
}

export function writeCalculation(
  result: ExactCalculation,
  format: CalculationFormat,
  write: Write,
  style: Style,
): void {
  if (format !== "json") {
    if ("matrix" in result) writeMatrix(result.matrix, format, write);
    else if ("value" in result) write(`${SPELLERS[format](result.value)}\n`);
    else writeSpectrum(result.spectrum, format, write, style);
  } else if ("matrix" in result) {
    writeMatrix(result.matrix, format, write);
    for (const [key, item] of Object.entries({ fractions: result.fractions(), solves: result.solves })) {
      if (item !== undefined) write(`,\n  "${key}": ${renderJson(item).trimEnd().replaceAll("\n", "\n  ")}`);
    }
    write("\n}\n");
  } else write(renderJson(result));
}
