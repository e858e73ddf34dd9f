# List scheduling on two machines ends by half the total work plus half the longest job.
# Holds: m1 + m2 is the total, and |m1 − m2| never exceeds the longest job, since each job goes to the smaller. The
# makespan is (m1 + m2 + |m1 − m2|)/2.
kind: smpl
inputs: { p: { range: [0, 6] } }
states: [m1, m2]
output: { makespan: "max(m1, m2)" }
modes:
  one: { next: { m1: m1 + p, m2: m2 } }
  two: { next: { m1: m1, m2: m2 + p } }
switching:
  - { when: m1 <= m2, to: one }
  - { when: otherwise, to: two }
