import type { Diagnostic } from "../../util/diagnostic";
import { option } from "../../util/errors";
import { looksLikeNumber } from "../common/number";
import { type Confidence, type Format, LIKELY, NO, POSSIBLE } from "../format";
import type { Head } from "../head";
import { readAtt, readAttAcceptor } from "./read";
import { exportAtt } from "./write";

type Words = readonly string[];

const OPENING = /^\d+(?:\s+\d+(?:\s+\S+){1,3}|\s+[^\s,;:]+)?$/;
const FINAL_LINE = /^[ \t]*\d+(?:[ \t]+\S+)?[ \t]*$/m;

const isState = (word: string) => /^\d+$/.test(word);
/** −1 is k2's. */
const isLabel = (word: string) => /^(?:\d+|-1|e|eps|top)$/.test(word) || !looksLikeNumber(word);

/** Whether the start and a final state both lie on arcs, and no line could be counting the others. */
function isCoherent(rows: readonly Words[]): boolean {
  const [arcs, finals] = [rows.filter((row) => row.length > 2), rows.filter((row) => row.length <= 2)];
  if (arcs.length === 0) return finals.length === 1;
  const isCount =
    finals.length === 1 && finals[0] === rows[0] && arcs.length > 1 && Number(rows[0].at(-1)) === arcs.length;
  const ends = new Set([rows[0][0], ...arcs.map(([, to]) => to)]);
  const isLeft = arcs.some(([from]) => from === rows[0][0]);
  return !isCount && isLeft && finals.some(([state]) => ends.has(state));
}

/** Almost any lines of numbers are valid, so they have to make sense as an automaton too. */
function detect(head: Head): Confidence {
  if (!OPENING.test(head.first)) return NO;
  const { rows } = head;
  const arcs = rows.filter((row) => row.length > 2);
  const hasStates = rows.every((row) => row.slice(0, row.length > 2 ? 2 : 1).every(isState));
  const hasLabels = arcs.every(([, , label]) => isLabel(label));
  if (head.isNearlySquare && !(hasStates && hasLabels)) return NO;
  if (!hasStates) return head.isNumeric && rows.every((row) => row.length === head.width) ? NO : POSSIBLE;
  // Names as labels, or each label twice, are what no matrix or edge list has.
  const named = arcs.filter(([, , label]) => !looksLikeNumber(label));
  if (!head.isNumeric && 2 * named.length > arcs.length) return LIKELY;
  if (arcs.some((row) => row.length === 5) && arcs.every((row) => row[2] === row[3])) return LIKELY;
  if (!head.isWhole) return FINAL_LINE.test(head.text) || FINAL_LINE.test(head.source.text) ? LIKELY : POSSIBLE;
  return isCoherent(rows) ? LIKELY : POSSIBLE;
}

function doubt(head: Head): Diagnostic | undefined {
  if (!head.isNumeric || head.width < 2) return undefined;
  const isDamagedMatrix = head.isNearlySquare;
  if (!isDamagedMatrix && detect(head) === LIKELY) return undefined;
  const rival = isDamagedMatrix ? "a matrix that lacks a cell or a row" : "an edge list or a matrix";
  return {
    severity: "warning",
    code: "GUESSED_FORMAT",
    message: `the file is read as OpenFst's text, but may be ${rival}`,
    hint: `say which with ${option("from", "att")}${isDamagedMatrix ? "" : `, ${option("from", "arcs")}`} or ${option("from", "matrix")}`,
  };
}

export const ATT = {
  title: "OpenFst's text",
  endings: /\.(?:att|fst\.txt)$/i,
  detect,
  doubt,
  read: readAtt,
  write: exportAtt,
} satisfies Format;

export const ATT_ACCEPTOR = { title: "OpenFst's text of an acceptor", read: readAttAcceptor } satisfies Format;
