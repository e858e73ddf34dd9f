/** The verdict of `check-equiv`, as text and as JSON. */

import type { Comparison } from "../equivalence/compare";
import type { Proof, Verdict } from "../equivalence/portfolio";
import { OTHER_ROLE, type Question, type RelationName, type Role } from "../equivalence/question";
import { type View, viewsOf } from "../equivalence/views";
import { spell, spellVector } from "../numbers/spelling";
import type { Value } from "../numbers/value";
import { grouped } from "../util/limits";
import { counted, printable, quoted } from "../util/text";
import { formatWord, showWord } from "../util/word";
import type { Write } from "../util/write";
import type { Json } from "./json";
import { type Argument, commandFor, LONG_WORD, piecesOf } from "./reproduce";
import type { Style } from "./style";
import { renderFacts, writeTable } from "./table";

export interface Report extends Comparison {
  readonly arguments: Readonly<Record<Role, Argument>>;
  readonly showRelation: boolean;
}

type Failure = Extract<Verdict, { kind: "fails" }>;
type Fact = readonly [label: string, text: string];

const ROLES = ["left", "right"] as const;

/** What it means that the models are related both ways, and that one is in the other. */
const CLAIMS: Record<RelationName, { both: string; one(smaller: string, larger: string): string }> = {
  behaviour: { both: "have the same behaviour", one: (a, b) => `${b} has all the behaviour of ${a}` },
  strict: { both: "have the same runs, output for output", one: (a, b) => `${b} matches every run of ${a}` },
  language: { both: "accept the same words", one: (a, b) => `${b} accepts every word of ${a}` },
  simulation: { both: "simulate each other", one: (a, b) => `${b} simulates ${a}` },
  bisimulation: { both: "are bisimilar", one: (a, b) => `${a} and ${b} are bisimilar` },
  "at-most": { both: "have the same outputs", one: (a, b) => `no output of ${a} is above that of ${b}` },
};

function claimOf({ relation, bothWays, abstract, tolerance }: Question): string {
  const noun = abstract ? "abstraction" : "model";
  const { both, one } = CLAIMS[relation];
  const claim =
    bothWays || relation === "bisimulation" ? `the ${noun}s ${both}` : one(`the left ${noun}`, `the right ${noun}`);
  return tolerance ? `${claim}, within a tolerance of ${spell(tolerance)}` : claim;
}

const methodsOf = (proofs: readonly Proof[]): string => [...new Set(proofs.map(({ method }) => method))].join("; ");

const wordsUpTo = (length: number): string =>
  length === 0 ? "the empty word" : `all words of up to ${counted(length, "letter")}`;

/** The side whose run or word has no match. */
const ownerOf = ({ question, found }: Failure): Role => (found.converse ? question.larger : question.smaller).role;

const wordOf = ({ question, found }: Failure): string[] => found.trial.word.map((letter) => question.letters[letter]);

function commandsOf({ question, found }: Failure, report: Report): string[] {
  const views = viewsOf(question, found);
  return ROLES.map((role) => commandFor(question, found, views[role], report.arguments[role]));
}

function wordText(word: readonly string[], alphabet: readonly string[]): string {
  if (word.length <= LONG_WORD) return showWord(word, alphabet);
  const pieces = piecesOf(word).map(({ letters, times }) =>
    times === 1 ? formatWord(letters, alphabet) : `(${formatWord(letters, alphabet)}) × ${grouped(times)}`,
  );
  return `${pieces.join(", then ")} (${grouped(word.length)} letters)`;
}

