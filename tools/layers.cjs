/** The folders of `src`, from the bottom up. Each may import only from earlier lines. */
const LAYERS = [
  ["util"],
  ["budget"],
  ["numbers"],
  ["graph"],
  ["maxplus"],
  ["expression", "automata", "solver"],
  ["model"],
  ["machine"],
  ["semantics"],
  ["invariant"],
  ["transform"],
  ["dataflow", "control"],
  ["formats"],
  ["simulate", "language", "performance"],
  ["equivalence", "verify"],
  ["info", "diagram"],
  ["api"],
  ["render"],
  ["cli"],
];

const order = LAYERS.flatMap((line, height) =>
  line.map((folder) => ({
    name: `${folder}-imports-only-from-below`,
    severity: "error",
    from: { path: `^src/${folder}/` },
    to: { path: "^src/", pathNot: `^src/(${[folder, ...LAYERS.slice(0, height).flat()].join("|")})/` },
  })),
);

module.exports = {
  forbidden: [
    ...order,
    {
      name: "every-folder-has-a-layer",
      severity: "error",
      from: { path: "^src/[^/]+/", pathNot: `^src/(${LAYERS.flat().join("|")})/` },
      to: {},
    },
    {
      name: "only-cli-touches-the-system",
      severity: "error",
      from: { pathNot: "^src/cli/" },
      to: { dependencyTypes: ["core"], path: "^(node:)?(fs|process|child_process|os|tty|net|http)" },
    },
    {
      name: "no-circles",
      severity: "error",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
  ],
  options: { doNotFollow: { path: "node_modules|\\.generated" }, tsPreCompilationDeps: true },
};
