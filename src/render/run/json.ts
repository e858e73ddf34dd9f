import type { Machine } from "../../machine/machine";
import { Doubles } from "../../maxplus/doubles";
import { isSystem } from "../../model/model";
import { IN_JSON, spell } from "../../numbers/spelling";
import { decimalPlaces, type Value } from "../../numbers/value";
import type { Punctuality } from "../../simulate/ledger";
import type { Row } from "../../simulate/script-stepper";
import { jsonString } from "../../util/json";
import type { Write } from "../../util/write";
import { dueOutputs, type RunWriter, type Summary, spellIn, stateOf } from "./cells";

const list = (items: readonly string[]) => `[${items.join(", ")}]`;
const map = (keys: readonly string[], items: readonly string[]) =>
  `{${keys.map((key, i) => `${key}: ${items[i]}`).join(", ")}}`;

const ends = (value: Value) => !value.isFinite || decimalPlaces(value.den) !== undefined;
const asFraction = (value: Value) => (value.isFinite ? `"${value.toFraction()}"` : spell(value, IN_JSON));

/** A JSON number cannot hold 1/3, so a step with such a value gives its numbers as fractions as well. */
function fractionsOf(row: Row, machine: Machine, inputNames: readonly string[]): string {
  const { numbers } = row;
  if (numbers instanceof Doubles && numbers.isDecimal) return "";
  const vectors = [row.inputs, stateOf(row, machine), row.output].map((each) => each.map((x) => numbers.toValue(x)));
  if (vectors.every((values) => values.every(ends))) return "";
  const [inputs, state, output] = vectors.map((values) => values.map(asFraction));
  const given = inputs.length > 0 ? `"inputs": ${map(inputNames, inputs)}, ` : "";
  return `, "fractions": {${given}"state": ${list(state)}, "output": ${list(output)}}`;
}

function stepWriter(machine: Machine): (row: Row, punctuality?: Punctuality) => string {
  const inputNames = machine.inputs.map(({ name }) => name);
  const [letters, modes, choices, inputs, due] = [
    machine.letters,
    machine.modes,
    machine.choices,
    inputNames,
    dueOutputs(machine),
  ].map((names) => names.map(jsonString));
  const hasModes = isSystem(machine.model);
  return (row, punctuality) => {
    const spelt = (values: readonly unknown[]) => values.map((value) => spellIn(row.numbers, value, IN_JSON));
    let text = `{"k": ${row.k}`;
    if (row.k > 0) text += `, "letter": ${letters[row.letter]}`;
    if (hasModes) text += `, "mode": ${modes[row.config.mode]}`;
    if (hasModes && row.k > 0) text += `, "inputs": ${map(inputs, spelt(row.inputs))}`;
    if (row.choice >= 0) text += `, "choice": ${choices[row.choice]}`;
    text += `, "state": ${list(spelt(stateOf(row, machine)))}, "output": ${list(spelt(row.output))}`;
    if (punctuality) {
      const lateness = punctuality.lateness.map((value) => spell(value, IN_JSON));
      text += `, "lateness": ${map(due, lateness)}`;
      if (punctuality.cost) text += `, "cost": ${spell(punctuality.cost, IN_JSON)}`;
    }
    return `${text}${fractionsOf(row, machine, inputs)}}`;
  };
}

function closingKeys(summary: Summary): string[] {
  const { status, blockedAt, reason, inexactFrom, path, totalLateness, totalCost } = summary;
  const keys = {
    status: jsonString(status),
    blockedAt,
    reason: reason && jsonString(reason),
    exact: inexactFrom === undefined,
    inexactFrom,
    path: path && list(path.map(jsonString)),
    lateness: totalLateness && spell(totalLateness, IN_JSON),
    cost: totalCost && spell(totalCost, IN_JSON),
  };
  return Object.entries(keys).flatMap(([key, text]) => (text === undefined ? [] : `"${key}": ${text}`));
}

/** One run as a JSON object at `indent`, a step to a line. A final newline follows only at the top. */
export function jsonRun(machine: Machine, write: Write, indent = ""): RunWriter {
  const line = `\n${indent}  `;
  const names = (key: string, texts: readonly string[]) => `${line}"${key}": ${list(texts.map(jsonString))},`;
  write(`{${names("states", machine.variables)}${names("outputs", machine.outputs)}${line}"steps": [`);
  const stepText = stepWriter(machine);
  let comma = "";
  return {
    row(row, punctuality) {
      write(`${comma}${line}  ${stepText(row, punctuality)}`);
      comma = ",";
    },
    end(summary) {
      write(`${line}],${line}${closingKeys(summary).join(`,${line}`)}\n${indent}}${indent ? "" : "\n"}`);
    },
  };
}
