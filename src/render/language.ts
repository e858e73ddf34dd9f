import type { Acceptance, AcceptedWord, Caveats, LanguageAnswer } from "../api/language";
import { spell } from "../numbers/spelling";
import type { Value } from "../numbers/value";
import { printable } from "../util/text";
import { formatWord, showWord } from "../util/word";
import type { Write } from "../util/write";
import { csvRow } from "./csv";
import { jsonKeys, jsonLine } from "./json-line";
import type { Style } from "./style";
import { type TableColumn, TableWriter } from "./table";

export interface ListTarget {
  readonly format: string;
  readonly write: Write;
  readonly style: Style;
  /** Of the items that have been read. */
  caveats(): Caveats;
}

/** An object with one long list, an item a line, so that the whole never has to be one string. */
function writeJsonList(key: string, items: Iterable<unknown>, { write, caveats }: ListTarget): void {
  let separator = "\n    ";
  write(`{\n  "${key}": [`);
  for (const item of items) {
    write(separator + jsonLine(item));
    separator = ",\n    ";
  }
  write(`${separator.startsWith(",") ? "\n  " : ""}]${jsonKeys(caveats())}\n}\n`);
}

const right = (title: string): TableColumn => ({ title, align: "right" });

export function writeWords(
  { words, letters, outputs }: LanguageAnswer & { question: "words" },
  target: ListTarget,
): void {
  const { format, write, style } = target;
  if (format === "json") {
    writeJsonList("words", words, target);
  } else if (format === "csv") {
    write(csvRow(["length", "word", ...outputs]));
    for (const { word, output } of words) {
      write(csvRow([word.length, formatWord(word, letters), ...outputs.map((_, i) => output?.[i] ?? "")]));
    }
  } else {
    const table = new TableWriter([right("length"), { title: "word" }, ...outputs.map(right)], write, style);
    const cells = ({ output }: AcceptedWord<Value>) => outputs.map((_, i) => (output ? spell(output[i]) : ""));
    for (const item of words) table.row([`${item.word.length}`, showWord(item.word, letters), ...cells(item)]);
    table.end();
  }
}

export function writeCounts(counts: Iterable<string>, target: ListTarget): void {
  const { format, write, style } = target;
  const titles = ["length", target.caveats().superset ? "words at most" : "words"];
  let length = 0;
  if (format === "json") {
    writeJsonList("counts", counts, target);
  } else if (format === "csv") {
    write(csvRow(titles));
    for (const count of counts) write(`${length++},${count}\n`);
  } else {
    const table = new TableWriter(titles.map(right), write, style);
    for (const count of counts) table.row([`${length++}`, count]);
    table.end();
  }
}

/** `inputs` spells the inputs with which the word is accepted. */
export function renderAcceptance({ accepted, stopped }: Acceptance<Value>, inputs: string, style: Style): string {
  if (accepted === null) {
    return `${style.caution("undecided")}${stopped ? "" : ": some inputs may accept the word, but none were found"}\n`;
  }
  return accepted
    ? `${style.good("accepted")}${inputs && `, with ${printable(inputs)}`}\n`
    : `${style.bad("not accepted")}\n`;
}
