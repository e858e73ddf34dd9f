import { Budget, type Progress } from "../budget/budget";
import { isSystem, type Model } from "../model/model";
import { type Message, option, UserError } from "../util/errors";
import { type Check, type Checked, type Checks, callback, checkOptions, oneOf, refuse, whole } from "./checks";
import {
  checkOverrides,
  type ModelArgument,
  type Opened,
  open,
  READING,
  type ReadingOptions,
  readingOf,
} from "./model";

export type { Progress };

/** The options of every function that takes a model. */
export interface CommonOptions extends ReadingOptions {
  /** Seconds after which a search stops; 30 unless given. */
  readonly timeout?: number;
  /** The most states that a search may hold. */
  readonly maxStates?: number;
  /** Hears each warning and note. */
  readonly onWarning?: (message: Message) => void;
  /** Is called a few times a second during long work. */
  readonly onProgress?: (progress: Progress) => void;
}

export const DEFAULT_SECONDS = 30;

const seconds: Check<number> = (given, name) =>
  typeof given === "number" && given > 0 ? given : refuse(name, "a number of seconds above 0", given);

const COMMON = {
  ...READING,
  timeout: seconds,
  maxStates: whole(1),
  onWarning: callback<Message>(),
  onProgress: callback<Progress>(),
  format: oneOf(["json"]),
};

/** One call of a library function: its checked options, its models, its budget and its warnings. */
export class Call<Table extends Checks = Record<never, never>> {
  readonly options: Checked<Table> & Checked<Omit<typeof COMMON, keyof Table>>;
  readonly #common: Checked<typeof COMMON>;

  /** `table` has a check for each option beyond the common ones. */
  constructor(given: unknown, table?: Table) {
    this.#common = checkOptions(given, { ...COMMON, ...table });
    this.options = this.#common as this["options"];
  }

  /** Reads the models of this call as its options ask. */
  open(...given: readonly ModelArgument[]): Opened[] {
    const options = this.#common;
    const opened = given.map((each, i) => open(each, readingOf(options, i, given.length), options));
    checkOverrides(options, opened);
    return opened;
  }

  models(...given: readonly ModelArgument[]): Model[] {
    return this.open(...given).map(({ model }) => model);
  }

  model(given: ModelArgument): Model {
    return this.models(given)[0];
  }

  /** A budget from `timeout` and `maxStates`, counted from now. */
  budget(): Budget {
    const { timeout = DEFAULT_SECONDS, maxStates, onProgress } = this.#common;
    return new Budget({ seconds: timeout, maxStates, onProgress });
  }

  report(message: Message): void {
    this.#common.onWarning?.(message);
  }

  warn(message: string, hint?: string): void {
    this.report({ severity: "warning", message, hint });
  }

  /** Warns of each of these options that is given, since it does nothing `where`, as in "for an expression". */
  warnUnused(names: readonly (keyof this["options"] & string)[], where: string, hint?: string): void {
    const options: Record<string, unknown> = this.options;
    for (const name of names) {
      if (options[name] !== undefined && options[name] !== false)
        this.warn(`${option(name)} has no effect ${where}`, hint);
    }
  }

  note(message: string, hint?: string): void {
    this.report({ severity: "note", message, hint });
  }
}

/** For functions that reason about all runs, which they cannot do around a solver. */
export function refusePlanning(model: Model, command: string): void {
  if (!isSystem(model) || !model.controller || model.controller.type === "feedback") return;
  throw new UserError(
    `${command} cannot follow a controller that plans (${model.controller.type})`,
    `add ${option("openLoop")} to drop the controller`,
  );
}
