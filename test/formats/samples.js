/** A small file in each format that is read, and helpers for the readers' tests. */
import { expect } from "vitest";
import { maha } from "../support/maha.js";

/** An SDF3 graph. A channel is `[name, source, produced, target, consumed, tokens, moreAttributes]`. */
export function graphXml(actors, channels, actorAttributes = {}) {
  const ports = (actor) =>
    channels.flatMap(([name, source, produced, target, consumed]) => [
      ...(source === actor ? [`<port name="${name}_out" type="out" rate="${produced}"/>`] : []),
      ...(target === actor ? [`<port name="${name}_in" type="in" rate="${consumed}"/>`] : []),
    ]);
  const ends = (name, source, target) =>
    `srcActor="${source}" srcPort="${name}_out" dstActor="${target}" dstPort="${name}_in"`;
  return [
    ...actors.map((a) => `<actor name="${a}" type="t" ${actorAttributes[a] ?? ""}>${ports(a).join("")}</actor>`),
    ...channels.map(
      ([name, source, , target, , tokens = 0, more = ""]) =>
        `<channel name="${name}" ${ends(name, source, target)} initialTokens="${tokens}" ${more}/>`,
    ),
  ].join("\n");
}

export const timesXml = (times) =>
  Object.entries(times)
    .map(
      ([actor, time]) =>
        `<actorProperties actor="${actor}"><processor type="p" default="true"><executionTime time="${time}"/></processor></actorProperties>`,
    )
    .join("\n");

export const sdfXml = (times, channels) => `<?xml version="1.0"?>
<sdf3 type="sdf" version="1.0"><applicationGraph name="g">
<sdf name="g" type="g">
${graphXml(Object.keys(times), channels)}
</sdf>
<sdfProperties>
${timesXml(times)}
</sdfProperties>
</applicationGraph></sdf3>
`;

const named = (name) => `persistentTokenNames="${name}"`;

/** `fill` puts a token in the buffer and `drain` takes it out. */
export const SCENARIOS = `<sdf3 type="fsmsadf" version="1.0"><applicationGraph name="buffer">
<fsmsadf>
<scenariograph name="filling" type="g">
${graphXml(
  ["p", "c"],
  [
    ["pp", "p", 1, "p", 1, 1, named("producer")],
    ["pc", "p", 1, "c", 1, 0, 'finalTokens="1" persistentFinalTokenNames="item"'],
    ["cc", "c", 1, "c", 1, 1, named("consumer")],
  ],
  { p: 'repetitions="1"', c: 'repetitions="0"' },
)}
</scenariograph>
<scenariograph name="draining" type="g">
${graphXml(
  ["p", "c"],
  [
    ["own", "p", 1, "p", 1, 1, named("producer")],
    ["pc", "p", 1, "c", 1, 1, `${named("item")} finalTokens="0"`],
    ["cc", "c", 1, "c", 1, 1, named("consumer")],
  ],
  { p: 'repetitions="0"', c: 'repetitions="1"' },
)}
</scenariograph>
</fsmsadf>
<fsmsadfProperties>
<defaultProperties>${timesXml({ p: 2, c: 3 })}</defaultProperties>
<scenarios>
<scenario name="fill" graph="filling" reward="0"/>
<scenario name="drain" graph="draining"/>
<scenario name="slow" graph="draining">${timesXml({ c: 7 })}</scenario>
</scenarios>
</fsmsadfProperties>
<fsm initialstate="s1">
<state name="s0" scenario="fill"><transition destination="s1"/><transition destination="s2"/></state>
<state name="s1" scenario="drain"><transition destination="s0"/></state>
<state name="s2" scenario="slow"><transition destination="s0"/></state>
</fsm>
</applicationGraph></sdf3>
`;

/** By file name. */
export const SAMPLES = {
  "g.xml": sdfXml({ a: 1, b: 2 }, [
    ["ab", "a", 2, "b", 3],
    ["ba", "b", 3, "a", 2, 4],
  ]),
  "scenarios.xml": SCENARIOS,
  "m.mpm": `// a line
max-plus model Line: /* two machines */
matrices
A (p q) = [[1/2 -inf], [3, 2.0]]
B (p q in) = [[0] [-inf]]
C (out p q) = [[-inf 1]]
D = [[10]]
event sequences h = [0 2 -inf]
`,
  "g.teg": "TimedEventGraph 2 3\n\n0 1: 3 0\n1 0: 4.5 2\n1 1: 1 1\n",
  "g.d": "c a ring\np ring 3 4\na 1 2 5 1\na 2 3 -2 0\na 3 1 4 2\na 3 1 1 1\n",
  "a.att": "0\t1\ta\ta\t0.5\n1\t2\t<eps>\t<eps>\t1\n2\t0\tb\tb\n2\t-3\n",
  "a.mata": '@NFA-explicit\n%Alphabet-auto\n%Initial q0\n%Final !q0 & !q2\nq0 a q1\nq1 "b c" q2 # back\nq2 a q1\n',
  "a.timbuk":
    "Ops a:1 b:1 x:0\n\nAutomaton A\nStates q0 q1:0\nFinal States q1\nTransitions\nx -> q0\na(q0) -> q1\nb(q1)->q0\n",
  "pasted.txt": "% times\nA = [2.5, -Inf\n 1/3, 4];\n",
  "m.csv": "Times\n;cut;weld\ncut;2,5;-inf\nweld;3;1/3\n",
};

/** The model in `content`, as the JSON document that `convert` writes, and what was said on the way. */
export async function read(content, ...flags) {
  const result = await maha(["convert", "--format", "json", ...flags], content);
  return { ...result.json, said: result.stderr };
}

/** Checks that `content` is refused at `line`, for a cause that matches. */
export async function expectRefusal(content, format, line, cause) {
  const { code, stdout, stderr } = await maha(["convert", "--from", format], content);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(new RegExp(`^<stdin>:${line ? `${line}:\\d+:` : ""} error: .*(?:${cause.source})`, "m"));
}

/** Names that break careless writers. */
export const ODD_NAMES = [
  ...["1", "01", "1.0", "1e3", "0x1f", "1_000", "-1", "-", "- a", "2001-12-14", "1/3", "1 2", ".inf", "~", "<<"],
  ...["no", "No", "null", "true", "y", "all", "eps", "__proto__", "constructor", "Ü b", "τ", "日本", "😀", "q0"],
  ...["a\\", '"]; x', "<b>", "=1+1", "it's", "a, b", "a: b", "a #b", "[a", "{a}", "&a", "*a", "!a", "%a", "@a", "?"],
  ...["$x_1^2$", " a", "a ", "", "\u001b[31m", "a\nb", "a\tb", "\u0085", "\u2028", "\ufeff", "long ".repeat(300)],
];
