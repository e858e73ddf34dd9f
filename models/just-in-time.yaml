# Try: maha simulate models/just-in-time.yaml --word short,long,short,long --input r=20,30,35,50
kind: smpl
name: Two recipes, fed just in time
states: [x1, x2]
inputs: [u, r]
initial: { state: [0, 0] }
modes:
  short:
    A: { arcs: [[x1, x1, 2], [x2, x2, 3]] }
    A0: { arcs: [[x1, x2, 2]] }
  long:
    A: { arcs: [[x1, x1, 5], [x2, x2, 3]] }
    A0: { arcs: [[x1, x2, 5]] }
B: [[1, eps], [eps, eps]]
C: [[eps, 3]]
controller: { type: residuation, sets: [u], due: { y: r }, horizon: 4, initial: { u: 0 } }
