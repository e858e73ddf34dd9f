# Jobs arrive 2 or 3 apart. They take 5, but only 4 while the backlog is above 12.
# worst = 4: done gains at least 4 a step and arrival at most 3, so after 13 steps the backlog is above 12 for good.
# From then on every job adds exactly 4.
kind: smpl
alphabet: [early, late]
states: [arrival, done]
output: { done: done }
modes:
  e: { next: { arrival: arrival + 2, done: "max(done, arrival') + 5" } }
  l: { next: { arrival: arrival + 3, done: "max(done, arrival') + 5" } }
  er: { next: { arrival: arrival + 2, done: "max(done, arrival') + 4" } }
  lr: { next: { arrival: arrival + 3, done: "max(done, arrival') + 4" } }
switching:
  - { letter: early, when: done - arrival <= 12, to: e }
  - { letter: late, when: done - arrival <= 12, to: l }
  - { letter: early, when: done - arrival > 12, to: er }
  - { letter: late, when: done - arrival > 12, to: lr }
