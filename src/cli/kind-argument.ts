import { Argument, InvalidArgumentError } from "commander";

/** An argument that names one of `kinds`, in any letter case. */
export const kindArgument = (name: "<kind>" | "[kind]", kinds: readonly string[]): Argument =>
  new Argument(name, "the kind of model").choices(kinds).argParser((text) => {
    if (kinds.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`The kinds are ${kinds.join(", ")}.`);
  });
