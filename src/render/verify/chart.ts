import type { ExactSimulation } from "../../api/run/result";
import type { RequirementResult } from "../../api/verify/result";
import type { Value } from "../../numbers/value";
import { ChartRecorder } from "../chart/data";
import { renderChart } from "../chart/svg";
import { reasonOf } from "./text";

/** The event times of a counterexample. What the requirement reads is marked at the step that breaks it, or in the loop. */
export function renderViolation(
  { layout, runs: [run] }: ExactSimulation,
  result: RequirementResult<Value>,
): Promise<string> {
  const { word = [], loop, trace } = result.counterexample ?? {};
  const isRead = (name: string) => trace?.expressions.includes(name) === true;
  // A chart has room for only so many lanes, and keeps the first.
  const isCrowded = layout.columns.length > 20 && layout.columns.some(({ name }) => isRead(name));
  const recorder = new ChartRecorder({
    ...layout,
    columns: layout.columns.filter(({ name }) => !isCrowded || isRead(name)),
  });
  for (const step of run.steps()) recorder.add(step);
  const data = recorder.data(run.summary());
  const read = data.lanes.flatMap(({ name }, lane) => (isRead(name) ? [lane] : []));
  return renderChart({
    ...data,
    remarks: [`${result.name} is ${reasonOf(result)} (ringed in red)`, ...data.remarks],
    ringed: { from: loop?.from ?? word.length, lanes: read.length > 0 ? read : [...data.lanes.keys()] },
  });
}
