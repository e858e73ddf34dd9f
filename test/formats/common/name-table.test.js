import { expect, test } from "vitest";
import { NameTable } from "../../../src/formats/common/name-table";
import { Random } from "../../../src/util/random";

test("the name table numbers names as a Map would", () => {
  const [random, table, known] = [new Random(1), new NameTable(), new Map()];
  for (let i = 0; i < 20_000; i++) {
    const name = random.pick(["", "q", "Ü", "x".repeat(700)]) + random.below(1500);
    if (!known.has(name)) known.set(name, known.size);
    if (table.internText(name) !== known.get(name)) expect.fail(name);
  }
  expect(table.names).toEqual([...known.keys()]);
});
