// Random plants, and a simulator for them that goes from event to event. It shares no code with `src`.

const listOf = (given) => (given === undefined ? [] : [given].flat());

/** A time or a `ready` as the generator writes it: numbers and names with + between them. */
const timeOf = (formula, known) =>
  String(formula)
    .split(" + ")
    .reduce((sum, part) => sum + (known[part] ?? Number(part)), 0);

/** The tasks of all jobs, each with the tasks before and after it, and those whose release it needs. */
function workOf({ resources, parameters, modes }, word, inputs) {
  const claims = new Map(Object.keys(resources).map((name) => [name, []]));
  return word.map((letter, step) => {
    const known = { ...parameters, ...inputs[step] };
    const job = [];
    for (const { name, on, time, ready = 0, after, hold } of modes[letter].tasks) {
      const before = after ? listOf(after).map((other) => job.find((task) => task.name === other)) : job.slice(-1);
      const task = { name, on: listOf(on), hold, before, following: [], needs: [] };
      Object.assign(task, { time: timeOf(time, known), ready: timeOf(ready, known) });
      for (const other of before) other.following.push(task);
      for (const resource of task.on) {
        const queue = claims.get(resource);
        task.needs.push(...listOf(queue[queue.push(task) - 1 - resources[resource]]));
      }
      job.push(task);
    }
    return job;
  });
}

/** For each step its tasks, with `start`, `end` and `released`; undefined if the plant comes to a standstill. */
export function runShop(document, word, inputs = []) {
  const jobs = workOf(document, word, inputs);
  const tasks = jobs.flat();
  const has = (task, event) => task[event] !== undefined;
  for (let now = 0; tasks.some((task) => !has(task, "released")); ) {
    const events = {
      start: (task) =>
        task.ready <= now &&
        task.before.every((other) => has(other, "end")) &&
        task.needs.every((other) => has(other, "released")),
      end: (task) => task.start + task.time <= now,
      released: (task) => has(task, "end") && (!task.hold || task.following.every((other) => has(other, "start"))),
    };
    const due = tasks.flatMap((task) =>
      Object.keys(events).flatMap((event) => (!has(task, event) && events[event](task) ? [[task, event]] : [])),
    );
    for (const [task, event] of due) task[event] = now;
    if (due.length > 0) continue;
    now = Math.min(...tasks.flatMap(({ ready, start, time }) => [ready, start + time]).filter((time) => time > now));
    if (now === Infinity) return undefined;
  }
  return jobs.map((job) => job.map(({ name, on, start, end, released }) => ({ name, on, start, end, released })));
}

/** Times are multiples of a half, so doubles hold them exactly. With `inputs`, it reads `release` and `p`. */
export function randomShop(random, { inputs = true, longest = 6 } = {}) {
  const chance = (probability) => random.next() < probability;
  const some = (items, most) => Array.from({ length: random.between(0, most) }, () => random.pick(items));
  const names = ["saw", "oven", "big crane", "t"].slice(0, random.between(1, 4));
  const times = [0, 0.5, 1, 2, 3, 7, "t", "t + 1", ...(inputs ? ["2 + p", "p"] : [])];
  const readies = [4, -1, "t", ...(inputs ? ["release", "release + 1"] : [])];
  const isLine = chance(0.2);
  const job = () => {
    const tasks = [];
    for (let i = 0, count = isLine ? names.length : random.between(0, longest); i < count; i++) {
      const earlier = tasks.map(({ name }) => name);
      tasks.push({
        name: `task${i}`,
        on: isLine ? names[i] : chance(0.6) ? random.pick(names) : some(names, 2),
        time: random.pick(times),
        ...(chance(0.2) && { ready: random.pick(readies) }),
        ...(i > 0 && chance(0.4) && { after: [...new Set(some(earlier, 3))] }),
        ...(chance(isLine ? 0.6 : 0.2) && { hold: true }),
      });
    }
    return { tasks };
  };
  return {
    kind: "smpl",
    parameters: { t: random.between(0, 5) },
    resources: Object.fromEntries(names.map((name) => [name, random.pick([1, 1, 2, 3, 4])])),
    ...(inputs && { inputs: { release: {}, p: { range: [0, 2] } } }),
    modes: Object.fromEntries(["a", "b", "c"].slice(0, random.between(1, 3)).map((name) => [name, job()])),
  };
}

/** A word for `document`, and the inputs of each step. */
export function randomOrders(random, document, length) {
  const word = Array.from({ length }, () => random.pick(Object.keys(document.modes)));
  return { word, inputs: word.map((_, k) => ({ release: random.between(-3, 4 * k), p: random.between(0, 4) / 2 })) };
}

export const deadlocks = (document) =>
  runShop(document, Object.keys(document.modes), Array(3).fill({ release: 0, p: 0 })) === undefined;
