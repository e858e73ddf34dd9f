import { Value } from "../../numbers/value";
import type { Analysis, CycleTimes, Explained, Makespans, Periodic } from "../../performance/analyze";
import type { Bounds } from "../../performance/figure";
import type { Mean } from "../../performance/mean";
import type { Schedule } from "../../performance/schedule";
import type { Lasso } from "../../performance/words";
import { cached } from "../../util/lists";
import type { Json } from "../json";
import { firstHops, isCertain, lettersIn, type Shown, shown, shownMean } from "./parts";

const MOST_HOPS = 10_000;

function boundsJson(figure: Bounds & Partial<Shown>) {
  const { lower, upper, estimate, method } = figure;
  return {
    lower,
    upper,
    fraction: isCertain(figure) && lower.isFinite ? lower.toFraction() : undefined,
    estimate,
    method,
  };
}

const wordsJson = (lasso: Lasso | undefined, { machine }: Analysis) => lasso && lettersIn(lasso, machine.letters);

const bottleneckJson = ({ bottleneck }: Explained) => ({
  critical: bottleneck?.variables() ?? [],
  circuit: bottleneck && firstHops(bottleneck.circuit(), MOST_HOPS).map((hop) => ({ ...hop })),
  circuitLength: bottleneck?.length,
});

function meanJson(mean: Mean, { machine }: Analysis): Json {
  const figure = shownMean(mean);
  const { confidence, runs, steps, seed } = figure.sample ?? {};
  const proved = figure.sample && { lower: mean.figure.lower, upper: mean.figure.upper };
  const blockedOn = mean.blocked?.map(({ letter }) => machine.letters[letter]);
  return { ...boundsJson(figure), confidence, runs, steps, seed, proved, blockedOn };
}

function periodicJson(periodic: Periodic, { machine }: Analysis): Json {
  const { word, perState, spectrum } = periodic;
  const known = new Map<number, Json>();
  const whole = (count?: bigint) => (count === undefined ? undefined : Value.of(count));
  return {
    ...boundsJson(shown(periodic.figure)),
    cycle: word.map((letter) => machine.letters[letter]),
    ...bottleneckJson(periodic),
    perState: Array.from(perState.group, (group) => cached(known, group, () => boundsJson(perState.figure(group)))),
    eigenvalue: spectrum?.eigenvalue,
    eigenvector: spectrum?.eigenvector(),
    cyclicity: whole(spectrum?.cyclicity),
    transient: whole(spectrum?.transient),
    leftOut: spectrum?.cyclicity !== undefined && spectrum.transient === undefined ? ["transient"] : undefined,
  };
}

function cycleTimesJson(analysis: CycleTimes) {
  const { worst, best, mean, periodic, machine } = analysis;
  return {
    per: machine.model.rewards ? "reward" : "step",
    states: periodic && machine.variables,
    worst: worst && {
      ...boundsJson(shown(worst.figure)),
      ...wordsJson(worst.figure.floor.lasso, analysis),
      ...bottleneckJson(worst),
    },
    best: best && { ...boundsJson(shown(best)), ...wordsJson(best.ceiling.lasso, analysis) },
    mean: mean && meanJson(mean, analysis),
    periodic: periodic && periodicJson(periodic, analysis),
  };
}

function makespansJson({ length, worst, best, machine }: Makespans) {
  const scheduleJson = (schedule?: Schedule) =>
    schedule && { ...boundsJson(schedule), word: schedule.word?.map((letter) => machine.letters[letter]) };
  return { length, worst: scheduleJson(worst), best: scheduleJson(best) };
}

export function analysisJson(analysis: Analysis): Json {
  const { machine, inputs, gate, stopped } = analysis;
  const held = machine.free.map((input) => [machine.inputs[input].name, inputs[input]] as const);
  return {
    ...(analysis.kind === "makespans" ? makespansJson(analysis) : cycleTimesJson(analysis)),
    inputs: held.length > 0 ? new Map(held) : undefined,
    atMost: gate && { ...gate },
    stopped: stopped?.message,
  };
}
