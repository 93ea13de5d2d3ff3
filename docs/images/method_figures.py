"""method_figures.py PROGRAM: draws the two pictures of docs/method.md, the second from a real run."""
import base64
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

HERE = Path(__file__).parent
BLUE, ORANGE, GREY = "#0072B2", "#D55E00", "#888888"


def draw_step() -> None:
    """A first-order step on two bowls."""
    centres, x, radius = np.array([[-1.0, 0.0], [1.3, 0.0]]), np.array([0.35, 1.35]), 0.75
    gradients = 0.7 * (x - centres)
    between = gradients[0] - gradients[1]
    shortest = gradients[1] - gradients[1] @ between / (between @ between) * between
    figure = Figure(figsize=(5.6, 3.9), dpi=130, layout="constrained")
    axes = figure.subplots()
    grid = np.stack(np.meshgrid(np.linspace(-2, 2.6, 200), np.linspace(-0.5, 2.7, 200)), -1)
    for centre, colour in zip(centres, (BLUE, ORANGE)):
        distances = np.linalg.norm(grid - centre, axis=-1)
        axes.contour(grid[..., 0], grid[..., 1], distances, np.arange(0.4, 2.1, 0.4), colors=colour, alpha=0.2)
    axes.plot(*centres.T, color="black", linewidth=3)
    axes.text(0.15, -0.25, "Pareto critical points, where ω = 0", ha="center")
    axes.add_patch(Circle(x, radius, fill=False, linestyle="--", color=GREY))
    axes.text(x[0] + radius + 0.05, x[1] - 0.2, "trust region,\nof radius δ", color=GREY, va="top")
    axes.plot(*(x + gradients).T, color=GREY, linewidth=1)
    step = -radius * shortest / np.linalg.norm(shortest)
    arrows = ((gradients[0], "g₁", BLUE), (gradients[1], "g₂", ORANGE), (shortest, "v, of length ω", "black"),
              (step, "the step d", "black"))
    for vector, label, colour in arrows:
        axes.annotate("", x + vector, x, arrowprops={"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0})
        axes.text(*(x + vector + [0, 0.13 * np.sign(vector[1])]), label, color=colour, ha="center", va="center")
    axes.plot(*x, "o", color="black")
    axes.text(x[0] - 0.1, x[1] - 0.1, "x", ha="right")
    axes.set(aspect="equal", xticks=[], yticks=[])
    figure.savefig(HERE / "step.png")


def matrix(stored: dict[str, Any]) -> Any:
    return np.frombuffer(base64.b64decode(stored["doubles"]), "<f8").reshape(stored["columns"], stored["rows"])


def draw_stages(program: str) -> None:
    """The front after the last round of each stage."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "run.smop"
        subprocess.run([program, "front", "--problem", "SK1", "--method", "smop-s", "--save", path], check=True)
        method = json.loads(path.read_text().split("\n", 1)[1])["runs"][0]["result"]["methods"][0]
    names = method["phases"]["names"]
    move = names.index("move")
    last = {name: k for k, name in enumerate(names) if (k < move - 1) == (name in ("ends", "outline", "search"))}
    figure = Figure(figsize=(8, 4.6), dpi=130, layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True)
    for axes, name in zip(panels.flat, ("ends", "outline", "search", "move", "fit", "fill")):
        is_sampled = last[name] < move
        points = matrix(method["estimates" if is_sampled else "history"][last[name]])
        axes.plot(*points.T, "o", color=BLUE, markersize=1.5 if len(points) > 200 else 4,
                  fillstyle="none" if is_sampled else "full")
        share = matrix(method["phases"]["fev"][name])[-1, 0] / matrix(method["rounds"])[-1, 4]
        axes.set_title(f"{name}: {len(points):,} points, {share:.0%} of the FEV", fontsize=9)
    figure.supxlabel("f₁", fontsize=10)
    figure.supylabel("f₂", fontsize=10)
    figure.savefig(HERE / "stages.png")


if __name__ == "__main__":
    draw_step()
    draw_stages(sys.argv[1])
