import type { Budget } from "../../budget/budget";
import { allOf, type Condition, type Expr, isFalse, primed } from "../../expression/ast";
import { toIdentifiers } from "../../expression/identifiers";
import { operandsOf, referencesOf, substitute, substituteIn } from "../../expression/walk";
import type { Rule, Smpl, Update } from "../../model/model";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import { FreshNames } from "../../util/names";
import { indexByName } from "../../util/text";
import { type Clause, Clauses, negated, rulesOf } from "../clause";
import { aliveAmong, EquationWriter } from "../equations";
import { type PlainSmpl, withVariables } from "../variables";

/** A chain of primed variables is written out up to this many nodes, which also keeps it within the nesting limit. */
const LONGEST_INLINE = 150;

const sizeOf = (expr: Expr): number => operandsOf(expr).reduce((size, operand) => size + sizeOf(operand), 1);

/** Says what a mode would produce, in a condition on a step into another mode. */
class Lookahead {
  /** Variables that compute what a condition cannot spell out: a lag, or a long chain of primed variables. */
  readonly helpers: { readonly name: string; readonly next: Expr }[] = [];
  readonly #known = new Map<Update, Map<string, Expr>>();
  readonly #writer: EquationWriter;
  readonly #index: Map<string, number>;
  readonly #names = new FreshNames();

  constructor(
    readonly smpl: Smpl,
    budget: Budget,
  ) {
    this.#writer = new EquationWriter(smpl, budget);
    this.#index = indexByName(smpl.states);
    const others = [...smpl.inputs, ...smpl.parameters].map(({ name }) => name);
    for (const name of new Set([...smpl.states, ...smpl.outputs, ...others])) this.#names.take(name);
  }

  /** `condition`, which is about a step into `mode`, for use in a step into `actual`. */
  moved(condition: Condition, mode: number, actual: number): Condition {
    const { modes, states } = this.smpl;
    if (modes[mode].update === modes[actual].update) return condition;
    return substituteIn(aliveAmong(states, condition), ({ op, name }) =>
      op === "primed" ? this.#after(mode, name) : undefined,
    );
  }

  #after(mode: number, variable: string): Expr {
    const { update } = this.smpl.modes[mode];
    const known = cached(this.#known, update, () => new Map<string, Expr>());
    for (const pending = [variable]; pending.length > 0; ) {
      const name = pending[pending.length - 1];
      const equation = this.#writer.update(update)[this.#index.get(name) as number];
      const waiting = pending.length;
      for (const read of referencesOf(equation)) {
        if (read.op === "primed" && !known.has(read.name)) pending.push(read.name);
      }
      if (pending.length > waiting) continue;
      pending.pop();
      if (!known.has(name)) known.set(name, this.#spelt(equation, known, `${name}_if_${this.smpl.modes[mode].name}`));
    }
    return known.get(variable) as Expr;
  }

  #spelt(equation: Expr, known: ReadonlyMap<string, Expr>, helperName: string): Expr {
    const reads = new Set(referencesOf(equation).map(({ op }) => op));
    const next = substitute(equation, ({ op, name }) => (op === "primed" ? known.get(name) : undefined));
    if (!reads.has("lag") && (!reads.has("primed") || sizeOf(next) <= LONGEST_INLINE)) return next;
    const name = this.#names.take(toIdentifiers([helperName])[0]);
    this.helpers.push({ name, next });
    return primed(name);
  }
}

const isOrdinary = (rule: Rule): rule is Clause => rule.when !== "otherwise";

/** The same system with each `otherwise` replaced by the condition that no ordinary rule matches. */
export function withoutOtherwise(smpl: Smpl, budget: Budget): PlainSmpl {
  const rules = rulesOf(smpl);
  const clauses = new Clauses(smpl);
  if (rules.every(isOrdinary)) return { ...smpl, switching: rules.flatMap((rule) => clauses.tidy(rule)) };
  const ordinary = rules.filter(isOrdinary);
  const lookahead = new Lookahead(smpl, budget);
  const noneMatches = (fallback: Rule): Condition =>
    allOf(
      ordinary.map((rule) => {
        budget.spend(20);
        const matches = clauses.given(fallback, allOf([clauses.asCondition(rule), rule.when]));
        return negated(isFalse(matches) ? matches : lookahead.moved(matches, rule.to, fallback.to));
      }),
    );
  const switching = rules.flatMap((rule) =>
    clauses.tidy(isOrdinary(rule) ? rule : { ...rule, when: noneMatches(rule) }),
  );
  const { helpers } = lookahead;
  const added = helpers.map(({ name }) => ({ name, initial: { value: Value.EPSILON } }));
  return withVariables({ ...smpl, switching }, added, (old) => [...old, ...helpers.map(({ next }) => next)], budget);
}
