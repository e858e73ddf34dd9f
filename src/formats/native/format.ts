/** maha's own format. Its writer, which also gives a model as a plain object, is in `../write`. */
import { type Confidence, type Format, NO, SURE } from "../format";
import type { Head } from "../head";
import { readNative } from "./read";

const detect = ({ text, first }: Head): Confidence =>
  /^[ \t]*["']?kind["']?[ \t]*:/m.test(text) || (/^\{\s*["'\w$]/.test(first) && first.includes(":")) ? SURE : NO;

export const YAML = { title: "a model in YAML", endings: /\.ya?ml$/i, detect, read: readNative } satisfies Format;

/** It is a part of YAML, so it has the same reader and needs no detection. */
export const JSON_MODEL = { title: "a model in JSON", endings: /\.json$/i, read: readNative } satisfies Format;
