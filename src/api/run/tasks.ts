/** What `simulate` adds for a plant: the tasks of each step, the use of each resource, and the critical path. */
import type { Machine } from "../../machine/machine";
import type { Plant } from "../../model/plant";
import { Value } from "../../numbers/value";
import { Timeline } from "../../simulate/timeline";
import type { RunObserver } from "./steps";

export function taskObserver(machine: Machine, plant: Plant, wantsPath: boolean): RunObserver {
  const timeline = new Timeline(machine, plant, wantsPath);
  const useOf = ({ name, capacity }: Plant["resources"][number], resource: number) => {
    const available = timeline.makespan.times(Value.of(capacity));
    const [busy, held] = [timeline.busy[resource], timeline.held[resource]];
    const share = (time: Value) => (available.isFinite && available.sign > 0 ? time.dividedBy(available) : Value.ZERO);
    return { name, capacity, busy, held, utilisation: share(busy), occupancy: share(busy.plus(held)) };
  };
  return {
    step: (row) => ({ tasks: timeline.step(row) }),
    summary: () => ({
      resources: plant.resources.map(useOf),
      criticalPath: wantsPath ? timeline.criticalPath().map(({ k, task }) => ({ k, task })) : undefined,
    }),
  };
}