function outcomeOf({ question, found }: Failure, { side, run, output }: View): string {
  const { blockedAt, outOfRange } = run;
  if (run.outputs.length === 0) {
    const lacking = found.trial.word.find((letter) => side.letter[letter] < 0);
    return lacking === undefined
      ? "rejects it, whatever the inputs"
      : `has no letter ${quoted(question.letters[lacking])}`;
  }
  if (blockedAt !== undefined && blockedAt <= found.step) {
    const letter = found.trial.word[blockedAt - 1];
    const blocked = `blocked at step ${blockedAt}`;
    if (outOfRange !== undefined) return `${blocked}: ${question.inputs[outOfRange]} is outside its range`;
    return side.letter[letter] < 0 ? `${blocked}: it has no letter ${quoted(question.letters[letter])}` : blocked;
  }
  if (side.output.length === 0) return output.some((value) => value.isFinite) ? "accepts" : "rejects";
  const rejects = side.machine.automaton && output[0].isEpsilon;
  const among = question.relation === "at-most" ? "the largest over its runs" : "on one of several runs";
  return spellVector(output) + (rejects ? " (rejects)" : run.runs > 1 ? ` (${among})` : "");
}

function failureSummary(failure: Failure): string {
  const { question } = failure;
  const [owner, other] = [ownerOf(failure), OTHER_ROLE[ownerOf(failure)]];
  const beyond = question.tolerance ? ` by more than the tolerance of ${spell(question.tolerance)}` : "";
  if (question.relation === "at-most") return `an output of the left model is above that of the right one${beyond}`;
  if (question.smaller.output.length === 0) return `only the ${owner} model accepts this word`;
  const within = question.tolerance ? ` within the tolerance of ${spell(question.tolerance)}` : "";
  return `the ${owner} model has a run on this word that the ${other} one does not match${within}`;
}

function failureFacts(failure: Failure): Fact[] {
  const { question, found } = failure;
  const views = viewsOf(question, found);
  const inputs = question.inputs.map((name, i): Fact => {
    return [`input ${printable(name)}`, found.trial.inputs.map((values) => spell(values[i])).join(", ")];
  });
  const names = views.left.side.output.map((output) => views.left.side.machine.outputs[output]);
  return [
    ["method", failure.method],
    ["word", wordText(wordOf(failure), question.letters)],
    ...(found.trial.word.length > 0 ? inputs : []),
    ...(found.step < found.trial.word.length ? [["at step", String(found.step)] as const] : []),
    ...(names.length > 1 ? [["outputs", `(${names.join(", ")})`] as const] : []),
    ...ROLES.map((role): Fact => [role, outcomeOf(failure, views[role])]),
  ];
}

/** The first line after the verdict's name, and the facts below it. */
function describe({ verdict, question }: Report): [summary: string, facts: Fact[]] {
  switch (verdict.kind) {
    case "holds":
      return [claimOf(question), [["method", methodsOf(verdict.proofs)]]];
    case "holds-up-to": {
      const facts: Fact[] = verdict.proofs.length > 0 ? [["method", methodsOf(verdict.proofs)]] : [];
      facts.push(["longer words", verdict.forAllLengths ? "proved as well" : "not checked"]);
      return [`on ${wordsUpTo(question.upTo)}, ${claimOf(question)}`, facts];
    }
    case "fails":
      return [failureSummary(verdict), failureFacts(verdict)];
    case "unmatched": {
      const { role, word, explanation } = verdict.mismatch;
      const moves = explanation.map((sentence, i): Fact => [i === 0 ? "why" : "", sentence]);
      const noun = question.abstract ? "abstraction" : "model";
      return [
        `the ${role} ${noun} has a move that the ${OTHER_ROLE[role]} one cannot match`,
        [["method", verdict.method], ["after", wordText(word, question.letters)], ...moves],
      ];
    }
    case "unknown": {
      const { checkedUpTo, stop, notes } = verdict;
      const nothing = checkedUpTo < (question.emptyWord ? 0 : 1);
      return [
        `neither proved nor refuted that ${claimOf(question)}`,
        [
          ["checked", nothing ? "no length in full" : `${wordsUpTo(checkedUpTo)}, with no difference`],
          ["ended", stop?.message ?? "no method can go further"],
          ...notes.map((note): Fact => ["note", note]),
        ],
      ];
    }
  }
}

const nameOf = ({ kind }: Verdict): string => (kind === "unmatched" ? "fails" : kind);

