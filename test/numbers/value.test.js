import { expect, test } from "vitest";
import { ColumnBuilder } from "../../src/numbers/column";
import { Value } from "../../src/numbers/value";
import { Random } from "../../src/util/random";

const v = Value.parse;

test.each([
  ["0.1 + 0.2", v("0.1").plus(v("0.2")), "0.3"],
  ["1.005 * 1000", v("1.005").times(v("1e3")), "1005"],
  ["ε + ⊤", v("eps").plus(v("top")), "eps"],
  ["⊤ + ε", v("Inf").plus(v("-.INF")), "eps"],
  ["⊤ − ⊤", v("top").minus(v("⊤")), "eps"],
  ["0 − ε", v("0").minus(v(".")), "top"],
  ["0 · ε", v("0").times(v("ε")), "0"],
  ["−2 · ⊤", v("−2").times(v("∞")), "eps"],
  ["1 / 3", v("1").dividedBy(v("3")), "1/3"],
  ["−0", v("-0.0"), "0"],
  ["−2.345 to two places", v("-2.345").rounded(2), "-2.35"],
])("%s", (_, value, expected) => {
  expect(value.toString()).toBe(expected);
});

test("a huge number stays finite", () => {
  expect(v("1e400").compare(Value.TOP)).toBe(-1);
  expect(v("1e400").toNumber()).toBe(Number.MAX_VALUE);
});

test.each(["", "e", "null", "1,5", "0x10", "1e", "--1", "NaN"])("%j is no value", (text) => {
  expect(v(text)).toBeUndefined();
});

test("a column reads short decimals as `Value.parse` does", () => {
  const random = new Random(1);
  const digits = (most) => Array.from({ length: random.between(0, most) }, () => random.below(10)).join("");
  for (let trial = 0; trial < 3000; trial++) {
    const text = `${random.pick(["", "-"])}${digits(17)}${random.pick(["", "."])}${digits(17)}`;
    const round = random.pick([undefined, undefined, 0, 3]);
    const builder = new ColumnBuilder();
    const read = builder.pushLiteral(text, round) ? builder.build().at(0) : undefined;
    expect(read?.toFraction(), text).toBe((round === undefined ? v(text) : v(text)?.rounded(round))?.toFraction());
  }
});
