import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { regexOf } from "../../src/automata/regex/eliminate";
import { acceptsWord, countWords, listWords } from "../../src/automata/words";
import { Budget } from "../../src/budget/budget";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { accepts, allWords, automatonWith, chain, forSeeds, randomAutomaton, wordsOf } from "../support/automata";

const budget = new Budget();
const ANY = { start: 0, after: () => 0 };
const listed = (automaton, length) => Array.from(listWords(automaton, length, ANY, budget), ([word]) => word);

function grepped(regex, lines, locale = "C.UTF-8") {
  const options = {
    input: lines.map((line) => `${line}\n`).join(""),
    encoding: "utf8",
    env: { ...process.env, LC_ALL: locale },
  };
  const { stdout, stderr } = spawnSync("grep", ["-Ex", regex], options);
  expect(stderr).toBe("");
  return stdout.split("\n").slice(0, -1);
}

test("listing, counting and membership agree with trying every word", () => {
  forSeeds(80, (random) => {
    const automaton = randomAutomaton(random, { most: 6 });
    const words = wordsOf(automaton, 5);
    expect(listed(automaton, 5)).toEqual(words);
    expect([...countWords(automaton, 5, budget)]).toEqual(
      range(6).map((n) => BigInt(words.filter((w) => w.length === n).length)),
    );
    expect(allWords([0, 1], 5).filter((word) => acceptsWord(automaton, word, budget))).toEqual(words);
  });
});

test("listing ends with a finite language, and finds a word far out", () => {
  expect(listed(chain(20_000), Number.MAX_SAFE_INTEGER).map((word) => word.length)).toEqual([20_000]);
});

test("the regular expression matches the accepted words", () => {
  const words = { 1: allWords([0], 14), 2: allWords([0, 1], 6), 3: allWords([0, 1, 2], 4) };
  forSeeds(80, (random) => {
    const letters = random.between(1, 3);
    const automaton = randomAutomaton(random, { most: 7 - letters, letters });
    const regex = new RegExp(`^(${regexOf(automaton, ["a", "b", "c"].slice(0, letters), budget)})$`);
    const matches = (word) => regex.test(word.map((letter) => "abc"[letter]).join(""));
    expect(
      words[letters].filter((word) => matches(word) !== accepts(automaton, word)),
      regex.source,
    ).toEqual([]);
  });
});

test("grep takes every character as a letter, in any locale", () => {
  const characters = [..."-.[]\\()*+?{}|^$ é😀,1a"];
  forSeeds(15, (random) => {
    const alphabet = random.shuffled(characters).slice(0, 3);
    const automaton = randomAutomaton(random, { most: 3, letters: 3 });
    const spelt = (words) => words.map((word) => word.map((letter) => alphabet[letter]).join(""));
    const found = grepped(
      regexOf(automaton, alphabet, budget),
      spelt(allWords([0, 1, 2], 3)),
      random.pick(["C", "C.UTF-8"]),
    );
    expect(found).toEqual(spelt(wordsOf(automaton, 3)));
  });
});

test("the empty word and the empty language have expressions", () => {
  const nothing = automatonWith({ states: 0, letters: 1, initial: [], final: [], transitions: [] });
  const lines = ["", "a", "^", ".^"];
  expect(grepped(regexOf(chain(0), ["a"], budget), lines)).toEqual([""]);
  expect(grepped(regexOf(nothing, ["a"], budget), lines)).toEqual([]);
});

test("repeats are counted, in pieces that grep takes", () => {
  expect(regexOf(chain(30), ["a"], budget)).toBe("a{30}");
  expect(regexOf(chain(33_000), ["a"], budget)).toBe("a{32767}a{233}");
  expect(regexOf(chain(3), ["go on"], budget)).toBe('"go on"{3}');
});

test("a dense automaton of 30 states stops at the limit", () => {
  const random = new Random(1);
  const transitions = range(30 * 12).map((i) => [Math.floor(i / 12), i % 12, random.below(30)]);
  const dense = automatonWith({ states: 30, letters: 12, initial: [0], final: [1, 5, 7], transitions });
  expect(() => regexOf(dense, [..."abcdefghijkl"], budget)).toThrow("the limit of 100,000 characters");
});
