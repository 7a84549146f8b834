"""Hard EM for the BIF structure in vectorised NumPy: the peer of generative-numpy.

Usage: bif.py FILE gaussian|kde. FILE holds little-endian doubles, [bags, 20, 8], whose classes
are 0, 1, 2 in turn. Prints the rounds, the log likelihood, and the wall and CPU seconds.
"""

import math
import sys
import time
from typing import Callable

import numpy as np

Density = Callable[[np.ndarray], np.ndarray]
CLASSES, SIZE, WIDTH = 3, 20, 8


def whitening(x: np.ndarray, bandwidth: float) -> tuple[np.ndarray, np.ndarray, float]:
    """The mean, the inverse Cholesky factor and the log of the normalising constant."""
    mean = np.ones(len(x)) @ x / len(x)
    centred = x - mean
    factor = bandwidth * np.linalg.cholesky(centred.T @ centred / (len(x) - 1))
    constant = -0.5 * WIDTH * math.log(2 * math.pi) - np.log(np.diag(factor)).sum()
    return mean, np.linalg.inv(factor).T, constant


def gaussian(x: np.ndarray) -> Density:
    """A full-covariance Gaussian."""
    mean, inverse, constant = whitening(x, 1)

    def log_density(q: np.ndarray) -> np.ndarray:
        z = q @ inverse
        z -= mean @ inverse
        return constant - 0.5 * np.einsum("ij,ij->i", z, z)

    return log_density


def kde(x: np.ndarray) -> Density:
    """Gaussian kernels with Terrell's bandwidth, in single precision and in tiles like biomil's."""
    n, d = x.shape
    log = (d + 6) / 2 * math.log(d + 8) - math.log(2**d * 16 * n * (d + 2)) - math.lgamma(d / 2 + 4)
    mean, inverse, constant = whitening(x, math.exp(log / (d + 4)))
    c = (x - mean) @ inverse
    right = np.vstack([c.T, np.ones(n), -0.5 * (c * c).sum(1)]).astype(np.float32)
    ones = np.ones(n, np.float32)

    def log_density(q: np.ndarray) -> np.ndarray:
        z = (q - mean) @ inverse
        left = np.column_stack([z, -0.5 * (z * z).sum(1), np.ones(len(z))]).astype(np.float32)
        result = np.empty(len(z))
        for start in range(0, len(z), 64):
            tile = left[start:start + 64] @ right
            top = tile.max(1, keepdims=True)
            tile -= top
            result[start:start + 64] = top[:, 0] + np.log(np.exp(tile, out=tile) @ ones)
        return result + constant - math.log(n)

    return log_density


def train(bags: np.ndarray, fit: Callable[[np.ndarray], Density]) -> tuple[int, float]:
    """The number of rounds and the last log likelihood."""
    rows = bags.reshape(-1, WIDTH)
    bags = (bags - rows.mean(0)) / rows.std(0)
    x = [bags[b::CLASSES].reshape(-1, WIDTH) for b in range(CLASSES)]
    priors = sum(len(part) / SIZE * math.log(len(part) / len(rows)) for part in x)
    own = {b: np.ones(len(x[b]), bool) for b in range(1, CLASSES)}
    for rounds in range(1, 101):
        normal = fit(np.concatenate([x[0]] + [x[b].compress(~own[b], 0) for b in own]))
        likelihood, changed = priors + normal(x[0]).sum(), False
        for b, before in own.items():
            share = 0.5 if rounds == 1 else (np.count_nonzero(before) + 1) / (len(before) + 2)
            yes = math.log(share) + fit(x[b].compress(before, 0))(x[b])
            no = math.log(1 - share) + normal(x[b])
            likelihood += np.maximum(yes, no).sum()
            own[b] = yes > no
            changed |= not np.array_equal(own[b], before)
        if not changed:
            break
    return rounds, likelihood


if __name__ == "__main__":
    data = np.fromfile(sys.argv[1], "<f8").reshape(-1, SIZE, WIDTH)
    wall, cpu = time.perf_counter(), time.process_time()
    found = train(data, {"gaussian": gaussian, "kde": kde}[sys.argv[2]])
    print(*found, time.perf_counter() - wall, time.process_time() - cpu)
