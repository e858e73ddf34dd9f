# Try: maha verify models/paint-shop.yaml --range 'paint - arrival'
kind: smpl
name: Paint shop
description: Each part is cut, with a delay p of up to a minute, and then painted. The booth may start with a backlog.
states: [cut, paint]
inputs: { arrival: {}, p: { range: [0, 1] } }
initial: { state: any, where: paint - cut >= 0 and paint - cut <= 4 }
next:
  cut: max(cut, arrival) + 2 + p
  paint: max(cut', paint) + 4
assume:
  saw_is_free: arrival >= lag(cut, 1)
  spacing: arrival - lag(arrival, 1) >= 5
require:
  latency: paint - arrival <= 8
  settles: eventually always paint - cut <= 4
