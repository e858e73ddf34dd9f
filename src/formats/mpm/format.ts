import { type Format, opensWith } from "../format";
import { readMpm } from "./read";

export const MPM = {
  title: "a max-plus model of cmlib's",
  endings: /\.mpm$/i,
  detect: opensWith(/^(?:max-plus\s+model\b|\/\*)/),
  read: readMpm,
} satisfies Format;
