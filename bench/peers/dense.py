"""x(k) = A ⊗ x(k−1) from 0 in NumPy. Usage: dense.py MATRIX STEPS; prints the last state."""
import sys

import numpy as np

a = np.loadtxt(sys.argv[1])
x = np.zeros(len(a))
sums = np.empty_like(a)
for _ in range(int(sys.argv[2])):
    x = np.add(a, x, out=sums).max(axis=1)
print(*(f"{value:.0f}" for value in x))
