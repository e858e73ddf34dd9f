import type { Info } from "../api/info";
import { spell } from "../numbers/spelling";
import type { Value } from "../numbers/value";
import { grouped } from "../util/limits";
import { cached } from "../util/lists";
import { listed } from "../util/text";
import type { Style } from "./style";
import { renderFacts } from "./table";

const KINDS = {
  mpa: "max-plus automaton",
  nfa: "finite automaton",
  smpl: "switching max-plus linear system",
  maha: "max-algebraic hybrid automaton",
};

const DYNAMICS = { linear: "max-plus linear", "max-min-plus": "max-min-plus", scaling: "max-min-plus-scaling" };

type Fact = readonly [label: string, text: string | undefined];

const answer = (known: boolean | null) => (known === null ? "unknown" : known ? "yes" : "no");
const named = (names: readonly string[] = []) =>
  names.length > 0 ? `${grouped(names.length)}: ${listed(names)}` : undefined;

function systemFacts({ controller, switching, comparesNumbers, memory = 1, commutesWithShift }: Info<Value>): Fact[] {
  if (!switching) return [];
  return [
    ["loop", controller ? `closed, by ${controller}` : "open"],
    ["switching", `${switching}${comparesNumbers ? "; conditions compare numbers" : ""}`],
    ["longest lag", memory > 1 ? grouped(memory) : undefined],
    ["commutes with shifts", commutesWithShift ? "yes" : "not as written"],
  ];
}

function decidableFacts({ decidable, stopped }: Info<Value>): Fact[] {
  const byMethod = new Map<string, string[]>();
  for (const [relation, method] of decidable) cached(byMethod, method, () => []).push(relation);
  const lines = [...byMethod].map(([method, relations]) => `${relations.join(", ")} (${method})`);
  if (stopped) lines.push(lines.length > 0 ? "the rest is unknown" : "unknown");
  if (lines.length === 0) lines.push("no relation for certain; the verdict may be unknown");
  return lines.map((line, i) => [i === 0 ? "check-equiv decides" : "", line]);
}

export function infoAsTable(info: Info<Value>, style: Style): string {
  const { kind, names, sizes } = info;
  const parameters = [...info.parameters].map(([name, value]) => `${name} = ${spell(value)}`);
  const free = new Set(names.freeInputs);
  const facts: Fact[] = [
    ["name", info.name],
    ["kind", `${kind}, a ${KINDS[kind]}`],
    ["resources", named(names.resources)],
    ["tasks", named(names.tasks)],
    [
      names.modes ? "variables" : "states",
      names.resources ? named(names.states.slice(names.resources.length)) : (named(names.states) ?? "0"),
    ],
    ["letters", named(names.letters) ?? "0"],
    ["modes", named(names.modes)],
    ["choices", named(names.choices)],
    ["free inputs", named(names.freeInputs)],
    ["controlled inputs", named(names.inputs?.filter((name) => !free.has(name)))],
    ["outputs", named(names.outputs)],
    ["any start in", named(names.anyStart)],
    ["reset to an interval", named(names.resetBetween)],
    ["requirements", named(names.require)],
    ["assumptions", named(names.assume)],
    ["rules", sizes.rules ? grouped(sizes.rules) : undefined],
    ["edges", sizes.edges ? grouped(sizes.edges) : undefined],
    ["transitions", sizes.transitions === undefined ? undefined : grouped(sizes.transitions)],
    ["parameters", parameters.length > 0 ? listed(parameters, 20) : undefined],
    ["timetable", info.period && `period ${spell(info.period)}`],
    ["deterministic", answer(info.deterministic)],
    ["unambiguous", answer(info.unambiguous)],
    ["dynamics", kind === "nfa" ? undefined : DYNAMICS[info.dynamics]],
    ...systemFacts(info),
    ...decidableFacts(info),
  ];
  return renderFacts(
    facts.filter((fact): fact is [string, string] => fact[1] !== undefined),
    style,
  );
}
