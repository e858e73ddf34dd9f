import type { ListedWord, Membership } from "../language/queries";
import type { Machine } from "../machine/machine";
import { spell } from "../numbers/spelling";
import type { Value } from "../numbers/value";
import { formatWord, showWord } from "../util/word";
import type { Write } from "../util/write";
import { csvRow } from "./csv";
import { type Json, renderJson } from "./json";
import type { Style } from "./style";
import { type TableColumn, TableWriter, writeTable } from "./table";

export type RowFormat = "table" | "json" | "csv";

/** An object with one long list, an item a line, so that the whole never has to be one string. */
function writeJsonList(key: string, items: Iterable<Json>, superset: boolean, write: Write): void {
  let separator = "\n    ";
  write(`{\n  "${key}": [`);
  for (const item of items) {
    write(separator + renderJson(item).trimEnd().replace(/\n */g, " "));
    separator = ",\n    ";
  }
  write(`${separator.startsWith(",") ? "\n  " : ""}]${superset ? ',\n  "superset": true' : ""}\n}\n`);
}

/** A table and CSV stream. JSON is written only once every word is known, so that it is whole or absent. */
export function writeWords(
  words: Iterable<ListedWord>,
  { letters }: Machine,
  outputs: readonly string[],
  format: RowFormat,
  write: Write,
  style: Style,
): void {
  const names = (word: readonly number[]) => word.map((letter) => letters[letter]);
  if (format === "json") {
    const all = [...words];
    const items = all.map(({ word, output }) => ({ word: names(word), output }));
    writeJsonList(
      "words",
      items,
      all.some(({ sure }) => !sure),
      write,
    );
    return;
  }
  if (format === "csv") {
    write(csvRow(["length", "word", ...outputs]));
    for (const { word, output } of words) {
      write(csvRow([word.length, formatWord(names(word), letters), ...outputs.map((_, i) => output?.[i] ?? "")]));
    }
    return;
  }
  const columns: TableColumn[] = outputs.map((title) => ({ title, align: "right" }));
  const table = new TableWriter([{ title: "length", align: "right" }, { title: "word" }, ...columns], write, style);
  try {
    for (const { word, output } of words) {
      table.row([
        `${word.length}`,
        showWord(names(word), letters),
        ...outputs.map((_, i) => (output ? spell(output[i]) : "")),
      ]);
    }
  } finally {
    table.end();
  }
}

export function writeCounts(
  counts: readonly bigint[],
  exact: boolean,
  format: RowFormat,
  write: Write,
  style: Style,
): void {
  const title = exact ? "words" : "words at most";
  if (format === "json") {
    writeJsonList("counts", counts.map(String), !exact, write);
  } else if (format === "csv") {
    write(csvRow(["length", title]));
    for (const row of counts.entries()) write(csvRow(row));
  } else {
    const columns = ["length", title].map((each): TableColumn => ({ title: each, align: "right" }));
    writeTable(
      columns,
      counts.map((count, length) => [`${length}`, `${count}`]),
      write,
      style,
    );
  }
}

export function renderMembership(
  { accepted, witness }: Membership,
  machine: Machine,
  format: string,
  style: Style,
): string {
  const inputs = new Map<string, Value[]>(
    witness && machine.free.map((input, i) => [machine.inputs[input].name, witness.map((step) => step[i])]),
  );
  if (format === "json") {
    const superset = accepted === undefined || undefined;
    return renderJson({ accepted: accepted ?? null, superset, inputs: inputs.size > 0 ? inputs : undefined });
  }
  if (accepted === undefined) {
    return `${style.caution("undecided")}: some inputs may accept the word, but none were found\n`;
  }
  const flags = [...inputs].map(([name, values]) => ` --input ${name}=${values.join(",")}`).join("");
  return accepted ? `${style.good("accepted")}${flags && `, with${flags}`}\n` : `${style.bad("not accepted")}\n`;
}

export const renderRegex = (regex: string, exact: boolean, format: string): string =>
  format === "json" ? renderJson({ regex, superset: exact ? undefined : true }) : `${regex}\n`;
