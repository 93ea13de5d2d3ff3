"""--preset paper keeps the numbers of the release that wrote tests/samples/paper-numbers.json."""
import json
import math
from pathlib import Path

from program import ProgramTest

STORED = Path(__file__).parent.parent / "samples" / "paper-numbers.json"
SUMMED_ONLY = ("front-", "solution-")


def digest(path, rows):
    """A trace or the rounds in full. Of a front, the count of its rows and the sum of each column."""
    columns = {key: [float(row[key]) for row in rows] for key in rows[0] if key not in ("seconds", "phase")}
    if path.name.startswith(SUMMED_ONLY):
        return {key: [len(values), math.fsum(values)] for key, values in columns.items()}
    return columns


class PaperNumbersTest(ProgramTest):
    def test_every_stored_number_is_reproduced(self):
        for number, (command, files) in enumerate(json.loads(STORED.read_text()).items()):
            self.smop(*command.split(), "--preset", "paper", "--out", number)
            for name, stored in files.items():
                found = digest(Path(name), self.rows(f"{number}/{name}"))
                for key, values in stored.items():
                    with self.subTest(command=command, file=name, column=key):
                        self.assertEqual(len(found[key]), len(values))
                        for ours, theirs in zip(found[key], map(float, values)):
                            # Processors differ in the last digits of exp, and of the vector kernels.
                            same = math.isclose(ours, theirs, rel_tol=1e-7, abs_tol=1e-12)
                            self.assertTrue(same or (math.isnan(ours) and math.isnan(theirs)), (ours, theirs))
