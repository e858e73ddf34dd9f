import { type Format, opensWith } from "../format";
import { readTeg } from "./read";

export const TEG = {
  title: "a timed event graph",
  endings: /\.teg$/i,
  detect: opensWith(/^TimedEventGraph\b/),
  read: readTeg,
} satisfies Format;
