// Random systems with two counters `n` and `m` beside two times `t` and `s`.

const STEPS = {
  n: ["n", "n + 1", "n + 1", "0", "min(n + 1, 3)", "max(n - 1, 0)", "m'", "2 - n", "eps"],
  m: ["m", "m", "1 - m", "0", "min(n, 1)", "1/2", "top"],
};
const TIMES = ["t + 2", "max(t, s) + 3", "t + n", "max(s + 2 * m, t + 1)", "s + n' * 2", "s + 5", "t + max(n, m)"];
const GUARDS = ["n < 2", "n >= 2", "n' <= 3", "m == 0", "n + m < 3", "finite(n)", "alive", "t <= s + n", "true"];

/** With `linear`, no condition compares the times. */
export function randomCounterSystem(random, { linear = false } = {}) {
  const names = ["p", "q", "r"];
  const guard = () => random.pick(GUARDS.filter((each) => !linear || !each.includes("s +")));
  const next = () => ({
    n: random.pick(STEPS.n),
    m: random.pick(STEPS.m),
    t: random.pick(TIMES),
    s: random.pick(TIMES),
  });
  const bounded = (mode) => (["n + 1", "2 - n"].includes(mode.next.n) ? `n < 3 and n >= 0 and ${guard()}` : guard());
  const modes = Object.fromEntries(names.map((name) => [name, { next: next() }]));
  const shared = {
    alphabet: ["a", "b"],
    states: ["n", "t", "m", "s"],
    output: { y: random.pick(["t", "max(t, s)", "s + n"]) },
    initial: { mode: "p", state: { n: random.int(0, 1), m: 0, t: 0, s: random.int(0, 3) } },
    modes,
  };
  if (!linear && random.chance(0.3)) {
    const edges = names.map((to) => ({ to, letter: random.pick(shared.alphabet), guard: bounded(modes[to]) }));
    edges[0].reset = { n: 0, t: "t + n" };
    for (const mode of Object.values(modes)) mode.stay = bounded(mode);
    return { kind: "maha", ...shared, edges };
  }
  modes.r.next.n = random.pick(["0", "n", "min(n + 1, 3)"]);
  const switching = [
    { letter: "a", when: bounded(modes.p), to: "p" },
    { letter: "b", when: bounded(modes.q), to: "q", ...(random.chance(0.3) && { from: ["p", "r"] }) },
    { when: "otherwise", to: "r" },
  ];
  return { kind: "smpl", ...shared, switching };
}
