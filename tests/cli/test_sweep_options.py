"""--scheduler in a sweep, and --threads."""

import json
import sys

from harness import main
from sweeping import ONE_JOB, SweepCase

# It starts each job as it arrives, at the speed in the file that it is given.
AT_ONCE = """
import json, sys
speed = float(open(sys.argv[1]).read())
sys.stdin.readline()
for line in sys.stdin:
    print(json.dumps({"actions": [{"type": "start", "job": event["job"], "speed": speed}
                                  for event in json.loads(line)["events"] if event["type"] == "arrival"]}),
          flush=True)
"""


class OutsideScheduler(SweepCase):
    def setUp(self):
        super().setUp()
        self.write("at_once.py", AT_ONCE)
        self.write("speed.txt", "4")
        self.study = [self.write("one.csv", "size,work,deadline\n2,10,5\n"), "-m", 2,
                      "--vary", "platform.alpha=2,3", "--vary", "execution.work_factor=1,2"]
        self.command = f"{sys.executable} at_once.py speed.txt"

    def test_each_cell_gets_the_program_and_the_folder_knows_its_files(self):
        rows = self.sweep(*self.study, "--scheduler", self.command)
        self.assertEqual([float(row["energy"]) for row in rows], [80, 160, 320, 640])
        self.assertIn(self.command, (self.dir / "out/report.html").read_text())
        self.sweep(*self.study, "--scheduler", self.command, "--scheduler-timeout", 5)
        self.assertIn("4 of 4 cells are already done", self.said.stderr)

        again = ["sweep", *self.study, "--out", "out"]
        self.refused(again, "different study")
        self.refused([*again, "--scheduler", self.command + " more"], "different study")
        for name, changed in [("speed.txt", "5"), ("at_once.py", AT_ONCE + "\n")]:
            before = (self.dir / name).read_text()
            self.write(name, changed)
            self.refused([*again, "--scheduler", self.command], "different study")
            self.write(name, before)

    def test_a_file_that_changes_meanwhile_stops_the_sweep(self):
        self.refused(["sweep", *self.study, "--out", "out", "--scheduler",
                      f"echo >> speed.txt; {self.command}"], "speed.txt changed")
        self.assertEqual(self.stored(), [])

    def test_a_program_that_fails_is_a_failed_cell(self):
        rows = self.sweep(*self.study, "--scheduler", "exit 7", status=1)
        self.assertEqual({row["status"] for row in rows}, {"failed"})
        self.assertIn("7", rows[0]["message"])

    def test_no_folder_or_scenario_starts_a_program(self):
        self.sweep(*self.study, "--scheduler", f"touch ran; {self.command}")
        (self.dir / "ran").unlink()
        self.assertIn("touch ran", json.loads((self.dir / "out/study.json").read_text())["scheduler"])
        self.stored()[0].unlink()
        self.dvfsim("merge", "out", "--partial", status=1)
        self.refused(["sweep", *self.study, "--out", "out"], "different study")
        for section in ({"scheduler": "touch ran"}, {"scheduler": {"command": "touch ran"}},
                        {"sweep": {"scheduler.algorithm": ["touch ran"]}}):
            self.dvfsim("sweep", self.write("s.yaml", {**ONE_JOB, **section}), "--out", "new", status=2)
        self.assertFalse((self.dir / "ran").exists())

    def test_options_that_contradict_each_other(self):
        for options, phrase in [(["--scheduler", "x", "--algorithm", "best"], "only one"),
                                (["--scheduler", "x", "--vary", "scheduler.algorithm=easy,race"], "cannot vary"),
                                (["--scheduler", " "], "takes a command"),
                                (["--scheduler-timeout", 5], "needs --scheduler"),
                                (["--scheduler", "x", "--scheduler-timeout", 0], "positive")]:
            self.refused(["sweep", *self.study, "--out", "out", *options], phrase)
        self.assertFalse((self.dir / "out").exists())


class Threads(SweepCase):
    def test_no_result_file_depends_on_them(self):
        study = self.write("study.yaml", {
            "platform": {"from": "taurus", "processors": 8}, "scheduler": {"effort": "quick", "sleep": True},
            "workload": {"generate": {"jobs": 40, "release": [0, 5000]}}})
        for command in ("run", "sweep"):
            folders = []
            for threads in (1, 3):
                out = self.dir / f"{command}{threads}"
                self.dvfsim(command, study, "--threads", threads, "--out", out)
                folders.append({path.name: path.read_bytes() for path in out.rglob("*.*")})
            self.assertEqual(*folders)

    def test_bad_counts_are_refused(self):
        for count in ("0", "-1", "1.5", "many", "", "100000"):
            self.refused(["run", self.write("one.yaml", ONE_JOB), f"--threads={count}"], "--threads")


if __name__ == "__main__":
    main()
