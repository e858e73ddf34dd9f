import type { Machine } from "../../machine/machine";
import { spell } from "../../numbers/spelling";
import type { Analysis, CycleTimes, Explained, Gate, Makespans, Periodic } from "../../performance/analyze";
import type { CircuitArc } from "../../performance/bottleneck";
import type { Bounds } from "../../performance/figure";
import type { PerState } from "../../performance/periodic";
import { grouped } from "../../util/limits";
import { listed, shortened } from "../../util/text";
import { formatWord, showWord } from "../../util/word";
import type { Write } from "../../util/write";
import type { Style } from "../style";
import { renderFacts, type TableColumn, writeTable } from "../table";
import { firstHops, shown, shownMean } from "./parts";
import { cycleTimeText, LONGEST_WORD, lassoText, numberText, throughputText } from "./text";

type Fact = readonly [label: string, text: string];

/** Past these sizes a table is cut short, or summed up; JSON has it all. */
const MOST_HOPS = 12;
const MOST_VARIABLES = 24;
const MOST_RATES = 6;
const EXAMPLES = 3;

const left = (title: string): TableColumn => ({ title });
const right = (title: string): TableColumn => ({ title, align: "right" });

function heldFacts({ machine, inputs }: Analysis): Fact[] {
  const held = machine.free.map((input) => `${machine.inputs[input].name} = ${spell(inputs[input])}`);
  return held.length > 0 ? [["inputs held at", listed(held)]] : [];
}

function gateText({ limit, verdict }: Gate, worst: Bounds, style: Style): string {
  if (verdict === "holds") return `${style.good("holds")}: the worst case is at most ${spell(limit)}\n`;
  if (verdict === "unknown")
    return `${style.caution("unknown")}: the bounds on the worst case do not settle ${spell(limit)}\n`;
  return `${style.bad("fails")}: ${worst.upper.isEpsilon ? "no run goes on" : `the worst case is above ${spell(limit)}`}\n`;
}

class Report {
  constructor(
    readonly machine: Machine,
    readonly write: Write,
    readonly style: Style,
  ) {}

  facts(facts: readonly Fact[]): void {
    if (facts.length > 0) this.write(renderFacts(facts, this.style));
  }

  heading(text: string): void {
    this.write(`\n${this.style.strong(text)}\n`);
  }

  makespans(analysis: Makespans): void {
    const { letters } = this.machine;
    const rows: string[][] = [];
    const words: Fact[] = [];
    for (const name of ["worst", "best"] as const) {
      const schedule = analysis[name];
      const word = schedule?.word?.map((letter) => letters[letter]);
      if (schedule) rows.push([name, cycleTimeText(schedule)]);
      if (word) words.push([`${name} word`, showWord(word, letters)]);
    }
    writeTable([left(`length ${analysis.length}`), right("makespan")], rows, this.write, this.style);
    this.facts([...words, ...heldFacts(analysis)]);
    if ([analysis.worst, analysis.best].some((schedule) => schedule?.upper.isEpsilon)) {
      this.write("ε: no word of this length is accepted\n");
    }
  }

  cycleTimes(analysis: CycleTimes): void {
    const { worst, best, mean, periodic } = analysis;
    const figures = Object.entries({
      worst: worst && shown(worst.figure),
      best: best && shown(best),
      mean: mean && shownMean(mean),
      periodic: periodic && shown(periodic.figure),
    }).flatMap(([name, figure]) => (figure ? [{ name, figure }] : []));
    const title = this.machine.model.rewards ? "cycle time per reward" : "cycle time";
    writeTable(
      [left("figure"), right(title), right("throughput"), left("method")],
      figures.map(({ name, figure }) => [name, cycleTimeText(figure), throughputText(figure), figure.method]),
      this.write,
      this.style,
    );
    this.facts([...this.#wordFacts(analysis), ...heldFacts(analysis)]);
    if (figures.some(({ figure }) => figure.upper.isEpsilon)) {
      this.write("ε: the runs do not go on, or their outputs end up ε\n");
    }
    if (worst) this.#bottleneck("Bottleneck of the worst case", worst);
    if (periodic && periodic.figure !== worst?.figure) this.#bottleneck("Bottleneck of the repeated word", periodic);
    if (periodic) this.#periodic(periodic);
  }

  #wordFacts({ worst, best, mean }: CycleTimes): Fact[] {
    const { machine } = this;
    const facts: Fact[] = [];
    for (const [name, figure, bound] of [
      ["worst", worst?.figure, worst?.figure.floor],
      ["best", best, best?.ceiling],
    ] as const) {
      if (!figure || !bound?.lasso || machine.letters.length === 1) continue;
      const found = figure.isExact ? "" : ` (the ${name} found; it gives ${spell(bound.value)})`;
      facts.push([`${name} word`, lassoText(bound.lasso, machine) + found]);
    }
    const blocked = mean?.blocked?.map(({ letter }) => machine.letters[letter]);
    if (blocked) facts.push(["blocked on", shortened(showWord(blocked, machine.letters), LONGEST_WORD)]);
    return facts;
  }

  #bottleneck(title: string, { bottleneck }: Explained): void {
    if (!bottleneck) return;
    const { letters, modes } = this.machine;
    const hops = firstHops(bottleneck.circuit(), MOST_HOPS);
    const all: [TableColumn, (hop: CircuitArc) => string, boolean][] = [
      [left("from"), (hop) => hop.from, true],
      [left("to"), (hop) => hop.to, true],
      [right("time"), (hop) => spell(hop.weight), true],
      [right("steps"), (hop) => String(hop.lag), true],
      [left("letter"), (hop) => hop.letter ?? "", letters.length > 1],
      [left("mode"), (hop) => hop.mode ?? "", modes.length > 1 && hops.some((hop) => hop.mode !== hop.letter)],
      [left("through"), (hop) => hop.label ?? "", hops.some((hop) => hop.label)],
    ];
    const columns = all.filter(([, , isShown]) => isShown);
    this.heading(title);
    this.facts([["critical", listed(bottleneck.variables(), MOST_HOPS)]]);
    writeTable(
      columns.map(([column]) => column),
      hops.map((hop) => columns.map(([, cell]) => cell(hop))),
      this.write,
      this.style,
    );
    if (bottleneck.length > hops.length) this.write(`… and ${grouped(bottleneck.length - hops.length)} more arcs\n`);
  }

