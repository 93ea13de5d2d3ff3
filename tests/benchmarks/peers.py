"""What people use today, timed on the same problems."""
import bz2
import io
import time
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.optimize import linprog
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import LogisticRegression

from inputs import Input

POINTS = 1500
FITS = 24
# For a process of its own, whose memory can be measured. It prints its seconds, without the import.
READ_CSV = "import sys, time, pandas; t = time.time(); table = pandas.read_csv(sys.argv[1]); print(time.time() - t)"


def cvar_programs_seconds(path: Path, solved: int = 100) -> float:
    """Rockafellar and Uryasev's sparse linear program for each point, from an even spread of them."""
    table = np.genfromtxt(path, delimiter=",", skip_header=1)
    returns = table[:, ~np.isnan(table[0])]
    days, assets = returns.shape
    means = returns.mean(axis=0)
    cost = np.r_[np.zeros(assets), 1, np.full(days, 1 / (0.05 * days))]
    losses = sparse.hstack([-returns, -np.ones((days, 1)), -sparse.eye(days)])
    rows = sparse.vstack([losses, np.r_[-means, np.zeros(days + 1)]]).tocsc()
    budget = [np.r_[np.ones(assets), np.zeros(days + 1)]]
    bounds = [(0, 1)] * assets + [(None, None)] + [(0, None)] * days

    def mean_of_best(least_mean: float) -> float:
        best = linprog(cost, rows, np.r_[np.zeros(days), -least_mean], budget, [1], bounds, method="highs")
        return float(means @ best.x[:assets])

    aims = np.linspace(mean_of_best(means.min()), means.max(), solved, endpoint=False)
    start = time.perf_counter()
    for aim in aims:
        mean_of_best(aim)
    return (time.perf_counter() - start) * POINTS / solved


def read_adult(source: Input) -> tuple[Any, Any, Any]:
    cells = np.loadtxt(source.path, str, delimiter=",", skiprows=1)
    cells = np.char.strip(cells)
    blocks = [
        column[:, None].astype(float) if column[0].isdigit() else column[:, None] == np.unique(column)
        for column in cells.T[:-1]
    ]
    return np.hstack(blocks), cells[:, -1] == ">50K", cells[:, 9] == "Male"


def read_mnist(source: Input) -> tuple[Any, Any, Any]:
    text = b"".join(bz2.decompress(source.path.with_name(name).read_bytes()) for name in ("mnist.bz2", "mnist.t.bz2"))
    rows, labels = load_svmlight_file(io.BytesIO(text), zero_based=False)
    kept = np.isin(labels, (3, 8))
    features = rows[kept].toarray()
    return features, labels[kept], features[:, int(source.group) - 1] == 0


def read(source: Input) -> tuple[Any, Any, Any]:
    """Features, labels, and the mask of group 1."""
    if source.name == "adult.data":
        return read_adult(source)
    if source.name == "mnist":
        return read_mnist(source)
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


def sweep_seconds(source: Input) -> float:
    """A front as a skilled user would make it, without reading: a few warm-started fits over the groups' weights, which
    lie closer near the ends, and a spline through their coefficients and losses."""
    features, labels, first = read(source)
    features = scaled(features)
    signs = np.where(labels == np.max(labels), 1, -1)
    model = LogisticRegression(solver="newton-cholesky", tol=1e-5, C=1e3, warm_start=True)
    weights = (1 - np.cos(np.pi * (np.arange(FITS) + 0.5) / FITS)) / 2
    start = time.perf_counter()
    nodes = []
    for weight in weights:
        model.fit(features, signs, np.where(first, weight / first.sum(), (1 - weight) / (~first).sum()))
        nodes.append(np.append(model.coef_, model.intercept_))
    points = np.array(nodes)
    losses = np.logaddexp(0, -signs[:, None] * (features @ points[:, :-1].T + points[:, -1]))
    values = np.column_stack([losses[first].mean(0), losses[~first].mean(0)])
    CubicSpline(weights, np.hstack([values, points]))(np.linspace(weights[0], weights[-1], POINTS))
    return time.perf_counter() - start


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
