type Paint = (text: string) => string;

/** The roles that text can have on a terminal. */
export interface Style {
  readonly strong: Paint;
  readonly faint: Paint;
  readonly good: Paint;
  readonly bad: Paint;
  readonly caution: Paint;
  readonly accent: Paint;
}

const same: Paint = (text) => text;

export const PLAIN: Style = { strong: same, faint: same, good: same, bad: same, caution: same, accent: same };

export function terminalStyle(): Style {
  // Loading chalk costs milliseconds, which a pipe or a file need not pay.
  const { Chalk } = require("chalk") as typeof import("chalk");
  const { bold, dim, green, red, yellow, cyan } = new Chalk({ level: 1 });
  return { strong: bold, faint: dim, good: green.bold, bad: red.bold, caution: yellow.bold, accent: cyan };
}
