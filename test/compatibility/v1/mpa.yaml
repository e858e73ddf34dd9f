kind: mpa
version: 1
name: A tool that is cleaned between jobs
description: Weights as numbers, fractions and formulas.
parameters:
  job: 3
  wear: job / 2
states: [fresh, used, worn]
alphabet: [work, clean]
initial: { fresh: 0 }
final: [0, 0.5, eps]
transitions:
  - [fresh, work, used, job]
  - [fresh, work, worn, 1/3]
  - [used, work, used, job + wear]
  - { from: used, letter: clean, to: fresh, weight: 1 }
  - [worn, clean, fresh, 4.25]
