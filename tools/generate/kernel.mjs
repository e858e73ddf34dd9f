// The dense max-plus product in WebAssembly SIMD, written once for all lane types. `src/algebra/dense.ts` calls it.
import wabt from "wabt";

/** A block is as many rows as fill these registers, which then need no horizontal maximum. */
const REGISTERS = 8;

/**
 * `f64x2.pmax(best, sum)` keeps `best` when the sum is NaN, so ε + ⊤ counts as ε; swapped operands would give NaN.
 * The integer lanes never see ⊤, and `floor` is below all their sums.
 */
const LANES = [
  { name: "i16", bytes: 2, add: "i16x8.add", max: "i16x8.max_s", floor: `i16x8 ${"-0x8000 ".repeat(8)}` },
  { name: "i32", bytes: 4, add: "i32x4.add", max: "i32x4.max_s", floor: `i32x4 ${"-0x80000000 ".repeat(4)}` },
  { name: "f64", bytes: 8, add: "f64x2.add", max: "f64x2.pmax", floor: "f64x2 -inf -inf" },
];

/** @param {(register: number) => string} line */
const perRegister = (line) => Array.from({ length: REGISTERS }, (_, register) => line(register)).join("\n");

/**
 * Writes matrix ⊗ x from `out` up to `outEnd`. The matrix is stored block by block, and a block column by column.
 * @param {(typeof LANES)[number]} lane
 */
const product = ({ name, bytes, add, max, floor }) => `
  (func (export "${name}") (param $matrix i32) (param $x i32) (param $xEnd i32) (param $out i32) (param $outEnd i32)
    (local $column i32) (local $entry v128) ${perRegister((r) => `(local $best${r} v128)`)}
    (loop $blocks
      ${perRegister((r) => `(local.set $best${r} (v128.const ${floor}))`)}
      (local.set $column (local.get $x))
      (loop $columns
        (local.set $entry (v128.load${8 * bytes}_splat (local.get $column)))
        ${perRegister(
          (r) => `(local.set $best${r}
            (${max} (local.get $best${r}) (${add} (v128.load offset=${16 * r} (local.get $matrix)) (local.get $entry))))`,
        )}
        (local.set $matrix (i32.add (local.get $matrix) (i32.const ${16 * REGISTERS})))
        (local.set $column (i32.add (local.get $column) (i32.const ${bytes})))
        (br_if $columns (i32.lt_u (local.get $column) (local.get $xEnd))))
      ${perRegister((r) => `(v128.store offset=${16 * r} (local.get $out) (local.get $best${r}))`)}
      (local.set $out (i32.add (local.get $out) (i32.const ${16 * REGISTERS})))
      (br_if $blocks (i32.lt_u (local.get $out) (local.get $outEnd)))))`;

export default async () => {
  const text = `(module (memory (export "memory") 0) ${LANES.map(product).join("")})`;
  const module = (await wabt()).parseWat("kernel.wat", text, { simd: true });
  module.validate();
  const binary = Buffer.from(module.toBinary({}).buffer).toString("base64");
  return `export const KERNEL = "${binary}";\nexport const BLOCK_BYTES = ${16 * REGISTERS};\n`;
};
