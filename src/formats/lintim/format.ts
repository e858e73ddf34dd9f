import { type Confidence, type Format, NO, SURE } from "../format";
import type { Head } from "../head";
import { readLintim } from "./read";

const ACTIVITY = /^\d+\s*;\s*"?(?:drive|wait|change|headway|turnaround|sync)"?\s*;\s*\d+\s*;\s*\d+\s*;[^;]*;/i;

const detect = ({ first }: Head): Confidence => (ACTIVITY.test(first) ? SURE : NO);

export const LINTIM = {
  title: "LinTim's periodic activities",
  endings: /-periodic\.(?:giv|tim)$/i,
  detect,
  read: readLintim,
} satisfies Format;
