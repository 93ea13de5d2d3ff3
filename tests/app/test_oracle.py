"""The program against the independent oracle that lies beside the data."""
import functools
from unittest import mock

import numpy as np

from program import DATA, ProgramTest, load_oracle


class Oracle(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.oracle = load_oracle()

    def flags(self, name):
        if name in self.oracle.FORMULAS:
            return ["--problem", name]
        file, column = self.oracle.DATA_SETS[name]
        return ["--data", DATA / file, "--group", column, "--scale", "minmax"]

    def scores(self, name, *flags):
        """SMOP-S and DMOP over five seeds."""
        target = self.oracle.problem(name)
        target.exact_front = functools.cache(target.exact_front)
        scores = {"smop-s": [], "dmop": []}
        for seed in range(1, 6):
            self.smop("front", *flags, "--seed", seed, "--out", ".")
            for method, found in scores.items():
                found.append(self.oracle.score(target, *self.oracle.read_front(self.folder / f"front-{method}.csv")))
                self.assertLessEqual(found[-1]["value_error"], target.tolerance)
        return scores.values()

    def check_refined(self, name, *flags):
        for score in sum(self.scores(name, *flags), []):
            with self.subTest(name=name, **score):
                self.assertGreaterEqual(score["distinct"], 1500)
                self.assertGreaterEqual(score["hypervolume_ratio"], 0.999)
                self.assertLessEqual(score["igd"], 1e-3)
                self.assertLessEqual(score["worst_gap"], 0.02)
                self.assertLessEqual(score["delta"], 0.9)

    def test_dmop_follows_the_reference_trace(self):
        for name in self.oracle.DATA_SETS:
            self.smop(
                "solve",
                *self.flags(name),
                "--method",
                "dmop",
                "--preset",
                "paper",
                "--max-iterations",
                30,
                "--out",
                ".",
            )
            expected = self.oracle.dmop_trace(self.oracle.problem(name), 30)
            for ours, theirs in zip(self.rows("trace-dmop.csv"), expected, strict=True):
                np.testing.assert_allclose(
                    [float(ours[key]) for key in theirs], list(theirs.values()), atol=1e-8, rtol=0
                )

    def test_the_published_procedure(self):
        for name in self.oracle.FORMULAS:
            for scores in self.scores(name, *self.flags(name), "--preset", "paper"):
                self.assertTrue(all(score["points"] >= 1500 and 1.6 <= score["delta"] <= 2 for score in scores))
                if name in ("SP1", "SK1"):
                    self.assertGreaterEqual(np.median([score["hypervolume_ratio"] for score in scores]), 0.97)

    def test_the_refined_procedure(self):
        for name in [*self.oracle.FORMULAS, *self.oracle.DATA_SETS]:
            self.check_refined(name, *self.flags(name))

    def test_other_group_columns(self):
        others = {"heart": ("heart_scale", 9), "german": ("german.numer", 15), "svmguide3": ("svmguide3", 11)}
        with mock.patch.dict(self.oracle.DATA_SETS, others):
            for name in others:
                self.check_refined(name, *self.flags(name))

    def test_typed_formulas(self):
        self.check_refined(
            "SP1",
            "--objective",
            "(x1-1)^2+(x1-x2)^2",
            "--objective",
            "(x2-3)^2+(x1-x2)^2",
            "--box",
            "-5,5",
            "--noise",
            0.1,
        )
