import { expect, test } from "vitest";
import { meanResult } from "../../src/api/analyze/figures";
import { Value } from "../../src/numbers/value";

test("an estimate that is moved to a proved bound keeps few digits", () => {
  const [lower, upper] = [Value.of(20), Value.parse("22.900000000001")];
  const figure = { lower, upper, floor: {}, ceiling: {}, isExact: false };
  const { estimate } = meanResult({ figure, estimate: { value: 22.91, low: 22.85, high: 22.97, runs: 16 } });
  expect(String(estimate)).toBe("22.9");
});
