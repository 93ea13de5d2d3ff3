"""The program against scikit-learn, SciPy and closed forms."""
import csv
import itertools
import json

import numpy as np
from scipy.spatial import cKDTree
from scipy.stats import mannwhitneyu
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import confusion_matrix, log_loss

from program import ProgramTest


def hypervolume_3d(points):
    points = points[(points < 1.1).all(1)]
    points = points[np.argsort(points[:, 0])]
    levels = np.r_[np.sort(points[:, 2]), 1.1]
    volume = 0.0
    for low, high in zip(levels, levels[1:]):
        below = points[points[:, 2] <= low]
        volume += (high - low) * np.diff(np.r_[below[:, 0], 1.1]) @ (1.1 - np.minimum.accumulate(below[:, 1]))
    return volume


class Peers(ProgramTest):
    def write_table(self, name, seed):
        random = np.random.default_rng(seed)
        group = random.choice(3, 600, p=[0.5, 0.3, 0.2])
        features = random.normal(size=(600, 3)) * [1, 10, 100] + [0, 50, 0]
        rules = np.array([[2, 0.1, 0], [-0.5, 0.1, 0.01], [1, -0.05, 0.02]])
        labels = ((features - [0, 50, 0]) * rules[group]).sum(1) > random.logistic(size=600)
        lines = [f"{a!r},{b!r},{c!r},g{g},{int(y)}" for (a, b, c), g, y in zip(features.tolist(), group, labels)]
        (self.folder / name).write_text("\n".join(["a,b,c,group,y", *lines]))
        return np.c_[features, np.eye(3)[group]], labels, group

    def columns(self, name, keys):
        return np.array([[float(row[key]) for key in keys] for row in self.rows(name)])

    def test_rates_gaps_and_predictions_match_scikit_learn(self):
        training, held_out = self.write_table("train.csv", 1), self.write_table("test.csv", 2)
        self.smop(
            "front", "--data", "train.csv", "--test", "test.csv", "--group", "group:each", "--points", 20, "--out", "."
        )
        saved = json.loads((self.folder / "model-pooled.json").read_text())
        model = LogisticRegression()
        model.coef_, model.intercept_ = np.array([saved["coefficients"]]), np.array([saved["intercept"]])
        model.classes_ = np.array([False, True])
        ours = {key: float(value) for key, value in self.rows("measures-pooled.csv")[0].items()}
        for prefix, (features, labels, group) in (("", training), ("test_", held_out)):
            rates = []
            for g in range(3):
                x, y = features[group == g], labels[group == g]
                (_, fpr), (_, tpr) = confusion_matrix(y, model.predict(x), normalize="true")
                rates.append(
                    [model.score(x, y), model.predict(x).mean(), tpr, fpr, log_loss(y, model.predict_proba(x))]
                )
                names = ("accuracy", "selection", "tpr", "fpr", "loss")
                np.testing.assert_allclose([ours[f"{prefix}{name}{g + 1}"] for name in names], rates[-1], atol=1e-12)
            gaps = np.ptp(rates, axis=0)
            names = ("accuracy_gap", "parity_gap", "opportunity_gap", "odds_gap")
            np.testing.assert_allclose([ours[prefix + name] for name in names], [*gaps[:3], max(gaps[2:4])], atol=1e-12)
        predicted = list(csv.DictReader(self.smop("predict", "model-pooled.json", "test.csv").splitlines()))
        np.testing.assert_allclose(
            [float(row["probability"]) for row in predicted], model.predict_proba(held_out[0])[:, 1]
        )
        self.assertEqual([row["prediction"] == "1" for row in predicted], model.predict(held_out[0]).tolist())

    def test_three_groups_match_a_dense_sweep(self):
        features, labels, group = self.write_table("train.csv", 3)
        self.smop("front", "--data", "train.csv", "--group", "group:each", "--out", ".")
        scaled = 2 * (features - features.min(0)) / np.ptp(features, axis=0) - 1
        model = LogisticRegression(solver="newton-cholesky", C=1e3, tol=1e-8, warm_start=True)
        sweep = []
        for first, second in itertools.product(range(61), repeat=2):
            if first + second <= 60:
                weights = np.array([first, second, 60 - first - second]) / 60 + 1e-9
                model.fit(scaled, labels, (weights / np.bincount(group))[group])
                losses = np.logaddexp(0, np.where(labels, -1, 1) * model.decision_function(scaled))
                sweep.append(np.bincount(group, losses) / np.bincount(group) + 5e-4 * (model.coef_**2).sum())
        low, span = np.min(sweep, axis=0), np.ptp(sweep, axis=0)
        for method in ("smop-s", "dmop"):
            front = self.columns(f"front-{method}.csv", ("f1", "f2", "f3", "omega"))
            self.assertLessEqual(front[:, 3].max(), 1e-3)
            self.assertGreaterEqual(
                hypervolume_3d((front[:, :3] - low) / span) / hypervolume_3d((sweep - low) / span), 0.99
            )

    def test_the_rank_test_matches_scipy(self):
        for seeds in (5, 12):
            self.smop(
                "study",
                "--task",
                "solve",
                "--problem",
                "synthetic",
                "--method",
                "smop,smop-s",
                "--preset",
                "paper",
                "--tolerance",
                0.05,
                "--seeds",
                seeds,
                "--out",
                seeds,
            )
            runs, ours = self.rows(f"{seeds}/runs.csv"), self.rows(f"{seeds}/rank-tests.csv")[0]
            for key, label in (("omega", "ω"), ("iterations", "Iterations"), ("fev", "FEV")):
                samples = [[float(row[key]) for row in runs if row["method"] == name] for name in ("smop", "smop-s")]
                self.assertAlmostEqual(float(ours[label]) / mannwhitneyu(*samples).pvalue, 1, delta=1e-3)

    def test_typed_problems_of_ten_variables_reach_their_known_fronts(self):
        def squares(centre):
            return "(" + "+".join(f"{j}*(x{j}-{centre}/{j}^0.5)^2" for j in range(1, 11)) + ")/10"

        t = np.linspace(0, 1, 5001)
        convex = np.c_[t**2, (1 - t) ** 2]
        for wrap, exact in (
            ("{}", convex),
            ("1-exp(-4*{})", 1 - np.exp(-4 * convex)),
            ("({}+0.01)^0.25", (convex + 0.01) ** 0.25),
        ):
            self.smop(
                "front",
                "--objective",
                wrap.format(squares(0)),
                "--objective",
                wrap.format(squares(1)),
                "--box",
                "-1,1",
                "--out",
                ".",
            )
            for method in ("smop-s", "dmop"):
                front, span = self.columns(f"front-{method}.csv", ("f1", "f2")), np.ptp(exact, axis=0)
                distances = cKDTree(front / span).query(exact / span)[0]
                self.assertEqual(len(np.unique(front, axis=0)), 1500)
                self.assertLessEqual(distances.mean(), 1e-3)
                self.assertLessEqual(distances.max(), 0.02)
