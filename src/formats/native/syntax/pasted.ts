/** Mends two ways in which a pasted matrix breaks YAML's rules. No line changes its length. */

/** The start of a `|` block: the indentation of its key and of its first line, and its first word. */
const BLOCK = /^( *)[^\s#][^\n#]*: +\|[-+]? *\n(?: *\n)*( +)(\S+)(?!\S)(?=.*\n)/gm;
const MATHEMATICA = /\{(?<=^[ -]*\w+: +\{)\s*\{[^:"'#]*?\}\s*\}/gm;

/** The least indentation from `start` on, up to the first line that has no more than `parent`. */
function leastIndentation(text: string, start: number, parent: number): number {
  const line = /\n( *)\S/g;
  let least = Infinity;
  line.lastIndex = start;
  for (let match = line.exec(text); match && match[1].length > parent; match = line.exec(text)) {
    least = Math.min(least, match[1].length);
  }
  return least;
}

/** A printed header, or a short first number, starts further right than the lines below, which YAML forbids. */
const withBlocksAligned = (text: string): string =>
  text.replace(BLOCK, (whole: string, key: string, indent: string, word: string, at: number) => {
    const excess = indent.length - leastIndentation(text, at + whole.length, key.length);
    return excess > 0 ? whole.slice(0, -word.length - excess) + word + " ".repeat(excess) : whole;
  });

export const withPastesMended = (text: string): string =>
  withBlocksAligned(text).replace(MATHEMATICA, (rows) => rows.replaceAll("{", "[").replaceAll("}", "]"));
