"""benchmark.py BUILD_FOLDER [PART...]: measures the product beside its peers, and prints a Markdown table."""
import csv
import os
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

# Debian 12's OpenBLAS does not know recent CPUs and falls back to slow kernels. The peers should have its best.
if "avx512f" in Path("/proc/cpuinfo").read_text():
    os.environ["OPENBLAS_CORETYPE"] = "SkylakeX"

import designs  # noqa: E402
import figures  # noqa: E402
import inputs  # noqa: E402
import peers  # noqa: E402

BUILD = Path(sys.argv[1]).resolve()
WORK = BUILD / "benchmark"
METHODS = ("smop-s", "dmop")
FOREST_ROWS = 581_012
PEERS_POPULATION = 200


@dataclass(frozen=True)
class Run:
    solver_seconds: float
    whole_seconds: float
    megabytes: float
    fev: float


def output_of(*command: object) -> str:
    isolated = {"XDG_CONFIG_HOME": str(WORK), "XDG_DATA_HOME": str(WORK), "QT_QPA_PLATFORM": "offscreen"}
    return subprocess.run(
        [str(word) for word in command], check=True, capture_output=True, text=True, env=os.environ | isolated
    ).stdout


def measured(*command: object) -> tuple[str, float, float]:
    """What a command prints, its seconds and its peak megabytes."""
    printed = output_of("/usr/bin/time", "-o", WORK / "usage", "-f", "%e %M", *command)
    seconds, kilobytes = map(float, (WORK / "usage").read_text().split())
    return printed, seconds, kilobytes * 1024 / 1e6


def run_once(problem: list[object], method: str, task: str) -> tuple[float, float, float, float]:
    _, seconds, megabytes = measured(BUILD / "bin/smop", task, *problem, "--method", method, "--out", WORK)
    row = next(csv.DictReader((WORK / ("metrics.csv" if task == "front" else "summary.csv")).read_text().splitlines()))
    if row["stop"] not in ("points", "tolerance", "complete", "exhausted") and method != "nsga2":
        sys.exit(f"{problem}: {method} stopped on {row['stop']}")
    return float(row["seconds"]), seconds, megabytes, float(row["fev"])


def race(problem: list[object], methods: tuple[str, ...] = METHODS, task: str = "front", seeds: int = 5) -> list[Run]:
    """Each method's medians over the seeds. The methods take turns, so that a busy spell slows both."""
    samples = [[run_once([*problem, "--seed", seed + 1], method, task) for method in methods] for seed in range(seeds)]
    return [Run(*(statistics.median(column) for column in zip(*runs))) for runs in zip(*samples)]


def flags_of(source: inputs.Input) -> list[object]:
    if source.name == "mnist":
        return ["--dataset", "mnist"]
    return ["--data", source.path, "--group", source.group]


def report(what: str, result: str, target: str = "", met: bool = True) -> None:
    print(f"| {what} | {result} | {target} | {'' if not target else 'yes' if met else '**no**'} |", flush=True)


def against_dmop(name: str, runs: list[Run]) -> None:
    """There is no target, as one would reward waste in the steps that sampling makes cheap."""
    sampled, full = runs
    report(
        f"{name}, SMOP-S against DMOP",
        f"{sampled.solver_seconds / full.solver_seconds:.2f} of the time"
        f" ({sampled.solver_seconds:.3g} s against {full.solver_seconds:.3g} s),"
        f" {sampled.fev / full.fev:.2f} of the FEV",
    )


def against_sweep(source: inputs.Input, factors: tuple[int, int] = (1, 1), seeds: int = 5) -> list[Run]:
    sweep = peers.sweep_seconds(source)
    runs = race(flags_of(source), seeds=seeds)
    for method, factor, ours in zip(METHODS, factors, runs):
        report(
            f"{source.name}, {method.upper()}, against {peers.FITS} warm fits",
            f"{sweep / ours.solver_seconds:.1f}×: {ours.solver_seconds:.3g} s ({ours.whole_seconds:.2f} s in all)"
            f" against {sweep:.3g} s",
            f"≥ {factor}×",
            sweep >= factor * ours.solver_seconds,
        )
    return runs


