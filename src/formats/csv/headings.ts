/** What the headings above a list of arcs mean. */
import { isNumbering, looksLikeNumber } from "../common/number";
import { loosely } from "../common/table";
import type { Row, Sheet } from "./sheet";

export type Role = "from" | "to" | "time" | "tokens" | "name";

/**
 * For each role, its words from the surest to the least sure. Those of the last line count only as a whole heading.
 * A heading with words of several roles, such as `start time` or `time to next`, has the first of these roles.
 */
const WORDS: Readonly<Record<Role, readonly string[]>> = {
  tokens: [
    "token tokens initialtokens marking marken jetons lag lags",
    "trains vehicles buses trams pallets carts kanbans treinen zuge",
    "transit transittime shift offset delays height tok m k n",
  ],
  time: [
    "time times duration runtime traveltime minutes minute mins min seconds secs sec hours hrs days ms zeit fahrzeit dauer minuten tijd reistijd duur temps duree tiempo",
    "weight weights delay latency value gewicht poids",
    "cost length len distance dist headway wt w t d tau",
  ],
  from: [
    "from source src origin von van quelle desde origen origine",
    "start begin tail predecessor pred cause upstream departure producer sender depart",
    "u i node1 n1 v1",
  ],
  to: [
    "to target tgt dst dest destination nach naar ziel vers hasta destino",
    "end sink head successor succ effect downstream arrival consumer receiver arrivee",
    "v j node2 n2 v2",
  ],
  name: ["name label naam nom", "activity place channel line route", "arc edge train task operation"],
};
const WHOLE_HEADING = 2;
/** A longer header of single letters is that of a matrix. */
const MOST_LETTERS = 6;
const MOST_TITLE_ROWS = 30;

/** Ranks from here on are guesses. */
export const UNSURE = 2 * WHOLE_HEADING;

export interface Heading {
  readonly column: number;
  readonly role: Role;
  /** 0 is the surest. A heading that is just the word is surer than one that has others too. */
  readonly rank: number;
}

function headingOf(cell: string, column: number): Heading[] {
  const plain = cell.normalize("NFD").replace(/[\u0300-\u036f]/g, "");
  const words: string[] =
    plain
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/[a-z]+|\d+/g) ?? [];
  // A unit or a remark in brackets decides only if the rest does not.
  const main = plain.replace(/[([].*/, "");
  if (main !== plain && headingOf(main, column).length > 0) return headingOf(main, column);
  const roles = Object.entries(WORDS) as [Role, readonly string[]][];
  for (const isWhole of [true, false]) {
    for (const [role, lines] of roles) {
      const fits = (word: string) => (isWhole ? word === words.join("") : words.includes(word));
      const line = lines.findIndex((each, i) => (isWhole || i < WHOLE_HEADING) && each.split(" ").some(fits));
      if (line >= 0) return [{ column, role, rank: 2 * line + (words.length === 1 ? 0 : 1) }];
    }
  }
  return [];
}

/** A letter such as `i` means an end only beside its like. */
function hasBothEnds(headings: readonly Heading[]): boolean {
  const ends = (isSure: boolean) => headings.filter(({ rank }) => rank < UNSURE === isSure).map(({ role }) => role);
  const hasBoth = (roles: readonly Role[]) => roles.includes("from") && roles.includes("to");
  return hasBoth(ends(true)) || (hasBoth(ends(false)) && headings.every(({ column }) => column < MOST_LETTERS));
}

/** Whether the `cells` are headings, among them those of an arc's two ends and of its time. */
export function namesArcs(cells: readonly string[]): boolean {
  if (cells.some(looksLikeNumber)) return false;
  const headings = cells.flatMap(headingOf);
  const isSure =
    headings.some(({ role, rank }) => role === "time" && rank < UNSURE) ||
    headings.filter(({ rank }) => rank === 0).length > 1;
  return hasBothEnds(headings) && isSure;
}

export interface ArcHeader {
  /** Its position among the sheet's rows. */
  readonly at: number;
  /** With a cell above each column. */
  readonly row: Row;
  /** The surest first. */
  readonly headings: readonly Heading[];
}

/** Without the # before NumPy's header, and with the corner that R leaves out above its row numbers. */
function aligned(header: Row, body: readonly Row[]): Row {
  const cells = header.cells[0] === "#" && header.width > (body[0]?.width ?? 0) ? header.cells.slice(1) : header.cells;
  const isShort = body.length > 0 && body.every((row) => row.cells.length === cells.length + 1);
  const hasIndex = isShort && isNumbering(body.map((row) => row.cells[0]));
  return { ...header, cells: hasIndex ? ["", ...cells] : cells };
}

/** A matrix may have variables called `start`, `end` and `delay`, or `u`, `v` and `w`. */
function namesVariables({ row, headings }: ArcHeader, body: readonly Row[]): boolean {
  if (body.length === 0) return false;
  const names = row.cells.map(loosely);
  const labels = body.map(({ cells }) => loosely(cells.find(Boolean) ?? ""));
  const [from, to, time] = ["from", "to", "time"].map((role) => headings.find((each) => each.role === role));
  const isLabelled = new Set(labels).size === labels.length && labels.every((label) => names.includes(label));
  if (isLabelled && body.every(({ cells }) => cells.filter(Boolean).slice(1).every(looksLikeNumber))) return true;
  const isSquare =
    body.length === row.cells.filter(Boolean).length &&
    body.every(({ cells }) => cells.filter(Boolean).every(looksLikeNumber));
  if (!isSquare) return !time && (from?.rank ?? 0) > 1;
  const [starts, ends] = [from, to].map((end) => body.map(({ cells }) => cells[end?.column ?? 0]));
  if (![...starts, ...ends].every((node) => /^\d+(?:\.0*)?$/.test(node))) return true;
  if (from?.rank === 0 && to?.rank === 0) return false;
  return !(time && time.rank < UNSURE && ends.some((node) => starts.includes(node)));
}

/** The first row that names the two ends of an arc, if the sheet is a list of arcs. */
export function findArcHeader({ rows }: Sheet): ArcHeader | undefined {
  for (const [at, typed] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    if (typed.cells.some(looksLikeNumber)) continue;
    const body = rows.slice(at + 1);
    const row = aligned(typed, body);
    const headings = row.cells.flatMap(headingOf).sort((a, b) => a.rank - b.rank);
    if (!hasBothEnds(headings)) continue;
    // A title in a file without separators, such as "Times from one station to the next", is longer than the rows.
    if (
      row.cells.length > (body[0]?.width ?? Infinity) &&
      body.every(({ width }) => width === body[0].width) &&
      body.length > 1
    )
      continue;
    const header = { at, row, headings };
    return namesVariables(header, body) ? undefined : header;
  }
  return undefined;
}
