"""Fronts against a gap, and of a regression, checked from outside."""
import csv
import json

import numpy as np
from scipy.optimize import minimize_scalar
from sklearn.metrics import r2_score

from program import DATA, ProgramTest


class TradeOffs(ProgramTest):
    def predictions(self, model, data):
        return np.array([row["prediction"] for row in csv.DictReader(self.smop("predict", model, data).splitlines())])

    def test_regression_fronts_are_weighted_ridge_regressions(self):
        for size in (1e-3, 1, 3e5):
            random = np.random.default_rng(1)
            features, first = random.normal(size=(3000, 4)) * [1, 10, 100, 1], random.random(3000) < 0.7
            slopes = np.where(first[:, None], [1, 0.1, 0, 0.5], [-0.5, 0.1, 0.01, 0])
            target = size * (2 + ((features * slopes).sum(1) + random.normal(size=3000)) / 5)
            table = np.c_[features, first, target]
            np.savetxt(self.folder / "a.csv", table, delimiter=",", header="a,b,c,d,g,y", comments="")
            self.smop(*"front --data a.csv --group g --drop g --loss squared --points 300 --measures --out .".split())
            rows = np.c_[2 * (features - features.min(0)) / np.ptp(features, axis=0) - 1, np.ones(3000)]
            ridge = np.diag([1e-3] * 4 + [0])

            def losses(x):
                return np.array([np.mean((rows @ x - target)[g] ** 2) + x @ ridge @ x for g in (first, ~first)]) / 2

            def exact(share):
                weights = np.where(first, share / first.sum(), (1 - share) / (~first).sum())
                return losses(np.linalg.solve((rows.T * weights) @ rows + ridge, (rows.T * weights) @ target))

            span = np.abs(exact(0) - exact(1))
            for method in ("smop-s", "dmop"):
                front = np.loadtxt(self.folder / f"front-{method}.csv", delimiter=",", skiprows=1)
                self.assertEqual(len(front), 300)
                np.testing.assert_allclose((front[[0, -1], :2] - [exact(1), exact(0)]) / span, 0, atol=2e-3)
                for point in front[::20]:
                    np.testing.assert_allclose(losses(point[2:7]), point[:2], rtol=1e-9)
                    nearest = minimize_scalar(
                        lambda share: np.linalg.norm((exact(share) - point[:2]) / span),
                        bounds=(0, 1),
                        method="bounded",
                        options={"xatol": 1e-9},
                    )
                    self.assertLess(nearest.fun, 1e-4)
            predicted = self.predictions("model-pooled.json", "a.csv").astype(float)
            errors, ours = (predicted - target)[~first], self.rows("measures-pooled.csv")[0]
            np.testing.assert_allclose(
                [float(ours[key]) for key in ("rmse2", "mean_error2", "r2_2", "r2")],
                [np.sqrt(np.mean(errors**2)), errors.mean(), r2_score(target[~first], predicted[~first]),
                 r2_score(target, predicted)],
                rtol=1e-8,
            )
            self.assertEqual(json.loads((self.folder / "model-dmop.json").read_text())["version"], 2)

    def test_the_gap_closes_on_the_small_data_sets_or_a_notice_says_why(self):
        if not (DATA / "svmguide3").exists():
            self.skipTest("the data sets are not in SMOP_DATA_DIR")
        for name in ("heart", "australian", "german", "svmguide3"):
            for trade_off in ("parity", "opportunity", "odds"):
                _, said = self.start("front", "--dataset", name, "--trade-off", trade_off, "--out", ".").communicate()
                rows = self.rows("measures-dmop.csv") + self.rows("measures-smop-s.csv")
                least = min(float(row[f"{trade_off}_gap"]) for row in rows)
                self.assertEqual(least > 0.02, "rests on" in said and "does not close" in said, name)
                self.assertLess(least, 0.03)

    def test_picks_on_adult_meet_their_limits_accurately(self):
        if not (DATA / "adult.data").exists():
            self.skipTest("adult.data is not in SMOP_DATA_DIR")
        cells = np.char.strip(np.loadtxt(DATA / "adult.data", str, delimiter=",", skiprows=1))
        male, rich = cells[:, 9] == "Male", cells[:, -1] == ">50K"
        for trade_off, limit, accuracy, counted in (
            ("parity", 0.01, 0.825, [rich | ~rich]),
            ("opportunity", 0.01, 0.8425, [rich]),
            ("odds", 0.02, 0.8345, [rich, ~rich]),
        ):
            flags = f"--group sex --drop sex --trade-off {trade_off} --pick {trade_off}_gap<={limit} --out ."
            self.smop("front", "--data", DATA / "adult.data", *flags.split())
            for method in ("smop-s", "dmop"):
                chosen = self.predictions(f"model-{method}.json", DATA / "adult.data") == ">50K"
                self.assertGreaterEqual((chosen == rich).mean(), accuracy)
                for rows in counted:
                    self.assertLessEqual(abs(chosen[rows & male].mean() - chosen[rows & ~male].mean()), limit)
