import { existsSync } from "node:fs";
import type { Command } from "commander";
import { exactCalc } from "../../api/calc";
import { type CalculationFormat, writeCalculation } from "../../render/calculation";
import { addCommonOptions, addExamples, assignments, type ModelOptions, type OutputOptions } from "../options";
import type { Session } from "../session";

type Flags = ModelOptions & OutputOptions<CalculationFormat | "text"> & { readonly minPlus?: boolean };

const FORMS = `
+ and * are the max-plus sum and product, as in MaxPlus.jl and Scilab. In a model file they are the ordinary ones.

  A + B, A ⊕ B, A * B, A ⊗ B   sum and product, also with a scalar
  min(A, B), max(A, B)         entry by entry, in their ordinary meaning
  A', A^n, eye(n), trace(A)    transpose, power, identity, largest diagonal entry
  A \\ B, B / A                 the greatest X with A * X <= B, or X * A <= B
  star(A), plus(A)             the heaviest paths, with or without the empty one
  cyclemean(A), eig(A)         the largest cycle mean; all eigenvalues and eigenvectors
  M.NAME, [1 2; eps 1/3]       the matrix of a model's mode or letter; a literal`;

/** What is typed in the place of a file's name: brackets, or numbers and the signs between them. */
const TYPED = /^[[{(]|\[.*\]|\\begin|^(?:[\d\s.,;:/+−-]|[ε⊤∞]|e\d|e[+-]|eps|top|inf(?:inity)?)+$/is;

async function calculate(session: Session, expression: string, pairs: readonly string[], flags: Flags): Promise<void> {
  const operands = Object.entries(assignments("an operand", pairs, "write A=a.txt or A='[1 2; 3 4]'")).map(
    ([name, text]) => {
      const isTyped = text !== "-" && TYPED.test(text) && !(existsSync(text) && !/^[\d.]+$/.test(text));
      return [name, isTyped ? text : () => session.source(text)];
    },
  );
  const result = exactCalc(expression, Object.fromEntries(operands), session.libraryOptions(flags));
  const format = flags.format === "text" ? "matlab" : flags.format;
  const solves = "solves" in result ? result.solves : undefined;
  const verdict = solves ? "this solves the equation" : "this does not solve the equation, which has no solution";
  await session.output({ ...flags, format }, (write, style) => {
    writeCalculation(result, format, write, style);
    // As a comment, so that the result can be read back.
    if (solves !== undefined && format !== "json" && format !== "csv") write(`% ${verdict}\n`);
  });
  if (solves !== undefined && format === "csv") session.say("note", verdict);
}

export function define(command: Command, session: Session): void {
  command
    .argument("<expression>", "what to work out; put -- before one that starts with a minus")
    .argument("[operands...]", "each NAME=FILE, NAME=- for standard input, or NAME='[1 2; 3 4]'")
    .option("--min-plus", "compute in the min-plus algebra, where inf means no arc")
    .addHelpText("after", FORMS)
    .action((expression: string, pairs: string[], flags: Flags) => calculate(session, expression, pairs, flags));
  addExamples(addCommonOptions(command, ["table", "json", "csv", "latex", "matlab", "text"]), [
    "maha calc 'star(A) * b' A='[eps -1; 1 eps]' b='[0; 2]'",
    "maha calc 'eig(A)' A=models/railway.yaml --format latex",
    "maha calc 'M.a * M.b' M=models/gaubert.yaml",
  ]);
}
