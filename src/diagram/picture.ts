/** The lines of a label. Any text is safe: it is shown as it is. */
export type Label = string | readonly string[];

export interface Arrow {
  readonly label?: Label;
  readonly highlight?: boolean;
  /** As `#rrggbb`. */
  readonly colour?: string;
}

/** A heading with blocks of lines under it, ruled off from each other. */
export interface Card {
  readonly name: string;
  readonly details: readonly (readonly string[])[];
}

export interface PictureNode {
  readonly name: string;
  /** `round` unless given; `double` marks a final state. */
  readonly shape?: "round" | "double" | "box";
  /** They make the node a card. */
  readonly details?: Card["details"];
  /** An arrow into the node from nowhere. */
  readonly initial?: Arrow;
  /** An arrow out of the node to nowhere. */
  readonly final?: Arrow;
  readonly highlight?: boolean;
  /** A position in `Picture.clusters`. */
  readonly cluster?: number;
}

/** `from` and `to` are positions in `Picture.nodes`. */
export interface PictureEdge extends Arrow {
  readonly from: number;
  readonly to: number;
  readonly dashed?: boolean;
}

/** A graph to be drawn. Nodes and then edges are read once, so generators serve for millions of them. */
export interface Picture {
  readonly title?: Label;
  /** Shown side by side under the title. */
  readonly notes?: readonly Card[];
  /** What the colours of arrows mean; shown under the title. */
  readonly key?: readonly { readonly colour: string; readonly text: string }[];
  /** Sets the labels of arrows in the font of formulas. */
  readonly hasFormulas?: boolean;
  /** The titles of frames around groups of nodes. */
  readonly clusters?: readonly string[];
  /** Pairs of nodes without an arrow, of which the first stands to the left of the second. */
  readonly leftToRight?: readonly (readonly [number, number])[];
  readonly nodes: Iterable<PictureNode>;
  readonly edges: Iterable<PictureEdge>;
}