def small() -> None:
    for source in inputs.small(WORK):
        seconds = max(ours.solver_seconds for ours in against_sweep(source))
        rival = output_of(BUILD / "tests/nsga2", 100 * seconds, f"data={source.path}", f"group={source.group}")
        (WORK / "nsga2.csv").write_text(rival)
        fronts = [WORK / f"front-{method}.csv" for method in METHODS]
        scores = output_of(BUILD / "bin/smop", "metrics", *fronts, WORK / "nsga2.csv")
        *ours, theirs = (float(row["hypervolume"]) for row in csv.DictReader(scores.splitlines()))
        report(
            f"{source.name}, hypervolume against NSGA-II in 100× the time",
            f"{min(ours):.4f} against {theirs:.4f}",
            "higher",
            min(ours) > theirs,
        )


def forest() -> None:
    source = inputs.large(WORK, "forest", FOREST_ROWS)
    runs = against_sweep(source, (80, 1), seeds=9)
    against_dmop(source.name, runs)
    slowest, largest = max(ours.solver_seconds for ours in runs), max(ours.megabytes for ours in runs)
    flops = peers.blas_flops()
    product = 2 * peers.POINTS * FOREST_ROWS * 54 / flops
    report(
        f"{source.name}, against one matrix product at the peak of BLAS",
        f"{slowest / product:.1f}×: {product:.2f} s at {flops / 1e9:.0f} GFLOP/s",
        "≤ 5×",
        slowest <= 5 * product,
    )
    allowed = 1.5 * FOREST_ROWS * 54 * 8 / 1e6 + 200
    report(f"{source.name}, peak memory", f"{largest:.0f} MB", f"≤ {allowed:.0f} MB", largest <= allowed)

    sampled, full = race([*flags_of(source), "--preset", "paper", "--tolerance", 0.1], task="solve", seeds=3)
    against_dmop(f"{source.name}, first order to ω < 0.1", [sampled, full])

    ours = statistics.median(float(output_of(BUILD / "tests/read_time", source.path)) for _ in range(5))
    theirs = statistics.median(peers.read_seconds(source) for _ in range(3))
    report(
        f"{source.name}, reading, against load_svmlight_file",
        f"{theirs / ours:.1f}×: {ours:.2f} s against {theirs:.2f} s",
        "≥ 5×",
        theirs >= 5 * ours,
    )


