import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { expect, test } from "vitest";
import { mahaProcess, ROOT } from "../support/maha";
import { CALLS } from "./calls";

const V1 = join(ROOT, "test/compatibility/v1");

/** A release may reword what is written for people, and may choose another expression for the same language. */
const PROSE = new Set(["method", "reason", "message", "hint", "description", "decidable", "regex"]);

/** What a later result has to match: the frozen one, with any text in place of its prose. */
function pattern(value, isProse = false) {
  if (typeof value === "string") return isProse ? expect.any(String) : value;
  if (Array.isArray(value)) return value.map((item) => pattern(item, isProse));
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, pattern(item, isProse || PROSE.has(key))]),
  );
}

test.each(Object.entries(CALLS))("%s keeps its exit code and every key of its result", (name, call) => {
  const frozen = JSON.parse(readFileSync(join(V1, "results", `${name}.json`), "utf8"));
  const { code, json } = mahaProcess([...call.split(" "), "--format", "json"], "", { cwd: V1 });
  expect({ code, result: json }).toMatchObject(pattern(frozen));
});

test("every command has a frozen result, and every frozen result has its call", () => {
  const names = (folder) => new Set(readdirSync(folder).map((file) => parse(file).name));
  const called = new Set(Object.values(CALLS).map((call) => call.split(" ")[0]));
  expect(called).toEqual(names(join(ROOT, "src/cli/commands")));
  expect(new Set(Object.keys(CALLS))).toEqual(names(join(V1, "results")));
});
