"""Bounded and constrained problems through the command line, and against the independent judge beside the data."""
import json
import subprocess
import sys

import numpy as np
from scipy.optimize import minimize

from program import DATA, SMOP, ProgramTest


class Designs(ProgramTest):
    def test_the_published_suite_passes(self):
        judge = DATA.parent / "tools" / "suite.py"
        if not judge.exists():
            self.skipTest("SMOP_DATA_DIR does not name the data folder beside the suite")
        for method, seed in (("dmop", 1), ("smop-s", 2)):
            command = [sys.executable, "-B", judge, SMOP, "--method", method, "--seed", str(seed)]
            done = subprocess.run(command, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_integers_kinks_and_many_variables_pass(self):
        judge = DATA.parent / "tools" / "cases.py"
        if not judge.exists():
            self.skipTest("SMOP_DATA_DIR does not name the data folder beside the cases")
        command = [sys.executable, "-B", judge, SMOP, "integers", "kinks", "large"]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_a_thousand_variables_and_constraints_are_solved_and_one_more_is_refused(self):
        text = "variable x[1..{0}] in [-1, 2]\navg(x[i]^2 for i in 1..{0})\navg((x[i] - 1)^2 for i in 1..{0})\n"
        text += "subject to x[i]^2 + x[i + 1]^2 <= 1.5 for i in 1..{0} - 1"
        self.smop("front", "--problem-text", text.format(1000), "--method", "dmop", "--points", 12, "--out", ".")
        front = np.array([[float(row["f1"]), float(row["f2"])] for row in self.rows("front-dmop.csv")])
        self.assertEqual(len(front), 12)
        np.testing.assert_allclose(np.sqrt(front).sum(axis=1), 1, atol=1e-4)
        self.assertAlmostEqual(front[:, 0].max(), 0.75, 5)
        self.assertIn("limit of 1,000", self.smop("front", "--problem-text", text.format(1001), status=1))

    def test_nsga2_is_as_close_as_pymoos(self):
        suite = DATA.parent / "suite"
        if not suite.exists():
            self.skipTest("SMOP_DATA_DIR does not name the data folder beside the suite")
        ratios = []
        for problem in json.loads((suite / "problems.json").read_text()):
            flags = ["--variable={}={},{}".format(*variable) for variable in problem["variables"]]
            flags += [f"--{kind}={text}" for kind in ("objective", "constraint") for text in problem[kind + "s"]]
            self.smop("front", *flags, "--method", "nsga2", "--max-rounds", 250, "--out", ".")
            reference = np.loadtxt(suite / "fronts" / f"{problem['name']}.csv", delimiter=",", skiprows=1)
            front = np.loadtxt(self.folder / "front-nsga2.csv", delimiter=",", skiprows=1)[:, :reference.shape[1]]
            shortfalls = (front - reference[:, None]).clip(min=0) / np.ptp(reference, axis=0)
            if "nsga" in problem:
                ratios.append(np.linalg.norm(shortfalls, axis=2).min(1).mean() / problem["nsga"]["mean"])
        self.assertLessEqual(np.median(ratios), 1.25)

    def test_one_method_writes_every_file(self):
        printed = self.smop("front", "--problem", "BNH", "--points", 20, "--out", ".")
        self.assertIn("SMOP-S and DMOP are one method", printed)
        for kind in ("front", "rounds"):
            self.assertEqual(self.rows(f"{kind}-smop-s.csv"), self.rows(f"{kind}-dmop.csv"))
        self.assertEqual(self.rows("rounds-dmop.csv")[0]["phase"], "ends")

    def test_scipy_cannot_improve_a_front_on_equalities(self):
        equalities = ["a + 2*b - c == 2", "4*a - 2*b + c + d**2 == 0"]
        objectives = ["a**2 + b**2 + c**2 + d**2", "3*a + 2*b - c/3 + (d - 1)**4"]
        flags = [f"--variable={name}=-3,3" for name in "abcd"]
        flags += ["--objective=" + text.replace("**", "^") for text in objectives]
        flags += ["--constraint=" + text.replace("**", "^") for text in equalities]
        self.smop("front", *flags, "--method", "dmop", "--points", 25, "--out", ".")

        def function(text):
            return lambda x: eval(text.replace("==", "-"), dict(zip("abcd", x)))

        first, second = map(function, objectives)
        held = [{"type": "eq", "fun": function(text)} for text in equalities]
        for row in self.rows("front-dmop.csv"):
            x = np.array([float(row["x_" + name]) for name in "abcd"])
            self.assertLess(max(abs(constraint["fun"](x)) for constraint in held), 1e-8)
            no_worse = {"type": "ineq", "fun": lambda y: first(x) - first(y)}
            best = minimize(second, x + 0.1, bounds=[(-3, 3)] * 4, constraints=[*held, no_worse], tol=1e-12)
            self.assertGreater(best.fun, float(row["f2"]) - 1e-4)

    def test_a_failure_is_named_and_a_mistake_is_warned_of(self):
        square = ["front", "--variable", "a=0,1", "--objective", "a", "--objective", "(a - 1)^2", "--points", 5]
        self.assertIn('breaks the constraint "far"', self.smop(*square, "--constraint", "far: a >= 2", status=1))
        self.assertIn('Constraint 1, "a < 2", at character 3', self.smop(*square, "--constraint", "a < 2", status=1))
        self.assertIn("use --constraint", self.start(*square, "--objective", "a <= 0.5").communicate()[1])

    def test_a_study_keeps_its_problem_file(self):
        (self.folder / "own.problem").write_text("variable a in [0, 1]\nrandom r ~ uniform(0, 1)\na * r\n(a - 1)^2\n")
        design = ["--problem-file", "own.problem", "--problem", "BNH", "--seeds", 2, "--points", 20, "--samples", 20]
        self.smop("study", *design, "--method", "smop-s,smg,nsga2", "--export-jobs", "--out", "study")
        (self.folder / "own.problem").unlink()
        self.smop("study", "--out", "study")
        cells = [(row["Problem"], row["Method"]) for row in self.rows("study/table.csv")]
        self.assertEqual(cells, [(name, method) for name in ("BNH", "own") for method in ("SMOP-S", "NSGA-II")])
