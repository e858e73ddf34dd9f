/** The result of `slack` for programs: JSON and CSV. */
import type { SharedMatrix, SlackArc, SlackReport } from "../../api/slack";
import { IN_CSV, spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import type { Write } from "../../util/write";
import { csvRow, csvText } from "../csv";
import { jsonKeys, jsonLine } from "../json-line";

/** One row of `matrix`, from the text of each of its values. */
export function rowTexts({ size, cells }: SharedMatrix, row: number, texts: readonly string[]): string[] {
  const line = new Array<string>(size);
  for (let column = 0; column < size; column++) line[column] = texts[cells[row * size + column]];
  return line;
}

/** A list with an item on each line. */
function writeList(length: number, item: (i: number) => string, write: Write): void {
  write("[");
  for (let i = 0; i < length; i++) write(`${i > 0 ? "," : ""}\n    ${item(i)}`);
  write(length > 0 ? "\n  ]" : "]");
}

function writeMatrix(matrix: SharedMatrix, entries: readonly unknown[], write: Write): void {
  const texts = entries.map((entry) => jsonLine(entry));
  writeList(matrix.size, (row) => `[${rowTexts(matrix, row, texts).join(", ")}]`, write);
}

export function writeSlackJson({ slack, recovery, recoveryTexts }: SlackReport, write: Write): void {
  const { arcs, fractions, ...figures } = slack;
  write(`{${jsonKeys(figures).slice(1)},\n  "arcs": `);
  writeList(arcs.length, (i) => jsonLine(arcs[i]), write);
  if (recovery) {
    write(',\n  "recovery": ');
    writeMatrix(recovery, recovery.values, write);
  }
  if (recovery && recoveryTexts) {
    write(',\n  "fractions": {"recovery": ');
    writeMatrix(recovery, recoveryTexts, write);
    write(`${jsonKeys(fractions ?? {}, " ")}}`);
  } else write(jsonKeys({ fractions }));
  write("\n}\n");
}

/** The arcs; or else the recovery times, if there are any. */
export function writeSlackCsv({ slack: { arcs, states }, recovery }: SlackReport, write: Write): void {
  if (recovery) {
    const texts = recovery.values.map((value) => (value ? spell(value, IN_CSV) : ""));
    write(csvRow(["", ...states]));
    for (const [row, name] of states.entries()) write(`${csvText(name)},${rowTexts(recovery, row, texts).join(",")}\n`);
    return;
  }
  const steps = (["mode", "letter"] as const).filter((key) => arcs.some((arc) => arc[key] !== undefined));
  const keys: (keyof Omit<SlackArc<Value>, "fractions">)[] = [
    "from",
    "to",
    "weight",
    "lag",
    "label",
    "slack",
    "without",
    "buffer",
    ...steps,
  ];
  write(csvRow(keys));
  for (const arc of arcs) write(csvRow(keys.map((key) => arc[key] ?? "")));
}
