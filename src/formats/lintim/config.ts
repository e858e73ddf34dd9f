/** The period of a LinTim data set, from its `Config.cnf` and the files that this includes. */

import type { Value } from "../../numbers/value";
import { LIMITS } from "../../util/limits";
import type { Source } from "../../util/source";
import { quoted } from "../../util/text";
import { refuse } from "../common/problems";
import type { OpenFile } from "../reader";
import { type Line, Table } from "./table";

/** `path` as seen from the folder of the file `name`, with `/` between its parts and no `..` that can be avoided. */
export function besidePath(name: string, path: string): string {
  const folder = /^(?:[/\\]|[a-z]:)/i.test(path) ? [] : name.split(/[/\\]/).slice(0, -1);
  const parts: string[] = [];
  for (const part of [...folder, ...path.split(/[/\\]/)]) {
    if (part === ".." && !["..", "", undefined].includes(parts.at(-1))) parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

export interface Configured {
  period?: Value;
  /** The files that are included after the period was last set, but are not there. */
  missing: string[];
}

function periodIn(line: Line): Value {
  line.expect(["setting", "value"]);
  const period = line.value(1);
  return period.sign > 0 ? period : refuse(line.place(1), "VALUE", `a period must be above 0, not ${period}`);
}

/** An included file counts where it is named, and the last setting wins. */
export function readConfig(config: Source, openFile: OpenFile): Configured {
  const found: Configured = { missing: [] };
  let files = 0;
  const read = (source: Source, within: readonly string[]) =>
    new Table(source).each((line) => {
      const [key, value = ""] = line.fields;
      if (key === "period_length") Object.assign(found, { period: periodIn(line), missing: [] });
      if (key !== "include" && key !== "include_if_exists") return;
      const path = besidePath(source.name, value);
      if (within.includes(path) || ++files > LIMITS.includedFiles) {
        const cause = within.includes(path) ? "includes itself" : `is past the limit of ${LIMITS.includedFiles} files`;
        refuse(line.place(1), "INCLUDE", `${quoted(value)} ${cause}`);
      }
      const included = openFile(path);
      if (included) read(included, [...within, path]);
      else if (key === "include") found.missing.push(path);
    });
  read(config, [config.name]);
  return found;
}
