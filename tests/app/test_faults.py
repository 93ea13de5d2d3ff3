"""The files that once went wrong, which lie beside the data, and what is right for each."""
import csv
import json
import unittest

from program import DATA, ProgramTest

FAULTS = DATA.parent / "faults"


class Faults(ProgramTest):
    @classmethod
    def setUpClass(cls):
        if not FAULTS.exists():
            raise unittest.SkipTest("SMOP_DATA_DIR does not name the data folder beside the faults")

    def front(self, name, flags="", status=0):
        """All that it says, on both streams."""
        group = [] if "--group" in flags else ["--group", "sex"]
        process = self.start("front", "--points", 100, "--out", ".", "--data", FAULTS / name, *group, *flags.split())
        said = "".join(process.communicate(timeout=100))
        self.assertEqual(process.returncode, status, said)
        return said

    def scores(self, key, names, *flags):
        printed = self.smop("metrics", *(FAULTS / f"front-{name}" for name in names), *flags)
        return [round(float(row[key]), 7) for row in csv.DictReader(printed.splitlines())]

    def test_tables(self):
        for name, flags, status, phrases in (
            ("row-numbers-with-gaps.csv", "--measures", 0, ['out column "rownames"', "7 features", "65.0%    25.0%"]),
            ("ticket-codes.csv", "", 0, ['"ticket" (identifier)']),
            ("given-names-as-features.csv", "", 0, ['Left out column "first"', "7 features"]),
            ("near-leak.csv", "--group team", 0, ['"closed_later" gives the label away']),
            ("missing-code-99999999.csv", "", 0, ["99999999 in 2 rows", "--missing-code"]),
            ("numbers-mostly-unknown.csv", "", 0, ['"unknown" as missing', "8 features"]),
            ("dot-as-missing-group.csv", "", 0, ["Dropped 3 rows", "(23 rows)", "(14 rows)"]),
            ("group-in-two-cases.csv", "", 0, ["7 features", "(24 rows)", "(16 rows)", "only in case"]),
            ("group-in-two-cases.csv", "--categorical sex", 0, ["9 features", "(18 rows)"]),
            ("yes-is-the-common-class.csv", "", 0, ['positive class "no"', '--positive "yes"']),
            ("group-without-positives.csv", "--positive yes --pick odds_gap<=0.3", 1, ["undefined", "no true"]),
            (
                "one-of-three-groups-without-positives.csv",
                "--group region:each --positive yes --pick opportunity_gap<=0.1",
                0,
                ["the gap leaves it out", "100.0% of the rows the negative answer"],
            ),
            ("plain.csv", "--pick parity_gap<=0.2", 0, ["Demographic parity gap"]),
            ("plain.csv", "--group age>25", 0, ["age > 25 (34 rows)"]),
            ("plain.csv", "--group region=north,south", 0, ["(26 rows)"]),
            ("plain.csv", "--group sex --group region", 0, ["sex = F & region = north (3 rows)"]),
            ("loans.arff", "", 0, ["7 features"]),
            ("numbers-only.arff", "--group female", 0, ["female = 1 (16 rows)"]),
            ("orange-three-header-rows.tab", "", 0, ["(24 rows)", "(16 rows)"]),
            ("dates-from-1904.xlsx", "--group day:each", 0, ["day = 2020-01-01"]),
            ("group-with-full-stop.csv", "", 0, ["(33 rows)", "(27 rows)", "full stop"]),
            ("category-gives-quantity-away.csv", "--loss squared", 0, ['"band" gives the label away']),
            ("zip-codes.csv", "", 0, ['"01234" looks like a code; --categorical']),
            ("region-NA.csv", "--group region:each", 0, ['"NA" was read as missing; --categorical']),
            ("filtered-rows.xlsx", "", 0, ["21 hidden rows"]),
            ("merged-down-region.xlsx", "--group region:each", 0, ["(22 rows)", "(21 rows)", "(17 rows)"]),
            ("header-merged-down.xlsx", "--group 3 --drop income", 0, ["sex = male"]),
            ("arff-undeclared-value.arff", "--drop region", 0, ["4 features"]),
            ("arff-undeclared-value.arff", "", 1, ['line 9: "west" is not among']),
            ("sample-weights.csv", "", 0, ["--weights uses it"]),
            ("sample-weights.csv", "--weights sample_weight", 0, ["7 features", "of equal weight"]),
            ("rare-positive.csv", "--trade-off parity --pick parity_gap<=0.01", 0, ["--balance"]),
            ("rare-positive.csv", "--trade-off parity --pick parity_ratio>=0.8 --balance", 0, ["balanced accuracy"]),
            (
                "harmful-positive-class.csv",
                "--where race=A,B --group race --positive yes --trade-off parity --pick parity_gap<=0.02 --hold-out .3",
                0,
                ["race = A (", "race = B (", "the selection rate rises for", "on the held-out rows, whose parity gap"],
            ),
            ("second-member-cut.csv.gz", "", 1, ["damaged"]),
            ("wrong-checksum.csv.gz", "", 1, ["damaged"]),
        ):
            said = self.front(name, flags, status)
            for phrase in phrases:
                self.assertIn(phrase, said)

    def test_files_that_mean_the_same_give_the_same_front(self):
        workbooks = ("plain", "accounting-format", "booleans-as-words", "part-name-in-capitals")
        for alike in (
            [(f"{name}.xlsx", "") for name in workbooks],
            [("no-final-newline.csv", ""), ("no-final-newline.csv", "--encoding windows-1258")],
            [("plain.csv", ""), ("loans.arff", ""), ("ticket-codes.csv", ""), ("orange-three-header-rows.tab", "")],
            [("graded-label.csv", flags) for flags in ("--negative 0", "--positive 1,2,3,4", "--positive >=1")],
        ):
            fronts = [self.front(*case) and self.rows("front-dmop.csv") for case in alike]
            self.assertEqual(fronts[1:], fronts[:-1])

    def test_a_named_code_and_the_class_reach_the_model(self):
        self.front("missing-code-99999999.csv", "--missing-code 99999999 --measures")
        model = json.loads((self.folder / "model-dmop.json").read_text())
        self.assertAlmostEqual(model["coefficients"][1], -0.057, delta=1e-3)
        self.smop("predict", "model-dmop.json", FAULTS / "plain.csv", "--out", "answers.csv")
        self.assertEqual(self.rows("answers.csv")[0]["probability_of"], "no")

    def test_describe_shows_the_record(self):
        self.assertIn("left out", self.smop("describe", FAULTS / "escaped-names.xlsx", "--out", "columns.csv"))
        columns = self.rows("columns.csv")
        self.assertEqual([row["Column"] for row in columns[:2]], ["net\nincome", "age_x0020_y"])
        self.assertEqual([columns[4][key] for key in ("Kind", "Use", "Missing")], ["date or time", "left out", "0"])

    def test_headers_of_orange_and_weka(self):
        for name in ("orange-flags.tab", "orange-type-n.tab", "orange-one-line-header.tab"):
            self.smop("describe", FAULTS / name, "--out", "columns.csv")
            uses = {row["Column"]: row["Use"] for row in self.rows("columns.csv") if row["Use"] != "left out"}
            self.assertEqual(uses, {"a": "feature", "b": "feature", "y": "label"})
        self.assertIn("size[cm]", self.smop("describe", FAULTS / "arff-bracket-in-name.arff"))
        self.assertIn("3 rows", self.smop("describe", FAULTS / "arff-spaces-in-list.arff"))

    def test_a_category_with_a_full_stop_is_known_in_the_test_file(self):
        flags = ["--label", 13, "--loss", "squared", "--group", 10, "--points", 20, "--method", "smop-s"]
        process = self.start("front", "--data", DATA / "adult.data", "--test", DATA / "adult.test", *flags)
        self.assertNotIn('"column 15": a category that no training row has', process.communicate(timeout=100)[1])
        self.assertEqual(process.returncode, 0)

    def test_fronts_with_errors_violations_and_many_objectives(self):
        for name in ("error-in-first-row", "error-in-middle"):
            said = self.smop("metrics", FAULTS / f"front-{name}.csv", status=1)
            self.assertRegex(said, r'line \d+: "#.*not a finite')
        self.assertEqual(self.scores("purity", ["optuna-infeasible.csv", "beats-optuna.csv"]), [0, 1])
        self.assertEqual(self.scores("hypervolume", ["15-corners.csv"]), [round(1.1**15 - 1, 7)])
        self.assertEqual(self.scores("hypervolume", ["three-points.csv"], "--reference-point", "4,4"), [6])
        self.assertEqual(self.scores("hypervolume", ["three-points.csv"], "--reference-point=4,0", "--maximise=2"), [9])

    def test_fronts(self):
        names = ["optuna-good.csv", "optuna-worse.csv"]
        self.assertEqual(self.scores("hypervolume", names), [0.7948591, 0.5420041])
        for name in ("optuna-full-export.csv", "rownames.csv"):
            self.assertEqual(self.scores("hypervolume", [name]), [0.7948591])
        self.assertEqual(self.scores("hypervolume", ["platemo.txt"], "--columns", "3,4"), [1.0248418])
        names = ["platemo.txt", "header-0-1.csv"]
        self.assertEqual(self.scores("points", names, "--columns=3,4", "--columns=-"), [20, 20])
        names = ["accuracy-better.csv", "accuracy-worse.csv"]
        self.assertEqual(self.scores("purity", names, "--maximise=accuracy"), [1, 0])
        for name in ("hash-between-runs.dat", "blank-between-runs.dat"):
            self.assertEqual(self.scores("purity", [name]), [1, 0])
