/** What the methods need to know about a question before they take it on. */
import type { Question } from "../question";

/** Whether the larger side can be given the very inputs of the smaller one. */
export const sharesInputs = ({ larger }: Question): boolean =>
  larger.machine.free.every((input) => larger.input.includes(input));

export const hasNoInputs = ({ smaller, larger }: Question): boolean =>
  smaller.machine.free.length + larger.machine.free.length === 0;

/** Whether the larger side has inputs of its own to choose, so that one run of it says nothing about its language. */
export const choosesInputs = ({ relation, larger }: Question): boolean =>
  relation === "language" && larger.machine.free.length > 0;

export const isAboutRelations = ({ relation }: Pick<Question, "relation">): boolean =>
  relation === "simulation" || relation === "bisimulation";

/** `question`, and for `bisimulation` also the same with the sides swapped. */
export const directionsOf = (question: Question): Question[] =>
  question.relation === "bisimulation"
    ? [question, { ...question, smaller: question.larger, larger: question.smaller }]
    : [question];

/** Whether the larger side takes every value of the inputs that the smaller one does. */
export const takesAllInputs = ({ smaller, larger }: Pick<Question, "smaller" | "larger">): boolean =>
  smaller.input.every((input, i) => {
    const [ours, theirs] = [smaller.machine.inputs[input], larger.machine.inputs[larger.input[i]]];
    return theirs.low.compare(ours.low) <= 0 && theirs.high.compare(ours.high) >= 0;
  });

/** Whether `question` is the second direction of an equivalence, which a method that settles both at once leaves out. */
export const isConverse = ({ bothWays, smaller }: Question): boolean => bothWays && smaller.role === "right";
