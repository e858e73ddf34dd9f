import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { load, slack } from "../../../src/api";
import { maha, scratch } from "../../support/maha.js";

const ACTIVITIES = "timetabling/Activities-periodic.giv";
const FILES = {
  [ACTIVITIES]: `# activity-id; type; tail-event-id; head-event-id; lower-bound; upper-bound; passengers
1; "drive"; 1; 2; 25; 30; 10.5
2; "turnaround"; 2; 1; 4; 23; 0
7; headway; 1; 5; 3; 18; 0 # one track
8; "sync"; 1; 5; 10; 10; 0
`,
  "timetabling/Events-periodic.giv":
    '1; "departure"; 1; 1; 0; >; 1\n2; "arrival"; 2; 1; 0; >; 1\n5; "departure"; 1; 2; 0; <; 1\n',
  "timetabling/Timetable-periodic.tim": "#event-id; time\r\n5; 10\r\n1; 0\r\n2; 7\r\n",
  "basis/Config.cnf":
    'setting-name; setting-value\ninclude; "../Global.cnf"\ninclude_if_exists; "State.cnf"\ninclude_if_exists; "No.cnf"\n',
  "Global.cnf": "period_length; 60\n",
  "basis/State.cnf": "period_length; 20 # minutes\n",
};

function run(changes, ...flags) {
  const { file } = scratch();
  for (const folder of ["basis", "timetabling"]) mkdirSync(file(folder));
  for (const [name, text] of Object.entries({ ...FILES, ...changes })) file(name, text);
  return maha(["slack", file(ACTIVITIES), "--format", "json", ...flags]);
}

test("a data set in LinTim's folders has an arc for each activity, and one back for a headway", async () => {
  const { json, stderr } = await run({});
  expect(json).toMatchObject({ period: 20, cycleTime: 14.5, states: ["x1", "x2", "x5"] });
  expect(json.arcs.map(({ label, from, to, weight, lag }) => [label, from, to, weight, lag].join(" "))).toEqual([
    "1 x1 x2 25 1",
    "2 x2 x1 4 1",
    "7 x1 x5 3 0",
    "7 x5 x1 2 1",
  ]);
  expect(stderr).toContain("1 sync activity is not used");
  expect(await slack(load(FILES[ACTIVITIES], { name: ACTIVITIES, openFile: (path) => FILES[path] }))).toEqual(json);
});

test("the period is the option's, or else the last that is set", async () => {
  expect((await run({ "basis/State.cnf": undefined })).json.period).toBe(60);
  expect((await run({ "basis/Config.cnf": undefined }, "--period", "30")).json.period).toBe(30);
});

test.each([
  [{ "basis/State.cnf": undefined, "Global.cnf": undefined }, "Global.cnf is not there"],
  [{ "basis/State.cnf": 'include; "Config.cnf"' }, "includes itself"],
  [{ "timetabling/Timetable-periodic.tim": undefined }, "Timetable-periodic.tim is not beside"],
  [{ "timetabling/Timetable-periodic.tim": "1; 0\n2; x\n" }, "Timetable-periodic.tim:2:4: error"],
  [{ "timetabling/Timetable-periodic.tim": "1; 0\n2; 7\n" }, "no time for the event 5"],
  [{ [ACTIVITIES]: '1; "drive"; 1; 9; 2; 3; 0\n' }, "there is no event 9"],
  [{ [ACTIVITIES]: '1; "fly"; 1; 2; 2; 3; 0\n' }, "unknown type"],
  [{ [ACTIVITIES]: '1; "drive"; 1; 2; 2' }, "upper bound is missing"],
])("%j is refused", async (changes, message) => {
  expect(await run(changes)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
