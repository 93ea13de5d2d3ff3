"""What people use today, timed on the same problems."""
import time
from typing import Any

import numpy as np
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import LogisticRegression

from inputs import Input

POINTS = 1500
# For a process of its own, whose memory can be measured. It prints its seconds, without the import.
READ_CSV = "import sys, time, pandas; t = time.time(); table = pandas.read_csv(sys.argv[1]); print(time.time() - t)"


def read_adult(source: Input) -> tuple[Any, Any, Any]:
    cells = np.loadtxt(source.path, str, delimiter=",", skiprows=1)
    cells = np.char.strip(cells)
    blocks = [
        column[:, None].astype(float) if column[0].isdigit() else column[:, None] == np.unique(column)
        for column in cells.T[:-1]
    ]
    return np.hstack(blocks), cells[:, -1] == ">50K", cells[:, 9] == "Male"


def read(source: Input) -> tuple[Any, Any, Any]:
    """Features, labels, and the mask of group 1."""
    if source.name == "adult.data":
        return read_adult(source)
    if source.path.suffix == ".dat":
        table = np.loadtxt(source.path)
        features, labels = table[:, :-1], table[:, -1]
    else:
        rows, labels = load_svmlight_file(str(source.path))
        features = rows.toarray()
    index, _, threshold = source.group.partition("<=")
    column = features[:, int(index) - 1]
    if threshold:
        return features, labels, column <= float(threshold)
    values, counts = np.unique(column, return_counts=True)
    return features, labels, column == values[counts.argmax()]


def scaled(features: Any) -> Any:
    span = np.ptp(features, axis=0)
    return np.where(span > 0, 2 * (features - features.min(0)) / np.where(span > 0, span, 1) - 1, 0)


def cold_fit_seconds(source: Input) -> float:
    """One fit of the pooled model from nothing, without reading, by the faster of the two solvers that suit it."""
    features, labels, _ = read(source)
    features = scaled(features)
    medians = []
    for solver in ("lbfgs", "newton-cholesky"):
        times = []
        for _ in range(5):
            start = time.perf_counter()
            LogisticRegression(solver=solver, C=1e3 / len(labels), max_iter=1000).fit(features, labels)
            times.append(time.perf_counter() - start)
        medians.append(float(np.median(times)))
    return min(medians)


def sweep_seconds(source: Input, timed_points: int = POINTS) -> float:
    """A warm-started sweep over the groups' weights, without reading. Fewer timed points are extrapolated from
    neighbours in the middle of the sweep, by their median."""
    features, labels, first = read(source)
    features = scaled(features)
    model = LogisticRegression(solver="newton-cholesky", tol=1e-5, C=1e3, warm_start=True)
    weights = (np.arange(POINTS) + 0.5) / POINTS
    times = []
    for weight in np.roll(weights, (timed_points - POINTS) // 2)[:timed_points]:
        start = time.perf_counter()
        model.fit(features, labels, np.where(first, weight / first.sum(), (1 - weight) / (~first).sum()))
        times.append(time.perf_counter() - start)
    return sum(times) if timed_points == POINTS else POINTS * float(np.median(times[1:]))


def read_seconds(source: Input) -> float:
    start = time.perf_counter()
    load_svmlight_file(str(source.path))
    return time.perf_counter() - start


def blas_flops() -> float:
    """The best rate of a large square product."""
    matrix = np.ones((3000, 3000))
    times = []
    for _ in range(5):
        start = time.perf_counter()
        matrix @ matrix
        times.append(time.perf_counter() - start)
    return 2 * 3000**3 / min(times)
