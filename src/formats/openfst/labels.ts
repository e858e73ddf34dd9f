/** The labels of an OpenFst text file as letters, with or without a symbol table. */

import type { Place } from "../../util/diagnostic";
import { option } from "../../util/errors";
import type { Source } from "../../util/source";
import { indexByName, quoted } from "../../util/text";
import { EMPTY_MOVE, type Letters, LOOKS_EMPTY, lettersOf } from "../common/empty-moves";
import { LineError, LineScanner } from "../common/line-scanner";
import { type Problems, WHOLE_FILE } from "../common/problems";

const EMPTY_LABELS = new Set(["0", "<eps>", "<epsilon>"]);

/** Symbol → number, from lines `symbol number`. */
function readSymbols(source: Source): Map<string, number> {
  const scanner = new LineScanner(source);
  const [symbols, numbers] = [new Map<string, number>(), new Set<number>()];
  scanner.forEachLine(() => {
    if (scanner.count !== 2) throw new LineError("SYMBOL", 0, 'a line of a symbol table is "symbol number"');
    const [symbol, number] = [scanner.text(0), scanner.whole(1, "a symbol's number", 0, Number.MAX_SAFE_INTEGER)];
    if (symbols.get(symbol) === number) return;
    if (symbols.has(symbol)) throw new LineError("SYMBOL", 0, `the symbol ${quoted(symbol)} has two numbers`);
    if (number !== 0 && numbers.has(number)) throw new LineError("SYMBOL", 1, `the number ${number} has two symbols`);
    symbols.set(symbol, number);
    numbers.add(number);
  });
  return symbols;
}

export const isNumberLabel = (label: string): boolean => /^\+?\d+$/.test(label);

/** The labels as they are written, where no table says which is the empty move. */
export function plainLetters(
  labels: readonly string[],
  problems: Problems,
  placeOf: (label: number) => Place,
): Letters {
  const doubtful = labels.findIndex((label) => LOOKS_EMPTY.test(label) && !EMPTY_LABELS.has(label));
  if (doubtful >= 0) {
    const hint = `for an empty move, write <eps>, or give a table with ${option("symbols")} in which it is 0`;
    problems.warn(placeOf(doubtful), "LABELS", `the label ${quoted(labels[doubtful])} is read as a letter`, hint);
  }
  const cost = labels.findIndex((label) => /^-?\d*\.\d+$|^-1$/.test(label));
  if (cost >= 0 && labels.every((label) => EMPTY_LABELS.has(label) || /^[-+\d.]+$/.test(label))) {
    const hint =
      labels[cost] === "-1"
        ? "in k2's text, just the arcs into the one final state have it"
        : "a label may be missing before a cost";
    problems.warn(
      placeOf(cost),
      "LABELS",
      `${quoted(labels[cost])} is no label of OpenFst's, and is read as a letter`,
      hint,
    );
  }
  if (!labels.every((label) => isNumberLabel(label) || EMPTY_LABELS.has(label))) return lettersOf(labels, EMPTY_LABELS);
  // Without symbols among them, they are numbers, as `fstcompile` reads them: 01 is 1.
  const numbers = labels.map((label) => label.replace(/^\+?0*(?=\d)/, ""));
  const alphabet = [...new Set(numbers.filter((number) => !EMPTY_LABELS.has(number)))];
  const index = indexByName(alphabet);
  return { alphabet, letterOf: Int32Array.from(numbers, (number) => index.get(number) ?? EMPTY_MOVE) };
}

/** The alphabet is the whole table. The labels are its numbers if they can be, and else its symbols. */
export function tabledLetters(
  labels: readonly string[],
  table: Source,
  problems: Problems,
  placeOf: (label: number) => Place,
): Letters {
  const symbols = readSymbols(table);
  const alphabet: string[] = [];
  const letterOfNumber = new Map([[0, EMPTY_MOVE]]);
  for (const [symbol, number] of symbols) if (number !== 0) letterOfNumber.set(number, alphabet.push(symbol) - 1);
  const byNumber = labels.map((label) => (isNumberLabel(label) ? letterOfNumber.get(Number(label)) : undefined));
  const bySymbol = labels.map((label) => letterOfNumber.get(symbols.get(label) ?? (EMPTY_LABELS.has(label) ? 0 : -1)));
  const [numbersFit, symbolsFit] = [!byNumber.includes(undefined), !bySymbol.includes(undefined)];
  if (numbersFit && symbolsFit && byNumber.some((letter, label) => letter !== bySymbol[label])) {
    problems.warn(
      WHOLE_FILE,
      "LABELS",
      "the labels could be the table's symbols or its numbers, and are read as its numbers",
    );
  }
  const letters = numbersFit || (!symbolsFit && labels.every(isNumberLabel)) ? byNumber : bySymbol;
  for (const [label, letter] of letters.entries()) {
    if (letter !== undefined) continue;
    problems.error(
      placeOf(label),
      "LABELS",
      `the label ${quoted(labels[label])} is not in the table ${quoted(table.name)}`,
    );
  }
  problems.stopIfFailed();
  return { alphabet, letterOf: Int32Array.from(letters as number[]) };
}
