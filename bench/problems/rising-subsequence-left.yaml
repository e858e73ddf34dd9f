# Half the length of a word is at most its longest non-decreasing subsequence, with a < b.
# Holds: all the a's are such a subsequence, and so are all the b's. One of the two has at least half of the letters.
kind: mpa
initial: all
final: all
transitions:
  - [s, a, s, 1/2]
  - [s, b, s, 1/2]
