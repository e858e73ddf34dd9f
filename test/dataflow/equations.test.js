import { expect, test } from "vitest";
import { Random } from "../../src/util/random";
import { dataflowXml, randomCapacities, randomDataflow, tokenByToken } from "../support/dataflow.js";
import { maha } from "../support/maha.js";

const STEPS = 4;

/** The fewest firings that hold the initial phases and leave no channel owing tokens. */
function prologueOf({ actors, channels }, capacities) {
  const counts = actors.map(({ initial }) => initial);
  const moved = (rates, actor) => {
    const { initial } = actors[actor];
    const at = (n) => rates[n < initial ? n : initial + ((n - initial) % (rates.length - initial))];
    return Array.from({ length: counts[actor] }, (_, n) => at(n)).reduce((a, b) => a + b, 0);
  };
  for (let owing = true; owing; ) {
    owing = channels.some(({ name, source, target, produced, consumed, tokens }) => {
      const held = tokens + moved(produced, source) - moved(consumed, target);
      return held < 0 ? ++counts[source] : held > capacities[name] && ++counts[target];
    });
  }
  return counts;
}

test("the variables of a cyclo-static or bounded graph are the ends of the firings of each iteration", async () => {
  const random = new Random(3);
  let checked = 0;
  for (let run = 0; run < 120; run++) {
    const graph = randomDataflow(random, { initial: run % 3 });
    const capacities = { ...randomCapacities(random, graph), c0: graph.channels[0].tokens + 12 };
    const firings = tokenByToken(graph, STEPS + 20, capacities);
    if (!firings) continue;
    const buffers = Object.entries(capacities).flatMap(([name, size]) => ["--buffer", `${name}=${size}`]);
    const xml = dataflowXml(graph);
    const { stdout } = await maha(["simulate", "--steps", `${STEPS}`, "--format", "json", ...buffers], xml);
    const prologue = prologueOf(graph, capacities);
    for (const { k, state } of JSON.parse(stdout).steps.slice(1)) {
      const ends = graph.actors.flatMap(({ firings: count }, a) =>
        firings[a].slice(prologue[a] + (k - 1) * count, prologue[a] + k * count).map(([, end]) => end),
      );
      expect(state.slice(0, ends.length), `${xml} ${buffers}`).toEqual(ends);
    }
    checked++;
  }
  expect(checked).toBeGreaterThan(30);
});
