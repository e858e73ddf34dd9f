kind: maha
version: 1
name: A machine that has to cool down
parameters: { limit: 6 }
states: [done, rested]
alphabet: [job]
inputs:
  delay: { default: 0, range: [0, 5] }
initial: { mode: running, state: [0, 0] }
output:
  finished: done
next:
  rested: rested
modes:
  running:
    next:
      done: done + 3 + min(delay, 2)
    invariant: done - rested < limit
  cooling:
    next:
      done: done + 8
    stay: false
edges:
  - { from: running, to: cooling, guard: done - rested >= limit }
  - { from: cooling, to: running, reset: { rested: done } }
