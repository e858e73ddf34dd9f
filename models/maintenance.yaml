# Try: maha simulate models/maintenance.yaml --word job,job,job,job,job,fault,job --input 'arrival=3*k'
kind: maha
name: Machine with maintenance
description: A fault, or 12 time units since the last service, forces a repair.
states: [busy, packed, serviced]
inputs: [arrival]
alphabet: [job, fault]
initial: { mode: working, state: [0, 0, 0] }
next:
  packed: max(packed, busy') + 1
  serviced: serviced
output:
  y: packed
modes:
  working:
    next:
      busy: max(busy, arrival) + 4
    invariant: letter == job and busy - serviced < 12
  repairing:
    next:
      busy: max(busy, arrival) + 10
    stay: false
    admissible: letter == job
edges:
  - { from: working, to: repairing, guard: letter == fault or busy - serviced >= 12 }
  - { from: repairing, to: working, reset: { serviced: busy } }
