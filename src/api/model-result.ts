import type { Picture } from "../diagram/picture";
import { notationOf } from "../formats/native/notation";
import { writeDocument, writeNative } from "../formats/write/native";
import { isSystem, type Model } from "../model/model";
import { withoutParameters } from "../model/parameters";
import { underTimetable } from "../transform/flatten/timetable";
import { option } from "../util/errors";
import { listed } from "../util/text";
import { type Write, written } from "../util/write";
import type { Call } from "./call";
import type { ModelDocument } from "./document";

/** A model that a function has made. The library returns its `document`; the command streams it, or draws it. */
export class ModelResult {
  readonly #model: Model;
  readonly #call: Pick<Call, "note">;

  constructor(model: Model, call: Pick<Call, "note">) {
    this.#model = model;
    this.#call = call;
  }

  write(format: "yaml" | "json", write: Write): void {
    const asWritten = notationOf(this.#model);
    if (asWritten) {
      writeDocument(asWritten, format, write);
      return;
    }
    if (this.#model.repeats) this.#call.note("the result has lists and ranges written out, with t_1 for t[1]");
    writeNative(this.#withFixedSteps(), format, write);
  }

  document(): ModelDocument {
    return JSON.parse(written((write) => this.write("json", write)));
  }

  async picture(): Promise<Picture> {
    return (await import("../diagram/model")).modelPicture(this.#model);
  }

  /** Lags, horizons, sizes, and weights after removing empty moves are written as numbers, so the parameters behind them must not stay open to `set`. */
  #withFixedSteps(): Model {
    const names = this.#model.parameters.filter(({ countsSteps }) => countsSteps).map(({ name }) => name);
    if (names.length > 0) {
      const [values, them] = names.length === 1 ? ["value", "it"] : ["values", "them"];
      const inAutomaton = `${this.#model.repeats ? "an index or " : ""}the removal of the empty moves`;
      const cause = isSystem(this.#model) ? "a lag, a horizon or a size" : inAutomaton;
      this.#call.note(
        `the result holds only for the present ${values} of ${listed(names)}, because ${cause} depends on ${them}`,
        `for other values, give ${option("set")} here`,
      );
    }
    const model = this.#model;
    if (names.length === 0 || !isSystem(model)) return withoutParameters(model, names);
    return underTimetable(model, (network) => withoutParameters(network, names));
  }
}
