"""The published bounded and constrained problems that lie beside the data, and how close a front comes to theirs."""
import csv
import json
import math
import os
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SUITE = Path(os.environ.get("SMOP_DATA_DIR", "/nonexistent")).parent / "suite"
CASES = SUITE.parent / "cases"


def points_of(front_csv: str, objectives: int) -> NDArray[np.float64]:
    rows = [row[:objectives] for row in csv.reader(front_csv.splitlines()[1:])]
    return np.array(rows, dtype=float).reshape(-1, objectives)


def thinned(front: NDArray[np.float64], count: int) -> NDArray[np.float64]:
    """Takes the point farthest from those taken, again and again. It knows nothing of the reference."""
    if len(front) <= count:
        return front
    scaled = front / np.ptp(front, axis=0).clip(min=1e-300)
    taken = [int(front[:, 0].argmin())]
    away = np.full(len(front), np.inf)
    while len(taken) < count:
        away = np.minimum(away, np.linalg.norm(scaled - scaled[taken[-1]], axis=1))
        taken.append(int(away.argmax()))
    return np.array(front[taken])


@dataclass(frozen=True)
class Design:
    name: str
    options: list[str]  # Each is OPTION=VALUE.
    reference: Path
    pymoo: float | None = None  # The distance of its NSGA-II, with 100 individuals and 250 generations.

    def distance(self, front_csv: str, most_points: int = sys.maxsize) -> float:
        """IGD+: the mean over the reference points of how much worse the nearest point is, in the reference's units."""
        reference = np.loadtxt(self.reference, delimiter=",", skiprows=1, ndmin=2)
        extent = np.where(len(reference) > 1, np.ptp(reference, axis=0), np.abs(reference[0]).clip(min=1))
        front = thinned(points_of(front_csv, len(extent)), most_points) / extent
        if len(front) == 0:
            return math.inf
        return float(np.mean([np.linalg.norm((front - aim).clip(min=0), axis=1).min() for aim in reference / extent]))


def cases(*sets: str) -> list[Design]:
    entries = json.loads((CASES / "cases.json").read_text()) if CASES.exists() else []
    names = [entry["name"] for entry in entries if entry["set"] in sets]
    return [Design(name, [f"problem-file={CASES / name}.problem"], CASES / "fronts" / f"{name}.csv") for name in names]


def zdt1(variables: int) -> str:
    return (
        f"variable x[1..{variables}] in [0, 1]\nlet g = 1 + 9 * avg(x[i] for i in 2..{variables})\n"
        "minimise x[1]\nminimise g - sqrt(g * x[1])"
    )


def lsmop1(variables: int) -> str:
    """Cheng et al. (2017). The first objective has about two sevenths of the variables."""
    split = 1 + variables * 2 // 7
    return (
        f"variable t in [0, 1]\nvariable x[2..{variables}] in [0, 10]\n"
        f"let term(j) = ((1 + j / {variables}) * x[j] - 10 * t)^2\n"
        f"minimise t * (1 + avg(term(j) for j in 2..{split}))\n"
        f"minimise (1 - t) * (1 + avg(term(j) for j in {split + 1}..{variables}))"
    )


def designs() -> list[Design]:
    if not SUITE.exists():
        return []
    return [
        Design(
            entry["name"],
            ["variable={}={},{}".format(*variable) for variable in entry["variables"]]
            + [f"{kind}={text}" for kind in ("objective", "constraint") for text in entry[kind + "s"]],
            SUITE / "fronts" / f"{entry['name']}.csv",
            entry.get("nsga", {}).get("mean"),
        )
        for entry in json.loads((SUITE / "problems.json").read_text())
    ]
