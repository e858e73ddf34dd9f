/** R's `matrix(c(…), nrow = 2)`, what `dput` prints for a matrix, and a printed vector. */

import { range } from "../../util/lists";
import { refuse } from "../common/problems";
import type { Cell, Cells, InFile } from "./cells";

export const R_MATRIX = /^\s*(matrix|structure)\(\s*(?:data\s*=\s*)?c\(/;
const DIMENSIONS = /^\s*,\s*(?:dim|\.Dim)\s*=\s*(?:c\((\d+)L?,\s*(\d+)L?\s*\)|(\d+):(\d+))\s*\)\s*$/;
const PARAMETERS = ["nrow", "ncol", "byrow"];

const cellsIn = (text: string, pattern: RegExp, offset = 0): Cell[] =>
  Array.from(text.matchAll(pattern), ({ 0: cell, index }) => ({ text: cell, at: offset + index }));

/** `nrow`, `ncol` and `byrow` from the rest of the call; undefined if it has anything else. */
function argumentsOf(maker: string, rest: string): (string | undefined)[] | undefined {
  if (maker === "structure") return DIMENSIONS.exec(rest)?.slice(1).filter(Boolean);
  const given = /^\s*,([^()]*)\)[\s;]*$/.exec(rest)?.[1].split(",") ?? [""];
  const parsed = given.map((each) => /^\s*(?:(nrow|ncol|byrow)\s*=\s*)?(\d+|TRUE|FALSE|T|F)L?\s*$/.exec(each));
  if (parsed.includes(null)) return undefined;
  const unnamed = parsed.filter((each) => !each?.[1]);
  return PARAMETERS.map((name) => (parsed.find((each) => each?.[1] === name) ?? unnamed.shift())?.[2]);
}

/** R fills a matrix column by column, unless `byrow` is set. */
function splitCall(text: string, [opening, maker]: RegExpExecArray, inFile: InFile): Cells {
  const end = text.indexOf(")", opening.length);
  const cells = cellsIn(text.slice(opening.length, end), /[^\s,]+(?: +[^\s,]+)*/g, opening.length);
  const [nrow, ncol, byrow = "F"] = argumentsOf(maker, text.slice(end + 1)) ?? [];
  const height = nrow ? Number(nrow) : cells.length / Number(ncol);
  const width = ncol ? Number(ncol) : cells.length / height;
  if (
    !Number.isInteger(height) ||
    !Number.isInteger(width) ||
    height * width !== cells.length ||
    height * width === 0
  ) {
    const message = "this call of R's needs nrow or ncol to fit its values, and may have only byrow besides";
    refuse(inFile(Math.max(end, 0)), "MATRIX_TEXT", message, "paste what print(A) shows");
  }
  const isByRow = !/^[F0]/.test(byrow);
  return { rows: range(height).map((i) => range(width).map((j) => cells[isByRow ? i * width + j : j * height + i])) };
}

export function splitR(text: string, inFile: InFile): Cells | undefined {
  const call = R_MATRIX.exec(text);
  if (call) return splitCall(text, call, inFile);
  if (!/^\s*\[1\] +[-\d.IN]/.test(text)) return undefined;
  return { rows: [cellsIn(text, /\S+/g).filter((cell) => !/^\[\d+\]$/.test(cell.text))] };
}
