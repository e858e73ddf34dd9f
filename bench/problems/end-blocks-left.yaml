# The first and the last block of a's together are at most twice the longest block, on words that have a b.
# Holds: each of the two is a block, and so at most the longest.
kind: mpa
initial: { first: 0 }
final: { last: 0 }
transitions:
  - [first, a, first, 1]
  - [first, b, middle, 0]
  - [first, b, last, 0]
  - [middle, a, middle, 0]
  - [middle, b, middle, 0]
  - [middle, b, last, 0]
  - [last, a, last, 1]
