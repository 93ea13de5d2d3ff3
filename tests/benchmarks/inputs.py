"""The benchmark's data files. Those that are not at hand are generated, at the same sizes."""
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse
from sklearn.datasets import dump_svmlight_file

DATA = Path(os.environ.get("SMOP_DATA_DIR", "/nonexistent"))
MAKE_LARGE = DATA.parent / "tools" / "make_large.py"


@dataclass(frozen=True)
class Input:
    name: str
    path: Path
    group: str


def fit(work: Path, rows: int) -> Path:
    """A problem that fits two of a table's 20 columns from the other 18, with one set of weights."""
    table = work / f"fit-{rows}.csv"
    if not table.exists():
        random = np.random.default_rng(0)
        features = random.standard_normal((rows, 18))
        targets = features @ random.standard_normal((18, 2)) + random.standard_normal((rows, 2))
        np.savetxt(table, np.c_[features, targets], "%.5f", ",")
    problem = table.with_suffix(".problem")
    problem.write_text(
        f'table row = "{table.name}"\nvariable w[1..18] in [-5, 5]\nlet guess = sum(w[j] * row[j] for j in 1..18)\n'
        "minimise mean((guess - row[19])^2)\nminimise mean((guess - row[20])^2)\n"
    )
    return problem


def write_rows(path: Path, features: sparse.csr_matrix) -> None:
    """Labels follow one random rule where the first feature is at most 0.3, and another elsewhere."""
    random = np.random.default_rng(0)
    margins = features @ random.normal(size=(features.shape[1], 2))
    margins = 2 * (margins - margins.mean(0)) / margins.std(0)
    margin = margins[:, 0] + (features[:, 0].toarray().ravel() <= 0.3) * margins[:, 1]
    labels = np.where(margin > random.logistic(size=len(margin)), 1, -1)
    dump_svmlight_file(features, labels, str(path), zero_based=False)


def stand_in(path: Path, rows: int, numbers: int, levels: list[int]) -> None:
    random = np.random.default_rng(1)
    blocks = [sparse.csr_matrix(random.random((rows, numbers)).round(3))]
    blocks += [sparse.eye(count, format="csr")[random.integers(count, size=rows)] for count in levels]
    write_rows(path, sparse.hstack(blocks, format="csr"))


def small(folder: Path) -> list[Input]:
    found = []
    for name, group, rows, features in (
        ("heart_scale", "2", 270, 13),
        ("australian.dat", "1", 690, 14),
        ("german.numer", "24", 1000, 24),
        ("svmguide3", "10", 1243, 22),
    ):
        if (DATA / name).exists():
            found.append(Input(name, DATA / name, group))
        else:
            stand_in(folder / f"{rows}", rows, features, [])
            found.append(Input(f"stand-in for {name}", folder / f"{rows}", "1<=0.3"))
    return found


def large(folder: Path, kind: str, rows: int) -> Input:
    """`kind` is forest or fashion."""
    name = kind if MAKE_LARGE.exists() else f"stand-in for {kind}"
    path = folder / f"{name}-{rows}"
    if not path.exists():
        partial = folder / "partial"
        if MAKE_LARGE.exists():
            subprocess.run([sys.executable, "-B", MAKE_LARGE, kind, partial, str(rows)], check=True)
        else:
            stand_in(partial, rows, *((10, [4, 40]) if kind == "forest" else (784, [])))
        partial.rename(path)
    return Input(name, path, "407<=100" if name == "fashion" else "1<=0.3")


def wide(folder: Path) -> Input:
    """20,000 x 50,000 with 75 entries a row."""
    random = np.random.default_rng(2)
    columns = np.concatenate([np.r_[0, 1 + np.sort(random.choice(49_999, 74, replace=False))] for _ in range(20_000)])
    values = 0.001 + random.random(len(columns)).round(3)
    write_rows(folder / "wide", sparse.csr_matrix((values, columns, np.arange(0, len(columns) + 1, 75))))
    return Input("wide", folder / "wide", "1<=0.3")


def adult() -> Input | None:
    if (DATA / "adult.data").exists():
        return Input("adult.data", DATA / "adult.data", "sex")
    print("adult.data is not in SMOP_DATA_DIR, and was left out.", file=sys.stderr)
    return None


def mnist() -> Input | None:
    if (DATA / "mnist.bz2").exists() and (DATA / "mnist.t.bz2").exists():
        return Input("mnist", DATA / "mnist.bz2", "106")
    print("mnist is not in SMOP_DATA_DIR, and was left out.", file=sys.stderr)
    return None


def repeated(folder: Path, source: Input, copies: int) -> Path:
    header, rows = source.path.read_bytes().split(b"\n", 1)
    path = folder / f"{source.name}-{copies}.csv"
    path.write_bytes(header + b"\n" + rows * copies)
    return path
