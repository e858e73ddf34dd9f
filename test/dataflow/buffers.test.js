import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sdfXml } from "../formats/samples.js";
import { maha, mahaProcess, ROOT, scratch } from "../support/maha.js";

const FILE = join(ROOT, "models/downsampler.xml");
const run = (...args) => mahaProcess(["buffers", FILE, ...args, "--format", "json"]);
const sizes = ({ json }) => json.points.map(({ size, period }) => `${size}:${period}`);

test("--at-most gives the smallest point that meets it, or exit 1", () => {
  expect(run("--at-most", "39/2")).toMatchObject({
    code: 0,
    json: { points: [{ size: 10, period: 19, fraction: "19", channels: { samples: 6, results: 4 } }], complete: true },
  });
  expect(run("--at-most", "14.9")).toMatchObject({ code: 1, json: { points: [], complete: true } });
});

test("--buffer holds a channel, and the front ends at the period that it allows", () => {
  expect(sizes(run("--buffer", "samples=5")).at(-1)).toBe("9:23");
});

test("a time-out gives the start of the front, and exit 3", async () => {
  const xml = sdfXml({ a: 1, b: 1e9 }, [
    ["ab", "a", 1, "b", 1],
    ["aa", "a", 1, "a", 1, 1],
  ]);
  const { code, stdout } = await maha(["buffers", "--timeout", "0.2", "--format", "json"], xml);
  const { points, complete } = JSON.parse(stdout);
  expect([code, complete]).toEqual([3, false]);
  expect(points.map(({ size, period }) => [size, period])).toEqual(points.map((_, i) => [i + 1, (1e9 + 1) / (i + 1)]));
});

test("where only the buffers limit the throughput, the front has no end", async () => {
  const xml = sdfXml({ a: 1, b: 5 }, [["=ab", "a", 1, "b", 1]]);
  const { code, stdout, stderr } = await maha(["buffers", "--format", "json"], xml);
  const { points, complete } = JSON.parse(stdout);
  expect([code, complete, stderr]).toEqual([3, false, expect.stringMatching(/no end.*--at-most/s)]);
  expect(points.map(({ size, period }) => [size, period])).toEqual(
    Array.from({ length: 32 }, (_, i) => [i + 1, 6 / (i + 1)]),
  );
  expect((await maha(["buffers", "--at-most", "1.6", "--format", "csv"], xml)).stdout).toBe(
    "size,period,numerator,denominator,'=ab\n4,1.5,3,2,4\n",
  );
  expect((await maha(["buffers", "--at-most", "0"], xml)).code).toBe(1);
});

test("--plot draws a step for each point", async () => {
  const file = scratch().file("front.svg", "");
  await maha(["buffers", FILE, "--plot", file]);
  for (const text of ["Downsampler", "27", "23", "19", "17"]) expect(readFileSync(file, "utf8")).toContain(`>${text}<`);
});

test("another kind of model is refused", async () => {
  expect(await maha(["buffers"], "[1 2; 3 4]")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/only a dataflow graph/),
  });
});
