import type { Method } from "../question";
import { BOUNDED } from "./bounded";
import { GAME } from "./game";
import { K_INDUCTION } from "./k-induction";
import { CONVEX_HULLS } from "./polynomials";
import { SHIFT_SEARCH } from "./shift-search";
import { STEP_FOR_STEP } from "./step-for-step";

/** The methods that can prove something of any two timed models. */
export const SYSTEM_METHODS: readonly Method[] = [
  STEP_FOR_STEP,
  SHIFT_SEARCH,
  GAME,
  BOUNDED,
  CONVEX_HULLS,
  K_INDUCTION,
];
