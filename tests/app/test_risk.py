"""Statistics and tables through the command line, against NumPy and the independent judge beside the data."""
import resource
import subprocess
import sys

import numpy as np

from program import DATA, SMOP, ProgramTest


def under_2_gb():
    resource.setrlimit(resource.RLIMIT_AS, (2_000_000_000, 2_000_000_000))


def cvar(values, level):
    return min(t + np.maximum(values - t, 0).mean() / (1 - level) for t in values)


class Risk(ProgramTest):
    def test_the_cases_pass(self):
        judge = DATA.parent / "tools" / "cases.py"
        if not judge.exists():
            self.skipTest("SMOP_DATA_DIR does not name the data folder beside the cases")
        done = subprocess.run([sys.executable, "-B", judge, SMOP, "risk", "tables"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_exported_values_are_numpys(self):
        table = np.random.default_rng(1).standard_t(4, (333, 2)) + [0.5, 0.1]
        np.savetxt(self.folder / "t.csv", table, delimiter=",", header="u,v", comments="")
        statistics = {
            "variance(g) + sd(g)": lambda g: g.var(ddof=1) + g.std(ddof=1),
            "quantile(-g, 0.9)": lambda g: np.quantile(-g, 0.9, method="inverted_cdf"),
            "cvar(-g, 0.95)": lambda g: cvar(-g, 0.95),
            "cvar(-g, 1)": lambda g: (-g).max(),
            "prob(g < -1 || g > 2)": lambda g: ((g < -1) | (g > 2)).mean(),
            "mean(max(quantile(g, 0.25) - g, 0))": lambda g: (np.sort(g)[83] - g).clip(min=0).mean(),
        }
        head = 'table t = "t.csv"\nvariable w in [0, 1]\nlet g = w * t.u + (1 - w) * t.v\nmaximise mean(g)\n'
        for text, statistic in statistics.items():
            self.smop("front", "--problem-text", head + text, "--points", 30, "--out", ".")
            for row in self.rows("front-smop-s.csv") + self.rows("front-dmop.csv"):
                gain = table @ [float(row["x1"]), 1 - float(row["x1"])]
                self.assertAlmostEqual(float(row["f1"]), -gain.mean(), 11)
                self.assertAlmostEqual(float(row["f2"]), statistic(gain), 11, text)

    def test_many_objectives_share_their_draws(self):
        text = "variable a in [0, 1]\nrandom r[1..8] ~ normal(0, 1)\nminimise (a - k / 64 + sum(r))^2 for k in 1..64"
        flags = ["--samples", 1_000_000, "--method", "dmop", "--max-seconds", 0.1, "--threads", 2]
        self.assertIn("1,000,000 terms each", self.smop("solve", "--problem-text", text, *flags, preexec_fn=under_2_gb))

    def test_input_past_a_limit_is_refused(self):
        (self.folder / "wide.txt").write_text("1 1:1 60000000:1\n-1 2:1\n")
        refusals = {
            "variable w[1..1000]\nsum(w[i] * w[j] * w[k] for i in 1..1000 for j in 1..1000 for k in 1..1000)": "limit",
            "constant c = [[i + j for j in 1..100000] for i in 1..100000]": "limit",
            'table t = "wide.txt"': "wide.txt",
            'table t = "/dev/zero"': "not a plain file",
            "random r ~ normal(0, 1)\n" + "mean(" * 600 + "r" + ")" * 600: "limit",
            "random r[1..1000] ~ normal(0, 1)\nmean(x1 * r[1])\nx1": "--samples",
        }
        for text, cause in refusals.items():
            flags = ["--problem-text", text, "--samples", 1_000_000, "--threads", 2]
            self.assertIn(cause, self.smop("front", *flags, status=1, preexec_fn=under_2_gb))
