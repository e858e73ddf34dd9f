/** The verdict of `check-equiv` as text. */

import type { Counterexample, Equivalence, RelationName, Role } from "../api/verdict";
import { spell, spellVector } from "../numbers/spelling";
import type { Value } from "../numbers/value";
import { counted, printable, quoted } from "../util/text";
import type { Write } from "../util/write";
import { wordText } from "./long-word";
import type { Style } from "./style";
import { renderFacts, writeTable } from "./table";

type Result = Equivalence<Value>;
type Fact = readonly [label: string, text: string];

const ROLES = ["left", "right"] as const;
const OTHER = { left: "right", right: "left" } as const;

/** What it means that the models are related both ways, and that one is in the other. */
const CLAIMS: Record<RelationName, { both: string; one(smaller: string, larger: string): string }> = {
  behaviour: { both: "have the same behaviour", one: (a, b) => `${b} has all the behaviour of ${a}` },
  strict: { both: "have the same runs, output for output", one: (a, b) => `${b} matches every run of ${a}` },
  language: { both: "accept the same words", one: (a, b) => `${b} accepts every word of ${a}` },
  simulation: { both: "simulate each other", one: (a, b) => `${b} simulates ${a}` },
  bisimulation: { both: "are bisimilar", one: (a, b) => `${a} and ${b} are bisimilar` },
  "at-most": { both: "have the same outputs", one: (a, b) => `no output of ${a} is above that of ${b}` },
};

const nounOf = ({ abstract }: Result): string => (abstract ? "abstraction" : "model");

function claimOf(result: Result): string {
  const { relation, included, tolerance } = result;
  const [noun, { both, one }] = [nounOf(result), CLAIMS[relation]];
  const claim = included ? one(`the left ${noun}`, `the right ${noun}`) : `the ${noun}s ${both}`;
  return tolerance ? `${claim}, within a tolerance of ${spell(tolerance)}` : claim;
}

const wordsUpTo = (length: number): string =>
  length === 0 ? "the empty word" : `all words of up to ${counted(length, "letter")}`;

function outcomeText({ relation }: Result, found: Counterexample<Value>, role: Role): string {
  const { status, lacksLetter, outOfRange, forAllInputs, severalRuns } = found.outcomes[role];
  const lacks = lacksLetter === undefined ? undefined : `has no letter ${quoted(lacksLetter)}`;
  if (forAllInputs) return lacks ?? "rejects it, whatever the inputs";
  if (status === "blocked") {
    const cause = outOfRange === undefined ? lacks && `it ${lacks}` : `${outOfRange} is outside its range`;
    return `blocked at step ${found.blockedAt?.[role]}${cause ? `: ${cause}` : ""}`;
  }
  if (found.outputs.length === 0) return status;
  const among = relation === "at-most" ? "the largest over its runs" : "on one of several runs";
  return spellVector(found[role]) + (status === "rejects" ? " (rejects)" : severalRuns ? ` (${among})` : "");
}

function failureSummary({ relation, tolerance }: Result, { side, outputs }: Counterexample<Value>): string {
  const beyond = tolerance ? ` by more than the tolerance of ${spell(tolerance)}` : "";
  if (relation === "at-most") return `an output of the left model is above that of the right one${beyond}`;
  if (outputs.length === 0) return `only the ${side} model accepts this word`;
  const within = tolerance ? ` within the tolerance of ${spell(tolerance)}` : "";
  return `the ${side} model has a run on this word that the ${OTHER[side]} one does not match${within}`;
}

function failureFacts(result: Result, found: Counterexample<Value>): Fact[] {
  const { word, step, outputs, outcomes } = found;
  const inputs = [...found.inputs].map(
    ([name, values]): Fact => [`input ${printable(name)}`, values.map((value) => spell(value)).join(", ")],
  );
  return [
    ["word", wordText(word, [...outcomes.left.letters, ...outcomes.right.letters])],
    ...(word.length > 0 ? inputs : []),
    ...(step < word.length ? [["at step", String(step)] as const] : []),
    ...(outputs.length > 1 ? [["outputs", `(${outputs.join(", ")})`] as const] : []),
    ...ROLES.map((role): Fact => [role, outcomeText(result, found, role)]),
  ];
}

/** The first line after the verdict's name, and the facts below it. */
function describe(result: Result): [summary: string, facts: Fact[]] {
  const { verdict, counterexample, mismatch, checkedUpTo = -1, notes = [] } = result;
  const method: Fact = ["method", result.method];
  if (counterexample)
    return [failureSummary(result, counterexample), [method, ...failureFacts(result, counterexample)]];
  if (mismatch) {
    const { side, word, explanation } = mismatch;
    const moves = explanation.map((sentence, i): Fact => [i === 0 ? "why" : "", sentence]);
    return [
      `the ${side} ${nounOf(result)} has a move that the ${OTHER[side]} one cannot match`,
      [method, ["after", wordText(word, result.letters ?? [])], ...moves],
    ];
  }
  if (verdict === "holds") return [claimOf(result), [method]];
  if (verdict === "holds-up-to") {
    const longer: Fact = ["longer words", result.forAllLengths ? "proved as well" : "not checked"];
    return [`on ${wordsUpTo(checkedUpTo)}, ${claimOf(result)}`, [method, longer]];
  }
  const nothing = checkedUpTo < (result.emptyWord ? 0 : 1);
  return [
    `neither proved nor refuted that ${claimOf(result)}`,
    [
      ["checked", nothing ? "no length in full" : `${wordsUpTo(checkedUpTo)}, with no difference`],
      ["ended", result.stopped ?? "no method can go further"],
      ...notes.map((note): Fact => ["note", note]),
    ],
  ];
}

function writeRelations({ related = [] }: Result, write: Write, style: Style): void {
  const directions = ROLES.filter((role) => related.some(({ smaller }) => smaller === role));
  for (const role of directions) {
    const pairs = related.filter(({ smaller }) => smaller === role);
    write(directions.length > 1 ? `\nThe relation for ${role} in ${OTHER[role]}:\n` : "\n");
    const titles = pairs.some(({ note }) => note) ? [...ROLES, "where"] : ROLES;
    const rows = pairs.map(({ left, right, note = "" }) => [left, right, note].slice(0, titles.length));
    const columns = titles.map((title) => ({ title }));
    writeTable(columns, rows, write, style);
  }
}

export function writeVerdict(result: Result, write: Write, style: Style): void {
  const { verdict, largestDifference } = result;
  const [summary, facts] = describe(result);
  const paint = verdict === "fails" ? style.bad : verdict === "unknown" ? style.caution : style.good;
  if (largestDifference) {
    facts.push(["largest difference", largestDifference.isTop ? "grows without bound" : spell(largestDifference)]);
  }
  write(`${paint(verdict)}: ${summary}\n${renderFacts(facts, style)}`);
  writeRelations(result, write, style);
}
