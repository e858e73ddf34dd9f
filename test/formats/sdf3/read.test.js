import { describe, expect, test } from "vitest";
import { Random } from "../../../src/util/random";
import { maha, scratch } from "../../support/maha.js";
import { oracle } from "../../support/oracle.js";
import { expectRefusal, read, SAMPLES, SCENARIOS, sdfXml } from "../samples.js";

const pair = (tokens, rates = [3, 2]) =>
  sdfXml({ a: 1, b: 2 }, [
    ["ab", "a", 2, "b", 3],
    ["ba", "b", rates[0], "a", rates[1], tokens],
  ]);

/** The exact worst case, and what was said. */
async function worstOf(xml) {
  const { stdout, stderr } = await maha(["analyze", "--only", "worst", "--format", "json"], xml);
  return [stdout && JSON.parse(stdout).worst.fraction, stderr];
}

/** A consistent graph on a ring with chords, whose first actor fires once an iteration. */
function randomGraph(random) {
  const actors = ["a", "b", "c", "d"].slice(0, random.between(1, 4));
  const firings = new Map(actors.map((actor, i) => [actor, i === 0 ? 1 : random.between(1, 4)]));
  const channels = Array.from({ length: actors.length + random.below(4) }, (_, i) => {
    const [source, target] =
      i < actors.length ? [actors[i], actors[(i + 1) % actors.length]] : [random.pick(actors), random.pick(actors)];
    const [produced, consumed] = [firings.get(target), firings.get(source)];
    return [`c${i}`, source, produced, target, consumed, random.below(produced * consumed + 4)];
  });
  return { firings, channels, times: Object.fromEntries(actors.map((actor) => [actor, random.below(9)])) };
}

/** By channel, the time of every token so far, from firing one actor at a time; undefined at a deadlock. */
function selfTimed({ firings, channels, times }, iterations) {
  const tokens = channels.map((channel) => Array(channel[5]).fill(0));
  const left = new Map([...firings].map(([actor, count]) => [actor, count * iterations]));
  const inputs = (actor) => [...channels.keys()].filter((c) => channels[c][3] === actor);
  const canFire = (actor) => left.get(actor) > 0 && inputs(actor).every((c) => tokens[c].length >= channels[c][4]);
  for (let actor = [...left.keys()].find(canFire); actor; actor = [...left.keys()].find(canFire)) {
    const end = times[actor] + Math.max(...inputs(actor).flatMap((c) => tokens[c].splice(0, channels[c][4])));
    for (const [c, [, source, produced]] of channels.entries())
      if (source === actor) tokens[c].push(...Array(produced).fill(end));
    left.set(actor, left.get(actor) - 1);
  }
  return [...left.values()].some(Boolean) ? undefined : tokens.flat().map(String);
}

