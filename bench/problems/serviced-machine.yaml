# Jobs take 2 or 5, and a service of 6 follows every eighth. n counts the jobs.
# worst = 23/4: any 8 jobs in a row take at most 8·5 + 6 = 46, and long repeated takes just that.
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
