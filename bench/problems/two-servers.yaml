# A job arrives every 1, takes 3 or 5, and goes to the one of two equal machines that is free first.
# worst = 5/2: |m1 − m2| stays bounded, and m1 + m2 gains at least 3 a step, so both leave arrival behind for good. From
# then on their sum gains at most 5 a step, and exactly 5 on long repeated.
kind: smpl
alphabet: [short, long]
states: [arrival, m1, m2]
output: { done: "max(m1, m2)" }
next: { arrival: arrival + 1, m1: m1, m2: m2 }
modes:
  s1: { next: { m1: "max(m1, arrival') + 3" } }
  l1: { next: { m1: "max(m1, arrival') + 5" } }
  s2: { next: { m2: "max(m2, arrival') + 3" } }
  l2: { next: { m2: "max(m2, arrival') + 5" } }
switching:
  - { letter: short, when: m1 <= m2, to: s1 }
  - { letter: long, when: m1 <= m2, to: l1 }
  - { letter: short, when: m1 > m2, to: s2 }
  - { letter: long, when: m1 > m2, to: l2 }