describe("sdf", () => {
  test("the state after three steps is the tokens' times after three iterations, and deadlocks agree", async () => {
    const random = new Random(5);
    let live = 0;
    for (let run = 0; run < 100; run++) {
      const graph = randomGraph(random);
      const xml = sdfXml(graph.times, graph.channels);
      const { stdout, stderr } = await maha(["convert", "--format", "json"], xml);
      const expected = selfTimed(graph, 3);
      if (!expected) expect(stderr, xml).toMatch(/deadlock/);
      else expect(oracle(stdout).firstRun(["step", "step", "step"]).steps[3].state, xml).toEqual(expected);
      if (expected) live++;
    }
    expect(live).toBeGreaterThan(30);
    expect(live).toBeLessThan(90);
  });

  test("rates 2:3 and 3:2 deadlock with three tokens, and are live with four", async () => {
    await expectRefusal(pair(3), "sdf3", "\\d+", /deadlock: the actor "b" needs 3 on the channel "ab", which holds 2/);
    expect((await read(pair(4))).states).toHaveLength(4);
  });

  test("variables are named after channels, and arcs after actors", async () => {
    const { A } = await read(
      sdfXml({ cut: 0.1, weld: 0.2 }, [
        ["parts", "cut", 1, "weld", 1],
        ["free-slot", "weld", 1, "cut", 1, 1],
      ]),
    );
    expect(A.arcs).toEqual([{ from: "free_slot", to: "free_slot", value: 0.3, name: "cut, weld" }]);
  });

  test("an actor without a self-loop overlaps itself, however often it fires", async () => {
    const { A } = await read(
      sdfXml({ a: 1, b: 5, c: 2 }, [
        ["ab", "a", 1e9, "b", 1],
        ["bc", "b", 1, "c", 1e9],
        ["ca", "c", 1, "a", 1, 1],
      ]),
    );
    expect(A.arcs[0].value).toBe(8);
  });

  test("the last default processor counts, and the required throughput does not", async () => {
    const more =
      '<processor type="q" default="true"><executionTime time="4"/></processor><processor type="r"><executionTime time="6"/></processor>';
    const xml = sdfXml({ a: 9 }, [["aa", "a", 1, "a", 1, 1]])
      .replace("</actorProperties>", `${more}$&`)
      .replace("</sdfProperties>", "<graphProperties><throughput>1</throughput></graphProperties>$&");
    expect(await read(xml)).toMatchObject({
      A: { arcs: [{ value: 4 }] },
      said: expect.stringMatching(/not used: <graphProperties>/),
    });
  });

  test("a misspelt attribute gets a warning", async () => {
    expect((await read(pair(4).replace('initialTokens="0"', 'initialtokens="1"'))).said).toMatch(
      /did you mean "initialTokens"/,
    );
  });

  test("an entity is never expanded", async () => {
    const secret = scratch().file("secret.txt", "classified");
    const xml = pair(4)
      .replace("<sdf3", `<!DOCTYPE sdf3 [<!ENTITY x SYSTEM "file://${secret}">]>\n$&`)
      .replace('name="g"', 'name="&x;"');
    const { code, stdout, stderr } = await maha(["convert"], xml);
    expect([code, stdout, stderr]).toEqual([2, "", expect.stringMatching(/entities are not expanded/)]);
    expect(stderr).not.toMatch(/classified/);
  });

  test.each([
    ["inconsistent rates", pair(9, [1, 1]), /inconsistent rates: .* "ba"/],
    ["a rate of 0 at one end", pair(9, [0, 2]), /inconsistent rates/],
    ["other XML", "<graph/>", /<graph> is not supported/],
    ["an unknown element", pair(4).replace("</sdf>", "<chanel/>$&"), /<chanel> in <sdf> is not supported/],
    ["an unknown actor", pair(4).replace('dstActor="b"', 'dstActor="c"'), /unknown actor "c"/],
    ["a missing time", pair(4).replace('<executionTime time="2"/>', ""), /"b" has no execution time/],
    ["a graph without tokens", sdfXml({ a: 1, b: 1 }, [["ab", "a", 1, "b", 1]]), /no channel holds an initial token/],
    ["a cut-off file", SAMPLES["g.xml"].slice(0, -30), /XML is damaged/],
    ["mismatched tags", pair(4).replace("</sdf>", "</sfd>"), /XML is damaged/],
    ["too many tokens", pair(1e16), /whole number from 0 to 1,000,000,000,000,000/],
  ])("%s is refused", (_, xml, cause) => expectRefusal(xml, "sdf3", "\\d+", cause));
});

describe("csdf", () => {
  const loop = (time, rate = 1, tokens = 1) =>
    sdfXml({ a: time }, [["aa", "a", rate, "a", rate, tokens]]).replace('type="sdf"', 'type="csdf"');

  test.each([
    ["a list", loop("1, 2,4"), "7"],
    ["n*v", loop("1,3*2.5", "4*1"), "17/2"],
    ["initial phases", loop("100,100;1,2", "1,1;1,1"), "3"],
    ["no initial phases before the semicolon", loop(";1,2"), "3"],
    ["a shorter list that repeats", loop("1,2", "4*1"), "6"],
    ["a rate with a point", loop(8, "1.0"), "8"],
    ["a rate of 0", loop("1,9", "1,0"), "1"],
  ])("%s", async (_, xml, period) => expect(await worstOf(xml)).toEqual([period, ""]));

  test("a list in a file of the type sdf gets a warning, since it may be a decimal comma", async () => {
    expect(await worstOf(loop("1,5").replace("csdf", "sdf"))).toEqual(["6", expect.stringMatching(/read as phases/)]);
  });

  test("of a processor that is listed twice the last time counts, with a warning", async () => {
    const xml = loop(8).replace("</actorProperties>", '<processor type="p"><executionTime time="3"/></processor>$&');
    expect(await worstOf(xml)).toEqual(["3", expect.stringMatching(/processor "p" twice/)]);
  });

  test.each([
    ["a rate that is no whole number", loop(1, "1.5"), /whole number/],
    ["lists that do not fit", loop("1,2,3", "1,0"), /2 phases, but the actor "a" has 3/],
    ["initial phases in just one list", loop("1;2,3", "1,0"), /0 initial phases/],
    ["an empty item", loop("1,,2"), /time must be a number/],
    ["no phase that repeats", loop("1;0*2"), /no phase that repeats/],
    ["too many phases", loop("999999999*1"), /past the limit/],
  ])("%s is refused", (_, xml, cause) => expectRefusal(xml, "sdf3", "\\d+", cause));
});

