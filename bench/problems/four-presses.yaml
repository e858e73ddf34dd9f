# Four presses take 3, 5, 7 and 11, and jobs must start in the order of the word. This is a heap of four pieces.
# best = 1155/886: in a time T the presses end at most T/3 + T/5 + T/7 + T/11 = 886T/1155 jobs. The word that lists the
# multiples of 3, 5, 7 and 11 below 1155 in order, as a, b, c and d, leaves no press idle.
kind: mpa
initial: all
final: all
transitions:
  - [feed, a, feed, 0]
  - [p1, a, feed, 0]
  - [feed, a, p1, 3]
  - [p1, a, p1, 3]
  - [p2, a, p2, 0]
  - [p3, a, p3, 0]
  - [p4, a, p4, 0]
  - [feed, b, feed, 0]
  - [p2, b, feed, 0]
  - [feed, b, p2, 5]
  - [p2, b, p2, 5]
  - [p1, b, p1, 0]
  - [p3, b, p3, 0]
  - [p4, b, p4, 0]
  - [feed, c, feed, 0]
  - [p3, c, feed, 0]
  - [feed, c, p3, 7]
  - [p3, c, p3, 7]
  - [p1, c, p1, 0]
  - [p2, c, p2, 0]
  - [p4, c, p4, 0]
  - [feed, d, feed, 0]
  - [p4, d, feed, 0]
  - [feed, d, p4, 11]
  - [p4, d, p4, 11]
  - [p1, d, p1, 0]
  - [p2, d, p2, 0]
  - [p3, d, p3, 0]
