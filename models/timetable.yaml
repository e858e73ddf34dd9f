# Try: maha simulate models/timetable.yaml --input p=0,9,0,0,0,0
kind: smpl
name: Two lines, a timetable and a connection that may be broken
description: Two trains share the long track, so a waits for b two rounds ago (b_old). p is extra running time.
parameters: { T: 15, limit: 4 }
states: [a, b, b_old, clock]
inputs:
  p: { default: 0, range: [0, 30] }
choices: [wait, leave]
initial: { mode: kept, state: { a: 0, b: 12, b_old: -3, clock: 0 } }
next:
  clock: clock + T
  b_old: b
  a: max(a + 13 + p, b_old + 16, clock')
output:
  late_a: a - clock
  late_b: b - clock - 12
modes:
  kept:
    next:
      b: max(b + 11, a' + 11, clock' + 12)
  broken:
    next:
      b: max(b + 11, clock' + 12)
switching:
  - { choice: wait, to: kept }
  - { choice: leave, to: broken }
controller:
  type: feedback
  rules:
    - { when: a + 13 + p - clock - T > limit, choose: leave }
    - { choose: wait }
