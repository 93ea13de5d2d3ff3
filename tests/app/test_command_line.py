import csv
import os
import pty
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

from program import SMOP, ProgramTest

SMALL_STUDY = ("study", "--problem", "SP1,FF1,synthetic", "--samples", 50, "--points", 300, "--seeds", 4)


def limited(kind, amount):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (amount, amount))}


class CommandLine(ProgramTest):
    def test_help_and_version(self):
        self.assertRegex(self.smop("--version"), r"^smop \d+\.\d+\.\d+\n$")
        self.assertIn("smop metrics FRONT.csv...", self.smop("--help"))
        self.assertIn("with --preset paper, 0.25", " ".join(self.smop("front", "--help").split()))

    def test_exit_status_tells_usage_from_input(self):
        for words in (
            ["frnt"],
            ["front"],
            ["front", "--problem", "SP1", "--pionts", "3"],
            ["metrics"],
            ["solve", "--problem", "SP1", "--method", "newton"],
            ["front", "--data", "x"],
        ):
            self.assertIn("smop --help", self.smop(*words, status=2))
        self.assertIn("absent: there is no such", self.smop("front", "--data", "absent", "--group", 1, status=1))
        self.assertIn("unbounded below", self.smop("front", "--objective", "x1", "--objective", "x1^2", status=1))
        self.assertIn("no display", self.smop(status=1))

    def test_metrics_agree_with_the_run(self):
        self.smop("front", "--problem", "T2", "--preset", "paper", "--samples", 20, "--out", ".")
        printed = self.smop("metrics", "front-smop-s.csv", "front-dmop.csv", "--reference", "known-front.csv")
        for ours, again in zip(self.rows("metrics.csv"), csv.DictReader(printed.splitlines()), strict=True):
            for column in ("method", "points", "distinct", "purity", "gamma", "delta", "hypervolume", "igd"):
                self.assertEqual(ours[column], again[column])

    def test_plots_need_no_display(self):
        for ending, start in (("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")):
            self.smop("front", "--problem", "SP1", "--samples", 5, "--points", 50, "--plot", ending, "--out", ".")
            self.assertTrue((self.folder / f"hypervolume-fev.{ending}").read_bytes().startswith(start))

    def test_the_comparison_is_printed_and_plotted(self):
        said = self.smop("front", "--problem", "MHHM2", "--samples", 5, "--points", 30, "--plot", "svg", "--out", ".")
        self.assertRegex(said, "[Ss]ame front|better front")
        for name in ("distance", "front-3d"):
            drawing = (self.folder / f"{name}.svg").read_text()
            self.assertIn("SMOP-S", drawing)
            self.assertNotIn("<image", drawing)
        header, first = (self.folder / "metrics.csv").read_text().splitlines()[:2]
        self.assertTrue(header.endswith(",reference,remarks,hypervolume_error") and first.endswith(",known,,0"))

    def test_far_fronts_are_plotted_too(self):
        far = ["--problem", "SP1", "--preset", "paper", "--max-rounds", 1, "--box", "50,60"]
        self.assertIn("cannot be compared", self.smop("front", *far, "--plot", "svg", "--out", "."))
        self.assertIn("DMOP", (self.folder / "hypervolume-fev.svg").read_text())

    def test_progress_shows_on_a_terminal(self):
        reader, writer = pty.openpty()
        subprocess.run(
            [
                SMOP,
                "front",
                "--problem",
                "synthetic",
                "--preset",
                "paper",
                "--points",
                "100000",
                "--max-seconds",
                "0.3",
            ],
            stdout=subprocess.DEVNULL,
            stderr=writer,
            check=True,
        )
        os.close(writer)
        self.assertIn(b"Running", os.read(reader, 1000))
        os.close(reader)

    def test_ctrl_c_writes_the_partial_result(self):
        process = self.start("front", "--problem", "synthetic", "--preset", "paper", "--points", 100000, "--out", ".")
        process.stdout.readline()
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=60)
        self.assertEqual(process.returncode, 130)
        for row in self.rows("metrics.csv"):
            self.assertEqual(row["stop"], "request")
            self.assertEqual(len(self.rows(f"front-{row['method']}.csv")), int(row["points"]))
        self.assertTrue(self.rows("front-smop-s.csv"))

    def test_any_name_compiles_as_latex_and_parses_as_svg(self):
        names = ["age ≥ 45 Αθήνα", "Łódź Köln Nguyễn ¼ m² þ", "Москва 北京 😀", "a\x01b\ufffe [x]--%_"]
        rows = "".join(f"{k % 7},{names[k % 4]},{k % 3 % 2},{k % 5},{k % 11},{k % 13},{k % 17}\n" for k in range(80))
        (self.folder / "a.csv").write_text("a,g,y," + ",".join(names) + "\n" + rows, encoding="utf-8")
        self.smop("describe", "a.csv", "--out", "table.tex")
        self.assertIn(r"age $\ge$ 45 A$\theta$$\eta$", (self.folder / "table.tex").read_text(encoding="utf-8"))
        self.smop("front", "--data", "a.csv", "--label", "y", "--group", "g:each", "--points", 20, "--plot", "svg")
        texts = ["".join(ElementTree.parse(plot).getroot().itertext()) for plot in self.folder.glob("*.svg")]
        self.assertIn("\ufffd", "".join(texts))
        if not shutil.which("pdflatex"):
            self.skipTest("pdflatex is not installed")
        document = r"\documentclass{article}\begin{document}\input{table}\end{document}"
        subprocess.run(["pdflatex", "-halt-on-error", document], cwd=self.folder, check=True, capture_output=True)

    def test_a_closed_pipe_loses_nothing(self):
        with self.start("front", "--problem", "synthetic", "--points", 30, "--out", ".") as process:
            process.stdout.close()
        self.assertEqual(process.returncode, 0)
        self.assertEqual(len(self.rows("front-dmop.csv")), 30)

    def test_a_full_disk_loses_nothing(self):
        words = ("front", "--problem", "SP1", "--samples", 5, "--out", ".")
        self.smop(*words)
        before = self.rows("front-dmop.csv")
        self.assertIn("cannot write it", self.smop(*words, status=1, **limited(resource.RLIMIT_FSIZE, 20000)))
        self.assertEqual(self.rows("front-dmop.csv"), before)

    def test_running_out_of_memory_keeps_the_front_so_far(self):
        (self.folder / "wide").write_text("1 1:1 100000:1\n-1 1:1 2:1\n1 2:1\n-1 3:1 100000:2\n1 1:1 3:1\n")
        words = "front --data wide --group 1 --method dmop --threads 1 --points 900 --out .".split()
        self.assertIn(
            "DMOP failed: out of memory", self.smop(*words, status=1, **limited(resource.RLIMIT_AS, 500 << 20))
        )
        self.assertGreater(int(self.rows("metrics.csv")[0]["points"]), 2)

    def test_a_kill_during_a_save_leaves_the_old_file(self):
        self.smop("solve", "--problem", "SP1", "--save", "work.smop")
        before = (self.folder / "work.smop").read_bytes()
        process = self.start(
            "front",
            "--problem",
            "JOS1",
            "--dimension",
            1000,
            "--noise",
            0,
            "--starts",
            1,
            "--curvature",
            "products",
            "--save",
            "work.smop",
        )
        written = 0
        # Once a megabyte has been written, the save has begun and has 30 more to go.
        while process.poll() is None and written < 1 << 20:
            written = int(Path(f"/proc/{process.pid}/io").read_text().split()[3])
        process.kill()
        process.communicate()
        after = (self.folder / "work.smop").read_bytes()
        self.assertGreater(written, 1 << 20)
        self.assertTrue(after == before or after.endswith(b'"version":2}'))


