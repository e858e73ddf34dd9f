/**
 * A matrix as programs print it in columns: with labels, as in pandas, R and Markdown, and in several blocks side
 * by side where it is wider than the screen.
 */
import { isNumbering, looksLikeNumber } from "../common/number";
import { refuse } from "../common/problems";
import { type Cell, type Cells, ELIDED, type InFile } from "./cells";

/** What MATLAB, Octave and Scilab print above a block. */
export const CAPTION = /^[ \t]*columns? +(\d+)(?: +(?:through|to|and) +(\d+))?:?[ \t]*$/im;
/** R's labels for a matrix without names: `[,1]` and `[1,]`. */
export const R_INDEX = /\[(?:,\d+|\d+,)\]/;
const RULE = /^[\s|:+=]*--[-\s|:+=]*$/;
/** Words with single spaces between them, which may be one name. */
const PHRASE = /[^\s|]+(?: [^\s|]+)*/g;
/** These stand where a value does, and are refused as such. */
const NO_VALUE = /^(?:nan|na|<na>|none|null|missing|⋅)$/i;
/** Spaces inside a formula do not part cells. */
const FORMULA = /[()]|[-+−–*×·/⊗⊕][ \t]|[ \t][*×·/⊗⊕]/;
/** So much of the text shows whether it is printed in columns. */
const SAMPLE_LINES = 4;
/** In words. */
const LONGEST_NAME = 6;

export const isName = (word: string): boolean =>
  R_INDEX.test(word) ||
  (/[A-Za-z\u00c0-\u1fff\u3040-\uffff]/.test(word) && !looksLikeNumber(word) && !NO_VALUE.test(word));

interface Word extends Cell {
  /** Whether a single space parts it from the word before. */
  readonly isClose: boolean;
}

type Line = readonly Word[];

const textsOf = (cells: readonly Cell[]) => cells.map(({ text }) => text);
const joined = (words: Line): Cell => ({
  text: textsOf(words)
    .join(" ")
    .replace(/^"(.*)"$/, "$1"),
  at: words[0].at,
});
const hasValues = (line: Line) => line.some(({ text }) => !isName(text));

