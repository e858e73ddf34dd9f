import { type Format, opensWith } from "../format";
import { readSdf3 } from "./read";

export const SDF3 = {
  title: "SDF3's XML",
  endings: /\.xml$/i,
  detect: opensWith(/^<[?!\w]/),
  read: readSdf3,
} satisfies Format;
