import type { Kind } from "../../model/model";

/** The models that `init` prints: small, runnable, and with a remark on each key. */
export const TEMPLATES: Readonly<Record<Kind | "shop", string>> = {
  mpa: `# A max-plus automaton. A word takes as long as its heaviest path from an initial to a final state.
# Try:  maha simulate FILE --word work,work,clean
#       maha analyze FILE
kind: mpa
version: 1
name: A tool that is cleaned between jobs
parameters:                # override one with --set job=4
  job: 3
states: [fresh, used]
alphabet: [work, clean]
initial: { fresh: 0 }      # the weight of starting in a state; the others have eps, which means never
final: all                 # the weight of ending there; all is 0 everywhere
transitions:               # [from, letter, to, weight]
  - [fresh, work, used, job]
  - [used, work, used, job + 2]
  - [used, clean, fresh, 1]
`,
  nfa: `# A finite automaton. It accepts a word if some path for it leads from an initial to a final state.
# Try:  maha language FILE
#       maha simulate FILE --word work,work,clean
kind: nfa
version: 1
name: Clean after at most two jobs
states: [fresh, once, twice]
alphabet: [work, clean]
initial: [fresh]           # a list of states, or all
final: all
transitions:               # [from, letter, to]
  - [fresh, work, once]
  - [once, work, twice]
  - [once, clean, fresh]
  - [twice, clean, fresh]
`,
  smpl: `# A switching max-plus linear system. Each step reads a letter, picks a mode, and computes
# x(k) = A ⊗ x(k−1) with that mode's matrix, where ⊕ is max and ⊗ is +.
# Try:  maha simulate FILE --word small,large,small
#       maha analyze FILE
kind: smpl
version: 1
name: Two machines, two products
parameters:                # override one with --set drying=6
  drying: 4
states: [cut, paint]       # the time at which each machine finishes its k-th part
initial: { state: [0, 0] }
output:
  done: paint
modes:                     # each letter selects the mode of its name, unless there are rules under switching
  small:
    A:                     # row = effect, column = cause; eps (−∞) means that there is no dependency
      - [2, eps]
      - [3, 1]
  large:
    next:                  # equations do as well as a matrix; cut' is the new value of cut
      cut: cut + 3
      paint: max(cut', paint) + drying
`,
  maha: `# A max-algebraic hybrid automaton. Each step reads a letter, takes an edge or remains in its mode,
# and then computes the next event times with the dynamics of the mode that it is in.
# Try:  maha simulate FILE --word job,job,job,job,job
#       maha analyze FILE
kind: maha
version: 1
name: A machine that has to cool down
parameters:                # override one with --set limit=12
  limit: 9
states: [done, rested]     # when the last job, and the last rest, ended
alphabet: [job]
initial: { mode: running, state: [0, 0] }
output:
  finished: done
next:                      # what stands at top level is a default for every mode
  rested: rested
modes:
  running:
    next:
      done: done + 3
    invariant: done - rested < limit     # must hold for these dynamics to run
  cooling:
    next:
      done: done + 8
    stay: false                          # the next step has to take an edge
edges:
  - { from: running, to: cooling, guard: done - rested >= limit }
  - { from: cooling, to: running, reset: { rested: done } }
`,
  shop: `# A plant as its machines and tasks. Each step is one job, and its letter says which product.
# Try:  maha simulate FILE --word frame,panel,frame,frame --input release=0
#       maha analyze FILE
kind: smpl
version: 1
name: A workshop with two products
parameters:                # override one with --set baking=12
  baking: 7
resources: { saw: 1, oven: 2, booth: 1, crane: 1 }     # how many tasks each serves at once
inputs: [release]          # when a job's material arrives
modes:                     # a task starts once it is ready, the one before has ended, and its resources are free
  frame:
    tasks:
      - { name: cut, on: saw, time: 2, ready: release, hold: true }   # it blocks the saw until bake starts
      - { name: bake, on: oven, time: baking }
      - { name: paint, on: [booth, crane], time: 3 }
  panel:
    tasks:
      - { name: cut, on: saw, time: 1, ready: release }
      - { name: paint, on: booth, time: 4 }
`,
};
