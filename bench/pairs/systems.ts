/** The families of systems with inputs, guards and minima. */
import { range } from "../../src/util/lists";
import type { Random } from "../../src/util/random";
import type { Family } from "./family";
import { asDocument, type SystemDraft, someSystem } from "./system-draft";
import { afterLead, afterOneWord, atThreshold, inOneWeight, inWindow, type SystemFault, shows } from "./system-faults";
import { REALISATIONS, RESTATEMENTS, type SystemRewrite } from "./system-rewrites";

type Features = Partial<Parameters<typeof someSystem>[2]>;

const MOST_STATES = 50;
const MOST_REWRITES = 6;

/** Features that are not given are drawn. */
function someDraft(random: Random, features: Features, most = MOST_STATES - MOST_REWRITES - 2): SystemDraft {
  const drawn = { inputs: random.chance(0.7), guards: random.chance(0.7), min: random.chance(0.5) };
  return someSystem(random, random.between(3, most), { ...drawn, ...features });
}

/** Both sides are rewritten, so neither is a part of the other. */
function written(random: Random, drafts: readonly SystemDraft[], rewrites: readonly SystemRewrite[]): [object, object] {
  const [left, right] = random.shuffled(drafts).map((draft) => {
    const changes = range(random.between(1, MOST_REWRITES)).map(() => random.pick(rewrites));
    return asDocument(
      random,
      changes.reduce((current, change) => change(random, current), draft),
    );
  });
  return [left, right];
}

const equalBy = (name: string, rewrites: readonly SystemRewrite[], features: Features): Family => ({
  name,
  equal: true,
  make(random) {
    const draft = someDraft(random, features);
    return written(random, [draft, draft], rewrites);
  },
});

const TRIES_PER_DRAFT = 30;

const differing = (name: string, fault: SystemFault, features: Features, most?: number): Family => ({
  name,
  equal: false,
  make(random) {
    for (;;) {
      const draft = someDraft(random, features, most);
      for (const _ of range(TRIES_PER_DRAFT)) {
        const made = fault(random, draft);
        if (made && shows(draft, made.faulty, made.script)) return written(random, [draft, made.faulty], RESTATEMENTS);
      }
    }
  },
});

export const SYSTEM_FAMILIES: readonly (readonly [Family, count: number])[] = [
  [equalBy("guards and minima, restated", RESTATEMENTS, { guards: true }), 50],
  [equalBy("linear with inputs, another realisation", REALISATIONS, { inputs: true, guards: false, min: false }), 25],
  [equalBy("guards and minima, another realisation", REALISATIONS, { guards: true }), 25],
  [differing("a system's weight changed by 0.0001", inOneWeight, {}), 25],
  [differing("an input in a window of 0.001", inWindow(10), { inputs: true }), 20],
  [differing("an input at one value", inWindow(0), { inputs: true }), 20],
  [differing("a guard's threshold", atThreshold, { inputs: true, guards: true }), 15],
  [differing("a guard that waits for a lead", afterLead, { guards: false }), 10],
  [differing("a chain of 30 modes", afterOneWord, { guards: false, min: true }, 12), 10],
];
