# Try: maha simulate models/predictive.yaml --input r=40,45,55,66,75,85,90,100
kind: smpl
name: Three machines under model predictive control
description: >-
  The production system of De Schutter and van den Boom (2001). For the due dates 40, 45, 55, 66, 75, 85, 90, 100
  the least cost is -381; several input sequences attain it.
inputs: [u, r]
initial: { state: [0, 0, 10] }
A: [[11, eps, eps], [eps, 12, eps], [23, 24, 7]]
B: [[2, eps], [0, eps], [14, eps]]
C: [[eps, eps, 7]]
controller: { type: mpc, sets: [u], initial: { u: 0 }, due: { y: r }, horizon: 8, lambda: 1, increment: { u: [2, 12] } }
