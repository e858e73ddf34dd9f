import type { Progress } from "../api/call";
import { grouped } from "../util/limits";

const BAR = 20;

/** One line, whose bar fills as the time-out nears. */
export function renderProgress({ task, states, seconds }: Progress, timeout: number): string {
  const full = Math.min(BAR, Math.round((seconds / timeout) * BAR));
  const parts = [`${seconds.toFixed(0)} of ${timeout} s`, task, states > 0 ? `${grouped(states)} states` : ""];
  return `${"█".repeat(full)}${"░".repeat(BAR - full)} ${parts.filter(Boolean).join(", ")}`.slice(0, 79);
}
