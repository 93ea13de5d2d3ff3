"""Runs the built program, and finds the optional data and oracle."""
import csv
import importlib.util
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SMOP = os.environ["SMOP_PROGRAM"]
DATA = Path(os.environ.get("SMOP_DATA_DIR", "/nonexistent"))


def load_oracle():
    path = DATA.parent / "tools" / "oracle.py"
    if not path.exists():
        raise unittest.SkipTest("SMOP_DATA_DIR does not name the data folder beside the oracle")
    spec = importlib.util.spec_from_file_location("oracle", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class ProgramTest(unittest.TestCase):
    """Each test works in a folder of its own, with no display."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
        self.env = {key: value for key, value in os.environ.items() if key not in hidden}
        self.env["XDG_CACHE_HOME"] = str(self.folder / "cache")

    def start(self, *words, **options):
        return subprocess.Popen(
            [SMOP, *map(str, words)],
            cwd=self.folder,
            env=self.env,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            **options
        )

    def smop(self, *words, status=0, **options):
        process = self.start(*words, **options)
        output, errors = process.communicate(timeout=250)
        self.assertEqual(process.returncode, status, errors)
        return errors if status else output

    def rows(self, name):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))
