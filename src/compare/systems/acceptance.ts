import { Brancher } from "../../abstract/branches";
import { FINITE, SUPPORTS, type Support } from "../../abstract/support";
import { EXACT } from "../../algebra/domain";
import type { Config } from "../../machine/config";
import { Stepper } from "../../machine/stepper";
import { workOf } from "../../machine/work";
import type { Budget } from "../../search/budget";
import { Solver } from "../../solver/solver";
import type { Side } from "../question";
import { keyOf } from "../runs/player";
import { SymbolicPlayer } from "./symbolic";

/** False only if `side` rejects `word` however its comparisons come out. Linear in the word. */
function mayAccept({ machine, letter }: Side, word: readonly number[], budget: Budget): boolean {
  const [stepper, brancher] = [new Stepper(machine, SUPPORTS), new Brancher(machine, SUPPORTS)];
  const inputs = machine.inputs.map(() => FINITE);
  let configs = stepper.initial;
  let accepts = false;
  for (const read of word) {
    const next = new Map<string, Config<Support>>();
    accepts = false;
    for (const config of letter[read] < 0 ? [] : configs) {
      for (const branch of brancher.branches(config, letter[read], inputs)) {
        budget.spend(50 + workOf(branch.move.update));
        const end = branch.end();
        next.set(keyOf(end), end);
        accepts ||= stepper.output(end, branch.inputs).includes(FINITE);
      }
    }
    configs = [...next.values()];
  }
  return accepts;
}

/** Whether the system `side` accepts a word of at least one letter for some values of its free inputs. Exact. */
export function acceptsForSomeInputs(side: Side, word: readonly number[], budget: Budget): boolean {
  if (!mayAccept(side, word, budget)) return false;
  const solver = new Solver(budget);
  const player = new SymbolicPlayer({ ...side, input: side.machine.free }, solver);
  let runs = new Stepper(side.machine, EXACT).initial.map((config) => player.at(config));
  for (const letter of word) {
    const inputs = side.machine.free.map(() => solver.symbols.unknown());
    runs = player.advance(runs, letter, inputs);
  }
  return runs.some(({ when, output }) => solver.solve([when, solver.any(output.map(solver.finite))]));
}
