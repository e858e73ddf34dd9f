// Runs the manual. In a `console` block, a line that starts with `$ ` is a command, which goes on after a final `\`
// or `|` and in lines that start with `> `. The lines after it are its output, where `…` stands for any lines.
// A block with `title="NAME"` is written to that file first. Each page has a folder of its own.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "./support/maha.js";
import { terminalIn } from "./support/terminal.js";

const manual = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", ...manual.map((name) => join("docs", name))];
const FENCE = /^```(\w*)(?: title="([^"]+)")?\n([\s\S]*?)^```$/gm;

function transcriptsIn(block) {
  const transcripts = [];
  for (const line of block.trimEnd().split("\n")) {
    const last = transcripts.at(-1);
    const open = last?.output.length === 0;
    if (line.startsWith("$ ")) transcripts.push({ command: line.slice(2), output: [] });
    else if (open && (line.startsWith("> ") || /[\\|]$/.test(last.command)))
      last.command += `\n${line.replace(/^> /, "")}`;
    else last.output.push(line);
  }
  return transcripts;
}

const tidy = (lines) =>
  `${lines
    .map((line) => line.trimEnd())
    .join("\n")
    .trimEnd()}\n`;

/** `expected` if `actual` fits it, so that a failure shows the difference. */
function fitted(actual, expected) {
  const parts = expected.split(/^ *…\n/m).map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${parts.join("(?:.*\\n)*")}$`).test(actual) ? expected : actual;
}

const anchorsOf = (text) =>
  [...text.replace(FENCE, "").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");

  test.runIf(text.includes("```console"))("its commands print what it shows", { timeout: 180_000 }, () => {
    const { file, run } = terminalIn();
    for (const [, language, title, block] of text.matchAll(FENCE)) {
      if (title) file(title, block);
      if (language !== "console") continue;
      for (const { command, output } of transcriptsIn(block)) {
        expect.soft(fitted(tidy(run(command).output.split("\n")), tidy(output)), command).toBe(tidy(output));
      }
    }
  });

  test("its links lead somewhere", () => {
    const links = [...text.replace(FENCE, "").matchAll(/\]\((?!https?:)([^)\s#]*)(?:#([^)]*))?\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
      return !existsSync(target) || (anchor && !anchorsOf(readFileSync(target, "utf8")).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
