import { host } from "./host";

/** Up to this length, ASCII becomes a string sooner by hand than through the decoder. */
const SHORT = 12;
const CHUNK = 2 ** 16;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const encodeUtf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** The text in `bytes` from `start` up to `end`. */
export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start <= SHORT) {
    let [text, at] = ["", start];
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  return decoder.decode(bytes.subarray(start, end));
}

/** It decodes piece by piece, so that a large file never has to be one string. */
export function isUtf8(bytes: Uint8Array): boolean {
  if (host.isUtf8) return host.isUtf8(bytes);
  const strict = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = start + CHUNK;
      while (end < bytes.length && (bytes[end] & 0xc0) === 0x80) end++;
      strict.decode(bytes.subarray(start, end));
    }
    return true;
  } catch {
    return false;
  }
}
