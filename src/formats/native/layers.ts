/** The dynamics of a system as they are written: at top level, and in each mode. */
import { quoted } from "../../util/text";
import type { Problems } from "../common/problems";
import { DEFAULT_NAME } from "../plain-system";
import { type Written, written } from "./matrix";
import { asMap, entriesOf, itemsOf } from "./shapes";
import type { Entry, Node } from "./syntax/document";

export type MatrixKey = "A" | "A0" | "B" | "C" | "D";
export type EquationKey = "next" | "output";
const MATRIX_KEYS: readonly string[] = ["A", "A0", "B", "C", "D"] satisfies MatrixKey[];

/** The matrices in one map, in file order. One that was refused is undefined. */
export type Matrices = ReadonlyMap<MatrixKey, Written | undefined>;

export interface Layer {
  readonly node: Node;
  readonly matrices: Matrices;
  /** The items of `min`. */
  readonly terms: readonly Matrices[];
  readonly next?: readonly Entry[];
  readonly output?: readonly Entry[];
}

export interface ModeLayer extends Layer {
  readonly name: string;
  /** As messages call it. */
  readonly title: string;
  /** Where to report what concerns the whole mode. */
  readonly key: Node;
}

export interface Layers {
  readonly top: Layer;
  readonly modes: readonly ModeLayer[];
}

function matricesOf(node: Node, problems: Problems): Matrices {
  const entries = node.entries.filter(({ key }) => MATRIX_KEYS.includes(key.text));
  return new Map(entries.map(({ key, value }) => [key.text as MatrixKey, problems.attempt(() => written(value))]));
}

function layerOf(node: Node, problems: Problems): Layer {
  const equations = (key: string) => node.get(key) && (problems.attempt(() => entriesOf(node.get(key))) ?? []);
  const terms = problems.attempt(() => itemsOf(node.get("min"))) ?? [];
  return {
    node,
    matrices: matricesOf(node, problems),
    terms: problems.attemptEach(terms, (term) => matricesOf(asMap(term), problems)),
    next: equations("next"),
    output: equations("output"),
  };
}

export function readLayers(root: Node, problems: Problems): Layers {
  const top = layerOf(root, problems);
  const listed = root.get("modes");
  if (!listed) {
    // A scalar has no keys, so this mode inherits everything.
    const kind = root.get("kind") as Node;
    return { top, modes: [{ ...layerOf(kind, problems), name: DEFAULT_NAME, title: "the model", key: kind }] };
  }
  const modes = entriesOf(listed).map(({ key, value }) => {
    if (!value.isNull) problems.attempt(() => asMap(value));
    return { ...layerOf(value, problems), name: key.text, title: `the mode ${quoted(key.text)}`, key };
  });
  return { top, modes };
}

/** Where to report a fault in the `key` of `mode`: at that key, unless other modes share it. */
export function placeOfKey({ top, modes }: Layers, mode: ModeLayer, key: EquationKey): Node {
  const declaration = key === "next" ? "states" : "outputs";
  const inherited = modes.length === 1 ? (top.node.entry(key) ?? top.node.entry(declaration)) : undefined;
  return (mode.node.entry(key) ?? inherited)?.key ?? mode.key;
}

/** Every matrix that is written anywhere, in file order. */
export function allMatrices({ top, modes }: Layers): (readonly [MatrixKey, Written | undefined])[] {
  return [top, ...modes]
    .flatMap(({ matrices, terms }) => [matrices, ...terms])
    .flatMap((matrices) => [...matrices])
    .sort(([, a], [, b]) => (a?.node.id ?? 0) - (b?.node.id ?? 0));
}

/** The left sides of all the equations under `key`, in file order. */
export const allEquationKeys = ({ top, modes }: Layers, key: EquationKey): Node[] =>
  [top, ...modes].flatMap((layer) => layer[key]?.map((entry) => entry.key) ?? []).sort((a, b) => a.id - b.id);
