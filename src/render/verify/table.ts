import type { FileVerification } from "../../api/verify";
import type { Loop, RequirementResult, Trace } from "../../api/verify/result";
import { spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import { printable } from "../../util/text";
import type { Write } from "../../util/write";
import { wordText } from "../long-word";
import type { Style } from "../style";
import { renderFacts, writeTable } from "../table";
import { figureText, reasonOf } from "./text";

const MOST_SHOWN_VALUES = 12;

const listText = (values: readonly Value[]) =>
  [
    ...values.slice(0, MOST_SHOWN_VALUES).map((value) => spell(value)),
    ...(values.length > MOST_SHOWN_VALUES ? ["…"] : []),
  ].join(", ");

export function writeTrace({ expressions, steps }: Trace<Value>, write: Write, style: Style): void {
  const hasOwn = {
    letter: true,
    choice: true,
    mode: steps.some(({ k, mode, letter }) => k > 0 && mode !== letter) || steps.length === 1,
  };
  const labels = (["letter", "mode", "choice"] as const).filter(
    (key) => hasOwn[key] && steps.some((step) => step[key] !== undefined),
  );
  const right = (title: string) => ({ title, align: "right" as const });
  const rows = steps.map((step) => [
    `${step.k}`,
    ...labels.map((key) => step[key] ?? ""),
    ...step.values.map((value) => (value ? spell(value) : "")),
  ]);
  writeTable([right("k"), ...labels.map((title) => ({ title })), ...expressions.map(right)], rows, write, style);
}

function incrementsText({ increments }: Loop<Value>): string {
  const moving = [...increments].filter(([, values]) => values.some((value) => value.sign !== 0));
  const textOf = (values: readonly Value[]) =>
    listText(values.every((value) => value.equals(values[0])) ? [values[0]] : values);
  return moving.map(([name, values]) => `${name} grows by ${textOf(values)}`).join("; ");
}

function writeCounterexample(
  result: RequirementResult<Value>,
  letters: readonly string[],
  write: Write,
  style: Style,
): void {
  const { name, formula, counterexample } = result;
  if (!counterexample) return;
  const { initial, word, loop, shortest, trace, simulate, command } = counterexample;
  write(`\n${style.strong(printable(name))} is ${reasonOf(result)}\n`);
  const facts: [string, string | false | undefined][] = [
    ["formula", name !== formula && formula],
    ["start", simulate.initial && listText(initial)],
    ["word", letters.length > 1 && wordText(word, letters)],
    ["each turn", loop && incrementsText(loop)],
    ["note", shortest === false && "some run may break it earlier"],
  ];
  const known = facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
  if (known.length > 0) write(renderFacts(known, style));
  writeTrace(trace, write, style);
  if (command) write(`To see it:\n  ${style.accent(command)}\n`);
}

function writeFile({ requirements, ranges, letters }: FileVerification, write: Write, style: Style): void {
  const titled = (...titles: string[]) => titles.map((title) => ({ title }));
  const rows = requirements.map(({ name, verdict, method, vacuous }) => [
    name,
    vacuous ? "holds vacuously" : verdict,
    method,
  ]);
  if (rows.length > 0) writeTable(titled("requirement", "verdict", "method"), rows, write, style);
  if (ranges.length > 0) {
    const figures = ["least", "greatest"].map((title) => ({ title, align: "right" as const }));
    const bounds = ranges.map(({ expression, least, greatest }) => [
      expression,
      figureText(least),
      figureText(greatest),
    ]);
    writeTable([...titled("expression"), ...figures], bounds, write, style);
  }
  for (const result of requirements) {
    if (result.verdict === "unknown")
      write(`\n${style.strong(printable(result.name))} is ${printable(reasonOf(result))}\n`);
    else writeCounterexample(result, letters, write, style);
  }
}

export function writeVerification(files: readonly FileVerification[], write: Write, style: Style): void {
  for (const [i, each] of files
    .filter(({ requirements, ranges }) => requirements.length + ranges.length > 0)
    .entries()) {
    if (files.length > 1) write(`${i > 0 ? "\n" : ""}${style.strong(printable(each.file))}\n`);
    writeFile(each, write, style);
  }
}
