/** A truth value that may hang on comparisons, of type `Atom`, that are still open. A boolean stands only at the top. */
export type Formula<Atom> =
  | boolean
  | { readonly op: "atom"; readonly atom: Atom }
  | { readonly op: "not"; readonly arg: Formula<Atom> }
  | { readonly op: "and" | "or"; readonly args: readonly Formula<Atom>[] };

function joined<Atom>(op: "and" | "or", parts: readonly Formula<Atom>[]): Formula<Atom> {
  const neutral = op === "and";
  if (parts.includes(!neutral)) return !neutral;
  const args = parts.filter((part) => part !== neutral);
  return args.length === 0 ? neutral : args.length === 1 ? args[0] : { op, args };
}

export const conjunction = <Atom>(parts: readonly Formula<Atom>[]): Formula<Atom> => joined("and", parts);
export const disjunction = <Atom>(parts: readonly Formula<Atom>[]): Formula<Atom> => joined("or", parts);
export const negation = <Atom>(arg: Formula<Atom>): Formula<Atom> =>
  typeof arg === "boolean" ? !arg : { op: "not", arg };
