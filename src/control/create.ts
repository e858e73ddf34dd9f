import type { Budget } from "../budget/budget";
import type { Machine } from "../machine/machine";
import type { Planning } from "../model/model";
import { forecaster } from "./forecast";
import type { Planner } from "./planner";
import { residuationPlanner } from "./residuation";

/** The planner of a machine whose controller plans. Only `mpc` loads a solver. */
export async function createPlanner(machine: Machine, budget: Budget): Promise<Planner> {
  const planning = machine.planning as Planning;
  const forecast = forecaster(machine, planning);
  const planner =
    planning.type === "residuation"
      ? residuationPlanner(machine, planning, budget)
      : await (await import("./mpc/planner")).predictivePlanner(machine, planning, budget);
  return {
    decide(k, config, coming) {
      budget.task = `planning step ${k}`;
      return planner.decide(k, config, coming.map(forecast));
    },
  };
}
