# The mean load of the three machines of a flow shop is at most its makespan.
# Holds: the jobs a, b and c bring 6, 6 and 7 of work, and this model adds a third of that. The makespan is at least the
# load of each machine, and so at least their mean.
kind: mpa
initial: all
final: all
transitions:
  - [s, a, s, 2]
  - [s, b, s, 2]
  - [s, c, s, 7/3]
