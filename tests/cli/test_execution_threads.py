"""The replay in several SimGrid processes: the same bytes for any number, and none left behind."""

import os
import random
import signal
import subprocess
import time
from pathlib import Path

from harness import DVFSIM, Case, main


def scenario(jobs):
    rng = random.Random(1)
    return {"platform": {"from": "taurus", "processors": 61, "switch_time": 0.5, "switch_energy": 3},
            "workload": {"jobs": [{"size": rng.randint(1, 61), "work": rng.uniform(1, 300),
                                   "release": 250 * i + rng.random(), "deadline": 250 * i + 900}
                                  for i in range(jobs)]},
            "scheduler": {"algorithm": "easy", "speed": "deadline", "sleep": True, "bound": "none"},
            "execution": {"work_noise": 0.3, "events": [
                {"at": 5000, "until": 9000, "processors": "10-40", "down": True},
                {"at": 20000, "until": 30000, "processors": "25-50", "max_speed": 0.7}]}}


def state_of(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except (FileNotFoundError, ProcessLookupError):
        return "gone"


class Threads(Case):
    def test_the_number_changes_no_byte(self):
        self.write("s.yaml", scenario(400))
        found = []
        for threads in (1, 2, 5):
            self.dvfsim("run", "s.yaml", "--threads", threads, "--out", "o")
            found.append({path.name: path.read_bytes() for path in (self.dir / "o").iterdir()})
        self.assertGreater(len(found[0]["sleep.csv"]), 1000)
        self.assertTrue(found[0] == found[1] == found[2])

    def test_nor_on_a_machine_that_one_thread_replays_in_several_parts(self):
        """Each job keeps all 1,600 processors busy for 10 s, at power 1."""
        jobs = [{"size": 1600, "work": 10, "release": 20 * i, "deadline": 20 * i + 10}
                for i in range(40)]
        self.write("s.yaml", {"platform": {"processors": 1600}, "workload": {"jobs": jobs}})
        one, two = (self.summary("run", "s.yaml", "--algorithm", "race", "--threads", threads)
                    for threads in (1, 2))
        self.assertEqual(one, two)
        self.assertEqual((one["energy"], one["makespan"]), (1600 * 400, 790))

    def start_and_hold(self):
        """A run whose three SimGrid processes are stopped, so that they cannot end by themselves."""
        self.write("s.yaml", scenario(12000))
        run = subprocess.Popen([DVFSIM, "run", "s.yaml", "--threads", "3"], cwd=self.dir, text=True,
                               stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        self.addCleanup(run.communicate)
        self.addCleanup(run.kill)
        children = []
        while len(children) < 3:
            self.assertIsNone(run.poll(), "the run ended without three children")
            children = Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text().split()
            time.sleep(0.002)
        # A child asks to die with its parent before it turns its output into a file.
        for child in children:
            while "memfd" not in os.readlink(f"/proc/{child}/fd/2"):
                time.sleep(0.002)
            os.kill(int(child), signal.SIGSTOP)
        return run, children

    def assert_all_end(self, children):
        deadline = time.monotonic() + 20
        while any(state_of(child) not in ("gone", "Z") for child in children):
            self.assertLess(time.monotonic(), deadline, "a child is left behind")
            time.sleep(0.01)

    def test_none_outlives_the_run(self):
        run, children = self.start_and_hold()
        run.kill()
        self.assert_all_end(children)

    def test_the_death_of_one_ends_the_others(self):
        run, children = self.start_and_hold()
        os.kill(int(children[0]), signal.SIGKILL)
        self.assertEqual(run.wait(timeout=60), 3)
        self.assertIn("SimGrid was killed", run.stderr.read())
        self.assert_all_end(children)


if __name__ == "__main__":
    main()