/** The names such as `Machine 1`, as against a name and a value: they stand twice, or have their like. */
function numberedNames(lines: readonly (readonly Cell[])[], text: string): Set<string> {
  const names = lines.flatMap((phrases) =>
    phrases.flatMap((phrase) => /^[^\d[-]+ \d+(?= -|$)/.exec(phrase.text) ?? []),
  );
  const stemOf = (name: string) => name.slice(0, name.lastIndexOf(" "));
  const stems = new Map<string, number>();
  for (const name of names) stems.set(stemOf(name), (stems.get(stemOf(name)) ?? 0) + 1);
  const isRepeated = (name: string) => stems.get(stemOf(name)) !== 1 || text.indexOf(name) < text.lastIndexOf(name);
  return new Set(names.filter((name) => isName(name.split(" ")[0]) && isRepeated(name)));
}

function wordsOf(phrases: readonly Cell[], numbered: ReadonlySet<string>): Line {
  const words: Word[] = [];
  for (const { text, at } of phrases) {
    const parts = text.split(" ");
    for (let [i, offset] = [0, 0]; i < parts.length; ) {
      const number =
        numbered.size > 0 ? i + parts.slice(i, i + LONGEST_NAME).findIndex((part) => /^\d+$/.test(part)) : i;
      const name = number > i ? parts.slice(i, number + 1).join(" ") : "";
      const word = numbered.has(name) ? name : parts[i];
      words.push({ text: word, at: at + offset, isClose: i > 0 });
      offset += word.length + 1;
      i = word === name ? number + 1 : i + 1;
    }
  }
  return words;
}

function linesOf(text: string, most = Infinity): Line[] {
  const lines: Cell[][] = [];
  for (const { 0: line, index } of text.matchAll(/\S.*/g)) {
    if (RULE.test(line)) continue;
    const phrases = line.replace(/\\\s*$/, "").matchAll(PHRASE);
    if (lines.push(Array.from(phrases, (phrase) => ({ text: phrase[0], at: index + phrase.index }))) === most) break;
  }
  const numbered = numberedNames(lines, text);
  return lines.map((phrases) => wordsOf(phrases, numbered)).filter((line) => line.length > 0);
}

/** The number of words at the start of a row that are names. */
const nameLength = (row: Line) => row.findIndex(({ text }) => !isName(text));

/** The names that `line` gives to `width` columns, if it does. They may have spaces, and follow a corner. */
function headingsIn(line: Line, width: number, rowNames: readonly string[]): Cell[] | undefined {
  const groupedBy = (continues: (group: Line, word: Word) => boolean) => {
    const groups: Word[][] = [];
    for (const word of line) {
      if (groups.length > 0 && continues(groups[groups.length - 1], word)) groups[groups.length - 1].push(word);
      else groups.push([word]);
    }
    return groups.map(joined);
  };
  const spaced = rowNames.filter((name) => name.includes(" "));
  const groupings = [
    groupedBy((group, word) => spaced.some((name) => `${name} `.startsWith(`${joined([...group, word]).text} `))),
    groupedBy((_, word) => word.isClose),
  ];
  const hasCorner = (names: Cell[]) => rowNames.length > 0 && names.length === width + 1;
  return groupings.find((names) => names.length === width) ?? groupings.find(hasCorner)?.slice(1);
}

interface Block extends Cells {
  /** The position of the line after it. */
  readonly end: number;
}

/** Whether `line`, after any corner, numbers the columns of the `next`, which then starts with its own label. */
function isNumberHeader(line: Line, next: Line | undefined, isFirst: boolean): boolean {
  const numbers = textsOf(line.slice(nameLength(line)));
  // In a book, `e` is a value.
  if (!next || line[0].text === "e" || !numbers.every((text) => /^\d+$/.test(text))) return false;
  const isCornered = numbers.length < line.length;
  const counts = isFirst
    ? numbers[0] === next[0].text || (!isCornered && isNumbering(numbers))
    : !(isCornered && isName(next[0].text));
  return counts && next.length - Math.max(nameLength(next), 1) === numbers.length;
}

/** The rows from the line `start` on, with the lines of names above them. Undefined if they have no labels. */
function blockAt(lines: readonly Line[], start: number, height = Infinity): Block | undefined {
  const nextRow = (from: number) => {
    for (let i = from; i < lines.length; i++) if (hasValues(lines[i])) return i;
    return -1;
  };
  const top = nextRow(start);
  if (top < 0) return undefined;
  const isCounted = isNumberHeader(lines[top], lines[nextRow(top + 1)], start === 0);
  const first = isCounted ? nextRow(top + 1) : top;
  const above = lines.slice(start, first);
  const [{ text: firstLabel }] = lines[first];
  let end = first + 1;
  const startsBlock = (i: number) => {
    const next = lines[nextRow(i + 1)];
    return isCounted && next?.[0].text === firstLabel && isNumberHeader(lines[i], next, false);
  };
  while (end - first < height && end < lines.length && hasValues(lines[end]) && !startsBlock(end)) end++;
  const body = lines.slice(first, end);
  const margin = body.map(([{ text }]) => text);
  const isNamed = margin.every(isName);
  const isIndexed = isCounted
    ? start > 0 || isNumbering(margin) || lines[top][nameLength(lines[top])].text === firstLabel
    : isNumbering(margin) &&
      above.some((line) => headingsIn(line, body[0].length - 1, body.length < body[0].length ? margin : []));
  if (isCounted && !isNamed && !isIndexed) return undefined;
  const lengths = body.map((row) => (isNamed ? nameLength(row) : isIndexed ? 1 : 0));
  const rows = body.map((row, i) => row.slice(lengths[i]));
  const rowNames = isNamed || isIndexed ? body.map((row, i) => joined(row.slice(0, lengths[i]))) : undefined;
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  // Below its headings, pandas prints the name of the index on a line of its own.
  const headings = above.slice(-2).map((line) => headingsIn(line, width, textsOf(rowNames ?? [])));
  const header = headings.findIndex(Boolean);
  const titles = header < 0 ? above.length : above.length - headings.length + header;
  const corner = header === 0 && headings.length === 2 ? joined(above[above.length - 1]) : undefined;
  return rowNames || above.length > 0
    ? { rows, rowNames, columnNames: headings[header], corner, titles, end }
    : undefined;
}

/** Puts `blocks` side by side. */
function sideBySide(blocks: readonly Cells[], inFile: InFile): Cells {
  const [first] = blocks;
  const labels = ({ rows, rowNames }: Cells) => `${rows.length} ${textsOf(rowNames ?? [])}`;
  const odd = blocks.find(
    (block) => labels(block) !== labels(first) || block.rows.some((row) => row.length !== block.rows[0].length),
  );
  if (odd && blocks.length > 1) {
    const message = "this block of columns lacks a row or a cell that the others have";
    refuse(inFile(odd.rows[0]?.[0].at ?? 0), "MATRIX_TEXT", message, "the print may be cut off");
  }
  const names = (cells?: readonly Cell[]) =>
    cells && !isNumbering(cells.map(({ text }) => (R_INDEX.test(text) ? text.replace(/\D/g, "") : text)))
      ? cells
      : undefined;
  return {
    rows: first.rows.map((_, i) => blocks.flatMap(({ rows }) => rows[i])),
    rowNames: names(first.rowNames),
    columnNames: names(first.columnNames && blocks.flatMap(({ columnNames }) => columnNames ?? [])),
    corner: first.corner,
    titles: first.titles,
  };
}

function splitCaptioned(lines: readonly Line[], inFile: InFile): Cells {
  const blocks: { rows: Line[] }[] = [];
  let width = 0;
  for (const line of lines) {
    const caption = CAPTION.exec(textsOf(line).join(" "));
    width += caption ? (blocks.at(-1)?.rows[0]?.length ?? 0) : 0;
    if (caption ? Number(caption[1]) !== width + 1 : blocks.length === 0) {
      refuse(
        inFile(line[0].at),
        "MATRIX_TEXT",
        `column ${width + 1} must come next`,
        "paste all blocks, in their order",
      );
    }
    if (caption) blocks.push({ rows: [] });
    else blocks[blocks.length - 1].rows.push(line);
  }
  return sideBySide(blocks, inFile);
}

/** A series of pandas is a column: each line has a label and then a value. */
export function splitSeries(text: string, inFile: InFile): Cells {
  const lines = linesOf(text);
  // The index may have a name, on a line of its own.
  const body = lines.length > 1 && !hasValues(lines[0]) ? lines.slice(1) : lines;
  const odd = body.find((line) => line.length < 2);
  if (odd) refuse(inFile(odd[0].at), "MATRIX_TEXT", "this line of the series lacks its label or its value");
  const dots = body.find(([label]) => label.text === "..");
  if (dots) refuse(inFile(dots[0].at), "MATRIX_TEXT", ...ELIDED);
  const labels = body.map((line) => joined(line.slice(0, -1)));
  return { rows: body.map((line) => line.slice(-1)), rowNames: isNumbering(textsOf(labels)) ? undefined : labels };
}

/** In a model, a name may be a parameter. Labels are then only what could not be cells: a header that is too short. */
const isSurelyLabelled = ({ rowNames, columnNames, titles }: Cells, [header, ...rest]: readonly Line[]) =>
  rowNames &&
  columnNames &&
  !titles &&
  (R_INDEX.test(rowNames[0].text) || rest.some((line) => line.length !== header.length));

/** Undefined if `text` has no labels and no blocks. With `namesAreLabels`, no cell can be a name. */
export function splitPrinted(text: string, inFile: InFile, namesAreLabels: boolean): Cells | undefined {
  if (CAPTION.test(text)) return splitCaptioned(linesOf(text), inFile);
  if (/[;[#%]|,(?!\d)|\.\.\./.test(text.replace(new RegExp(R_INDEX, "g"), ""))) return undefined;
  if (!namesAreLabels && FORMULA.test(text.replace(/^[\s|:+=-]+$/gm, ""))) return undefined;
  const sample = linesOf(text, SAMPLE_LINES);
  const isCounted = sample.length > 1 && sample[0].length < sample[1].length;
  if (!isCounted && !sample.some(([{ text: word }]) => isName(word))) return undefined;
  const lines = linesOf(text);
  const first = blockAt(lines, 0);
  if (!first || !(namesAreLabels || text.includes("|") || isSurelyLabelled(first, lines))) return undefined;
  const blocks = [first];
  for (let { end } = first; end < lines.length; { end } = blocks[blocks.length - 1]) {
    const block = blockAt(lines, end, first.rows.length);
    if (!block?.columnNames || !first.columnNames) {
      refuse(inFile(lines[end][0].at), "MATRIX_TEXT", "this line is no row of the matrix", "keep only the matrix");
    }
    blocks.push(block);
  }
  return sideBySide(blocks, inFile);
}
