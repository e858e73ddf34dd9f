import type { RunNames } from "../../api/run/result";
import type { Write } from "../../util/write";
import { jsonKeys, jsonLine } from "../json-line";
import type { RunWriter } from "./cells";

/** One run as a JSON object at `indent`, a step to a line. A final newline follows only at the top. */
export function jsonRun({ states, outputs }: RunNames, write: Write, indent = ""): RunWriter {
  const line = `\n${indent}  `;
  write(`{${line}"states": ${jsonLine(states)},${line}"outputs": ${jsonLine(outputs)},${line}"steps": [`);
  let lead = `${line}  `;
  return {
    step(step) {
      write(lead + jsonLine(step));
      lead = `,${line}  `;
    },
    end(summary) {
      write(`${line}]${jsonKeys(summary, line)}\n${indent}}${indent ? "" : "\n"}`);
    },
  };
}
