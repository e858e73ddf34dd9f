# Is the number of jobs (a) at most 100 times the larger of the number of batches and the largest batch? b starts a new
# batch.
# Fails: (a^101 b)^100 a^101 has 101 batches of 101 jobs, and 10201 > 10100. Any counterexample needs more than 100
# batches, and a batch of more than 100 jobs.
kind: mpa
initial: all
final: all
transitions:
  - [s, a, s, 1]
  - [s, b, s, 0]
