"""The published bounded and constrained problems that lie beside the data, and how close a front comes to theirs."""
import csv
import json
import math
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

SUITE = Path(os.environ.get("SMOP_DATA_DIR", "/nonexistent")).parent / "suite"


@dataclass(frozen=True)
class Design:
    name: str
    options: list[str]  # Each is OPTION=VALUE.
    objectives: int
    pymoo: float | None  # The distance of its NSGA-II, with 100 individuals and 250 generations.

    def distance(self, front_csv: str) -> float:
        """IGD+: the mean over the reference points of how much worse the nearest point is, in the reference's units."""
        reference = np.loadtxt(SUITE / "fronts" / f"{self.name}.csv", delimiter=",", skiprows=1)
        rows = [row[:self.objectives] for row in csv.reader(front_csv.splitlines()[1:])]
        if not rows:
            return math.inf
        extent = reference.max(axis=0) - reference.min(axis=0)
        front = np.array(rows, dtype=float) / extent
        return float(np.mean([np.linalg.norm((front - aim).clip(min=0), axis=1).min() for aim in reference / extent]))


def designs() -> list[Design]:
    if not SUITE.exists():
        return []
    return [
        Design(
            entry["name"],
            ["variable={}={},{}".format(*variable) for variable in entry["variables"]]
            + [f"{kind}={text}" for kind in ("objective", "constraint") for text in entry[kind + "s"]],
            len(entry["objectives"]),
            entry.get("nsga", {}).get("mean"),
        )
        for entry in json.loads((SUITE / "problems.json").read_text())
    ]
