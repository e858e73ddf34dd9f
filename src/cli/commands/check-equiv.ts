import { type Command, Option } from "commander";
import { type CheckEquivOptions, exactCheckEquiv, RELATIONS } from "../../api/check-equiv";
import { renderJson } from "../../render/json";
import { writeVerdict } from "../../render/verdict";
import { type CertificateFlag, certificateOption, withCertificate } from "../certificate";
import { EXIT } from "../io";
import { addCommonOptions, addExamples, type ModelOptions, type OutputOptions, wholeNumber } from "../options";
import { argumentOf, commandFor } from "../reproduce";
import type { Session } from "../session";

type Flags = ModelOptions &
  OutputOptions<"table" | "json"> &
  CertificateFlag &
  Omit<CheckEquivOptions, keyof ModelOptions | "certificate">;

const ROLES = ["left", "right"] as const;
const EXIT_OF = { holds: EXIT.done, "holds-up-to": EXIT.done, fails: EXIT.fails, unknown: EXIT.undecided } as const;

async function checkEquiv(paths: readonly [string, string?], flags: Flags, session: Session): Promise<void> {
  const [left, right] = ROLES.map((_, i) => () => session.source(paths[i]));
  const result = await withCertificate(flags, session, (option, certifiers) =>
    exactCheckEquiv(left, right, { ...session.libraryOptions(flags), ...option }, certifiers),
  );
  session.exitCode = EXIT_OF[result.verdict];
  const found = result.counterexample;
  const models = found ? ROLES.map((role, i) => argumentOf(paths[i], i, found.outcomes[role], flags)) : [];
  const commands = found ? ROLES.map((role, i) => commandFor(found, role, models[i])) : [];
  await session.output(flags, (write, style) => {
    if (flags.format === "json")
      return write(renderJson({ ...result, counterexample: found && { ...found, commands } }));
    writeVerdict(result, write, style);
    if (!found) return;
    const piped = models.some(({ path }) => path === undefined);
    write(`\nTo see it${piped ? ", with the model that came through a pipe as the standard input for -" : ""}:\n`);
    for (const command of commands) write(`  ${command}\n`);
  });
}

export function define(command: Command, session: Session): void {
  const relation = new Option("--relation <name>", "what to compare").choices(RELATIONS).default("behaviour");
  // The library checks the name, and takes "behavior" too.
  command
    .argument("<left>", "a model; - reads standard input")
    .argument("[right]", "the model to compare it with; - or none reads standard input")
    .addOption(relation.argParser((name) => name))
    .option("--strict", "match every run at every step, also where its output is ε")
    .option("--included", "check only that the left model is in the right one")
    .option("--abstract", "compare the finite abstractions, for simulation or bisimulation")
    .option("--show-relation", "print the relation between states that proves it")
    .option("--up-to <length>", "check only words of at most this many letters", wholeNumber())
    .option("--tolerance <difference>", "let finite outputs differ by at most this much")
    .addOption(certificateOption("of holds"))
    .action((left: string, right: string | undefined, flags: Flags) => checkEquiv([left, right], flags, session));
  addCommonOptions(command, ["table", "json"]);
  addExamples(command, [
    "maha check-equiv models/gaubert.yaml models/gaubert-smpl.yaml",
    "maha check-equiv models/gaubert.yaml models/gaubert-smpl.yaml --strict --included",
    "maha translate smpl2maha models/toggle.yaml | maha check-equiv models/toggle.yaml - --relation bisimulation",
  ]);
}
