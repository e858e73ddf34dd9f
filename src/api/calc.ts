import { Evaluation } from "../calc/evaluate";
import { type Operand, Operations } from "../calc/operations";
import { isOperandName, parseCalculation } from "../calc/parse";
import { Value } from "../numbers/value";
import { OptionError, option } from "../util/errors";
import { Source } from "../util/source";
import { quoted, suggestion } from "../util/text";
import { Matrix } from "./calc/matrix";
import { type MatrixData, operandOf, type Read, readLiteral, readOperand } from "./calc/operands";
import { type Calculation, calculationOf, type ExactCalculation, plainCalculation } from "./calc/result";
import { Call, type CommonOptions } from "./call";
import { flag, type Numeric, named } from "./checks";
import { checkOverrides, type ModelArgument, type ModelInput, readingOf } from "./model";

export type { Calculation, ExactCalculation };

export interface CalcOptions extends CommonOptions {
  /** Computes in the min-plus algebra, where +∞ means "no arc". */
  readonly minPlus?: boolean;
}

/** A number, a matrix as text, the content of a file, rows, an earlier result, or a model. */
export type CalcOperand = Numeric | MatrixData | Calculation | Matrix | ModelInput;

/** What books mean by these letters. */
const FROM_BOOKS = new Map([
  ["T", "the transpose is written A'"],
  ["I", "the identity is written eye(n)"],
  ["e", "write 0 for the unit, or eps for −∞"],
]);

const hasEpsilon = (x: Operand) => (x instanceof Value ? false : "entries" in x && x.entries.hasEpsilon);

function hintOnMissing(name: string, operands: readonly string[]): string {
  if (FROM_BOOKS.has(name)) return FROM_BOOKS.get(name) as string;
  if (operands.length > 0) return suggestion(name, operands, "operands");
  return `give it as ${name}=FILE or ${name}='[1 2; 3 4]'`;
}

function readAll(call: Call<{ minPlus: typeof flag }>, operands: unknown): Map<string, Read> {
  const { options } = call;
  const given = [...named((each) => each)(operands ?? {}, "operands")];
  const all = given.map(([name, each], i): [string, Read] => {
    if (!isOperandName(name))
      throw new OptionError(`${quoted(name)} cannot name an operand`, "use a name such as A or b2");
    if (each instanceof Matrix && each.minPlus !== Boolean(options.minPlus)) {
      throw new OptionError(`only one of the matrix ${quoted(name)} and this call has ${option("minPlus")}`);
    }
    const content = each instanceof Matrix ? each.toJSON() : each;
    return [name, readOperand(name, content, readingOf(options, i, given.length), options)];
  });
  const models = all.flatMap(([, read]) => ("opened" in read ? [read.opened] : []));
  checkOverrides(options, models);
  if (models.length === 0) call.warnUnused(["timetable"], "where no operand is a model");
  if (!all.some(([, read]) => "opened" in read || read.isFile)) call.warnUnused(["from"], "where no operand is a file");
  return new Map(all);
}

export function exactCalc(
  expression: string,
  operands?: Readonly<Record<string, CalcOperand | ModelArgument>>,
  options?: CalcOptions,
): ExactCalculation {
  const call = new Call(options, { minPlus: flag });
  const { minPlus = false, round } = call.options;
  if (typeof expression !== "string") throw new OptionError("the expression must be a text");
  const source = new Source("expression", expression);
  const root = parseCalculation(source, round);
  const given = readAll(call, operands);
  const unused = new Set(given.keys());
  const budget = call.budget();
  budget.task = "calculating";
  const operations = new Operations(budget, minPlus);
  let solves: boolean | undefined;
  let meetsEpsilon = false;
  const lookUp = (name: string, part?: string) => {
    const read = given.get(name);
    unused.delete(name);
    if (read) return operandOf(read, name, part);
    throw new OptionError(`there is no operand ${quoted(name)}`, hintOnMissing(name, [...given.keys()]));
  };
  const found = new Evaluation(source, operations, {
    operandOf(leaf) {
      const operand =
        leaf.op === "name" ? lookUp(leaf.name, leaf.part) : readLiteral(source, leaf.at, leaf.end, { round });
      meetsEpsilon ||= minPlus && hasEpsilon(operand);
      return operand;
    },
    onResidual(node, isSolution) {
      if (node === root) solves = isSolution;
      else if (!isSolution) call.note(`the residual at column ${node.at + 1} does not solve its equation`);
    },
  }).result(root);
  for (const name of unused) call.warn(`the operand ${name} has no effect, since the expression does not use it`);
  if (meetsEpsilon) {
    call.warn(
      `an entry is −∞, which with ${option("minPlus")} is an endless gain and not "no arc"`,
      "write inf for no arc",
    );
  }
  return calculationOf(found, operations, solves);
}

/** Works out an expression in max-plus matrices, such as `star(A) * b`. Here `+` is ⊕ and `*` is ⊗. */
export const calc = async (
  expression: string,
  operands?: Readonly<Record<string, CalcOperand>>,
  options?: CalcOptions,
): Promise<Calculation> => plainCalculation(exactCalc(expression, operands, options));
