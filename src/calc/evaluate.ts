import type { Eigenspace } from "../maxplus/spectrum";
import { Value } from "../numbers/value";
import { OptionError } from "../util/errors";
import { LIMITS } from "../util/limits";
import type { Source } from "../util/source";
import { counted, quoted, suggestion } from "../util/text";
import { dual, type Operand, type Operations } from "./operations";
import { type Node, refuse } from "./parse";

type Leaf = Extract<Node, { op: "name" | "literal" }>;
type Call = Extract<Node, { op: "call" }>;

export interface Scope {
  /** As the user gave it. */
  operandOf(leaf: Leaf): Operand;
  /** Hears of each `\` and `/` whether its result solves the equation. */
  onResidual(node: Node, solves: boolean): void;
}

/** The functions with how many arguments they take; `min` and `max` take more too. */
const FUNCTIONS = new Map(Object.entries({ min: 2, max: 2, eye: 1, trace: 1, star: 1, plus: 1, cyclemean: 1, eig: 1 }));

/** Works out one expression. Its results are in the algebra of `operations`, and so the opposites in a dual one. */
export class Evaluation {
  constructor(
    readonly source: Source,
    readonly operations: Operations,
    readonly scope: Scope,
  ) {}

  result(node: Node): Operand | Eigenspace[] {
    if (node.op !== "call" || node.name !== "eig") return this.#value(node);
    return this.#located(node, () => this.operations.eigenspaces(this.#value(this.#argumentsOf(node)[0])));
  }

  #value(node: Node): Operand {
    if (node.op === "call") return this.#located(node, () => this.#apply(node));
    const given = node.op === "number" ? node.value : this.#located(node, () => this.scope.operandOf(node));
    return this.operations.isDual ? dual(given) : given;
  }

  #apply(node: Call): Operand {
    const { operations } = this;
    const { name } = node;
    const args = this.#argumentsOf(node);
    if (name === "eye") return operations.identity(this.#count(args[0]));
    if (name === "^") return operations.power(this.#value(args[0]), this.#count(args[1]));
    if (name === "eig") throw new OptionError("eig gives a list, so it must be the whole expression");
    const values = args.map((arg) => this.#value(arg));
    const [a, b] = values;
    switch (name) {
      case "+":
        return operations.sum(a, b);
      case "*":
        return operations.product(a, b);
      case "\\":
        return this.#residual(node, "left", a, b);
      case "/":
        return this.#residual(node, "right", b, a);
      case "'":
        return operations.transposed(a);
      case "-":
        return dual(a instanceof Value ? a : operations.matrix(a));
      case "min":
      case "max":
        return values.reduce((left, right) => operations.extreme(name, left, right));
      case "trace":
        return operations.trace(a);
      case "cyclemean":
        return operations.cycleMean(a);
      default:
        return operations.closure(name as "star" | "plus", a);
    }
  }

  #residual(node: Node, side: "left" | "right", a: Operand, b: Operand): Operand {
    const x = this.operations.residual(side, a, b);
    this.scope.onResidual(node, this.operations.solves(side, a, x, b));
    return x;
  }

  /** An exponent or a size. It is an ordinary number, so `10^18` in it is not 180. */
  #count(node: Node): Value {
    if (node.op === "call" && node.name === "^") {
      const [base, exponent] = node.args.map((arg) => this.#count(arg));
      const isSmall = exponent.isInteger && exponent.sign >= 0 && exponent.num <= LIMITS.nesting;
      if (base.isInteger && isSmall && base.num <= LIMITS.matrixPower) return Value.of(base.num ** exponent.num);
    } else if (node.op === "call" && node.name === "-") return this.#count(node.args[0]).negated();
    else if (node.op !== "call") {
      const value = node.op === "number" ? node.value : this.#located(node, () => this.scope.operandOf(node));
      if (value instanceof Value) return value;
    }
    const hint = "write a number, the name of one, or a power such as (10^18)";
    return refuse(this.source, node.at, "COUNT", "this must be an ordinary number", hint);
  }

  #argumentsOf({ name, args }: Call): readonly Node[] {
    if (!/^[\p{L}_]/u.test(name)) return args;
    const needed = FUNCTIONS.get(name);
    if (needed === undefined) {
      throw new OptionError(
        `there is no function ${quoted(name)}`,
        suggestion(name, [...FUNCTIONS.keys()], "functions"),
      );
    }
    if (args.length === needed || (needed === 2 && args.length > 2)) return args;
    throw new OptionError(`${name} takes ${counted(needed, "argument")}, not ${args.length}`);
  }

  /** The result of `work`, with `node` marked in its error. */
  #located<T>(node: Node, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      return refuse(this.source, node.at, "OPERAND", error.message, error.hint);
    }
  }
}
