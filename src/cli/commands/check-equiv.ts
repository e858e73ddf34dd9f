import { type Command, InvalidArgumentError, Option } from "commander";
import type { Comparison } from "../../equivalence/compare";
import type { Request } from "../../equivalence/matching";
import type { Model } from "../../model/model";
import { Value } from "../../numbers/value";
import type { Argument } from "../../render/reproduce";
import { UserError } from "../../util/errors";
import { namesStream } from "../files";
import { EXIT } from "../io";
import { assignments, loadModels, refusePlanning } from "../load";
import { addCommonOptions, addExamples, type ModelOptions, type OutputOptions, wholeNumber } from "../options";
import type { Session } from "../session";

const RELATIONS = ["behaviour", "language", "simulation", "bisimulation", "at-most"] as const;

interface Options extends ModelOptions, OutputOptions<"table" | "json">, Omit<Request, "relation"> {
  readonly relation: (typeof RELATIONS)[number];
  readonly strict?: boolean;
  readonly showRelation?: boolean;
}

const EXIT_OF = {
  holds: EXIT.done,
  "holds-up-to": EXIT.done,
  fails: EXIT.fails,
  unmatched: EXIT.fails,
  unknown: EXIT.undecided,
} as const;

function relationName(text: string): string {
  const name = text === "behavior" ? "behaviour" : text;
  if (RELATIONS.some((relation) => relation === name)) return name;
  throw new InvalidArgumentError(`Allowed choices are ${RELATIONS.join(", ")}.`);
}

function tolerance(text: string): Value {
  const [above, below = "1", ...rest] = text.split("/");
  const [value, divisor] = [Value.parse(above), Value.parse(below)];
  if (value?.isFinite && value.sign >= 0 && divisor?.isFinite && divisor.sign > 0 && rest.length === 0) {
    return value.dividedBy(divisor);
  }
  throw new InvalidArgumentError("It must be a number of at least 0, such as 1e-6.");
}

/** Refuses a flag that means nothing for the relation. */
function requestOf(options: Options): Request {
  const { relation, strict, included, abstract, upTo, tolerance } = options;
  const only = (given: unknown, flag: string, relations: readonly Options["relation"][]) => {
    if (!given || relations.includes(relation)) return;
    const hint = `it goes with --relation ${relations.join(" or ")}`;
    throw new UserError(`${flag} has no meaning for the relation ${relation}`, hint);
  };
  only(strict, "--strict", ["behaviour"]);
  only(abstract, "--abstract", ["simulation", "bisimulation"]);
  only(tolerance, "--tolerance", ["behaviour", "at-most"]);
  return { relation: strict ? "strict" : relation, included, abstract, upTo, tolerance };
}

/** How `simulate` reads the same model. It would refuse a `--set` of a parameter that only the other one has. */
function argumentOf(path: string, model: Model, options: Options): Argument {
  const own = [...assignments("--set", options.set)].filter(([name]) => model.parameters.some((p) => p.name === name));
  const valued = { "--round": options.round, "--from": options.from, "--symbols": options.symbols?.[0] };
  const flags = [
    ...own.flatMap(([name, value]) => ["--set", `${name}=${value}`]),
    ...Object.entries(valued).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)])),
    ...(options.openLoop ? ["--open-loop"] : []),
  ];
  // A stream cannot be read again.
  return { path: path === "-" || namesStream(path) ? undefined : path, flags };
}

function advise({ verdict, suggestedTolerance, isVacuous }: Comparison, options: Options, session: Session): void {
  if (isVacuous) {
    const hint = "check its initial and final states, or its outputs";
    session.say("warning", "the left model accepts nothing, so the inclusion says little", hint);
  }
  if (suggestedTolerance) {
    const hint = suggestedTolerance.isTop
      ? "the difference adds up, so no --tolerance covers it; --round DIGITS drops noise from the weights"
      : `if another tool rounded the weights, try --tolerance ${suggestedTolerance}`;
    session.say("note", "the outputs differ by very little", hint);
  }
  if (verdict.kind === "unknown") {
    const bounded = `ask for less with --up-to ${verdict.checkedUpTo}`;
    const hints = [verdict.stop?.hint ?? [], verdict.checkedUpTo > 0 ? bounded : []].flat();
    if (hints.length > 0) session.say("note", `to get an answer, ${hints.join(", or ")}`);
  }
  if (options.showRelation && "proofs" in verdict && !verdict.proofs.some(({ relation }) => relation)) {
    session.say("note", "this proof does not rest on a relation between states", "try --relation bisimulation");
  }
}

async function checkEquiv(paths: readonly [string, string?], options: Options, session: Session): Promise<void> {
  const request = requestOf(options);
  const models = await loadModels(session, paths, options);
  for (const model of models) refusePlanning(model, "check-equiv");
  const { compile } = await import("../../machine/compile");
  const { compare } = await import("../../equivalence/compare");
  const { verdictJson, writeVerdict } = await import("../../render/verdict");
  const { renderJson } = await import("../../render/json");

  const comparison = compare(compile(models[0]), compile(models[1]), request, session.budget(options));
  session.exitCode = EXIT_OF[comparison.verdict.kind];
  const [left, right] = paths.map((path, side) => argumentOf(path ?? "-", models[side], options));
  const report = { ...comparison, arguments: { left, right }, showRelation: options.showRelation === true };
  await session.output(options, (write, style) =>
    options.format === "json" ? write(renderJson(verdictJson(report))) : writeVerdict(report, write, style),
  );
  advise(comparison, options, session);
}

export function define(command: Command, session: Session): void {
  const relation = new Option("--relation <name>", "what to compare").choices(RELATIONS).default("behaviour");
  command
    .argument("<left>", "a model; - reads standard input")
    .argument("[right]", "the model to compare it with; - or none reads standard input")
    .addOption(relation.argParser(relationName))
    .option("--strict", "match every run at every step, also where its output is ε")
    .option("--included", "check only that the left model is in the right one")
    .option("--abstract", "compare the finite abstractions, for simulation or bisimulation")
    .option("--show-relation", "print the relation between states that proves it")
    .option("--up-to <length>", "check only words of at most this many letters", wholeNumber())
    .option("--tolerance <difference>", "let finite outputs differ by at most this much", tolerance)
    .action((left: string, right: string | undefined, options: Options) => checkEquiv([left, right], options, session));
  addCommonOptions(command, ["table", "json"]);
  addExamples(command, [
    "maha check-equiv models/gaubert.yaml models/gaubert-smpl.yaml",
    "maha check-equiv models/gaubert.yaml models/gaubert-smpl.yaml --strict --included",
    "maha translate smpl2maha models/toggle.yaml | maha check-equiv models/toggle.yaml - --relation bisimulation",
  ]);
}
