# Try: maha abstract models/rendezvous.yaml --form support | maha language --regex
kind: smpl
name: A minimum that the one-step graph cannot see
description: The fused abstraction accepts every non-empty word; the system itself needs an `a` before its last letter.
initial: { state: [0, eps, eps] }
C: [[eps, eps, 0]]
modes:
  a:
    min:
      - A: [[1, eps, eps], [2, 0, eps], [1, eps, eps]]
      - A: [[1, eps, eps], [2, 0, eps], [eps, 1, eps]]
  b:
    min:
      - A: [[1, eps, eps], [eps, 0, eps], [1, eps, eps]]
      - A: [[1, eps, eps], [eps, 0, eps], [eps, 1, eps]]