/** The relations that the proofs rest on, if they are asked for. */
function relationsOf({ verdict, showRelation }: Report) {
  const proofs = showRelation && "proofs" in verdict ? verdict.proofs : [];
  return proofs.flatMap(({ smaller, relation }) => (relation ? [{ smaller, pairs: relation() }] : []));
}

function writeRelations(report: Report, write: Write, style: Style): void {
  const relations = relationsOf(report);
  for (const { smaller, pairs } of relations) {
    write(relations.length > 1 ? `\nThe relation for ${smaller} in ${OTHER_ROLE[smaller]}:\n` : "\n");
    const titles = pairs.some(({ note }) => note) ? [...ROLES, "where"] : ROLES;
    const rows = pairs.map(({ left, right, note = "" }) => [left, right, note].slice(0, titles.length));
    const columns = titles.map((title) => ({ title }));
    writeTable(columns, rows, write, style);
  }
}

export function writeVerdict(report: Report, write: Write, style: Style): void {
  const { verdict, largestDifference } = report;
  const [summary, facts] = describe(report);
  const name = nameOf(verdict);
  const paint = name === "fails" ? style.bad : name === "unknown" ? style.caution : style.good;
  if (largestDifference) {
    facts.push(["largest difference", largestDifference.isTop ? "grows without bound" : spell(largestDifference)]);
  }
  write(`${paint(name)}: ${summary}\n${renderFacts(facts, style)}`);
  writeRelations(report, write, style);
  if (verdict.kind !== "fails") return;
  const piped = ROLES.some((role) => report.arguments[role].path === undefined);
  write(`\nTo see it${piped ? ", with the model that came through a pipe as the standard input for -" : ""}:\n`);
  for (const command of commandsOf(verdict, report)) write(`  ${command}\n`);
}

function counterexampleJson(failure: Failure, report: Report): Json {
  const { question, found } = failure;
  const { left, right } = viewsOf(question, found);
  const blockedAt = { left: left.run.blockedAt, right: right.run.blockedAt };
  const numbers = (write: (value: Value) => Json) => ({
    inputs: new Map(question.inputs.map((name, i) => [name, found.trial.inputs.map((values) => write(values[i]))])),
    left: left.output.map(write),
    right: right.output.map(write),
  });
  const isRounded = (value: Value) => value.isFinite && value.toDecimal() === undefined;
  const hasFractions = [...found.trial.inputs, left.output, right.output].some((values) => values.some(isRounded));
  return {
    word: wordOf(failure),
    ...numbers((value) => value),
    fractions: hasFractions ? numbers((value) => value.toFraction()) : undefined,
    side: ownerOf(failure),
    step: found.step,
    blockedAt: (blockedAt.left ?? blockedAt.right) === undefined ? undefined : blockedAt,
    commands: commandsOf(failure, report),
  };
}

function evidenceJson(report: Report): { readonly [key: string]: Json } {
  const { verdict, question } = report;
  switch (verdict.kind) {
    case "holds":
      return { method: methodsOf(verdict.proofs) };
    case "holds-up-to": {
      const method = methodsOf(verdict.proofs) || "nothing to compare";
      return { method, checkedUpTo: question.upTo, forAllLengths: verdict.forAllLengths };
    }
    case "fails":
      return { method: verdict.method, counterexample: counterexampleJson(verdict, report) };
    case "unmatched": {
      const { word, role, explanation } = verdict.mismatch;
      return { method: verdict.method, mismatch: { word, side: role, explanation } };
    }
    case "unknown": {
      const { checkedUpTo, stop, notes } = verdict;
      return { method: "none", checkedUpTo, stopped: stop?.message, notes: notes.length > 0 ? notes : undefined };
    }
  }
}

export function verdictJson(report: Report): Json {
  const { verdict, question, largestDifference } = report;
  const related = relationsOf(report).flatMap(({ smaller, pairs }) => pairs.map((pair) => ({ ...pair, smaller })));
  return {
    verdict: nameOf(verdict),
    relation: question.relation,
    tolerance: question.tolerance,
    ...evidenceJson(report),
    largestDifference,
    related: report.showRelation ? related : undefined,
  };
}
