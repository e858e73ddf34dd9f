import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { type Bench, maha } from "../harness";

const [EVENTS, ACTIVITIES, PERIOD] = [2000, 10_000, 60];
const MOST_SECONDS = 3;

/** A ring through all events and random further arcs. The timetable gives them their tokens. */
function slackOf(bench: Bench, work: string, ringTime: () => number, timeOf: () => number): void {
  const random = new Random(1);
  const arcs = range(ACTIVITIES).map((i) =>
    i < EVENTS
      ? `e${i},e${(i + 1) % EVENTS},${ringTime()}`
      : `e${random.below(EVENTS)},e${random.below(EVENTS)},${random.between(1, PERIOD - 1)}`,
  );
  const network = bench.file("network.csv", ["from,to,time", ...arcs].join("\n"));
  const times = bench.file(
    "times.csv",
    range(EVENTS)
      .map((i) => `e${i},${timeOf()}\n`)
      .join(""),
  );
  const call = ["slack", network, "--timetable", times, "--period", `${PERIOD}`, "--format", "json"];
  const [plain, recovery] = bench.inTurn([maha(...call), maha(...call, "--recovery")]);
  bench.check(JSON.parse(plain.stdout).arcs.length === ACTIVITIES, "every arc has its slack");
  bench.check(recovery.cpu <= MOST_SECONDS, `slack takes at most ${MOST_SECONDS} s`);
  bench.row({ work: `\`slack\`, 2,000 events and 10,000 activities, ${work}`, ours: plain });
  bench.row({ work: "the same with `--recovery`", ours: recovery });
}

/** The loops are tangents of a parabola, so each has a piece of its own. */
function sweepOf(bench: Bench, count: number): void {
  const arcs = range(count).map((i) => [`x${i + 1}`, `x${i + 1}`, `${2 * i}*t - ${i * i}`]);
  const model = bench.file("loops.json", JSON.stringify({ kind: "smpl", parameters: { t: 0 }, A: { arcs } }));
  const [exact, points] = bench.inTurn(
    [[], ["--step", "0.1"]].map((flags) => maha("sweep", model, `t=0..${count}`, ...flags, "--format", "json")),
  );
  bench.check(JSON.parse(exact.stdout).pieces.length === count, "each loop has its piece");
  bench.row({ work: `\`sweep\`, ${count} events: ${count} exact pieces`, ours: exact });
  bench.row({ work: "the same at 1,001 points", ours: points });
}

export function run(bench: Bench): void {
  const random = new Random(2);
  slackOf(
    bench,
    "random times",
    () => random.between(1, 20),
    () => random.below(PERIOD),
  );
  slackOf(
    bench,
    "one critical circuit through all events",
    () => PERIOD,
    () => 0,
  );
  sweepOf(bench, 100);
}
