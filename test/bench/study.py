"""SciPy's side of study.js. Usage: python study.py SAMPLES SEEDS"""
import json
import os
import sys
import time

os.environ["OMP_NUM_THREADS"] = "1"
import numpy as np
from scipy.stats import lognorm, sobol_indices, uniform

samples, seeds = map(int, sys.argv[1:])
a = np.array([[0], [1], [4.5], [9], [99], [99]])
models = {
    "Ishigami": (
        [uniform(-np.pi, 2 * np.pi)] * 3,
        lambda x: np.sin(x[0]) * (1 + 0.1 * (x[2] * x[2]) ** 2) + 7 * np.sin(x[1]) ** 2,
    ),
    "Sobol's g": ([uniform()] * 6, lambda x: np.prod((abs(4 * x - 2) + a) / (1 + a), axis=0)),
    "product of lognormals": ([lognorm(s) for s in (0.67, 0.5, 0.3, 0.1)], lambda x: np.prod(x, axis=0)),
    "sum of lognormals": ([lognorm(0.67)] * 5, lambda x: np.array([1, 0.7, 0.3, 0.1, 0.05]) @ x),
}
results = {}
for name, (dists, func) in models.items():
    start = time.process_time()
    found = [sobol_indices(func=func, n=samples, dists=dists, rng=seed) for seed in range(seeds)]
    seconds = time.process_time() - start
    runs = [[{"first": s, "total": t} for s, t in zip(one.first_order, one.total_order)] for one in found]
    results[name] = {"runs": runs, "seconds": seconds}
print(json.dumps(results))
