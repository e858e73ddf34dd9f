import type { Method } from "../question";
import { RELATIONS_OF_ABSTRACTIONS } from "./abstractions";
import { ANTICHAINS, ANTICHAINS_ON_RUNS, SIMULATIONS, WORD_AGAINST_RELATION } from "./language";

export const FINITE_METHODS: readonly Method[] = [
  ANTICHAINS,
  ANTICHAINS_ON_RUNS,
  ...SIMULATIONS,
  WORD_AGAINST_RELATION,
  ...RELATIONS_OF_ABSTRACTIONS,
];
