"""What the command-line tests share: running dvfsim in a scratch folder, and reading its files."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("DVFSIM_SHARED") or ROOT.parent / "shared").resolve()
DVFSIM = os.environ.get("DVFSIM", str(ROOT / "build" / "dvfsim"))

needs_shared = unittest.skipUnless((SHARED / "data").is_dir(), "DVFSIM_SHARED names no public data")


def read_csv(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def processor_list(text):
    bounds = [part.split("-") for part in text.split()]
    return [p for part in bounds for p in range(int(part[0]), int(part[-1]) + 1)]


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="dvfsim-test-")
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def write(self, name, content):
        """Write text, bytes, or a dict as JSON, which is also YAML."""
        if isinstance(content, dict):
            content = json.dumps(content)
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def dvfsim(self, *arguments, status=0, **options):
        """Run the program and insist on its exit status, or on one of several."""
        done = subprocess.run([DVFSIM, *map(str, arguments)], cwd=self.dir, capture_output=True,
                              text=True, timeout=300, check=False, **options)
        self.assertIn(done.returncode, status if isinstance(status, tuple) else (status,),
                      done.stderr)
        return done

    def summary(self, *arguments, status=0):
        return json.loads(self.dvfsim(*arguments, "--json", status=status).stdout)

    def refused(self, arguments, *phrases):
        """The command must exit with 2 and a message that holds each phrase."""
        message = self.dvfsim(*arguments, status=2).stderr
        for phrase in phrases:
            self.assertIn(phrase, message)

    def close(self, found, expected, tolerance=1e-9):
        self.assertLessEqual(abs(found - expected), tolerance * abs(expected),
                             f"{found!r} is not {expected!r}")


def main():
    """Run a file's tests. CTest reports status 77, when all were skipped, as a skip."""
    result = unittest.main(exit=False, verbosity=2).result
    if not result.wasSuccessful():
        sys.exit(1)
    sys.exit(77 if len(result.skipped) >= result.testsRun else 0)
