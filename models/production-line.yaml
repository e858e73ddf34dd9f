# Try: maha analyze models/production-line.yaml --set tau3=4
kind: smpl
name: Production line with a first-in first-out buffer
description: The paper's illustration. It leaves the processing times open; these are ours.
parameters: { tau1: 1, tau2: 2, tau3: 3 }
states: [x1, x2, x3]
alphabet: [l1, l2]
initial: { state: [0, 0, eps] }
next:
  x3: max(x1 + tau1, x2 + tau2, x3 + 2*tau3, min(x1 + tau1 + tau3, x2 + tau2 + tau3))
output:
  y: x3
modes:
  l1:
    next:
      x1: max(x1 + tau1, x2, x3 + tau3)
      x2: max(x1 + tau1, x2 + tau2)
  l2:
    next:
      x1: max(x1 + tau1, x2)
      x2: max(x1 + tau1, x2 + tau2, x3 + tau3)
switching:
  - { letter: l1, when: alive, to: l1 }
  - { letter: l2, when: alive, to: l2 }
