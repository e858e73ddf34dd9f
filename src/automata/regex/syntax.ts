/** Regular expressions as immutable trees that carry their own text, in POSIX extended syntax. */
import { jsonString } from "../../util/json";
import { printable } from "../../util/text";

interface Printed {
  readonly text: string;
  /** Whether it matches the empty word. */
  readonly nullable: boolean;
  /** Whether `*` may follow the text without brackets. */
  readonly tight: boolean;
}

/** A `sequence` has no sequence among its parts, and a `choice` no choice. The empty sequence is the empty word. */
export type Regex = Printed &
  (
    | { readonly kind: "letter" }
    | { readonly kind: "sequence" | "choice"; readonly parts: readonly Regex[] }
    | { readonly kind: "repeat"; readonly body: Regex; readonly least: number; readonly most: number }
  );

export const EMPTY_WORD: Regex = { kind: "sequence", parts: [], text: "()", nullable: true, tight: true };

/** The text for no word at all: a character before the start of the line. */
export const NO_WORD = ".^";

/** The largest count in `{n}` that GNU grep takes. */
const LARGEST_COUNT = 32_767;
const ALPHANUMERIC = /^[A-Za-z0-9]$/;

function characterText(character: string): string {
  // A leading dash would read as an option of grep.
  if (character === "-" || character === " ") return `[${character}]`;
  return /[.[\]\\()*+?{}|^$]/.test(character) ? `\\${character}` : character;
}

/** Makes the nodes as they are given. Where some letter is not one printable character, spaces part the letters. */
export class Syntax {
  readonly #separator: string;

  constructor(readonly alphabet: readonly string[]) {
    this.#separator = alphabet.every((name) => [...name].length === 1 && printable(name) === name) ? "" : " ";
  }

  letter(letter: number): Regex {
    const name = this.alphabet[letter];
    if (this.#separator) {
      return {
        kind: "letter",
        text: /^[\p{L}\p{N}_]+$/u.test(name) ? name : jsonString(name),
        nullable: false,
        tight: true,
      };
    }
    // In the C locale, a `*` after a character of several bytes would repeat only the last.
    return { kind: "letter", text: characterText(name), nullable: false, tight: name.charCodeAt(0) < 128 };
  }

  sequence(parts: readonly Regex[]): Regex {
    if (parts.length <= 1) return parts[0] ?? EMPTY_WORD;
    const text = parts.map((part) => (part.kind === "choice" ? tightened(part) : part.text)).join(this.#separator);
    return { kind: "sequence", parts, text, nullable: parts.every(({ nullable }) => nullable), tight: false };
  }

  /** There must be at least one part. */
  choice(parts: readonly Regex[]): Regex {
    if (parts.length === 1) return parts[0];
    const texts = parts.map(({ text }) => text).sort();
    const single = this.#separator ? [] : texts.filter((text) => ALPHANUMERIC.test(text));
    const tight = single.length === parts.length;
    const others = texts.filter((text) => !ALPHANUMERIC.test(text));
    const text = (tight || single.length > 3 ? [`[${single.join("")}]`, ...others] : texts).join("|");
    return { kind: "choice", parts, text, nullable: parts.some(({ nullable }) => nullable), tight };
  }

  repeat(body: Regex, least: number, most: number): Regex {
    const text = this.#repeated(body, least, most);
    return { kind: "repeat", body, least, most, text, nullable: least === 0 || body.nullable, tight: false };
  }

  /** With a count, or spelt out, whichever is shorter. */
  #repeated(body: Regex, least: number, most: number): string {
    const unit = tightened(body);
    const open = most === Infinity;
    const full = Math.floor(((open ? least : most) - 1) / LARGEST_COUNT);
    if (full > 0) {
      const pieces = Array.from({ length: full + 1 }, (_, i) => {
        const within = (count: number) => Math.min(Math.max(count - i * LARGEST_COUNT, 0), LARGEST_COUNT);
        return this.#repeated(body, within(least), open && i === full ? most : within(most));
      });
      return pieces.join(this.#separator);
    }
    const counted = `${unit}{${least}${most === least ? "" : `,${open ? "" : most}`}}`;
    if ((open ? least : most) > 8) return counted;
    const plain = new Array<string>(open ? Math.max(least - 1, 0) : least).fill(
      body.kind === "choice" ? unit : body.text,
    );
    const rest = open ? [unit + (least === 0 ? "*" : "+")] : new Array<string>(most - least).fill(`${unit}?`);
    const spelt = [...plain, ...rest].join(this.#separator);
    return spelt.length <= counted.length ? spelt : counted;
  }
}

const tightened = ({ text, tight }: Regex): string => (tight ? text : `(${text})`);
