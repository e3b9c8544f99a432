"""Usage: run.py WORK FOLDER REPEATS. Reads FOLDER/1.npy, 2.npy and so on, writes FOLDER/result.npy, and prints the median seconds."""
import sys
import time
from collections import deque
from pathlib import Path

import numpy as np
from numpy.typing import NDArray as Array

import experiments
import filters


def compute(work: str, inputs: list[Array]) -> Array:
    if hasattr(experiments, work):
        return getattr(experiments, work)(np.random.default_rng(1), int(inputs[0].item()), *inputs[1:])
    steps = getattr(filters, work)(*inputs) if work.startswith("kfb") else getattr(filters, work)(inputs[0][..., None])
    return deque(steps, maxlen=1)[0]


def main(work: str, folder: str, repeats: str) -> None:
    inputs = [np.load(path) for path in sorted(Path(folder).glob("[0-9].npy"))]
    seconds = []
    for _ in range(int(repeats)):
        start = time.perf_counter()
        result = compute(work, inputs)
        seconds.append(time.perf_counter() - start)
    np.save(Path(folder) / "result.npy", np.ravel(result).astype(complex))
    print(np.median(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
