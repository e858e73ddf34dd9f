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
  ["calc", "simulate", "language", "performance"],
  ["equivalence", "verify"],
  ["info", "diagram", "certificate"],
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
      name: "cli-imports-only-api-and-render",
      severity: "error",
      from: { path: "^src/cli/" },
      to: { path: "^src/", pathNot: "^src/(api|render|cli)/" },
    },
    {
      name: "render-has-no-engine",
      severity: "error",
      from: { path: "^src/render/" },
      to: { path: "^src/", pathNot: "^src/(util|numbers|api|render)/" },
    },
    {
      name: "render-takes-only-types-from-api",
      severity: "error",
      from: { path: "^src/render/" },
      to: { path: "^src/api/", dependencyTypesNot: ["type-only"] },
    },
    {
      name: "only-cli-imports-node",
      severity: "error",
      from: { pathNot: "^src/cli/" },
      to: { dependencyTypes: ["core"] },
    },
    { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
  ],
  options: { doNotFollow: { path: "node_modules|\\.generated" }, tsPreCompilationDeps: true },
};
