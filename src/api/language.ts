import { minimize } from "../automata/minimize";
import type { Budget } from "../budget/budget";
import { languageOf } from "../language/automaton";
import { acceptedWords, countAccepted, membership } from "../language/queries";
import { hasFixedInputs } from "../language/runs";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { nfaOf } from "../model/automaton";
import { whyHasSets } from "../model/sets";
import type { Value } from "../numbers/value";
import { LimitError, OptionError, option } from "../util/errors";
import { counted } from "../util/text";
import { parseWord } from "../util/word";
import { Call, type CommonOptions, refusePlanning } from "./call";
import { flag, whole } from "./checks";
import type { ModelDocument } from "./document";
import type { ModelArgument, ModelInput } from "./model";
import { ModelResult } from "./model-result";
import { losesDigits, type Named, plain, type Quantity, type WithFractions, withFractions } from "./result";
import { reading } from "./run/reading";
import { type Names, wordText } from "./run/script";

/** At most one of `count`, `accepts`, `regex` and `dfa`; without any, the words are listed. */
export interface LanguageOptions extends CommonOptions {
  /** Lists or counts words of at most this many letters; 5 unless given. */
  readonly maxLength?: number;
  /** Lists at most this many words. */
  readonly limit?: number;
  /** Counts the words of each length. */
  readonly count?: boolean;
  /** Says whether this word is accepted. */
  readonly accepts?: Names;
  /** Gives a regular expression. */
  readonly regex?: boolean;
  /** Gives the minimal deterministic automaton. */
  readonly dfa?: boolean;
}

export interface Caveats {
  /** Present if the result may have words that the system does not accept. */
  readonly superset?: true;
  /** The limit that cut the work short. The result has what was known by then. */
  readonly stopped?: string;
}

export interface AcceptedWord<N = Quantity> extends WithFractions {
  readonly word: readonly string[];
  /** If all the runs that accept the word give the same one. */
  readonly output?: readonly N[];
}

export interface WordList extends Caveats {
  readonly words: readonly AcceptedWord[];
}

export interface WordCounts extends Caveats {
  /** By length from 0 on, as text, since they outgrow a double. */
  readonly counts: readonly string[];
}

export interface Acceptance<N = Quantity> extends Caveats, WithFractions {
  /** Null if it is undecided. */
  readonly accepted: boolean | null;
  /** By free input: values with which the word is accepted. */
  readonly inputs?: Named<N, readonly N[]>;
}

export interface Regex extends Caveats {
  readonly regex: string;
}

/** The exact form. Lists are computed as they are read, and end early at a limit. */
export type LanguageAnswer =
  | {
      readonly question: "words";
      readonly words: Iterable<AcceptedWord<Value>>;
      readonly letters: readonly string[];
      /** The names for `output`; none if no word has one. */
      readonly outputs: readonly string[];
    }
  | { readonly question: "count"; readonly counts: Iterable<string> }
  | { readonly question: "accepts"; readonly result: Acceptance<Value> }
  | { readonly question: "regex"; readonly result: Regex }
  | { readonly question: "dfa"; readonly model: ModelResult };

export type Question = "words" | "count" | "accepts" | "regex" | "dfa";

export const DEFAULT_LENGTH = 5;
const SUPERSET = "conditions compare numbers, so it may have words that the system does not accept";
const OPTIONS = { maxLength: whole(), limit: whole(), count: flag, accepts: wordText, regex: flag, dfa: flag };

/** What `options` ask for. */
export function questionOf(options: Omit<LanguageOptions, keyof CommonOptions>): Question {
  const given = (name: keyof typeof OPTIONS) => options[name] !== undefined && options[name] !== false;
  const [question = "words", ...others] = (["count", "accepts", "regex", "dfa"] as const).filter(given);
  const bounds =
    question === "words" ? [] : question === "count" ? (["limit"] as const) : (["limit", "maxLength"] as const);
  const [surplus] = [...others, ...bounds.filter(given)];
  if (surplus) throw new OptionError(`${option(question)} cannot be used with ${option(surplus)}`);
  return question;
}

/** One question about the language of one machine. */
export class LanguageQuery {
  /** The limit that cut the work short, if one did. */
  stopped: LimitError | undefined;
  readonly budget: Budget;
  readonly #call: Call<typeof OPTIONS>;
  readonly #question: Question;
  readonly #machine: Machine;
  #exact = true;
  #isEmpty = false;

  constructor(given: ModelArgument, options?: LanguageOptions) {
    this.#call = new Call(options, OPTIONS);
    this.#question = questionOf(this.#call.options);
    const model = this.#call.model(given);
    refusePlanning(model, "language");
    this.#machine = compile(model);
    this.budget = this.#call.budget();
  }

