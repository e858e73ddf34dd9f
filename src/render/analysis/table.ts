import type { Report } from "../../api/analyze/report";
import type { Bottleneck, CircuitArc, Figure, Periodic } from "../../api/analyze/result";
import { spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import { grouped } from "../../util/limits";
import { listed, shortened } from "../../util/text";
import { formatWord, showWord } from "../../util/word";
import type { Write } from "../../util/write";
import type { Style } from "../style";
import { renderFacts, type TableColumn, writeTable } from "../table";
import { cycleTimeText, LONGEST_WORD, numberText, throughputText, valuesText, wordsText } from "./text";

type Fact = readonly [label: string, text: string];

const FIGURES = ["worst", "best", "mean", "periodic"] as const;
const MOST_CRITICAL = 12;

const left = (title: string): TableColumn => ({ title });
const right = (title: string): TableColumn => ({ title, align: "right" });

function wordFacts({ analysis, alphabet }: Report): Fact[] {
  const facts: Fact[] = [];
  for (const name of ["worst", "best"] as const) {
    const extreme = analysis[name];
    if (!extreme) continue;
    const { lower, upper, word, cycle, inputs = [] } = extreme;
    const found = lower.equals(upper)
      ? ""
      : ` (the ${name} found; it gives ${spell(name === "worst" ? lower : upper)})`;
    if (word) facts.push([`${name} word`, showWord(word, alphabet)]);
    if (cycle && alphabet.length > 1) facts.push([`${name} word`, wordsText(extreme, alphabet) + found]);
    for (const [input, values] of inputs) facts.push([`${name} ${input}`, valuesText(values, extreme)]);
  }
  const blocked = analysis.mean?.blockedOn;
  return blocked ? [...facts, ["blocked on", shortened(showWord(blocked, alphabet), LONGEST_WORD)]] : facts;
}

function inputFacts({ analysis: { inputs = new Map(), over = new Map() } }: Report): Fact[] {
  const facts: Fact[] = [
    ["inputs held at", listed(Array.from(inputs, ([name, value]) => `${name} = ${spell(value)}`))],
    ["inputs cover", listed(Array.from(over, ([name, [low, high]]) => `${name} in [${spell(low)}, ${spell(high)}]`))],
  ];
  return facts.filter(([, text]) => text);
}

class AnalysisTables {
  constructor(
    readonly report: Report,
    readonly write: Write,
    readonly style: Style,
  ) {}

  figures(): void {
    const { analysis } = this.report;
    const { per, length } = analysis;
    const figures = FIGURES.flatMap((name) => (analysis[name] ? [[name, analysis[name]] as const] : []));
    const title = per === "reward" ? "cycle time per reward" : "cycle time";
    const methods = length === undefined ? [left("method")] : [];
    this.#table(
      [
        left(length === undefined ? "figure" : `length ${length}`),
        ...(per ? [right(title), right("throughput"), ...methods] : [right("makespan")]),
      ],
      figures.map(([name, figure]) => [
        name,
        cycleTimeText(figure),
        ...(per ? [throughputText(figure), ...methods.map(() => figure.method ?? "")] : []),
      ]),
    );
    this.#facts([...wordFacts(this.report), ...inputFacts(this.report)]);
    if (!figures.some(([, figure]) => figure.upper.isEpsilon)) return;
    this.write(
      per
        ? "ε: the runs do not go on, or their outputs end up ε\n"
        : `ε: no word of this ${this.report.isMix ? "mix" : "length"} is accepted\n`,
    );
  }

  bottleneck(title: string, bottleneck: Bottleneck<Value> & Figure<Value>): void {
    const { critical = [], circuit, circuitLength = 0, actors = [], channels = [], buffers = [] } = bottleneck;
    const { alphabet, modeCount, noun, period } = this.report;
    if (!circuit && period?.equals(bottleneck.upper)) {
      this.#heading(title);
      this.write(`the timetable: no circuit needs all of its period of ${spell(period)}; slack shows what is left\n`);
    }
    if (!circuit) return;
    const lettersNameModes =
      circuit.some((arc) => arc.letter) && circuit.every(({ letter, mode }) => (letter ?? mode) === mode);
    const all: [TableColumn, (arc: CircuitArc<Value>) => string, boolean][] = [
      [left("from"), (arc) => arc.from, true],
      [left("to"), (arc) => arc.to, true],
      [right("time"), (arc) => spell(arc.weight), true],
      [right("steps"), (arc) => String(arc.lag), true],
      [left("letter"), (arc) => (lettersNameModes ? arc.mode : arc.letter) ?? "", alphabet.length > 1],
      [
        left("mode"),
        (arc) => arc.mode ?? "",
        modeCount > 1 && !lettersNameModes && circuit.some((arc) => arc.mode !== arc.letter),
      ],
      [left("through"), (arc) => arc.label ?? "", circuit.some((arc) => arc.label)],
    ];
    const columns = all.filter(([, , isShown]) => isShown);
    this.#heading(title);
    const names = Object.entries({ critical: noun ? [] : critical, actors, channels, "full buffers": buffers });
    this.#facts(
      names.flatMap(([label, list]) => (list.length > 0 ? [[label, listed(list, MOST_CRITICAL)] as const] : [])),
    );
    this.#table(
      columns.map(([column]) => column),
      circuit.map((arc) => columns.map(([, cell]) => cell(arc))),
    );
    if (circuitLength > circuit.length) this.write(`… and ${grouped(circuitLength - circuit.length)} more arcs\n`);
  }

  variables({ cycle, perState, eigenvalue, eigenvector, cyclicity, transient }: Periodic<Value>): void {
    const { analysis, alphabet, rates, noun = "variable" } = this.report;
    const { states = [] } = analysis;
    const word = shortened(formatWord(cycle, alphabet), 60);
    this.#heading(alphabet.length === 1 ? `By ${noun}` : `By variable, with ${word} repeated`);
    if (rates) {
      this.#table(
        [right("cycle time"), right(`${noun}s`), left("such as")],
        rates.map(({ figure, count, examples }) => [cycleTimeText(figure), grouped(count), listed(examples)]),
      );
      const others = rates.reduce((rest, { count }) => rest - count, states.length);
      this.write(
        `${others > 0 ? `… and ${grouped(others)} faster ${noun}s; ` : ""}the result in JSON lists every ${noun}\n`,
      );
    } else {
      this.#table(
        [left(noun), right("cycle time"), ...(eigenvector ? [right("eigenvector")] : [])],
        states.map((name, i) => [name, cycleTimeText(perState[i]), ...(eigenvector ? [spell(eigenvector[i])] : [])]),
      );
    }
    if (!eigenvalue) return;
    const powers: Fact[] = cyclicity
      ? [
          ["cyclicity", grouped(cyclicity.num)],
          ["transient", transient ? grouped(transient.num) : "left out: it needs more effort"],
        ]
      : [["cyclicity", "none: parts of the matrix grow at different rates"]];
    // With a timetable, the powers would be those of a matrix that includes its clock.
    this.#facts([["eigenvalue", numberText(eigenvalue)], ...(this.report.period ? [] : powers)]);
  }

  #table(columns: TableColumn[], rows: string[][]): void {
    writeTable(columns, rows, this.write, this.style);
  }

  #facts(facts: readonly Fact[]): void {
    if (facts.length > 0) this.write(renderFacts(facts, this.style));
  }

  #heading(text: string): void {
    this.write(`\n${this.style.strong(text)}\n`);
  }
}

export function writeAnalysisTable(report: Report, write: Write, style: Style): void {
  const { worst, periodic, atMost } = report.analysis;
  const tables = new AnalysisTables(report, write, style);
  tables.figures();
  if (worst) tables.bottleneck("Bottleneck of the worst case", worst);
  const isWorst = worst && report.alphabet.length === 1 && periodic?.cycle.length === 1;
  if (periodic && !isWorst) tables.bottleneck("Bottleneck of the repeated word", periodic);
  if (periodic) tables.variables(periodic);
  if (!atMost) return;
  const colour = { holds: style.good, fails: style.bad, unknown: style.caution }[atMost.verdict];
  write(`\n${colour(atMost.verdict)}: ${atMost.reason}\n`);
}
