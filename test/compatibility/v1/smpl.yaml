kind: smpl
version: 1
name: Two machines, a buffer of two, and three ways to write the dynamics
parameters: { drying: 4 }
states: [cut, paint]
initial: { state: [0, 1] }
output:
  done: paint
modes:
  small:
    A:
      - [2, eps]
      - [3, 1]
  medium:
    A: { arcs: [[cut, cut, 2.5], [paint, paint, 2]] }
    A0: { arcs: [[cut, paint, 2]] }
  large:
    next:
      cut: max(cut + 3, lag(paint, 2))
      paint: max(cut', paint) + drying