  async answer(): Promise<LanguageAnswer> {
    const [question, machine] = [this.#question, this.#machine];
    if (question === "count") return { question, counts: this.#counts() };
    if (question === "accepts") return { question, result: this.#acceptance() };
    if (question === "regex") return { question, result: await this.#regex() };
    if (question === "dfa") return { question, model: this.#dfa() };
    const outputs = machine.model.kind !== "nfa" && hasFixedInputs(machine) ? machine.outputs : [];
    return { question, words: this.#words(), letters: machine.letters, outputs };
  }

  /** Of as much of the answer as has been read. */
  get caveats(): Caveats {
    return { superset: this.#exact ? undefined : true, stopped: this.stopped?.message };
  }

  /** Gives the notes on the answer, once it has been read. */
  remark(): void {
    const call = this.#call;
    if (!this.#exact) {
      call.note(`this is a superset of the language: ${SUPERSET}`, `${option("accepts")} looks into one word`);
    }
    if (this.#isEmpty) {
      const longest = counted(call.options.maxLength ?? DEFAULT_LENGTH, "letter");
      call.note(`no word of at most ${longest} is accepted`, `${option("maxLength")} lists longer words`);
    }
  }

  /** Keeps a limit as the reason why the answer is not whole. */
  #stop(error: unknown): void {
    if (!(error instanceof LimitError)) throw error;
    this.stopped = error;
  }

  *#words(): Generator<AcceptedWord<Value>> {
    const { maxLength = DEFAULT_LENGTH, limit = Infinity } = this.#call.options;
    const { letters } = this.#machine;
    let listed = 0;
    if (limit === 0) return;
    try {
      for (const { word, output, sure } of acceptedWords(this.#machine, maxLength, this.budget)) {
        const item = { word: word.map((letter) => letters[letter]), output };
        this.#exact &&= sure;
        this.budget.spend(word.length);
        yield output?.some(losesDigits) ? withFractions(item) : item;
        if (++listed === limit) return;
      }
      this.#isEmpty = listed === 0;
    } catch (error) {
      this.#stop(error);
    }
  }

  /** Whether they are exact is known at once, since it heads their table. */
  #counts(): Iterable<string> {
    const { counts, exact } = countAccepted(this.#machine, this.#call.options.maxLength ?? DEFAULT_LENGTH, this.budget);
    this.#exact = exact;
    return this.#spelt(counts);
  }

  *#spelt(counts: Iterable<bigint>): Generator<string> {
    try {
      for (const count of counts) {
        const text = `${count}`;
        yield text;
        this.budget.spend(text.length);
      }
    } catch (error) {
      this.#stop(error);
    }
  }

  #acceptance(): Acceptance<Value> {
    const machine = this.#machine;
    const word = reading(option("accepts"), () => parseWord(this.#call.options.accepts ?? "", machine.letters));
    try {
      const { accepted, witness } = membership(machine, Int32Array.from(word), this.budget);
      const inputs = new Map(
        witness && machine.free.map((input, i) => [machine.inputs[input].name, witness.map((step) => step[i])]),
      );
      const set = accepted && whyHasSets(machine.model);
      if (set) this.#call.note(`${set}; the word is accepted for some of them, and need not be for all`);
      if (accepted === undefined) return { accepted: null, superset: true };
      return withFractions({ accepted, inputs: inputs.size > 0 ? inputs : undefined });
    } catch (error) {
      this.#stop(error);
      return { accepted: null, ...this.caveats };
    }
  }

  #automaton(task: string) {
    const { automaton, exact } = languageOf(this.#machine, this.budget);
    this.#exact = exact;
    this.budget.task = task;
    return automaton;
  }

  async #regex(): Promise<Regex> {
    const { regexOf } = await import("../automata/regex/eliminate");
    const automaton = this.#automaton("building the regular expression");
    return { regex: regexOf(automaton, this.#machine.letters, this.budget), ...this.caveats };
  }

  #dfa(): ModelResult {
    const minimal = minimize(this.#automaton("determinising"), this.budget);
    const model = nfaOf(minimal, {
      name: this.#machine.model.name,
      description: `The minimal deterministic automaton of ${this.#exact ? "the language" : `a superset of the language: ${SUPERSET}`}.`,
      states: Array.from({ length: minimal.stateCount }, (_, state) => `q${state}`),
      alphabet: this.#machine.letters,
    });
    return new ModelResult(model, this.#call);
  }
}

type Result = WordList | WordCounts | Acceptance | Regex | ModelDocument;

function plainAnswer(answer: LanguageAnswer, query: LanguageQuery): Result {
  if (answer.question === "dfa") return answer.model.document();
  if (answer.question === "words") return { words: Array.from(answer.words, plain), ...plain(query.caveats) };
  return answer.question === "count" ? { counts: [...answer.counts], ...plain(query.caveats) } : plain(answer.result);
}

/** Lists, counts or describes the words that a model accepts. */
export function language(model: ModelInput, options: LanguageOptions & { readonly count: true }): Promise<WordCounts>;
export function language(
  model: ModelInput,
  options: LanguageOptions & { readonly accepts: Names },
): Promise<Acceptance>;
export function language(model: ModelInput, options: LanguageOptions & { readonly regex: true }): Promise<Regex>;
export function language(model: ModelInput, options: LanguageOptions & { readonly dfa: true }): Promise<ModelDocument>;
export function language(model: ModelInput, options?: Omit<LanguageOptions, Question>): Promise<WordList>;
export function language(model: ModelInput, options?: LanguageOptions): Promise<Result>;
export async function language(model: ModelInput, options?: LanguageOptions): Promise<Result> {
  const query = new LanguageQuery(model, options);
  const result = plainAnswer(await query.answer(), query);
  query.remark();
  if (query.stopped)
    options?.onWarning?.({ severity: "warning", message: query.stopped.message, hint: query.stopped.hint });
  return result;
}
