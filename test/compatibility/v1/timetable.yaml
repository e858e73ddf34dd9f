kind: smpl
name: Two lines that meet every half hour
description: A train on each line leaves the junction, turns and comes back. Each waits for the other's passengers.
parameters: { east: 24, west: 51, change: 4 }
A:
  arcs:
    - { from: dep_e, to: arr_e, value: east, lag: 0, name: east line }
    - { from: dep_w, to: arr_w, value: west, lag: 1, name: west line }
    - { from: arr_e, to: dep_e, value: 2, name: east stop }
    - { from: arr_w, to: dep_w, value: 2, name: west stop }
    - { from: arr_e, to: dep_w, value: change, name: east to west }
    - { from: arr_w, to: dep_e, value: change, name: west to east }
timetable:
  period: 30
  times: { dep_e: 0, dep_w: 1, arr_e: "0:25", arr_w: "0:24" }
