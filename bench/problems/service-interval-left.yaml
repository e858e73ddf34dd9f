# A machine that is serviced after every 8 jobs is never later than one that is serviced after every 4. n counts the
# jobs.
# Holds: after k jobs both have spent the same on jobs, and 6·floor(k/8) ≤ 6·floor(k/4) on service.
kind: smpl
alphabet: [short, long]
states: [t, n]
output: { t: t }
modes:
  s: { next: { t: t + 2, n: n + 1 } }
  l: { next: { t: t + 5, n: n + 1 } }
  ss: { next: { t: t + 2 + 6, n: 0 } }
  ls: { next: { t: t + 5 + 6, n: 0 } }
switching:
  - { letter: short, when: n < 7, to: s }
  - { letter: long, when: n < 7, to: l }
  - { letter: short, when: n >= 7, to: ss }
  - { letter: long, when: n >= 7, to: ls }
