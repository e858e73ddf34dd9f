# On two equal machines with equal jobs, "the machine that is free first" ends each job when round robin does. gap is
# the time between arrivals.
# Holds: arrivals never decrease, so neither do the ends. The machine that is free first is then free at done(k − 2),
# and both models give done(k) = max(done(k − 2), arrival(k)) + 5.
kind: smpl
inputs: { gap: { range: [0, top] } }
states: [arrival, m1, m2, done]
output: { done: done }
next: { arrival: arrival + gap, m1: m1, m2: m2 }
modes:
  one: { next: { m1: "max(m1, arrival') + 5", done: "m1'" } }
  two: { next: { m2: "max(m2, arrival') + 5", done: "m2'" } }
switching:
  - { when: m1 <= m2, to: one }
  - { when: otherwise, to: two }