  #periodic({ word, perState, spectrum }: Periodic): void {
    const { letters, variables } = this.machine;
    const repeated = word.map((letter) => letters[letter]);
    this.heading(
      letters.length === 1
        ? "By variable"
        : `By variable, with ${shortened(formatWord(repeated, letters), 60)} repeated`,
    );
    if (variables.length > MOST_VARIABLES) {
      this.#rates(perState);
    } else {
      const vector = spectrum?.eigenvector();
      const columns = [left("variable"), right("cycle time"), ...(vector ? [right("eigenvector")] : [])];
      const rows = variables.map((name, i) => [
        name,
        cycleTimeText(perState.figure(perState.group[i])),
        ...(vector ? [spell(vector[i])] : []),
      ]);
      writeTable(columns, rows, this.write, this.style);
    }
    if (!spectrum) return;
    const { eigenvalue, cyclicity, transient } = spectrum;
    const powers: Fact[] =
      cyclicity === undefined
        ? [["cyclicity", "none: parts of the matrix grow at different rates"]]
        : [
            ["cyclicity", grouped(cyclicity)],
            ["transient", transient === undefined ? "left out: it needs a larger --effort" : grouped(transient)],
          ];
    this.facts([["eigenvalue", numberText(eigenvalue)], ...powers]);
  }

  /** The largest cycle times among many variables. */
  #rates({ group, figure, compare }: PerState): void {
    const rows: { group: number; count: number; examples: number[] }[] = [];
    const rowOf = (own: number) => {
      const place = rows.findIndex((row) => compare(own, row.group) >= 0);
      if (place >= 0 && compare(own, rows[place].group) === 0) return rows[place];
      const row = { group: own, count: 0, examples: [] as number[] };
      rows.splice(place < 0 ? rows.length : place, 0, row);
      if (rows.length > MOST_RATES) rows.pop();
      return row;
    };
    for (let variable = 0, row = rowOf(group[0]); variable < group.length; variable++) {
      if (variable > 0 && group[variable] !== group[variable - 1]) row = rowOf(group[variable]);
      if (row.count++ < EXAMPLES) row.examples.push(variable);
    }
    const names = (examples: number[]) => listed(examples.map((variable) => this.machine.variables[variable]));
    writeTable(
      [right("cycle time"), right("variables"), left("such as")],
      rows.map((row) => [cycleTimeText(figure(row.group)), grouped(row.count), names(row.examples)]),
      this.write,
      this.style,
    );
    const others = rows.reduce((count, row) => count - row.count, group.length);
    const rest = others > 0 ? `… and ${grouped(others)} faster variables; ` : "";
    this.write(`${rest}--format json lists every variable\n`);
  }
}

export function writeAnalysisTable(analysis: Analysis, write: Write, style: Style): void {
  const report = new Report(analysis.machine, write, style);
  if (analysis.kind === "makespans") report.makespans(analysis);
  else report.cycleTimes(analysis);
  const worst = analysis.kind === "makespans" ? analysis.worst : analysis.worst?.figure;
  if (analysis.gate && worst) write(`\n${gateText(analysis.gate, worst, style)}`);
}
