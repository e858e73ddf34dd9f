# Try: maha simulate models/two-machines.yaml --steps 6 --input 'release=2*k'
kind: smpl
name: Two machines under feedback
description: Each part goes to the machine that is free first, and is fed no sooner than it is released.
states: [m1, m2]
inputs: [release, feed]
choices: [first, second]
output:
  done: max(m1, m2)
modes:
  one:
    next:
      m1: max(m1, feed) + 3
      m2: m2
  two:
    next:
      m1: m1
      m2: max(m2, feed + 1) + 4
switching:
  - { choice: first, to: one }
  - { choice: second, to: two }
controller:
  type: feedback
  initial: { feed: 0 }
  rules:
    - when: m1 <= m2
      choose: first
      set:
        feed: max(feed + 1, release)
    - choose: second
      set:
        feed: max(feed + 2, release)
