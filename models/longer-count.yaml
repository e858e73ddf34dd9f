# Try: maha language models/longer-count.yaml --count --max-length 200
kind: mpa
name: The larger of the number of a and the number of b
description: No deterministic max-plus automaton computes this.
initial: { as: 0, bs: 0 }
final: { as: 0, bs: 0 }
transitions:
  - [as, a, as, 1]
  - [as, b, as, 0]
  - [bs, a, bs, 0]
  - [bs, b, bs, 1]
