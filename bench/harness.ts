/** What every suite shares: running whole processes, and measuring their CPU time and peak memory. */
import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const ROOT = resolve(__dirname, "..");

/** A program and its arguments. */
export type CommandLine = readonly string[];

/** The built command, as an installed `maha` runs it. */
export const maha = (...args: string[]): CommandLine => [process.execPath, join(ROOT, "bin/maha.js"), ...args];

export interface Measured {
  /** User and system time of the process and its children, in seconds: the median of the runs. */
  readonly cpu: number;
  /** The largest resident size; NaN if GNU time is missing. */
  readonly megabytes: number;
  /** Of the last run; 124 if it was cut. */
  readonly code: number;
  /** Empty with `discard`. */
  readonly stdout: string;
}

export interface MeasureOptions {
  /** Default 3. */
  readonly runs?: number;
  /** Cuts a run after this long. */
  readonly seconds?: number;
  /** Throws the output away. */
  readonly discard?: boolean;
  /** The exit codes that are no failure; default 0. */
  readonly codes?: readonly number[];
}

export interface Row {
  readonly work: string;
  readonly ours: Measured;
  /** A peer, or maha on a smaller input. */
  readonly beside?: { readonly name: string; readonly measured: Measured };
  /** On the ratio of CPU times. Past the limit, the benchmark exits 1. */
  readonly limit?: number;
  readonly aim?: number;
}

export const hasProgram = (name: string): boolean => spawnSync("sh", ["-c", 'command -v "$0"', name]).status === 0;

// With this set, every Node process first parses a file of certificates, which can take longer than the work itself.
delete process.env.NODE_EXTRA_CA_CERTS;

const GNU_TIME = "/usr/bin/time";
const median = (values: number[]) => values.sort((a, b) => a - b)[(values.length - 1) >> 1];

/** What a suite works with. A file in `suites/` exports `run(bench: Bench)`. */
export class Bench {
  readonly rows: Row[] = [];
  readonly notes: string[] = [];
  failed = false;

  constructor(
    /** For generated inputs and compiled peers; removed at the end. */
    readonly folder: string,
    /** The folder of public data, if `--data` gave one. */
    readonly data: string | undefined,
  ) {}

  /** The path of `name` in the folder, written first if there is `content`. */
  file(name: string, content?: string | Uint8Array): string {
    const path = join(this.folder, name);
    if (content !== undefined) writeFileSync(path, content);
    return path;
  }

  /** Runs the commands in turn, round after round, so that a busy spell of the machine hits them alike. */
  inTurn(commands: readonly CommandLine[], options: MeasureOptions = {}): Measured[] {
    const rounds = Array.from({ length: options.runs ?? 3 }, () => commands.map((each) => this.#once(each, options)));
    return commands.map((_, i) => ({
      ...rounds[rounds.length - 1][i],
      cpu: median(rounds.map((round) => round[i].cpu)),
      megabytes: Math.max(...rounds.map((round) => round[i].megabytes)),
    }));
  }

  measure(command: CommandLine, options?: MeasureOptions): Measured {
    return this.inTurn([command], options)[0];
  }

  /** Compiles `bench/peers/NAME` at `-O3 -march=native`; undefined, with a note, if that cannot be done. */
  compile(name: string, packages: string, flags: readonly string[] = []): string | undefined {
    const program = this.file(`${name}.out`);
    const args = ["-O3", "-march=native", "-o", program, join(ROOT, "bench/peers", name), ...flags];
    if (spawnSync("g++", args).status === 0) return program;
    this.skip(name, packages);
    return undefined;
  }

  /** A Python that has NumPy; undefined, with a note, if there is none. */
  numPy(): string | undefined {
    const python = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import numpy"]).status === 0);
    if (!python) this.skip("NumPy", "python3-numpy");
    return python;
  }

  row(row: Row): void {
    this.rows.push(row);
    if (row.beside && row.ours.cpu > (row.limit ?? Infinity) * row.beside.measured.cpu) this.failed = true;
  }

  /** A result that is no ratio, in Markdown. It is printed below the table. */
  note(text: string): void {
    this.notes.push(text);
  }

  skip(what: string, needs: string): void {
    this.note(`Skipped: ${what}, which needs ${needs}.`);
  }

  /** Fails the benchmark unless `holds`: for answers that must agree, and for limits on memory. */
  check(holds: boolean, what: string): void {
    if (holds) return;
    this.failed = true;
    this.note(`**Failed:** ${what}`);
  }

  /** GNU time gives the peak memory, but CPU time only to 10 ms; bash gives that to 1 ms. */
  #once(command: CommandLine, { seconds, discard, codes = [0] }: MeasureOptions): Measured {
    const [out, times, peak] = ["stdout", "times", "peak"].map((name) => this.file(`.${name}`));
    const cut = seconds === undefined ? [] : ["timeout", String(seconds)];
    const timed = ["bash", "-c", '"$@"; code=$?; LC_ALL=C; times >"$0"; exit $code', times, ...cut, ...command];
    const hasTime = existsSync(GNU_TIME);
    const [program, ...args] = hasTime ? [GNU_TIME, "-q", "-f", "%M", "-o", peak, ...timed] : timed;
    const output = openSync(discard ? "/dev/null" : out, "w");
    const { status, stderr } = spawnSync(program, args, { stdio: ["ignore", output, "pipe"], cwd: ROOT });
    closeSync(output);
    const code = status ?? -1;
    if (!codes.includes(code) && !(code === 124 && cut.length > 0)) {
      throw new Error(`${command.join(" ").slice(0, 300)} ended with ${code}:\n${stderr}`);
    }
    const children = [
      ...readFileSync(times, "utf8")
        .split("\n")[1]
        .matchAll(/(\d+)m([\d.]+)s/g),
    ];
    return {
      cpu: children.reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0),
      megabytes: hasTime ? Number(readFileSync(peak, "utf8")) / 1024 : Number.NaN,
      code,
      stdout: discard ? "" : readFileSync(out, "utf8"),
    };
  }
}

export const markdownTable = (titles: readonly string[], rows: readonly (readonly (string | number)[])[]): string =>
  [titles, titles.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
