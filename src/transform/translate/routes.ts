import type { Budget } from "../../budget/budget";
import type { Kind, Maha, Model, Mpa, Smpl } from "../../model/model";
import { OptionError, UserError } from "../../util/errors";
import { quoted, suggestion } from "../../util/text";
import { mahaToSmpl } from "./maha-to-smpl";
import { mpaToSmpl } from "./mpa-to-smpl";
import { smplToMaha } from "./smpl-to-maha";
import { systemToMpa, type Translation } from "./system-to-mpa";

export interface Route {
  readonly name: string;
  readonly from: Kind;
  readonly to: Kind;
  readonly run: (model: Model, budget: Budget) => Translation;
}

const route = <From extends Model>(
  from: From["kind"],
  to: Kind,
  run: (model: From, budget: Budget) => Translation,
): Route => ({ name: `${from}2${to}`, from, to, run: run as Route["run"] });

const ROUTES: readonly Route[] = [
  route<Mpa>("mpa", "smpl", (mpa) => ({ model: mpaToSmpl(mpa) })),
  route<Smpl>("smpl", "maha", (smpl, budget) => ({ model: smplToMaha(smpl, budget) })),
  route<Mpa>("mpa", "maha", (mpa, budget) => ({ model: smplToMaha(mpaToSmpl(mpa), budget) })),
  route<Maha>("maha", "smpl", (maha, budget) => ({ model: mahaToSmpl(maha, budget) })),
  route<Smpl>("smpl", "mpa", systemToMpa),
  route<Maha>("maha", "mpa", systemToMpa),
];

/** Throws an `OptionError` for a name that is no route. */
export function routeNamed(name: string): Route {
  const found = ROUTES.find((each) => each.name === name);
  if (found) return found;
  const names = ROUTES.map((each) => each.name);
  throw new OptionError(`there is no route ${quoted(name)}`, suggestion(name, names, "routes"));
}

const withArticle = (kind: Kind) => `${kind === "maha" ? "a" : "an"} ${kind}`;

/** Throws a `UserError` for a model of another kind than the route takes, and for one that has no translation. */
export function translate(model: Model, { name, from, to, run }: Route, budget: Budget): Translation {
  budget.task = "translating";
  if (model.kind === from) return run(model, budget);
  const hint =
    model.kind === "nfa"
      ? "an nfa has no weights, so no route starts from it"
      : model.kind === to
        ? `it is ${withArticle(to)} already`
        : `use ${model.kind}2${to}`;
  throw new UserError(`${name} takes ${withArticle(from)}, and this model is ${withArticle(model.kind)}`, hint);
}
