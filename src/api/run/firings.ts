/** What `simulate` adds for a Gantt chart of a dataflow graph: the firings of each iteration, as tasks on their actors. */

import { Budget } from "../../budget/budget";
import { firingCounts } from "../../dataflow/graph";
import { SelfTimedSchedule } from "../../dataflow/schedule";
import type { DataflowSystem } from "../../dataflow/system";
import { UserError } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import type { RunObserver } from "./steps";

/** Step 1 also has the firings of the prologue. Once the chart is full, later steps have none. */
export function firingObserver({ graph, steady }: DataflowSystem): RunObserver {
  const counts = firingCounts(graph);
  const totalsAfter = (k: number) => counts.map((count, actor) => (k === 0 ? 0 : steady.prologue[actor] + k * count));
  const sum = (totals: readonly number[]) => totals.reduce((a, b) => a + b);
  if (sum(totalsAfter(1)) > LIMITS.dataflowParts) {
    throw new UserError(`one iteration is past the limit of ${grouped(LIMITS.dataflowParts)} firings in a chart`);
  }
  const schedule = new SelfTimedSchedule(graph, new Budget());
  return {
    step({ k }) {
      if (k === 0) return undefined;
      const [before, after] = [totalsAfter(k - 1), totalsAfter(k)];
      if (sum(before) >= LIMITS.ganttBars) return undefined;
      const { starts, ends } = schedule.reach(after);
      const tasks = graph.actors.flatMap(({ name }, actor) =>
        starts[actor].slice(before[actor], after[actor]).map((start, i) => {
          const end = ends[actor][before[actor] + i];
          return { name, on: [name], start, end, released: end };
        }),
      );
      return { tasks };
    },
  };
}