def rows() -> None:
    counts = [FOREST_ROWS // 10, FOREST_ROWS, FOREST_ROWS * 10]
    races = [race(flags_of(inputs.large(WORK, "forest", count))) for count in counts]
    for count, runs in zip(counts, races):
        against_dmop(f"forest with {count:,} rows", runs)
    (_, fewer), (_, more) = races[1:]
    growth = (more.solver_seconds / fewer.solver_seconds, more.megabytes / fewer.megabytes)
    report(
        "forest, ten times the rows, DMOP",
        "{:.1f}× the time, {:.1f}× the memory".format(*growth),
        "≤ 12×",
        max(growth) <= 12,
    )
    seconds = {method.upper(): [runs[m].solver_seconds for runs in races] for m, method in enumerate(METHODS)}
    figures.plot_growth(counts, seconds, WORK / "rows.png")


def functions() -> None:
    for name in ("SP1", "SK1", "FF1", "T2"):
        against_dmop(name, race(["--problem", name]))
    formulas: list[object] = ["--objective", "x1^2+x2^2", "--objective", "(x1-1)^2+exp(x2)-x2"]
    against_dmop("two formulas of 100,000 terms", race([*formulas, "--noise", 0.1, "--samples", 100_000], seeds=3))


def bounds() -> None:
    """The bounds are the start box, and the front lies well inside."""
    for name, variables, box in (("SP1", 2, 5), ("SK1", 1, 5), ("FF1", 2, 2), ("T2", 2, 2), ("MHHM2", 2, 2)):
        free = race(["--problem", name, f"--box=-{box},{box}"])
        bounded = race(["--problem", name, *(f"--variable=x{j + 1}=-{box},{box}" for j in range(variables))])
        ratios = [within.fev / without.fev for within, without in zip(bounded, free)]
        result = "{:.2f}× the FEV for SMOP-S, {:.2f}× for DMOP".format(*ratios)
        report(f"{name} with bounds that never bind", result, "≤ 1.5×", max(ratios) <= 1.5)


def suite() -> None:
    whole = 0.0
    for design in designs.designs():
        (ours,) = race([f"--{option}" for option in design.options], ("dmop",), seeds=1)
        whole += ours.whole_seconds
        near = design.distance((WORK / "front-dmop.csv").read_text())
        theirs = design.distance(output_of(BUILD / "tests/nsga2", ours.whole_seconds, *design.options))
        result = f"{near:.1e} against {theirs:.1e}, in {ours.whole_seconds:.2f} s"
        report(f"{design.name}, IGD+ against NSGA-II in the same time", result, "lower", near < theirs)
    if whole > 0:
        report("The whole suite", f"{whole:.1f} s", "≤ 60 s", whole <= 60)
    else:
        print("The suite is not beside SMOP_DATA_DIR, and was left out.", file=sys.stderr)


def hard() -> None:
    cases = designs.cases("integers", "kinks", "large")
    if not cases:
        print("The cases are not beside SMOP_DATA_DIR, and were left out.", file=sys.stderr)
    for design in cases:
        (ours,) = race([f"--{option}" for option in design.options], ("dmop",), seeds=1)
        front = (WORK / "front-dmop.csv").read_text()
        rival = output_of(BUILD / "tests/nsga2", ours.whole_seconds, *design.options)
        near, theirs = design.distance(front, PEERS_POPULATION), design.distance(rival)
        result = f"{near:.1e} against {theirs:.1e}, in {ours.whole_seconds:.2f} s"
        is_met = near <= theirs + 1e-9 and ours.whole_seconds <= 15
        report(f"{design.name}, thinned, against NSGA-II in the same time", result, "as low, in ≤ 15 s", is_met)


def variables() -> None:
    for text in (designs.zdt1, designs.lsmop1):
        few, many = (race(["--problem-text", text(n)], ("dmop",), seeds=3)[0].solver_seconds for n in (100, 1000))
        result = f"{many / few:.1f}× the time: {many:.2f} s against {few:.2f} s"
        report(f"{text.__name__.upper()}, 1,000 variables against 100", result, "≤ 30×", many <= 30 * few)


def risk() -> None:
    if not designs.CASES.exists():
        print("The cases are not beside SMOP_DATA_DIR, and were left out.", file=sys.stderr)
        return
    programs = peers.cvar_programs_seconds(inputs.DATA / "returns.csv")
    for name, allowed in (("stocks-cvar", programs / 10), ("port5", 15), ("cantilever", 5)):
        runs = race(["--problem-file", designs.CASES / f"{name}.problem"], seeds=3)
        rival = f", against {programs:.3g} s for HiGHS" if name == "stocks-cvar" else ""
        seconds = runs[0].whole_seconds
        report(f"{name}, the whole command", f"{seconds:.3g} s{rival}", f"≤ {allowed:.3g} s", seconds <= allowed)
        against_dmop(name, runs)


def fits() -> None:
    tenth, whole = (race(["--problem-file", inputs.fit(WORK, count)], seeds=3) for count in (100_000, 1_000_000))
    against_dmop("A formula fitted to a million rows", whole)
    for what, unit, small, large in (
        ("time", "s", tenth[0].whole_seconds, whole[0].whole_seconds),
        ("memory", "MB", tenth[0].megabytes, whole[0].megabytes),
    ):
        result = f"{large / small:.1f}×: {large:.3g} {unit}"
        report(f"The same, SMOP-S's {what} against a tenth of the rows", result, "≤ 12×", large <= 12 * small)


def nsga2() -> None:
    ratios = []
    for design in designs.designs():
        if design.pymoo is None:
            continue
        run_once([*(f"--{option}" for option in design.options), "--max-rounds", 250], "nsga2", "front")
        ratios.append(design.distance((WORK / "front-nsga2.csv").read_text()) / design.pymoo)
    if ratios:
        result = f"{statistics.median(ratios):.2f}× at the median, from {min(ratios):.2f}× to {max(ratios):.2f}×"
        report("Our NSGA-II's IGD+ against pymoo's", result, "≤ 1.25×", statistics.median(ratios) <= 1.25)


def points() -> None:
    bowls = "variable x[1..5]\nsum((x[i] - (i == k))^2 for i in 1..5) for k in 1..5"
    sphere = (Path(__file__).parents[2] / "resources/problems/DTLZ2.problem").read_text()
    problems: dict[str, list[object]] = {
        "MHHM2, 3 objectives": ["--problem", "MHHM2"],
        "DTLZ2, 3 objectives": ["--problem", "DTLZ2"],
        "Five bowls, 5 objectives": ["--problem-text", bowls],
        "DTLZ2, 5 objectives": ["--problem-text", sphere.replace("q = 3", "q = 5")],
    }
    for name, flags in problems.items():
        few, many = (race([*flags, "--points", count], ("dmop",))[0].solver_seconds for count in (1500, 15_000))
        result = f"{many / few:.1f}× the time ({many:.3g} s against {few:.3g} s)"
        report(f"{name}, 15,000 points against 1,500", result, "≤ 15×", many <= 15 * few)


def window() -> None:
    source = inputs.large(WORK, "forest", FOREST_ROWS)
    for scene in ("running", "turning", "filtering", "choosing"):
        what = f"{source.name} running" if scene == "running" else scene
        on_display = ["xvfb-run", "-a", "--server-args=-screen 0 1366x768x24", "env", "QT_QPA_PLATFORM=xcb"]
        figures_text = output_of(*on_display, BUILD / "tests/responsiveness", scene, source.path, source.group)
        usual, worst, *stop = map(float, figures_text.split())
        report(
            f"{what}, 5,000 points shown: event loop's delay",
            f"{usual:.1f} ms at the 99th percentile, {worst:.0f} ms at worst",
            "< 16 ms",
            usual < 16,
        )
        for milliseconds in stop:
            report(f"{what}: Stop", f"{milliseconds:.0f} ms", "< 200 ms", milliseconds < 200)


def fashion() -> None:
    against_sweep(inputs.large(WORK, "fashion", 14_000), seeds=3)


def mnist() -> None:
    if not (source := inputs.mnist()):
        return
    fit = peers.cold_fit_seconds(source)
    for method, ours in zip(METHODS, against_sweep(source, seeds=3)):
        result = f"{ours.solver_seconds / fit:.1f}: {ours.solver_seconds:.2f} s against {fit:.2f} s"
        report(f"mnist, front by {method.upper()}, in cold fits", result, "≤ 2", ours.solver_seconds <= 2 * fit)


def wide() -> None:
    (ours,) = race([*flags_of(inputs.wide(WORK)), "--points", 200], (",".join(METHODS),), seeds=3)
    report(
        "sparse 20,000 × 50,000, 200 points by both methods",
        f"{ours.megabytes:.0f} MB, whole command {ours.whole_seconds:.1f} s",
        "< 1,000 MB",
        ours.megabytes < 1000,
    )


def adult() -> None:
    if source := inputs.adult():
        against_dmop("adult.data by sex", against_sweep(source, seeds=15))
        against_dmop("adult.data by race", race(["--data", source.path, "--group", "race:each"], seeds=3))


def gaps() -> None:
    if not (source := inputs.adult()):
        return
    fit = peers.cold_fit_seconds(source)
    for trade_off in ("parity", "opportunity", "odds"):
        runs = race([*flags_of(source), "--drop", "sex", "--trade-off", trade_off])
        for method, ours in zip(METHODS, runs):
            report(
                f"adult.data, {trade_off} front by {method.upper()}, in cold fits",
                f"{ours.whole_seconds / fit:.1f}: {ours.whole_seconds:.2f} s in all"
                f" ({ours.solver_seconds:.3f} s solving) against {fit:.3f} s",
                "< 5",
                ours.whole_seconds < 5 * fit,
            )


def tables() -> None:
    if not (source := inputs.adult()):
        return
    times = []
    for copies in (25, 100):
        path = inputs.repeated(WORK, source, copies)
        flags = ["--data", path, "--group", source.group, "--method", "smop-s", "--max-iterations", 1]
        _, seconds, megabytes = zip(*(measured(BUILD / "bin/smop", "solve", *flags) for _ in range(5)))
        times.append(statistics.median(seconds))
    printed, _, theirs_megabytes = zip(*(measured(sys.executable, "-c", peers.READ_CSV, path) for _ in range(3)))
    theirs = statistics.median(map(float, printed))
    name = "adult.data a hundred times, to the end of the first iteration"
    ratio = f"{theirs / times[1]:.1f}×: {times[1]:.2f} s against {theirs:.2f} s"
    report(f"{name}, against read_csv", ratio, "≥ 1.5×", theirs >= 1.5 * times[1])
    ours, allowed = max(megabytes), min(theirs_megabytes)
    report(f"{name}, peak memory", f"{ours:.0f} MB against {allowed:.0f} MB", "no more", ours <= allowed)
    report(f"{name}, against 25 times", f"{times[1] / times[0]:.1f}× the time", "≤ 4.8×", times[1] <= 4.8 * times[0])


def main() -> None:
    everything = (
        small, functions, bounds, suite, hard, variables, risk, fits, nsga2, points, adult, gaps, tables, forest, rows,
        window, fashion, mnist, wide
    )
    parts = {part.__name__: part for part in everything}
    if not set(sys.argv[2:]) <= set(parts):
        sys.exit(f"The parts are {', '.join(parts)}.")
    WORK.mkdir(exist_ok=True)
    print("| Measure | Result | Target | Met |\n| --- | --- | --- | --- |")
    for name in sys.argv[2:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
