import { binaryKindOf } from "./binary-files";
import { UserError } from "./errors";
import { printable } from "./text";
import { decodeUtf8, encodeUtf8, isUtf8 } from "./utf8";

/** Windows-1252 where it differs from Latin-1: the bytes 0x80 to 0x9f. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
const PERCENT = 37;

/** The byte order of UTF-16 text: from its mark, or from the zero halves of its first characters. */
function utf16Order(raw: Uint8Array): "little" | "big" | undefined {
  if (raw[0] === 0xff && raw[1] === 0xfe) return "little";
  if (raw[0] === 0xfe && raw[1] === 0xff) return "big";
  if (raw.length < 2) return undefined;
  if (raw[0] !== 0 && raw[1] === 0 && !raw[3]) return "little";
  return raw[0] === 0 && raw[1] !== 0 && !raw[2] ? "big" : undefined;
}

/** The text of a file that is not in UTF-8. */
function decodeOther(raw: Uint8Array, order: "little" | "big" | undefined): string {
  if (order) return new TextDecoder("utf-16le").decode(order === "big" ? raw.map((_, i) => raw[i ^ 1]) : raw);
  // Some versions of Node take Windows-1252 for Latin-1.
  return new TextDecoder("latin1").decode(raw).replace(/[\u0080-\u009f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
}

function toUtf8(name: string, raw: Uint8Array): Uint8Array {
  const order = utf16Order(raw);
  const utf8 = !order && isUtf8(raw) ? raw : encodeUtf8(decodeOther(raw, order));
  const isBinary = utf8.includes(0);
  // Of the binary files, only a PDF can pass for UTF-8 text.
  const kind = isBinary || utf8 !== raw || raw[0] === PERCENT ? binaryKindOf(name, raw, isBinary) : undefined;
  if (kind) throw new UserError(`${printable(name)}: this is ${kind.what}`, kind.hint);
  if (order && raw.length % 2) throw new UserError(`${printable(name)}: the UTF-16 text is cut off inside a character`);
  return utf8;
}

/** Turns CRLF, and CR alone, into LF. */
function withPlainNewlines(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(13)) return bytes;
  const plain = new Uint8Array(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 13) plain[length++] = bytes[i];
    else if (bytes[i + 1] !== 10) plain[length++] = 10;
  }
  return plain.subarray(0, length);
}

/** An input file as every reader sees it: UTF-8 with LF line ends and no byte-order mark, however it was saved. */
export class Source {
  readonly bytes: Uint8Array;
  #text: string | undefined;

  /** `content` may be UTF-8, UTF-16 or Windows-1252. */
  constructor(
    readonly name: string,
    content: Uint8Array | string,
  ) {
    const utf8 = toUtf8(name, typeof content === "string" ? encodeUtf8(content) : content);
    const marked = utf8[0] === 0xef && utf8[1] === 0xbb && utf8[2] === 0xbf;
    this.bytes = withPlainNewlines(marked ? utf8.subarray(3) : utf8);
  }

  get text(): string {
    this.#text ??= decodeUtf8(this.bytes);
    return this.#text;
  }
}
