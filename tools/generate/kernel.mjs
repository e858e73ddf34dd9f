// The dense max-plus product in WebAssembly SIMD, written once for all lane types. `src/maxplus/dense.ts` calls it.
import wabt from "wabt";

/**
 * A block is as many rows as fill these registers, which then need no horizontal maximum. V8 takes as many again for
 * the weights, and with eight of each it runs out.
 */
const REGISTERS = 4;

const TO_I32 = "i32x4.trunc_sat_f64x2_s_zero";
const FROM_I32 = "f64x2.convert_low_i32x4_s";

/**
 * `f64x2.pmax(best, sum)` keeps `best` when the sum is NaN, so ε + ⊤ counts as ε; swapped operands would give NaN.
 * The integer lanes never see ⊤, and `floor` is below all their sums. `narrow` turns the two doubles on the stack into
 * the first two lanes, and `widen` turns them back.
 */
const LANES = [
  {
    name: "i16",
    bytes: 2,
    add: "i16x8.add",
    max: "i16x8.max_s",
    floor: `i16x8 ${"-0x8000 ".repeat(8)}`,
    narrow: `${TO_I32} (v128.const i64x2 0 0) i16x8.narrow_i32x4_s`,
    widen: `i32x4.extend_low_i16x8_s ${FROM_I32}`,
  },
  {
    name: "i32",
    bytes: 4,
    add: "i32x4.add",
    max: "i32x4.max_s",
    floor: `i32x4 ${"-0x80000000 ".repeat(4)}`,
    narrow: TO_I32,
    widen: FROM_I32,
  },
  { name: "f64", bytes: 8, add: "f64x2.add", max: "f64x2.pmax", floor: "f64x2 -inf -inf", narrow: "", widen: "" },
];

const EPSILON = "(v128.const f64x2 -inf -inf)";

/** @param {(register: number) => string} line */
const perRegister = (line) => Array.from({ length: REGISTERS }, (_, register) => line(register)).join("\n");

/** @param {string} name @param {number} bytes */
const advance = (name, bytes) => `(local.set $${name} (i32.add (local.get $${name}) (i32.const ${bytes})))`;

/** Runs `body` for each two doubles from `$at` up to `$end`. @param {string} body */
const perPair = (body) => `
  (loop $pairs ${body} ${advance("at", 16)} (br_if $pairs (i32.lt_u (local.get $at) (local.get $end))))`;

/**
 * The largest or least `entry` for the doubles from `at` up to `end`, each of which is `$pair` in turn.
 * @param {string} name @param {"max" | "min"} op @param {string} start @param {string} entry
 */
const extreme = (name, op, start, entry) => `
  (func (export "${name}") (param $at i32) (param $end i32) (result f64) (local $best v128) (local $pair v128)
    (local.set $best (v128.const f64x2 ${start} ${start}))
    ${perPair(`(local.set $pair (v128.load (local.get $at))) (local.set $best (f64x2.p${op} (local.get $best) ${entry}))`)}
    (f64.${op} (f64x2.extract_lane 0 (local.get $best)) (f64x2.extract_lane 1 (local.get $best))))`;

/** ε becomes NaN, which `pmin` passes over. */
const UNLESS_EPSILON = `(v128.or (local.get $pair) (f64x2.eq (local.get $pair) ${EPSILON}))`;

/**
 * Writes the doubles from `at` up to `end` as `lanes`, less `shift` and at least `epsilon`. It may write 16 bytes more.
 * @param {(typeof LANES)[number]} lane
 */
const encode = ({ name, bytes, narrow }) => `
  (func (export "${name}Encode") (param $at i32) (param $end i32) (param $lanes i32) (param $shift f64) (param $epsilon f64)
    ${perPair(`
      (local.get $lanes)
      (f64x2.pmax (f64x2.sub (v128.load (local.get $at)) (f64x2.splat (local.get $shift))) (f64x2.splat (local.get $epsilon)))
      ${narrow} v128.store ${advance("lanes", 2 * bytes)}`)})`;

/**
 * Writes `lanes` plus `shift` as the doubles from `at` up to `end`; ε for those that are not above `finite`.
 * @param {(typeof LANES)[number]} lane
 */
const decode = ({ name, bytes, widen }) => `
  (func (export "${name}Decode") (param $at i32) (param $end i32) (param $lanes i32) (param $shift f64) (param $finite f64)
    (local $pair v128)
    ${perPair(`
      (v128.load (local.get $lanes)) ${widen} local.set $pair
      (v128.store (local.get $at) (v128.bitselect
        (f64x2.add (local.get $pair) (f64x2.splat (local.get $shift)))
        ${EPSILON}
        (f64x2.gt (local.get $pair) (f64x2.splat (local.get $finite)))))
      ${advance("lanes", 2 * bytes)}`)})`;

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
        ${advance("matrix", 16 * REGISTERS)} ${advance("column", bytes)}
        (br_if $columns (i32.lt_u (local.get $column) (local.get $xEnd))))
      ${perRegister((r) => `(v128.store offset=${16 * r} (local.get $out) (local.get $best${r}))`)}
      ${advance("out", 16 * REGISTERS)}
      (br_if $blocks (i32.lt_u (local.get $out) (local.get $outEnd)))))`;

export default async () => {
  const functions = [
    extreme("latest", "max", "-inf", "(local.get $pair)"),
    extreme("earliest", "min", "inf", UNLESS_EPSILON),
    ...LANES.flatMap((lane) => [encode(lane), product(lane), decode(lane)]),
  ];
  const text = `(module (memory (export "memory") 0) ${functions.join("")})`;
  const module = (await wabt()).parseWat("kernel.wat", text, { simd: true });
  module.validate();
  const binary = Buffer.from(module.toBinary({}).buffer).toString("base64");
  return `export const KERNEL = "${binary}";\nexport const BLOCK_BYTES = ${16 * REGISTERS};\n`;
};
