import { isIdentifier } from "./tokens";

function nearestIdentifier(name: string, prefix: string): string {
  const joined = name.replace(/[^\p{ID_Continue}]+/gu, "_").replace(/(?<=.)_$/, "");
  return [joined, `${prefix}${joined}`].find(isIdentifier) ?? prefix;
}

/**
 * Distinct identifiers for `names`, none of them in `taken`. A name that is an identifier is kept. In the others
 * odd characters become `_`, and `prefix` goes before what could not start one: `1` becomes `x1`.
 */
export function toIdentifiers(names: readonly string[], taken: Iterable<string> = [], prefix = "x"): string[] {
  const used = new Set(taken);
  const claim = (name: string) => !used.has(name) && used.add(name);
  const kept = names.map((name) => (isIdentifier(name) && claim(name) ? name : undefined));
  const tried = new Map<string, number>();
  return kept.map((name, i) => {
    if (name !== undefined) return name;
    const stem = nearestIdentifier(names[i], prefix);
    for (let count = (tried.get(stem) ?? 0) + 1; ; count++) {
      const candidate = count === 1 ? stem : `${stem}_${count}`;
      tried.set(stem, count);
      if (claim(candidate)) return candidate;
    }
  });
}
