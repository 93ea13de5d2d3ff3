"""The benchmark's pictures, for the docs."""
from pathlib import Path

from matplotlib.figure import Figure


def plot_growth(rows: list[int], seconds: dict[str, list[float]], path: Path) -> None:
    """Two methods' times against the rows, with the first one's share of the second's."""
    figure = Figure(figsize=(5.2, 3.3), dpi=130, layout="constrained")
    axes = figure.subplots()
    for (name, times), style, colour in zip(seconds.items(), ("o-", "s-"), ("#0072B2", "#E69F00")):
        axes.loglog(rows, times, style, color=colour, label=name)
    for count, first, second in zip(rows, *seconds.values()):
        axes.annotate(
            f"{first / second:.2f}×", (count, first), xytext=(0, -14), textcoords="offset points", ha="center"
        )
    axes.set(xlabel="rows of forest", ylabel="seconds for 1,500 points")
    axes.margins(0.1, 0.15)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path)
