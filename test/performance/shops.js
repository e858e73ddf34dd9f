// Families of models whose cycle times follow from a short argument.

const indices = (list) => [...list.keys()];

/** A job arrives every `gap` and goes to the machine that is free first, or with `finish` to the one that ends it first. */
export function pool(times, { gap = 1, finish = false, inputs } = {}) {
  const names = indices(times).map((i) => `m${i}`);
  const cases = indices(times).flatMap((i) => indices(times[i]).map((job) => ({ i, job, mode: `${names[i]}_${job}` })));
  const key = (i, job) => (finish ? `${names[i]} + ${times[i][job]}` : names[i]);
  const isFirst = ({ i, job }) =>
    indices(times).flatMap((j) => (j === i ? [] : `${key(i, job)} ${j < i ? "<" : "<="} ${key(j, job)}`));
  const dynamics = ({ i, job }) => ({ next: { [names[i]]: `max(${names[i]}, arrival') + ${times[i][job]}` } });
  return {
    kind: "smpl",
    inputs,
    output: { done: `max(${names})` },
    next: { arrival: `arrival + ${gap}`, ...Object.fromEntries(names.map((name) => [name, name])) },
    modes: Object.fromEntries(cases.map((each) => [each.mode, dynamics(each)])),
    switching: cases.map((each) => ({ letter: `j${each.job}`, when: isFirst(each).join(" and "), to: each.mode })),
  };
}

/** Jobs arrive `gaps` apart. They take `usual`, but only `rushed` while the backlog is above `threshold`. */
export function rush(gaps, usual, rushed, threshold, inputs) {
  const cases = indices(gaps).flatMap((job) => [
    { job, mode: `usual${job}`, time: usual, relation: "<=" },
    { job, mode: `rushed${job}`, time: rushed, relation: ">" },
  ]);
  const next = ({ job, time }) => ({ arrival: `arrival + ${gaps[job]}`, done: `max(done, arrival') + ${time}` });
  return {
    kind: "smpl",
    inputs,
    output: { done: "done" },
    modes: Object.fromEntries(cases.map((each) => [each.mode, { next: next(each) }])),
    switching: cases.map(({ job, mode, relation }) => ({
      letter: `j${job}`,
      when: `done - arrival ${relation} ${threshold}`,
      to: mode,
    })),
  };
}

/** Machines in a row with unlimited buffers; `times` is by job and machine. With `late`, a job moves on a step later. */
export function flowShop(times, late = false) {
  const ready = (i) => (i === 0 ? "m0" : `max(m${i - 1}${late ? "" : "'"}, m${i})`);
  const next = (own) => Object.fromEntries(own.map((time, i) => [`m${i}`, `${ready(i)} + ${time}`]));
  return {
    kind: "smpl",
    output: { done: `m${times[0].length - 1}` },
    modes: Object.fromEntries(times.map((own, job) => [`j${job}`, { next: next(own) }])),
  };
}

/** A heap of pieces: letter → [its resources, its time]. The resource `feed` is free again as soon as a piece starts. */
export function heap(pieces) {
  const resources = [...new Set(Object.values(pieces).flatMap(([own]) => own))];
  const transitions = Object.entries(pieces).flatMap(([letter, [own, time]]) =>
    resources.flatMap((from) =>
      own.includes(from) ? own.map((to) => [from, letter, to, to === "feed" ? 0 : time]) : [[from, letter, from, 0]],
    ),
  );
  return { kind: "mpa", initial: "all", final: "all", transitions };
}

/** The heap and the supervisor of a cyclic job shop with one job of each type at a time: a list of [machine, time]. */
export function jobShop(jobs) {
  const pieces = jobs.flatMap((job, j) =>
    job.map(([machine, time], k) => [`${j}_${k}`, [[`M${machine}`, `J${j}`], time]]),
  );
  const states = jobs.reduce((all, job) => all.flatMap((state) => indices(job).map((k) => [...state, k])), [[]]);
  const name = (state) => `s${state.join("")}`;
  const transitions = states.flatMap((state) =>
    state.map((k, j) => [name(state), `${j}_${k}`, name(state.with(j, (k + 1) % jobs[j].length))]),
  );
  const start = [name(states[0])];
  return [heap(Object.fromEntries(pieces)), { kind: "nfa", initial: start, final: start, transitions }];
}
