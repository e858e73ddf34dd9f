# Try: maha check-equiv models/gaubert.yaml models/gaubert-smpl.yaml
kind: smpl
name: The three-state automaton as a switching system
initial: { state: [0, eps, eps] }
C: [[2, eps, eps]]
modes:
  a:
    A: |
      . . .
      1 . .
      3 4 .
  b:
    A: |
      . 2 7
      . 1 5
      . . 1
alphabet: [a, b]
switching:
  - { letter: a, when: alive, to: a }
  - { letter: b, when: alive, to: b }
