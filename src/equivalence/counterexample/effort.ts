import type { Budget } from "../../budget/budget";

/** Divides work among tasks in fixed proportions, however much each turn costs. */
export class Effort<Task extends string> {
  /** By task: its work so far, over its proportion. */
  readonly #used: Map<Task, number>;

  constructor(readonly proportions: Readonly<Record<Task, number>>) {
    const tasks = (Object.keys(proportions) as Task[]).filter((task) => proportions[task] > 0);
    this.#used = new Map(tasks.map((task) => [task, 0]));
  }

  /** Gives a turn to the task that is furthest behind. */
  spendOn<Result>(budget: Budget, turn: (task: Task) => Result): Result {
    const [task, used] = [...this.#used].reduce((a, b) => (b[1] < a[1] ? b : a));
    const before = budget.spent;
    const result = turn(task);
    budget.spend();
    this.#used.set(task, used + (budget.spent - before) / this.proportions[task]);
    return result;
  }
}
