/** Seeded damage to a text, for fuzzing a reader: every result must end in a model or a diagnostic. */

const PIECES = [
  ...`[]{}(),:;'"#|>&*!-+./\\<=?%@\t\n `,
  ...["\n  ", "- ", ": ", "---\n", "...", "&a ", "*a", "\r", "\u001b", "\u00a0", "\ud83d\ude00", "−", "⊕", "ε", "⊤"],
  ...["0", "-1", "0.5", "1e400", "1e99999", "4294967296", "9007199254740993", "1/0", "eps", "top", "nan", "null", "e"],
  ...["__proto__", "constructor", "all", "[]", "{}", '""', "max(", "lag(", "otherwise", "alive"],
];

const TOKEN = /[\p{L}\p{N}_.]+|\[[^[\]]*\]|\{[^{}]*\}/gu;

const spliced = (text, start, end, piece) => text.slice(0, start) + piece + text.slice(end);

/** Replaces a word, or an innermost bracket, by what `replace` makes of all of them. */
function onToken(text, random, replace) {
  const tokens = [...text.matchAll(random.chance(0.7) ? /[\p{L}\p{N}_.]+/gu : TOKEN)];
  if (tokens.length === 0) return text;
  const { 0: token, index } = random.pick(tokens);
  return spliced(text, index, index + token.length, replace(token, random.pick(tokens)[0]));
}

function onLines(text, random, change) {
  const lines = text.split("\n");
  change(lines, random.below(lines.length), random.below(lines.length));
  return lines.join("\n");
}

const MUTATIONS = [
  (text, random, pieces, at) => spliced(text, at, at + random.below(2), random.pick(pieces)),
  (text, random, _, at) => spliced(text, at, at + random.between(1, 8), ""),
  (text, random, pieces, at) => spliced(text, at, at, random.pick(pieces).repeat(random.pick([2, 3, 300]))),
  (text, _random, _, at) => text.slice(0, at),
  (text, random, pieces) => onToken(text, random, () => random.pick(pieces)),
  (text, random) => onToken(text, random, (_, other) => other),
  (text, random) => onToken(text, random, (_, other) => other),
  (text, random) => onToken(text, random, (token) => random.pick([`[${token}]`, `{${token}: 1}`, `"${token}"`, ""])),
  (text, random) => onLines(text, random, (lines, i) => lines.splice(i, 1)),
  (text, random) => onLines(text, random, (lines, i, j) => lines.splice(j, 0, lines[i])),
  (text, random) => onLines(text, random, (lines, i, j) => lines.splice(j, 0, ...lines.splice(i, 1))),
  (text, random) => onLines(text, random, (lines, i) => lines.splice(i, 1, random.pick(["", "  "]) + lines[i].trim())),
];

/** `text` after one to three random edits. `random` is a `Random`; `extra` are more pieces to insert. */
export function mutate(text, random, extra = []) {
  const pieces = [...PIECES, ...extra];
  let result = text;
  for (let edits = random.pick([1, 1, 2, 3]); edits > 0; edits--) {
    result = random.pick(MUTATIONS)(result, random, pieces, random.below(result.length + 1));
  }
  return result;
}
