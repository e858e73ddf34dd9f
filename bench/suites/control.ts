import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { type Bench, maha } from "../harness";

const [VARIABLES, HORIZON] = [10, 10];
/** A plan without choices is quick, so it takes more of them to stand out from the noise. */
const [STEPS_WITH_CHOICES, STEPS_WITHOUT] = [30, 1000];

/** A line of machines in series. The fast mode costs more, and takes less time on each. */
function line(random: Random) {
  const times = range(VARIABLES).map(() => random.between(4, 9));
  const mode = (own: number[]) => ({
    A: { arcs: own.map((time, i) => [`x${i + 1}`, `x${i + 1}`, time]) },
    A0: { arcs: own.slice(0, -1).map((time, i) => [`x${i + 1}`, `x${i + 2}`, time]) },
  });
  return {
    modes: { slow: mode(times), fast: mode(times.map((time) => time - random.between(1, 3))) },
    period: 8,
    lead: 50,
  };
}

/** Two unrelated matrices, so that neither mode is the faster one everywhere, and they share few arcs. */
function tangle(random: Random) {
  const entry = (i: number, j: number) =>
    i === j || i === j + 1 || random.chance(0.25) ? random.between(1, 9) : "eps";
  const mode = () => ({ A: range(VARIABLES).map((i) => range(VARIABLES).map((j) => entry(i, j))) });
  return { modes: { slow: mode(), fast: mode() }, period: 7, lead: 10 };
}

function timePerStep(bench: Bench, what: string, plant: typeof line | typeof tangle, controller: object): void {
  const random = new Random(1);
  const { modes, period, lead } = plant(random);
  const hasChoices = "cost" in controller;
  const measured = hasChoices ? STEPS_WITH_CHOICES : STEPS_WITHOUT;
  const model = {
    kind: "smpl",
    states: range(VARIABLES).map((i) => `x${i + 1}`),
    inputs: ["u", "r"],
    initial: { mode: "slow" },
    B: { arcs: [["u", "x1", 0]] },
    C: [range(VARIABLES).map(() => 0)],
    modes: hasChoices ? modes : { slow: modes.slow },
    ...(hasChoices && { choices: ["slow", "fast"], switching: ["slow", "fast"].map((to) => ({ choice: to, to })) }),
    controller: { sets: ["u"], initial: { u: 0 }, due: { y: "r" }, horizon: HORIZON, ...controller },
  };
  const file = bench.file("plant.json", JSON.stringify(model));
  const due = range(measured + HORIZON).map((k) => lead + period * (k + 1) + random.between(-3, 3));
  // The last steps of both runs have shorter horizons, so the difference is made of whole plans and has no start-up.
  const commands = [measured + HORIZON, HORIZON].map((steps) =>
    maha("simulate", file, "--input", `r=${due.slice(0, steps)}`, "--timeout", "600", "--format", "json"),
  );
  const [long, short] = bench.inTurn(commands, { runs: 1 });
  bench.check(JSON.parse(long.stdout).status === "accepted", `${what} runs to the end`);
  const milliseconds = (1000 * (long.cpu - short.cpu)) / measured;
  bench.note(
    `${what}, ${VARIABLES} variables, horizon ${HORIZON}: ${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms per step.`,
  );
}

export function run(bench: Bench): void {
  const mpc = { type: "mpc", lambda: 0.05 };
  timePerStep(bench, "MPC of a line with 2 choices", line, { ...mpc, cost: { fast: 3 } });
  timePerStep(bench, "MPC of random matrices with 2 choices", tangle, { ...mpc, cost: { fast: 1 } });
  timePerStep(bench, "MPC of a line without choices", line, mpc);
  timePerStep(bench, "Residuation of a line", line, { type: "residuation" });
}
