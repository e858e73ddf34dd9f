import { Command, CommanderError } from "commander";
import { VERSION } from "#generated/version";
import { counted, LimitError, MahaError, OptionError, printable, quoted } from "../api/basics";
import { ClosedPipe, EXIT, type Io } from "./io";
import "./node-host";
import { Session } from "./session";

interface Entry {
  readonly name: string;
  readonly summary: string;
  readonly alias?: string;
}

/** By the question that they answer. Each has a file in `commands/`, which is loaded only when it is called. */
const GROUPS: Readonly<Record<string, readonly Entry[]>> = {
  "How do I write a model?": [
    { name: "init", summary: "print a small, commented model to start from" },
    { name: "validate", summary: "check model files" },
    { name: "info", summary: "say what kind of model it is" },
    { name: "draw", summary: "draw a model as DOT or SVG" },
    { name: "schema", summary: "print the JSON schema of model files" },
  ],
  "What does it do?": [
    { name: "simulate", summary: "run a model on a word, step by step" },
    { name: "language", summary: "list, count or describe the accepted words" },
  ],
  "How fast is it, and where is there room?": [
    { name: "analyze", summary: "find cycle times, bottlenecks and the best schedule", alias: "analyse" },
    { name: "slack", summary: "find how much each arc may grow, and what delays a timetable absorbs" },
    { name: "sweep", summary: "give the cycle time as a function of a parameter" },
    { name: "buffers", summary: "size the buffers of a dataflow graph: memory against period" },
  ],
  "Is it right?": [
    { name: "verify", summary: "prove timing requirements, or show a run that breaks them" },
    { name: "check-equiv", summary: "prove two models equivalent, or show where they differ" },
  ],
  "What is this matrix's product, star or eigenvector?": [
    { name: "calc", summary: "work out an expression in max-plus matrices" },
  ],
  "How do I get another model or file from it?": [
    { name: "compose", summary: "join two models, or restrict one by a supervisor" },
    { name: "translate", summary: "turn a model into one of another kind" },
    { name: "abstract", summary: "give the finite automaton behind a model" },
    { name: "normalize", summary: "rewrite dynamics in the reduced conjunctive form", alias: "normalise" },
    { name: "convert", summary: "write a model in another file format" },
  ],
};

const COMMANDS = Object.entries(GROUPS).flatMap(([question, entries]) =>
  entries.map((each) => ({ ...each, question })),
);

/** What a file in `commands/` exports: it gives `command` its arguments, options and action. */
interface CommandModule {
  define(command: Command, session: Session): void;
}

/** commander would only count the arguments, which leaves the user to guess what was taken for one. */
function refuseSurplus(command: Command): void {
  const { args, registeredArguments: declared } = command;
  if (args.length <= declared.length || declared.at(-1)?.variadic) return;
  throw new OptionError(
    `${command.name()} takes ${counted(declared.length, "argument")}, and got ${args.length}: ${args.map(quoted).join(" ")}`,
    `put a value that has spaces in quotes, and a file for the result after -o; see maha ${command.name()} --help`,
  );
}

/** commander keeps only the last value of an option, unless its parser gathers them in a list. */
function warnOfLostValues(command: Command, session: Session): void {
  for (const flag of command.options) {
    const values = new Set<string | undefined>();
    command.on(`option:${flag.name()}`, (value?: string) => values.add(value));
    command.hook("preAction", () => {
      if (values.size < 2 || Array.isArray(command.getOptionValue(flag.attributeName()))) return;
      session.say("warning", `${flag.long} is given more than once, and only the last one counts`);
    });
  }
}

async function programFor(args: readonly string[], session: Session): Promise<Command> {
  const { io } = session;
  const program = new Command("maha")
    .description("Exact tools for timed discrete-event systems in max-plus algebra.")
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError("  hint: see maha --help")
    .configureOutput({
      writeOut: (text) => io.writeOutput(text),
      writeErr: (text) => io.writeError(text),
      outputError: (text, write) => write(text.split("\n").map(printable).join("\n")),
      getOutHelpWidth: () => 100,
      getErrHelpWidth: () => 100,
    })
    .addHelpText("after", "\nExample:\n  maha init smpl -o line.yaml && maha analyze line.yaml");
  const called = args[0] === "help" ? args[1] : args[0];
  const wanted = COMMANDS.filter(({ name, alias }) => called === name || (alias && called === alias));
  for (const { name, summary, alias, question } of wanted.length > 0 ? wanted : COMMANDS) {
    const command = program
      .command(name)
      .helpGroup(question)
      .summary(summary)
      .description(`${summary[0].toUpperCase()}${summary.slice(1)}.`);
    if (alias) command.alias(alias);
    if (wanted.length === 0) continue;
    const module: CommandModule = await import(`./commands/${name}.ts`);
    command.allowExcessArguments().hook("preAction", refuseSurplus);
    module.define(command.showHelpAfterError(`  hint: see maha ${name} --help`), session);
    warnOfLostValues(command, session);
  }
  return program.commandsGroup("Help:").helpCommand("help [command]", "show the options of a command, with examples");
}

/** Tells the user what went wrong, and gives the exit code for it. */
function explain(error: unknown, session: Session): number {
  if (error instanceof ClosedPipe) return session.exitCode;
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof MahaError) {
    if (error.diagnostics.length === 0) session.say("error", error.message, error.hint);
    for (const diagnostic of error.diagnostics) session.report(diagnostic);
    return error instanceof LimitError ? EXIT.undecided : EXIT.badInput;
  }
  session.say("error", `this is a bug in maha: ${String(error)}`, "please report it; MAHA_DEBUG=1 shows where it is");
  if (session.io.env.MAHA_DEBUG && error instanceof Error) session.io.writeError(`${error.stack}\n`);
  return EXIT.bug;
}

/** Runs one command line, and gives its exit code. It never throws. */
export async function run(args: readonly string[], io: Io): Promise<number> {
  const session = new Session(io);
  try {
    await (await programFor(args, session)).parseAsync(args, { from: "user" });
    return session.exitCode;
  } catch (error) {
    return explain(error, session);
  } finally {
    session.end();
  }
}
