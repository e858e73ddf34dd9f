import { Argument, InvalidArgumentError } from "commander";
import { KINDS, type Kind } from "../model/model";

/** An argument that names a kind of model, in any letter case. */
export const kindArgument = (name: "<kind>" | "[kind]"): Argument =>
  new Argument(name, "the kind of model").choices(KINDS).argParser((text): Kind => {
    const kind = KINDS.find((each) => each === text.toLowerCase());
    if (kind) return kind;
    throw new InvalidArgumentError(`The kinds are ${KINDS.join(", ")}.`);
  });
