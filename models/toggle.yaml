# Try: maha translate smpl2maha models/toggle.yaml
kind: smpl
name: Constrained switching
description: The same letter leads to a different mode each time, so its hybrid automaton needs `stay`.
alphabet: [flip, hold]
initial: { mode: left, state: [0, 0.1] }
modes:
  left: { A: [[0.1, 0.2], [eps, 0]] }
  right: { A: [[0, eps], [0.7, 0.3]] }
switching:
  - { from: left, letter: flip, to: right }
  - { from: right, letter: flip, to: left }
  - { from: left, letter: hold, to: left }
