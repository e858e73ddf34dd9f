"""A ⊗ B, or the star of A, by NumPy's broadcasting. Usage: matrices.py A [B]; prints the result as CSV."""
import sys

import numpy as np

a, *rest = map(np.loadtxt, sys.argv[1:])
sums = np.empty_like(a)
if rest:
    result = np.array([np.add(row[:, None], rest[0], out=sums).max(axis=0) for row in a])
else:
    result = a
    np.fill_diagonal(result, 0)
    for k in range(len(a)):
        np.maximum(result, np.add(result[:, k, None], result[k], out=sums), out=result)
print("\n".join(",".join(map(str, row)) for row in result.astype(int).tolist()))
