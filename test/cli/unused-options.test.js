import { expect, test } from "vitest";
import { maha, scratch } from "../support/maha.js";

test.each([
  ["normalize --expr x+1", "--buffer c=2"],
  ["calc [1]*[2]", "--from csv"],
  ["calc A A=[1,2]", "--from csv"],
  ["calc A A=MATRIX", "--timetable TIMES"],
  ["convert models/gaubert.yaml", "--expand"],
  ["convert models/railway.yaml", "--expand"],
  ["simulate models/no-double-b.yaml --word ab", "--exact"],
])("%s gives the same result with %s, and says so", async (command, option) => {
  const { file } = scratch();
  const files = { MATRIX: file("a.csv", "1,2\n3,4\n"), TIMES: file("times.csv", "event,time\nx1,0\n") };
  const run = (line) => maha(line.split(" ").map((word) => word.replace(/MATRIX|TIMES/, (name) => files[name])));
  const { code, stdout, stderr } = await run(`${command} ${option}`);
  expect(await run(command)).toMatchObject({ code, stdout, stderr: "" });
  expect(code).toBe(0);
  expect(stderr).toContain(`warning: ${option.split(" ")[0]} has no effect`);
});

test("calc takes --from for a file without a warning", async () => {
  const matrix = scratch().file("a.dat", "1,2\n3,4\n");
  expect(await maha(["calc", "A", `A=${matrix}`, "--from", "csv"])).toMatchObject({ code: 0, stderr: "" });
});