class Studies(ProgramTest):
    def table(self, folder):
        return [row | {"Time (s)": ""} for row in self.rows(f"{folder}/table.csv")]

    def test_killed_and_scheduled_studies_give_the_same_table(self):
        self.smop(*SMALL_STUDY, "--out", "whole")
        self.assertEqual(len(self.table("whole")), 6)

        process = self.start(*SMALL_STUDY, "--out", "killed", "--threads", 1)
        while process.poll() is None and not (self.folder / "killed/jobs/00002.smop").exists():
            time.sleep(0.002)
        process.kill()
        process.communicate()
        done = (self.folder / "killed/jobs/00002.smop").read_bytes()
        self.smop("study", "--out", "killed")
        self.assertEqual((self.folder / "killed/jobs/00002.smop").read_bytes(), done)
        self.assertEqual(self.table("killed"), self.table("whole"))

        odd = "it's $(touch pwned) {}"
        self.smop(*SMALL_STUDY, "--out", odd, "--export-jobs")
        self.assertIn(
            "Job 1 (SP1, refined, seed 1) has not run", self.smop("study", "--out", odd, "--collect", status=1)
        )
        subprocess.run(
            ["sh", f"{odd}/slurm.sh"], cwd=self.folder, env=self.env | {"SLURM_ARRAY_TASK_ID": "12"}, check=True
        )
        self.assertTrue((self.folder / odd / "jobs/00012.smop").exists())
        with open(self.folder / odd / "jobs.txt") as jobs:
            subprocess.run(
                ["parallel"],
                stdin=jobs,
                cwd=self.folder,
                check=True,
                capture_output=True,
                env=self.env | {"HOME": str(self.folder)},
            )
        self.smop("study", "--out", odd, "--collect")
        self.assertEqual(self.table(odd), self.table("whole"))
        self.assertFalse((self.folder / "pwned").exists())

    def test_the_paper_is_reproduced_without_its_data(self):
        self.env.pop("SMOP_DATA_DIR", None)
        self.smop("reproduce", "--out", ".", "--seeds", 1)
        rows = {
            row["Source"]: row for row in self.rows("table4.csv") if (row["Problem"], row["Method"]) == ("SK1", "DMOP")
        }
        self.assertEqual(rows["published"]["Γ"], "29.25")
        self.assertAlmostEqual(float(rows["refined preset"]["Γ"]), 24.6, delta=0.3)
        self.assertGreater(float(rows["paper preset"]["Δ"]), 1.6)
        self.assertTrue((self.folder / "SK1-paper-front-side-by-side.pdf").exists())
