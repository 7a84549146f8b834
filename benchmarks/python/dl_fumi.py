"""DL-FUMI's EM in vectorised NumPy: the peer of `benchmarks/run dl-fumi-numpy`.

Reads positive.bin, negative.bin and start.bin (rows of little-endian doubles) from a folder,
writes atoms.bin there and prints the seconds of each timed run.
"""

import sys
import time
from pathlib import Path

import numpy as np

WIDTH, TARGETS, ITERATIONS, ISTA_STEPS = 91, 3, 100, 50
LAMBDA, GAMMA, BETA, PSI, RIDGE, TOLERANCE = 5e-3, 5e-3, 90.0, 1.5, 1e-3, 1e-5


def least_squares(atoms: np.ndarray, projections: np.ndarray) -> np.ndarray:
    return np.linalg.solve(atoms @ atoms.T + RIDGE * np.eye(len(atoms)), projections)


def ista(
    codes: np.ndarray, atoms: np.ndarray, projections: np.ndarray, presence: np.ndarray | None
) -> None:
    """Equations 12 to 15 on the Gram matrix, in place and without temporaries."""
    gram = atoms @ atoms.T
    step = 1 / np.linalg.eigvalsh(gram)[-1]
    rate: float | np.ndarray = step
    if presence is not None:
        rate = np.full_like(codes, step)
        rate[:TARGETS] *= presence
    high, low = rate * LAMBDA, -rate * LAMBDA
    work, expected = np.empty_like(codes), np.empty_like(codes)
    for _ in range(ISTA_STEPS):
        if presence is None:
            np.matmul(gram, codes, out=work)
        else:
            np.multiply(codes[:TARGETS], presence, out=expected[:TARGETS])
            expected[TARGETS:] = codes[TARGETS:]
            np.matmul(gram[:TARGETS], codes, out=work[:TARGETS])
            np.matmul(gram[TARGETS:], expected, out=work[TARGETS:])
        np.subtract(projections, work, out=work)
        work *= rate
        codes += work
        np.minimum(np.maximum(codes, low, out=work), high, out=work)
        codes -= work


def learn(positive: np.ndarray, negative: np.ndarray, start: np.ndarray) -> np.ndarray:
    atoms = start.copy()
    background = atoms[TARGETS:]
    energies = np.einsum("if,if->i", positive, positive)
    projections = atoms @ positive.T
    codes = least_squares(atoms, projections)
    others = least_squares(background, background @ negative.T)
    for _ in range(ITERATIONS):
        own = codes[TARGETS:]
        gain = np.sum(own * (background @ background.T @ own - 2 * projections[TARGETS:]), axis=0)
        presence = 1 - np.exp(-BETA * np.maximum(0, energies + gain))
        expected = codes.copy()
        expected[:TARGETS] *= presence
        second = PSI * np.vstack([expected[:TARGETS] @ codes.T, own @ expected.T])
        second[TARGETS:, TARGETS:] += others @ others.T
        cross = PSI * (expected @ positive)
        cross[TARGETS:] += others @ negative
        old = atoms.copy()
        cross[TARGETS:] -= GAMMA * (old[TARGETS:] @ old[:TARGETS].T) @ old[:TARGETS]
        for k in range(len(atoms)):
            atom = cross[k] - second[k] @ atoms + second[k, k] * atoms[k]
            atoms[k] = atom / np.linalg.norm(atom)
        projections = atoms @ positive.T
        ista(codes, atoms, projections, presence)
        ista(others, background, background @ negative.T, None)
        if np.linalg.norm(atoms - old, axis=1).max() <= TOLERANCE:
            break
    return atoms


def main(folder: Path, runs: int) -> None:
    positive, negative, start = (
        np.fromfile(folder / f"{name}.bin", "<f8").reshape(-1, WIDTH)
        for name in ("positive", "negative", "start")
    )
    learn(positive, negative, start).astype("<f8").tofile(folder / "atoms.bin")
    for _ in range(runs):
        began, used = time.perf_counter(), time.process_time()
        learn(positive, negative, start)
        print(time.perf_counter() - began, time.process_time() - used)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
