/** A Gantt chart as SVG: a row for each resource, a colour for each job, held time hatched, the critical path outlined. */
import { shortened } from "../../util/text";
import { taskLabel } from "../run/resources";
import { widthOf } from "../width";
import { xmlSafe, xmlText } from "../xml";
import type { Bar, GanttData, GanttRow } from "./gantt-data";

/** Light enough for black text, and in an order in which neighbours differ for the colour-blind too. */
const PALETTE = "#77aadd #ee8866 #eedd88 #44bb99 #ffaabb #99ddff #bbcc33 #c9a7e0 #d9b38c #bbbbbb".split(" ");
const [INK, FAINT, GRID, STRIPE] = ["#111111", "#555555", "#dddddd", "#f6f6f6"];
const [PLOT_WIDTH, MARGIN, SHARE_WIDTH, CHARACTER] = [860, 14, 70, 6.3];
const [LONGEST_NAME, LONGEST_TITLE, MOST_JOBS_NAMED, MOST_TALL_LANES] = [30, 90, 30, 40];
/** Bars that are narrower than this, on average, would drown in their outlines. */
const CROWDED = 6;
/** A white edge would hide a bar that is no wider than this. */
const NARROW = 3;

type Attributes = Readonly<Record<string, string | number | undefined>>;

function element(name: string, attributes: Attributes, content = ""): string {
  const spelt = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : value}"`,
  );
  return `<${name}${spelt.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

const text = (x: number, y: number, words: string, more: Attributes = {}) =>
  element("text", { x, y, ...more }, xmlText(words));
const lengthOf = (words: string) => widthOf(xmlSafe(words)) * CHARACTER;
const colourOf = (k: number) => PALETTE[(k - 1) % PALETTE.length];
const printed = (time: number) => `${Number(time.toPrecision(12))}`;
const labelOf = ({ name, capacity = 1 }: GanttRow) =>
  shortened(name, LONGEST_NAME) + (capacity > 1 ? ` ×${capacity}` : "");

/** About ten round times from `first` to `last`. */
function ticksOf(first: number, last: number): number[] {
  const rough = (last - first) / 10;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const [from, to] = [Math.ceil(first / step), Math.floor(last / step + 1e-9)];
  return Array.from({ length: Math.min(to - from + 1, 11) }, (_, i) => (from + i) * step);
}

class Chart {
  readonly #bars: readonly Bar[];
  readonly #first: number;
  readonly #last: number;
  readonly #left: number;
  readonly #top: number;
  readonly #lane: number;
  /** Where each row starts, and the last one ends. */
  readonly #tops: number[];
  readonly #outline: number;

  constructor(readonly data: GanttData) {
    const { rows, remarks } = data;
    this.#bars = rows.flatMap(({ bars }) => bars);
    const earliest = this.#bars.reduce((least, { start }) => Math.min(least, start), Infinity);
    const latest = this.#bars.reduce((most, { released }) => Math.max(most, released), -Infinity);
    // The axis starts at 0, unless that would leave most of it empty.
    this.#first = this.#bars.length > 0 && (earliest < 0 || earliest > latest / 2) ? earliest : 0;
    this.#last = latest > this.#first ? latest : this.#first + Math.max(1, Math.abs(this.#first));
    this.#left = MARGIN + rows.reduce((most, row) => Math.max(most, 1.1 * lengthOf(labelOf(row))), 20) + 10;
    this.#top = MARGIN + (remarks.length > 0 ? 46 : 30);
    this.#lane = rows.reduce((sum, { lanes }) => sum + lanes, 0) > MOST_TALL_LANES ? 12 : 26;
    this.#tops = [this.#top];
    for (const { lanes } of rows) this.#tops.push((this.#tops.at(-1) as number) + (lanes + 0.3) * this.#lane);
    const covered = this.#bars.reduce((sum, { start, released }) => sum + this.#x(released) - this.#x(start), 0);
    this.#outline = covered < CROWDED * this.#bars.length ? 0.6 : 2;
  }

  #x(time: number): number {
    return this.#left + ((time - this.#first) / (this.#last - this.#first)) * PLOT_WIDTH;
  }

  #box(row: number, { lane }: Bar, from: number, to: number) {
    const y = this.#tops[row] + (lane + 0.2) * this.#lane;
    return { x: this.#x(from), y, width: Math.max(this.#x(to) - this.#x(from), 0.5), height: 0.9 * this.#lane };
  }

  *#frame(): Generator<string> {
    const { title, remarks, rows } = this.data;
    const [right, bottom] = [this.#left + PLOT_WIDTH, this.#tops[rows.length]];
    yield text(MARGIN, MARGIN + 12, shortened(title ?? "Schedule", LONGEST_TITLE), {
      "font-size": 14,
      "font-weight": "bold",
    });
    if (remarks.length > 0) yield text(MARGIN, MARGIN + 29, remarks.join("; "), { fill: FAINT });
    const atRight = { "text-anchor": "end", fill: FAINT };
    if (rows.some((row) => row.utilisation !== undefined))
      yield text(right + SHARE_WIDTH - MARGIN, this.#top - 5, "utilisation", atRight);
    for (const [i, row] of rows.entries()) {
      const [y, height] = [this.#tops[i], this.#tops[i + 1] - this.#tops[i]];
      if (i % 2 === 0) yield element("rect", { x: this.#left, y, width: PLOT_WIDTH, height, fill: STRIPE });
      const style = row.capacity === undefined ? { "font-style": "italic", fill: FAINT } : {};
      yield text(this.#left - 8, y + height / 2 + 4, labelOf(row), { "text-anchor": "end", "font-size": 12, ...style });
      if (row.utilisation === undefined) continue;
      yield text(right + SHARE_WIDTH - MARGIN, y + height / 2 + 4, `${Math.round(100 * row.utilisation)}%`, atRight);
    }
    for (const tick of ticksOf(this.#first, this.#last)) {
      yield element("line", { x1: this.#x(tick), y1: this.#top, x2: this.#x(tick), y2: bottom + 4, stroke: GRID });
      yield text(this.#x(tick), bottom + 16, printed(tick), { "text-anchor": "middle" });
    }
    yield element("line", { x1: this.#left, y1: bottom, x2: right, y2: bottom, stroke: FAINT });
    yield text(this.#left + PLOT_WIDTH / 2, bottom + 32, "time", { "text-anchor": "middle", "font-size": 12 });
  }

  *#bar(row: number, bar: Bar): Generator<string> {
    const { k, name, start, end, released } = bar;
    const edge = this.#outline > 1 ? { stroke: "white", "stroke-width": 0.8 } : {};
    const tip = (what: string, from: number, to: number) =>
      element("title", {}, xmlText(`step ${k}, ${name}: ${what}${printed(from)} to ${printed(to)}`));
    if (released > end) {
      const fill = `url(#held${(k - 1) % PALETTE.length})`;
      yield element(
        "rect",
        { class: "held", ...this.#box(row, bar, end, released), fill, ...edge },
        tip("held from ", end, released),
      );
    }
    const box = this.#box(row, bar, start, end);
    yield element(
      "rect",
      { class: "task", ...box, fill: colourOf(k), ...(box.width > NARROW && edge) },
      tip("", start, end),
    );
    const label = [taskLabel(name, k), `${k}`].find((words) => lengthOf(words) + 4 <= box.width);
    if (!label) return;
    const size = this.#lane < 20 ? 9 : undefined;
    yield text(box.x + box.width / 2, box.y + box.height / 2 + 3.7, label, {
      "text-anchor": "middle",
      "font-size": size,
    });
  }

  /** Outlines the tasks on the path, and joins the end of each to the start of the next. */
  *#criticalPath(): Generator<string> {
    const boxes = this.data.rows.flatMap(({ bars }, row) =>
      bars.flatMap((bar) =>
        bar.critical === undefined ? [] : { at: bar.critical, box: this.#box(row, bar, bar.start, bar.end) },
      ),
    );
    boxes.sort((a, b) => a.at - b.at);
    const line = { stroke: INK, "stroke-width": this.#outline };
    for (const [i, { box }] of boxes.entries()) {
      yield element("rect", { class: "critical", ...box, fill: "none", ...line });
      const next = boxes[i + 1];
      if (!next || next.at === boxes[i].at || next.box.y === box.y) continue;
      const [y1, y2] = next.box.y > box.y ? [box.y + box.height, next.box.y] : [box.y, next.box.y + box.height];
      yield element("line", { x1: next.box.x, y1, x2: next.box.x, y2, ...line, "stroke-width": this.#outline / 2 });
    }
  }

  /** The legend in lines from `top` down, and where it ends. */
  #legend(top: number): { readonly parts: string[]; readonly bottom: number } {
    const { jobs } = this.data;
    const entries: [string, Attributes | undefined][] =
      jobs.length > MOST_JOBS_NAMED
        ? [[`a colour for each step, repeating after ${PALETTE.length}`, undefined]]
        : jobs.map(({ k, letter }) => [
            letter === undefined ? `step ${k}` : `${k} ${shortened(letter, LONGEST_NAME)}`,
            { fill: colourOf(k) },
          ]);
    if (this.#bars.some(({ end, released }) => released > end))
      entries.push(["held", { fill: `url(#held${PALETTE.length})` }]);
    if (this.#bars.some(({ critical }) => critical !== undefined)) {
      entries.push(["critical path", { fill: "none", stroke: INK, "stroke-width": 2 }]);
    }
    let [x, y] = [this.#left, top];
    const parts = entries.flatMap(([words, swatch]) => {
      const indent = swatch ? 21 : 0;
      if (x + indent + lengthOf(words) > this.#left + PLOT_WIDTH) [x, y] = [this.#left, y + 19];
      const drawn = [
        swatch ? element("rect", { x, y, width: 16, height: 12, ...swatch }) : [],
        text(x + indent, y + 10, words),
      ];
      x += indent + lengthOf(words) + 14;
      return drawn.flat();
    });
    return { parts, bottom: y + 12 };
  }

  svg(): string {
    const { rows } = this.data;
    const legend = this.#legend(this.#tops[rows.length] + 44);
    const [width, height] = [this.#left + PLOT_WIDTH + SHARE_WIDTH, legend.bottom + MARGIN].map(Math.ceil);
    const hatches = [...PALETTE, FAINT].map((fill, i) => {
      const tile = {
        id: `held${i}`,
        width: 6,
        height: 6,
        patternUnits: "userSpaceOnUse",
        patternTransform: "rotate(45)",
      };
      return element(
        "pattern",
        tile,
        element("rect", { width: 6, height: 6, fill: "white" }) + element("rect", { width: 3, height: 6, fill }),
      );
    });
    const parts = [
      element("defs", {}, hatches.join("")),
      element("rect", { width, height, fill: "white" }),
      ...this.#frame(),
      ...rows.flatMap(({ bars }, row) => bars.flatMap((bar) => [...this.#bar(row, bar)])),
      ...this.#criticalPath(),
      ...legend.parts,
    ];
    const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 11, fill: INK };
    const frame = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` };
    return `${element("svg", { ...frame, ...font }, `\n${parts.join("\n")}\n`)}\n`;
  }
}

export const renderGantt = (data: GanttData): string => new Chart(data).svg();
