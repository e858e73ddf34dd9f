import { type Format, opensWith } from "../format";
import { readMata } from "./read";
import { exportMata } from "./write";

export const MATA = {
  title: "an automaton of Mata's",
  endings: /\.mata$/i,
  detect: opensWith(/^@[A-Z]/),
  read: readMata,
  write: exportMata,
} satisfies Format;
