// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to be escaped
const UNPRINTABLE = /[\u0000-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** `text` with control characters spelt out as `\u001b`, so that it cannot drive a terminal. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** `text` cut to `length` characters, with an ellipsis where it was cut. */
export const shortened = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, length - 1)}…`;

/** A user's name or value as it stands in a message. */
export const quoted = (text: string): string => `"${printable(shortened(text, 60))}"`;

/** The first `most` names, and how many more there are. */
export function listed(names: readonly string[], most = 8): string {
  const shown = names.slice(0, most).map((name) => printable(shortened(name, 40)));
  return shown.join(", ") + (names.length > most ? `, … (${names.length - most} more)` : "");
}

/** `1 step`, `2 steps`. */
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

/** Edits, counting a swap of neighbours as one, that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}

const MOST_CANDIDATES = 2000;
const LONGEST_GUESS = 64;

/** The candidate that `typed` most likely misspells, if one is near enough. */
export function closest(typed: string, candidates: Iterable<string>): string | undefined {
  if (typed.length > LONGEST_GUESS) return undefined;
  let best: string | undefined;
  let bestDistance = typed.length < 2 ? 1 : Math.floor(typed.length / 4) + 2;
  let tried = 0;
  for (const candidate of candidates) {
    if (++tried > MOST_CANDIDATES) break;
    if (Math.abs(candidate.length - typed.length) >= bestDistance) continue;
    const distance = editDistance(typed.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** The hint for an unknown name: the likely one, or else what there is. `what` is plural, such as "letters". */
export function suggestion(typed: string, candidates: readonly string[], what: string): string {
  const near = closest(typed, candidates);
  if (near !== undefined) return `did you mean ${quoted(near)}?`;
  return candidates.length === 0 ? `there are no ${what}` : `the ${what} are ${listed(candidates)}`;
}

/** Each name's position in `names`. */
export function indexByName(names: readonly string[]): Map<string, number> {
  const index = new Map<string, number>();
  for (let i = 0; i < names.length; i++) index.set(names[i], i);
  return index;
}
