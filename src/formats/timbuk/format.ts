import { type Format, opensWith } from "../format";
import { readTimbuk } from "./read";

export const TIMBUK = {
  title: "a Timbuk automaton",
  endings: /\.(?:timbuk|tmb)$/i,
  detect: opensWith(/^Ops(?:\s|$)/),
  read: readTimbuk,
} satisfies Format;
