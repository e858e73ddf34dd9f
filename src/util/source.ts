import { isUtf8 } from "node:buffer";
import { UserError } from "./errors";
import { printable } from "./text";

/** Windows-1252 where it differs from Latin-1: the bytes 0x80 to 0x9f. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** The byte order of UTF-16 text: from its mark, or from the zero halves of its first characters. */
function utf16Order(raw: Buffer): "little" | "big" | undefined {
  if (raw[0] === 0xff && raw[1] === 0xfe) return "little";
  if (raw[0] === 0xfe && raw[1] === 0xff) return "big";
  if (raw.length < 2) return undefined;
  if (raw[0] !== 0 && raw[1] === 0 && !raw[3]) return "little";
  return raw[0] === 0 && raw[1] !== 0 && !raw[2] ? "big" : undefined;
}

function toUtf8(name: string, raw: Buffer): Buffer {
  const order = utf16Order(raw);
  if (order) {
    if (raw.length % 2) throw new UserError(`${printable(name)}: the UTF-16 text is cut off inside a character`);
    return Buffer.from((order === "big" ? Buffer.from(raw).swap16() : raw).toString("utf16le"));
  }
  if (isUtf8(raw)) return raw;
  return Buffer.from(raw.toString("latin1").replace(/[\u0080-\u009f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]));
}

/** Turns CRLF, and CR alone, into LF. */
function withPlainNewlines(bytes: Buffer): Buffer {
  if (!bytes.includes(13)) return bytes;
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 13) plain[length++] = bytes[i];
    else if (bytes[i + 1] !== 10) plain[length++] = 10;
  }
  return plain.subarray(0, length);
}

/** An input file as every reader sees it: UTF-8 with LF line ends and no byte-order mark, however it was saved. */
export class Source {
  readonly bytes: Buffer;
  #text: string | undefined;

  /** `content` may be UTF-8, UTF-16 or Windows-1252. */
  constructor(
    readonly name: string,
    content: Buffer | string,
  ) {
    const utf8 = typeof content === "string" ? Buffer.from(content) : toUtf8(name, content);
    if (utf8.includes(0)) {
      throw new UserError(`${printable(name)}: this is a binary file, not text`, "save or export it as text");
    }
    const marked = utf8[0] === 0xef && utf8[1] === 0xbb && utf8[2] === 0xbf;
    this.bytes = withPlainNewlines(marked ? utf8.subarray(3) : utf8);
  }

  get text(): string {
    this.#text ??= this.bytes.toString("utf8");
    return this.#text;
  }
}
