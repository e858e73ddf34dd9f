import { expect } from "vitest";
import { askZ3 } from "./z3.js";

/** The result of a library function that is asked for a certificate, and the texts of its files. */
export async function certified(command, models, options = {}) {
  const texts = [];
  const given = models.map((model) => (model.constructor === Object ? JSON.stringify(model) : model));
  const result = await command(...given, { timeout: 200, ...options, certificate: ({ text }) => texts.push(text) });
  return { result, texts };
}

export function expectAccepted(texts, label) {
  expect(texts.length, label).toBeGreaterThan(0);
  for (const text of texts) expect(text.match(/^\(check-sat\)$/gm)).toHaveLength(1);
  expect(askZ3(texts), label).toEqual(texts.map(() => "unsat"));
}

/** Whether some file has a solution once `pattern` is replaced in each. */
export function isRejected(texts, pattern, replacement) {
  const spoiled = texts.map((text) => text.replace(pattern, replacement));
  expect(spoiled).not.toEqual(texts);
  const answers = askZ3(spoiled);
  expect(answers.filter((answer) => answer !== "sat" && answer !== "unsat")).toEqual([]);
  return answers.includes("sat");
}

export const rejectsValue = (texts, name, value) =>
  isRejected(
    texts,
    new RegExp(`^\\(define-fun ${name} \\(\\) Real .*$`, "m"),
    `(define-fun ${name} () Real ${value}.0)`,
  );
