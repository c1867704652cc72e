"""Prints the median milliseconds of one uniformized step in SciPy, for the matrix in a folder."""
import sys
import time
from pathlib import Path

import numpy as np
from scipy import sparse

folder = Path(sys.argv[1])
starts, columns = (np.fromfile(folder / name, np.int32) for name in ("starts", "columns"))
size = len(starts) - 1
moves = sparse.csr_matrix((np.fromfile(folder / "rates"), columns, starts), (size, size))
exits = np.asarray(moves.sum(axis=1)).ravel()
step = (moves / exits.max() + sparse.diags(1 - exits / exits.max())).T.tocsr()

start = np.full(size, 1 / size)
samples = []
for _ in range(25):
    began = time.perf_counter()
    for _ in range(20):
        step @ start
    samples.append((time.perf_counter() - began) * 1000 / 20)
print(np.median(samples))
