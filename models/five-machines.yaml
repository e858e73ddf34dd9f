# Try: maha simulate models/five-machines.yaml --word ABCC --input u1=0,2,9,12 --input u2=0,3,4,20
kind: smpl
name: Five machines, three recipes
description: >-
  Recipe A sends M1 to M3 and M2 to M4, B crosses them, and C sends the part that is ready first to the slower M4.
parameters: { d1: 1, d2: 3, d3: 4, d4: 6, d5: 1 }
states: [x1, x2, x3, x4, x5]
inputs: [u1, u2]
alphabet: [A, B, C]
initial: { mode: straight }
next:
  x1: max(x1 + d1, u1)
  x2: max(x2 + d2, u2)
  x5: max(x3' + d3, x4' + d4, x5 + d5)
output:
  y: x5 + d5
modes:
  straight:
    next:
      x3: max(x1' + d1, x3 + d3)
      x4: max(x2' + d2, x4 + d4)
  crossed:
    next:
      x3: max(x2' + d2, x3 + d3)
      x4: max(x1' + d1, x4 + d4)
switching:
  - { letter: A, to: straight }
  - { letter: B, to: crossed }
  - { letter: C, when: x1' + d1 <= x2' + d2, to: crossed }
  - { letter: C, when: x1' + d1 > x2' + d2, to: straight }
assume:
  paced: u1 - lag(u1, 1) >= 6
  together: u2 == u1 and u1 >= 0
require:
  lead_time: y - u1 <= 13
