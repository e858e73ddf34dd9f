import type { ExactCalculation } from "../api/calc";
import { Column } from "../numbers/column";
import { latexValue, pmatrix } from "../numbers/latex";
import { IN_CSV, IN_JSON, IN_TABLES, type Spelling, spell } from "../numbers/spelling";
import { Value } from "../numbers/value";
import { range } from "../util/lists";
import type { Write } from "../util/write";
import { renderJson } from "./json";
import type { Style } from "./style";

export type CalculationFormat = "table" | "json" | "csv" | "latex" | "matlab";

type Matrix = Extract<ExactCalculation, { matrix: unknown }>["matrix"];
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

/** Whole numbers repeat in a large matrix, so the text of each is made once. */
const MOST_REMEMBERED = 2 ** 16;

/** The cells of each row in turn, as text. */
function* cellsOf({ height, width, entries }: Matrix, speller: Speller): Iterable<string[]> {
  const { mantissa, places } = entries;
  const [epsilon, top] = [Value.EPSILON, Value.TOP].map(speller);
  const texts = Array<string | undefined>(MOST_REMEMBERED);
  const numbers = new Float64Array(MOST_REMEMBERED).fill(Number.NaN);
  const cells = Array<string>(width).fill("");
  for (let row = 0, cell = 0; row < height; row++) {
    for (let column = 0; column < width; column++, cell++) {
      const number = mantissa[cell];
      const slot = number & (MOST_REMEMBERED - 1);
      if (Math.abs(number) === Infinity) cells[column] = number < 0 ? epsilon : top;
      else if (places[cell] > 0 || Number.isNaN(number)) cells[column] = speller(entries.at(cell));
      else {
        if (numbers[slot] !== number) [numbers[slot], texts[slot]] = [number, `${number}`];
        cells[column] = texts[slot] as string;
      }
    }
    yield cells;
  }
}

/** Each row with its cells in columns. No spelling has a wide character. */
function* alignedRows(matrix: Matrix, speller: Speller, separator: string): Iterable<string> {
  const widths = new Int32Array(matrix.width);
  for (const cells of cellsOf(matrix, speller)) {
    for (let j = 0; j < cells.length; j++) widths[j] = Math.max(widths[j], cells[j].length);
  }
  for (const cells of cellsOf(matrix, speller)) {
    for (let j = 0; j < cells.length; j++) if (cells[j].length < widths[j]) cells[j] = cells[j].padStart(widths[j]);
    yield cells.join(separator);
  }
}

function writeJoined(rows: Iterable<string>, [open, between, close]: readonly string[], write: Write): void {
  let before = open;
  for (const row of rows) {
    write(before + row);
    before = between;
  }
  write(before === open ? open + close : close);
}

function* joinedRows(matrix: Matrix, speller: Speller, open: string, separator: string, close = ""): Iterable<string> {
  for (const cells of cellsOf(matrix, speller)) yield open + cells.join(separator) + close;
}

const latexMatrix = (matrix: Matrix) => pmatrix(Array.from(cellsOf(matrix, latexValue), (cells) => [...cells]));

function writeMatrix(matrix: Matrix, format: Exclude<CalculationFormat, "json">, write: Write): void {
  const speller = SPELLERS[format];
  if (format === "latex") write(`${latexMatrix(matrix)}\n`);
  else if (format === "csv") writeJoined(joinedRows(matrix, speller, "", ","), ["", "\n", "\n"], write);
  else if (format === "matlab") writeJoined(joinedRows(matrix, speller, "", " "), ["[", ";\n ", "]\n"], write);
  else writeJoined(alignedRows(matrix, speller, "  "), ["", "\n", "\n"], write);
}

/** The matrix with these columns. */
const withColumns = (columns: readonly (readonly Value[])[]): Matrix => ({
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
    writeJoined(
      joinedRows(result.matrix, SPELLERS.json, "[", ", ", "]"),
      ['{\n  "rows": [\n    ', ",\n    ", "\n  ]"],
      write,
    );
    for (const [key, item] of Object.entries({ fractions: result.fractions(), solves: result.solves })) {
      if (item !== undefined) write(`,\n  "${key}": ${renderJson(item).trimEnd().replaceAll("\n", "\n  ")}`);
    }
    write("\n}\n");
  } else write(renderJson(result));
}
