"""make_pictures.py PROGRAM: draws each built-in problem's front for the gallery, from a run of the program.

A data set without a copy on this computer keeps the picture that it has, or else gets a table for an icon.
"""
import csv
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

FOLDER = Path(__file__).parent
NOISY = "SP1 SK1 FF1 T2 JOS1 FON POL MHHM2".split()
WIDTH, HEIGHT, MARGIN = 64, 52, 5
Point = tuple[float, ...]


def front_of(program: str, flags: list[str], points: int) -> list[Point]:
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "front", *flags, "--method", "smop-s", "--points", str(points), "--out", folder]
        if subprocess.run(command, capture_output=True, check=False).returncode != 0:
            return []
        with open(Path(folder) / "front-smop-s.csv", encoding="utf-8") as file:
            return [tuple(float(row[f]) for f in ("f1", "f2", "f3") if f in row) for row in csv.DictReader(file)]


def scaled(points: list[Point]) -> list[Point]:
    ranges = [(min(column), max(column) - min(column)) for column in zip(*points)]
    return [tuple((value - low) / span for value, (low, span) in zip(point, ranges)) for point in points]


def flattened(point: Point) -> Point:
    """From where the window's 3-D view first looks."""
    around, above = math.radians(35), math.radians(22)
    x, y, z = point
    depth = x * math.cos(around) + y * math.sin(around)
    return y * math.cos(around) - x * math.sin(around), z * math.cos(above) - depth * math.sin(above)


def picture_of(front: list[Point]) -> str:
    is_surface = len(front[0]) == 3
    points = scaled([flattened(point) for point in scaled(front)] if is_surface else front)
    dots = "".join(
        f"M{MARGIN + x * (WIDTH - 2 * MARGIN):.1f} {HEIGHT - MARGIN - y * (HEIGHT - 2 * MARGIN):.1f}h.1"
        for x, y in points
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}">'
        f'<path d="{dots}" stroke="currentColor" stroke-width="{1.9 if is_surface else 2.6}" stroke-linecap="round"/>'
        "</svg>\n"
    )


def main(program: str) -> None:
    built_in = NOISY + [path.stem for path in sorted((FOLDER.parent / "problems").glob("*.problem"))]
    runs = {name: ["--problem", name] for name in built_in}
    runs["synthetic"] = ["--problem", "synthetic", "--trade-off", "parity"]
    for entry in json.loads((FOLDER.parent / "catalogue.json").read_text(encoding="utf-8")):
        runs[entry["name"]] = ["--dataset", entry["name"]]
    for name, flags in runs.items():
        front = front_of(program, flags, 90)
        if front and len(front[0]) == 3:
            front = front_of(program, flags, 200)
        if front:
            (FOLDER / f"{name}.svg").write_text(picture_of(front), encoding="utf-8")
        else:
            print(f"{name} could not be run.", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1])
