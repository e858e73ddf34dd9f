import { join } from "node:path";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { type Bench, maha, ROOT } from "../harness";

const SIZE = 1000;

export function run(bench: Bench): void {
  const random = new Random(4);
  const matrix = (name: string, low: number, high: number) => {
    const row = () =>
      `${range(SIZE)
        .map(() => random.between(low, high))
        .join(" ")}\n`;
    return bench.file(name, range(SIZE).map(row).join(""));
  };
  const [python, loop] = [bench.numPy(), bench.compile("matrices.c", "g++")];
  const peers: { name: string; command: string[]; limit?: number }[] = [
    ...(python ? [{ name: "NumPy", command: [python, join(ROOT, "bench/peers/matrices.py")], limit: 0.3 }] : []),
    ...(loop ? [{ name: "C", command: [loop, `${SIZE}`] }] : []),
  ];
  for (const [most, words] of [
    [1000, "1,000"],
    [1e6, "10⁶"],
  ] as const) {
    const calls = [
      { expression: "A * B", files: [matrix("a.txt", 1, most), matrix("b.txt", 1, most)] },
      { expression: "star(A)", files: [matrix("s.txt", -most, -1)] },
    ];
    for (const { expression, files } of calls) {
      const command = maha("calc", expression, ...files.map((file, i) => `${"AB"[i]}=${file}`), "--format", "csv");
      const [ours, ...theirs] = bench.inTurn([command, ...peers.map((peer) => [...peer.command, ...files])], {
        runs: 5,
      });
      const work = `\`${expression}\`, 1000 × 1000, entries of size up to ${words}`;
      for (const [i, { name, limit }] of peers.entries()) {
        bench.check(theirs[i].stdout === ours.stdout, `${name} finds the same ${expression}`);
        bench.row({ work, ours, beside: { name, measured: theirs[i] }, limit });
      }
    }
  }
}
