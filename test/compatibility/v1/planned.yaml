kind: smpl
version: 1
name: Two machines that are fed just in time
inputs: [u, r]
initial: { state: [0, 0] }
A: [[3, eps], [5, 2]]
B: [[1, eps], [3, eps]]
C: [[eps, 1]]
controller: { type: residuation, sets: [u], initial: { u: 0 }, due: { y: r }, horizon: 3 }
