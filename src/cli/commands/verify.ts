import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { formatWord, OptionError, quoted, type Source, type Value, type Write } from "../../api/basics";
import { exactVerify, type FileVerification, merged, type VerifyOptions } from "../../api/verify";
import type { RequirementResult, Violation } from "../../api/verify/result";
import type { Style } from "../../render/style";
import { type CertificateFlag, certificateOption, withCertificate } from "../certificate";
import { EXIT } from "../io";
import {
  addCommonOptions,
  addExamples,
  assignments,
  fileToWrite,
  type ModelOptions,
  type OutputOptions,
  repeated,
} from "../options";
import { type Argument, argumentOf, inputList, simulateCommand } from "../reproduce";
import type { Session } from "../session";

const FORMATS = ["table", "json", "junit", "github"] as const;
const EXIT_OF = { holds: EXIT.done, fails: EXIT.fails, unknown: EXIT.undecided } as const;

interface Flags
  extends ModelOptions,
    CertificateFlag,
    OutputOptions<(typeof FORMATS)[number]>,
    Pick<VerifyOptions, "initial" | "where"> {
  readonly input?: readonly string[];
  readonly plot?: string;
}

type Result = ReturnType<typeof exactVerify>;

function commandFor({ word, inputs, simulate }: Violation<Value>, names: FileVerification, argument: Argument): string {
  const { initial, initialMode, anyStart, modes, choices, edges, reset = {}, exact } = simulate;
  const valued = (flag: string, text?: string) =>
    text === undefined ? [] : text.startsWith("-") ? [`${flag}=${text}`] : [flag, text];
  const lists = (flag: string, entries: (readonly [string, string])[]) =>
    word.length > 0 ? entries.flatMap(([name, text]) => [flag, `${name}=${text}`]) : [];
  const flags = [
    ...valued("--initial", initial?.join(",")),
    ...valued("--initial-mode", initialMode),
    ...(anyStart ? ["--any-start"] : []),
    ...lists(
      "--input",
      Array.from(inputs, ([name, values]) => [name, inputList(values, argument)]),
    ),
    ...valued("--modes", modes && formatWord(modes, names.modes)),
    ...valued("--choices", choices && formatWord(choices, names.choices)),
    ...valued("--edges", edges?.join(",")),
    ...lists(
      "--reset",
      Object.entries(reset).map(([name, values]) => [name, values.join(",")]),
    ),
    ...(exact ? ["--exact"] : []),
  ];
  return simulateCommand(argument, word, names.letters, flags);
}

/** `result` with a command to paste in each counterexample. */
function withCommands(result: Result, paths: readonly (string | undefined)[], flags: Flags): Result {
  const files = result.files.map((file, position) => {
    const argument = argumentOf(paths[position], position, file, flags);
    const completed = (each: RequirementResult<Value>) =>
      each.counterexample
        ? {
            ...each,
            counterexample: { ...each.counterexample, command: commandFor(each.counterexample, file, argument) },
          }
        : each;
    return { ...file, requirements: file.requirements.map(completed) };
  });
  return { ...result, files };
}

async function print(result: Result, { format }: Flags, write: Write, style: Style): Promise<void> {
  if (format === "json") return write((await import("../../render/json")).renderJson(merged(result)));
  if (format === "table")
    return (await import("../../render/verify/table")).writeVerification(result.files, write, style);
  const { asJunit, asGithub } = await import("../../render/verify/ci");
  write((format === "junit" ? asJunit : asGithub)(result.files));
}

/** The chart of the first counterexample, if there is one. */
async function chartOf(
  { files }: Result,
  sources: readonly Source[],
  flags: Flags,
  session: Session,
): Promise<string | undefined> {
  const failing = files.flatMap(({ requirements }, at) =>
    requirements.filter((each) => each.counterexample).map((each) => ({ at, each })),
  );
  if (failing.length === 0) return void session.say("note", "there is no counterexample, so --plot writes nothing");
  const [{ at, each }] = failing;
  if (failing.length > 1)
    session.say("note", `the chart shows the run that breaks ${quoted(each.name)}`, "choose another with --only");
  const { word, inputs, simulate } = each.counterexample as Violation<Value>;
  const { set, round, openLoop, from, symbols } = session.libraryOptions(flags);
  const own = Object.entries(set ?? {}).filter(([name]) => files[at].parameters.includes(name.replace(/\[.*/, "")));
  const { exactSimulate } = await import("../../api/simulate");
  const simulation = await exactSimulate(sources[at], {
    ...{
      set: Object.fromEntries(own),
      round,
      openLoop,
      from,
      symbols: Array.isArray(symbols) ? (symbols[at] ?? symbols[0]) : symbols,
    },
    ...simulate,
    word,
    input:
      word.length > 0
        ? Object.fromEntries(Array.from(inputs, ([name, values]) => [name, values.map((value) => value.toFraction())]))
        : undefined,
  });
  return (await import("../../render/verify/chart")).renderViolation(simulation, each);
}

export function define(command: Command, session: Session): void {
  command
    .argument("[files...]", "the models; - or none for standard input")
    .option("--require <formula>", "a further requirement; may be repeated", repeated)
    .option("--assume <formula>", "a further assumption; may be repeated", repeated)
    .option("--only <name>", "check only this one of the model's requirements; may be repeated", repeated)
    .option("--range <expression>", "find its least and greatest value; may be repeated", repeated)
    .addOption(new Option("--initial <any>", "start from any finite state").choices(["any"]))
    .option("--where <condition>", "narrow the set of starts")
    .option("--input <name=value>", "fix a free input: p=0 or u=5*k; may be repeated", repeated)
    .option("--plot <file>", "write a chart of the first counterexample as SVG", fileToWrite)
    .addOption(certificateOption("of each always that holds"))
    .action(async (given: string[], flags: Flags) => {
      const { plot, input, ...rest } = flags;
      if (plot !== undefined && resolve(plot) === resolve(flags.output ?? "-")) {
        throw new OptionError("--plot and the result would go to the same place", "give the chart a file of its own");
      }
      const paths = given.length > 0 ? given : [undefined];
      const sources: Source[] = [];
      const models = paths.map((path, i) => () => (sources[i] = session.source(path)));
      const options = { ...session.libraryOptions(rest), input: input && assignments("--input", input) };
      const found = await withCertificate(flags, session, (option, certifiers) =>
        exactVerify(models, { ...options, ...option }, certifiers),
      );
      const result = withCommands(found, paths, flags);
      session.exitCode = EXIT_OF[result.verdict];
      const text = plot === undefined ? undefined : await chartOf(result, sources, flags, session);
      const beside = plot !== undefined && text !== undefined ? { path: plot, text } : undefined;
      // JUnit's files end in .xml.
      const format = flags.format === "junit" ? "xml" : flags.format;
      await session.output({ output: flags.output, format, beside }, (write, style) =>
        print(result, flags, write, style),
      );
    });
  addExamples(addCommonOptions(command, FORMATS), [
    "maha verify models/paint-shop.yaml",
    "maha verify models/paint-shop.yaml --range 'paint - arrival'",
    "maha verify models/railway.yaml --initial any --require 'eventually always x1 - x2 <= 10'",
  ]);
}
