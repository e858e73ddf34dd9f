/** The formats that continuous integration reads: JUnit's XML, and the workflow commands of GitHub Actions. */
import type { FileVerification } from "../../api/verify";
import type { RangeResult, RequirementResult } from "../../api/verify/result";
import type { Value } from "../../numbers/value";
import { printable } from "../../util/text";
import { PLAIN } from "../style";
import { xmlText } from "../xml";
import { writeTrace } from "./table";
import { figureText, reasonOf } from "./text";

const rangeText = ({ least, greatest }: RangeResult<Value>) =>
  `least ${figureText(least)}, greatest ${figureText(greatest)}`;

function detailsOf({ formula, counterexample }: RequirementResult<Value>): string[] {
  let table = "";
  if (counterexample) writeTrace(counterexample.trace, (text) => (table += text), PLAIN);
  return [formula, ...table.split("\n").filter(Boolean), ...(counterexample?.command ? [counterexample.command] : [])];
}

function tag(name: string, attributes: Record<string, string | number | undefined>): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `<${name}${given.map(([key, value]) => ` ${key}="${xmlText(`${value}`)}"`).join("")}`;
}

/** A requirement that fails is a failure, and one that is unknown an error, so that neither passes. */
export function asJunit(files: readonly FileVerification[]): string {
  const counts = (results: readonly RequirementResult<Value>[]) => ({
    tests: results.length,
    failures: results.filter(({ verdict }) => verdict === "fails").length,
    errors: results.filter(({ verdict }) => verdict === "unknown").length,
  });
  const testCase = (result: RequirementResult<Value>) => {
    const { name, file, line, verdict } = result;
    const head = `    ${tag("testcase", { name, classname: file, file, line })}`;
    if (verdict === "holds") return [`${head}/>`];
    const kind = verdict === "fails" ? "failure" : "error";
    const body = detailsOf(result).map(xmlText).join("\n");
    return [
      `${head}>`,
      `      ${tag(kind, { type: verdict, message: reasonOf(result) })}>${body}</${kind}>`,
      "    </testcase>",
    ];
  };
  const suite = ({ file, requirements, ranges }: FileVerification) => {
    const figures = ranges.map((range) => xmlText(`${range.expression}: ${rangeText(range)}`));
    return [
      `  ${tag("testsuite", { name: file, ...counts(requirements) })}>`,
      ...requirements.flatMap(testCase),
      ...(figures.length > 0 ? [`    <system-out>${figures.join("\n")}</system-out>`] : []),
      "  </testsuite>",
    ];
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `${tag("testsuites", { name: "maha verify", ...counts(files.flatMap(({ requirements }) => requirements)) })}>`,
    ...files.flatMap(suite),
    "</testsuites>\n",
  ].join("\n");
}

const escaped = (text: string, special: RegExp) => printable(text).replace(special, encodeURIComponent);

function command(
  name: string,
  properties: Record<string, string | number | undefined>,
  lines: readonly string[],
): string {
  const given = Object.entries(properties).filter(([, value]) => value !== undefined);
  const head = given.map(([key, value]) => `${key}=${escaped(`${value}`, /[%:,]/g)}`).join(",");
  return `::${name} ${head}::${lines.map((line) => escaped(line, /%/g)).join("%0A")}\n`;
}

/** One annotation for each requirement that does not hold, and for each range. The last line counts the verdicts. */
export function asGithub(files: readonly FileVerification[]): string {
  const results = files.flatMap(({ requirements }) => requirements);
  const open = results.filter(({ verdict }) => verdict !== "holds");
  const annotation = (result: RequirementResult<Value>) => {
    const { name, file, line, verdict } = result;
    return command(verdict === "fails" ? "error" : "warning", { file, line, title: `${name}: ${verdict}` }, [
      `${name} is ${reasonOf(result)}`,
      ...detailsOf(result),
    ]);
  };
  return [
    ...open.map(annotation),
    ...files.flatMap(({ ranges }) =>
      ranges.map((range) => command("notice", { file: range.file, title: range.expression }, [rangeText(range)])),
    ),
    `requirements that hold: ${results.length - open.length} of ${results.length}\n`,
  ].join("");
}
