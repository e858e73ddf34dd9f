/** The closed systems that stand for a machine with every sequence of values of its covered inputs. */

import type { Machine } from "../../machine/machine";
import { cached } from "../../util/lists";
import type { ClosedSystem } from "../closed-system";
import type { Effort } from "../problem";
import { type Cases, type InputCase, InputFaces } from "./cases";
import { controllerReads, expanded } from "./expand";
import { influenceOf } from "./influence";
import type { InputSettings } from "./settings";

export interface Cover {
  /** Each of its runs is a run of the machine, or a limit of such. */
  readonly system: ClosedSystem;
  /** Whether no other run is more extreme. If not, its figures bound the machine's on one side only. */
  readonly isComplete: boolean;
  /** Where it is not complete: a system whose timing graph, which leaves comparisons open, bounds the other side. */
  readonly relaxed?: ClosedSystem;
}

/** `worst` and `best` have letters for each case of the inputs. In `runs`, the worst cases are runs on the same letters. */
export type CoverKind = "worst" | "best" | "runs";

export class Covers {
  readonly #known = new Map<CoverKind, Cover>();

  constructor(
    readonly machine: Machine,
    readonly settings: InputSettings,
    readonly effort: Effort,
  ) {}

  of(kind: CoverKind): Cover {
    return cached(this.#known, this.settings.covered.length === 0 ? "worst" : kind, (own) => this.#make(own));
  }

  #make(kind: CoverKind): Cover {
    const { machine, settings, effort } = this;
    const { covered, values } = settings;
    const as = kind === "runs" ? kind : "letters";
    const systemOf = (cases: readonly InputCase[]) => expanded(machine, covered, cases, as);
    const held = [{ at: values, inside: values }];
    if (covered.length === 0) return { system: systemOf(held), isComplete: true };
    const influence = influenceOf(machine, covered);
    const found = effort.attempt(effort.largeShare, (budget): [Cases, InputCase[]] => {
      const faces = new InputFaces(machine, settings, influence, budget);
      return [faces.extremes(kind === "best" ? -1 : 1), faces.samples()];
    });
    if (!found) return { system: systemOf(held), isComplete: false };
    const [{ cases, isEnough, needsNoMixture }, samples] = found;
    const { reachesGuards, reachesMinima, isMonotone } = influence;
    const isSmooth = isMonotone && !reachesGuards;
    if (kind === "runs" && cases.length + (isSmooth ? 0 : 1) > 1 && controllerReads(machine, covered)) {
      return { system: systemOf(samples.slice(0, 1)), isComplete: false };
    }
    // A convex function is largest at a vertex, but may be least anywhere.
    const areExtreme = isEnough && (needsNoMixture || (kind !== "best" && !reachesMinima));
    if (isSmooth && areExtreme) return { system: systemOf(cases), isComplete: true };
    return { system: systemOf(samples), isComplete: false, relaxed: areExtreme ? systemOf(cases) : undefined };
  }
}