describe("fsmsadf", () => {
  /** `graph`, with its properties as the defaults, and `scenarios` that may follow each other in any order. */
  function withScenarios(graph, scenarios) {
    const names = Object.keys(scenarios);
    const transitions = names.map((name) => `<transition destination="${name}"/>`).join("");
    return graph
      .replace('type="sdf"', 'type="fsmsadf"')
      .replace("<sdf ", "<fsmsadf><scenariograph ")
      .replace("</sdf>", "</scenariograph></fsmsadf>")
      .replace("<sdfProperties>", "<fsmsadfProperties><defaultProperties>")
      .replace(
        "</sdfProperties>",
        `</defaultProperties><scenarios>${names.map((name) => `<scenario name="${name}" graph="g">${scenarios[name]}</scenario>`).join("")}</scenarios></fsmsadfProperties>
        <fsm initialstate="${names[0]}">${names.map((name) => `<state name="${name}" scenario="${name}">${transitions}</state>`).join("")}</fsm>`,
      );
  }

  test("a default processor that one scenario marks is the default in all", async () => {
    const graph = sdfXml({ a: 3 }, [["aa", "a", 1, "a", 1, 1]]).replace(
      "</actorProperties>",
      '<processor type="q"><executionTime time="7"/></processor>$&',
    );
    const light =
      '<actorProperties actor="a"><processor type="q" default="true"><executionTime time="2"/></processor></actorProperties>';
    expect(await worstOf(withScenarios(graph, { plain: "", light }))).toEqual(["7", ""]);
  });

  test("repetitions that are all 1 and do not fit give way to the rates", async () => {
    const graph = sdfXml({ a: 3, b: 5 }, [
      ["ab", "a", 2, "b", 1],
      ["ba", "b", 1, "a", 2, 2],
      ["bb", "b", 1, "b", 1, 1],
    ]);
    const run = '<actorProperties actor="a" repetitions="1"/><actorProperties actor="b" repetitions="1"/>';
    expect(await worstOf(withScenarios(graph, { run }))).toEqual(["13", ""]);
  });

  test("tokens are matched by name, scenarios override times, and the machine orders them", async () => {
    const { said, ...document } = await read(SCENARIOS);
    expect(said).toBe("");
    expect(document).toMatchObject({ states: ["producer", "consumer", "item"], rewards: { fill: 0 } });
    const { steps } = oracle(document).firstRun(["fill", "slow", "fill", "drain"]);
    expect(steps.slice(1).map(({ state }) => state.join(" "))).toEqual(["2 0 2", "2 9 eps", "4 9 4", "4 12 eps"]);
    expect(oracle(document).blockedAt(["fill", "fill"])).toBe(2);
  });

  test("a scenario may override rates, and without stated repetitions they are worked out", async () => {
    const xml = SCENARIOS.replace(/repetitions="\d"|finalTokens="\d"|persistent\w+="item"/g, "").replace(
      '<scenario name="drain" graph="draining"/>',
      '<scenario name="drain" graph="filling"><actorProperties actor="p"><port name="pc_out" rate="3"/></actorProperties></scenario>',
    );
    const { modes, said } = await read(xml);
    expect(modes.drain.A.arcs).toContainEqual({ from: "consumer", to: "consumer", value: 9, name: "c" });
    expect(said).toMatch(/1 initial token has no persistent name/);
  });

  test("an actor without repetitions fires once, where others have them or the tokens change", async () => {
    const expected = await read(SCENARIOS);
    expect(await read(SCENARIOS.replaceAll('repetitions="1"', ""))).toEqual(expected);
    const unstated = SCENARIOS.replace(/repetitions="\d"/, "")
      .replace(/repetitions="\d"/, "")
      .replace('name="pc_in" type="in" rate="1"', 'name="pc_in" type="in" rate="0"');
    const { arcs } = (await read(unstated)).modes.fill.A;
    expect(arcs.map(({ to, value }) => `${to} ${value}`).sort()).toEqual(["consumer 3", "item 2", "producer 2"]);
  });

  test("scenarios whose tokens do not fit together get a warning", async () => {
    expect((await read(SCENARIOS.replace('destination="s2"', 'destination="s0"'))).said).toMatch(
      /"fill" does not leave the tokens/,
    );
  });

  test.each([
    [
      "a wrong count of final tokens",
      SCENARIOS.replace('finalTokens="1"', 'finalTokens="2"'),
      /"fill": the channel "pc" ends with 1 tokens/,
    ],
    ["<regex>", SCENARIOS.replace(/<fsm [\s\S]*<\/fsm>/, "<regex>fill</regex>"), /<regex> is not supported/],
    ["an unknown state", SCENARIOS.replace('destination="s2"', 'destination="s3"'), /unknown state "s3"/],
  ])("%s is refused", (_, xml, cause) => expectRefusal(xml, "sdf3", "\\d+", cause));
});
