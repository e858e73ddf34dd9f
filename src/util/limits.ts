/** The fixed limits, but for a few that one reader keeps. `docs/limits.md` states them; a refusal names its own. */
export const LIMITS = {
  /** Bytes in one input file. */
  fileBytes: 256 * 2 ** 20,
  /** Bytes in a YAML file that needs the full parser, as for `?` keys. */
  fullYamlBytes: 2 ** 20,
  /** Scalars, lists and maps in one model file; and, counted apart, the entries that the model holds in memory. */
  entries: 16_000_000,
  /** Levels of brackets or indentation, in a file or an expression. */
  nesting: 200,
  /** Nodes that YAML aliases may add to a document. */
  aliasNodes: 10_000_000,
  /** Size of a decimal exponent, as in `1e400`. */
  exponent: 1000,
  /** Digits in the numerator or denominator of one constant. */
  digits: 5000,
  /** Tokens on one arc. */
  lag: 1_000_000_000,
  /** Steps that a requirement or an assumption reads back. */
  formulaLag: 2000,
  /** Earlier values that a run has to remember, summed over its variables. */
  memoryCells: 10_000_000,
  /** States of an automaton, or variables of a system. */
  variables: 5_000_000,
  /** Names, tasks, modes and rules that the ranges of one file make. */
  copies: 1_000_000,
  /** Claims that a resource serves at once. */
  capacity: 1_000_000,
  /** Characters in the files of one proof in a certificate. */
  certificateCharacters: 10_000_000,
  /** Terms in the conjunctive form of one expression. */
  conjunctiveTerms: 10_000,
  /** Nodes and arrows in a drawing that is laid out as SVG. */
  drawnNodes: 1000,
  drawnEdges: 2000,
  /** The tightest arcs that a drawing of slack shows. */
  slackArcs: 300,
  /** Bars in a Gantt chart, after which further steps are left out. */
  ganttBars: 20_000,
  /** Steps in the plan of a controller. */
  horizon: 100_000,
  /** Transitions or arcs that a reader may work out: by removing empty moves, or by firing a dataflow graph. */
  derivedArcs: 10_000_000,
  /** Files that LinTim's configuration includes. */
  includedFiles: 100,
  /** Events in a matrix of recovery times. */
  recoveryEvents: 5000,
  /** Values, or pairs of values, in a sweep. */
  sweepPoints: 1_000_000,
  /** Cells in a spreadsheet. */
  sheetCells: 6_000_000,
  /** Elements in an XML file, and the tokens of a dataflow graph that are each a variable. */
  dataflowParts: 1_000_000,
  /** Initial tokens on a dataflow channel, and its capacity. */
  tokens: 1e15,
  /** Looks at a channel in checking a dataflow graph for deadlock while it is read. */
  deadlockWork: 20_000_000,
  /** Points that are listed of a trade-off between buffers and period that has no end. */
  endlessFront: 32,
  /** Modes of a system whose counters are taken into the mode. */
  counterModes: 5000,
  /** Combinations of values that stand for the ranges of all inputs in an analysis. */
  inputCases: 4096,
  /** Letters in a mix whose best order is sought. */
  mixLetters: 10_000,
  /** The exponent of a matrix. */
  matrixPower: 1e18,
  /** Letters in a counterexample, which has to be replayed. */
  counterexample: 2_000_000,
  /** Characters in the regular expression of a language, which has to fit on a command line. */
  regexLength: 100_000,
  /** The longest length whose words are counted. */
  countedLength: 10_000_000,
} as const;

/** A count with thousands separators, for messages. */
export const grouped = (count: number | bigint): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
