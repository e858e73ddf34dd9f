# A message takes 2, and a loss 5. The third loss in a row takes 19, to reconnect. tries counts the losses.
# mean = 9/2 with ok=1/2,lost=1/2: tries is a Markov chain that is 0, 1 and 2 for 4/7, 2/7 and 1/7 of the steps. So a
# step takes (1/2)·2 + (1/2)·(5·6/7 + 19/7) on average.
kind: smpl
alphabet: [ok, lost]
states: [t, tries]
output: { t: t }
modes:
  sent: { next: { t: t + 2, tries: 0 } }
  wait: { next: { t: t + 5, tries: tries + 1 } }
  reconnect: { next: { t: t + 19, tries: 0 } }
switching:
  - { letter: ok, to: sent }
  - { letter: lost, when: tries < 2, to: wait }
  - { letter: lost, when: tries >= 2, to: reconnect }
