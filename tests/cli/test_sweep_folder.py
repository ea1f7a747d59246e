"""A sweep's folder: shards, resuming, crashes, and telling one study from another."""

import json
import os
import pty
import resource
import shutil
import signal
import subprocess
from pathlib import Path

from harness import DVFSIM, ROOT, main
from sweeping import ONE_JOB, STUDY, SweepCase, wait_until

RELEASED = ROOT / "tests/released/0.1.0"
JOBS = "size,work,deadline\n2,10,5\n"


def children(pid):
    """Of every process, /proc/PID/stat has the state and the parent after the name."""
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, parent = stat.read_text().rpartition(")")[2].split()[:2]
        except (OSError, ValueError):
            continue
        if int(parent) == pid and state != "Z":
            found.append(int(stat.parent.name))
    return found


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (OSError, IndexError):
        return False


def array(task, first, last, step=1, count=None):
    values = {"ID": task, "MIN": first, "MAX": last, "STEP": step,
              "COUNT": count or (last - first) // step + 1}
    return {**os.environ, **{f"SLURM_ARRAY_TASK_{key}": str(value) for key, value in values.items()}}


class FolderCase(SweepCase):
    def start(self, *arguments, stderr=subprocess.PIPE, command="sweep"):
        process = subprocess.Popen([DVFSIM, command, *map(str, arguments)], cwd=self.dir, text=True,
                                   stdout=subprocess.PIPE, stderr=stderr,
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process


class SameBytes(FolderCase):
    def setUp(self):
        super().setUp()
        self.write("study.yaml", STUDY)
        self.sweep("study.yaml", "--jobs", 1, out="serial")

    def check(self):
        for name in ("results.csv", "means.csv", "report.html"):
            self.assertEqual((self.dir / "out" / name).read_bytes(),
                             (self.dir / "serial" / name).read_bytes(), name)

    def test_in_parallel(self):
        self.sweep("study.yaml", "--jobs", 2)
        self.check()

    def test_from_shards_that_start_together(self):
        shards = [self.start("study.yaml", "--shard", f"{i}/5", "--out", "out") for i in range(5)]
        self.assertEqual([shard.wait() for shard in shards], [0] * 5)
        self.assertFalse((self.dir / "out/results.csv").exists())
        self.dvfsim("merge", "out")
        self.check()

    def test_from_an_array_with_an_offset_and_a_step_after_a_lost_task(self):
        for task in (10, 16):
            self.dvfsim("sweep", "study.yaml", "--out", "out", env=array(task, 10, 16, 3))
        self.assertEqual(len(self.stored()), 16)
        self.dvfsim("sweep", "study.yaml", "--out", "out", env=array(13, 13, 13))
        self.check()

    def test_from_a_list_of_tasks_to_which_slurm_gives_no_step(self):
        for task in (1, 3, 5, 7):
            self.dvfsim("sweep", "study.yaml", "--out", "out", env=array(task, 1, 7, count=4))
        self.dvfsim("merge", "out")
        self.check()

    def test_after_kill_9(self):
        sweep = self.start("study.yaml", "--jobs", 1, "--out", "out")
        wait_until(self.stored)
        sweep.kill()
        sweep.wait()
        first = self.stored()[0]
        before = first.stat()
        self.sweep("study.yaml")
        self.assertEqual(first.stat().st_mtime_ns, before.st_mtime_ns)
        self.check()

    def test_after_cells_are_lost_or_damaged(self):
        shutil.copytree(self.dir / "serial/cells", self.dir / "out/cells")
        shutil.copy(self.dir / "serial/study.json", self.dir / "out")
        cells = self.stored()
        cells[1].unlink()
        cells[2].write_text("")
        cells[3].write_text(cells[4].read_text())
        cells[23].write_text(json.dumps({**json.loads(cells[23].read_text()), "study": "another"}))
        said = self.dvfsim("merge", "out", status=1).stderr
        self.assertEqual(said.count("missing cell"), 4)
        self.assertIn("missing cell 23: platform.alpha=3, execution.work_factor=1.1, "
                      "scheduler.algorithm=two-stage-fit, workload.generate.seed=3", said)
        self.assertFalse((self.dir / "out/results.csv").exists())
        self.sweep("study.yaml")
        self.assertIn("20 of 24", self.said.stderr)
        self.check()


class Processes(FolderCase):
    """Each cell runs long enough for the test to catch it at work."""

    def setUp(self):
        super().setUp()
        self.write("jobs.csv", "size,work,deadline\n" + "8,1,100000\n" * 3000)
        self.arguments = ["jobs.csv", "-m", 16, "--algorithm", "two-stage-fit"]

    def start_sweep(self, varied, jobs=1):
        return self.start(*self.arguments, "--vary", varied, "--jobs", jobs, "--out", "out")

    def caught(self, parent):
        """A child of `parent`, stopped."""
        child = wait_until(lambda: children(parent))[0]
        os.kill(child, signal.SIGSTOP)
        return child

    def check_crash_is_a_row_and_is_retried(self, sweep, varied):
        self.assertEqual(sweep.wait(), 1)
        results = self.results("out").decode()
        self.assertEqual((results.count("signal 9"), results.count(",ok,")), (1, 1))
        rows = self.sweep(*self.arguments, "--vary", varied)
        self.assertEqual([row["status"] for row in rows], ["ok", "ok"])

    def test_a_killed_planner(self):
        sweep = self.start_sweep("platform.alpha=2,3")
        os.kill(self.caught(sweep.pid), signal.SIGKILL)
        self.check_crash_is_a_row_and_is_retried(sweep, "platform.alpha=2,3")

    def test_a_killed_cell(self):
        sweep = self.start_sweep("execution.seed=1,2")
        planner = wait_until(lambda: children(sweep.pid))[0]
        os.kill(self.caught(planner), signal.SIGKILL)
        self.check_crash_is_a_row_and_is_retried(sweep, "execution.seed=1,2")

    def test_cells_share_one_planner_run_at_once_and_die_with_the_sweep(self):
        sweep = self.start_sweep("execution.seed=1:200:1", jobs=2)
        (planner,) = wait_until(lambda: children(sweep.pid))
        cells = wait_until(lambda: len(found := children(planner)) == 2 and found)
        os.kill(planner, signal.SIGSTOP)
        self.assertEqual(children(sweep.pid), [planner])
        sweep.kill()
        wait_until(lambda: not any(map(is_running, [planner, *cells])))

    def test_ctrl_c(self):
        sweep = self.start_sweep("execution.seed=1:200:1")
        planner = self.caught(sweep.pid)
        sweep.send_signal(signal.SIGINT)
        self.assertEqual(sweep.wait(), 1)
        self.assertIn("interrupted", sweep.stderr.read())
        self.assertFalse(is_running(planner))

    def test_ctrl_c_stops_a_comparison(self):
        comparison = self.start("jobs.csv", "-m", 16, "--jobs", 1, "--out", "out", command="compare")
        worker = self.caught(comparison.pid)
        comparison.send_signal(signal.SIGINT)
        self.assertEqual(comparison.wait(), 1)
        self.assertFalse(is_running(worker) or (self.dir / "out").exists())

    def test_a_terminal_shows_progress_and_the_time_left(self):
        screen, terminal = (open(end, "rb", buffering=0) for end in pty.openpty())
        with screen, terminal:
            self.start(*self.arguments, "--vary", "execution.seed=1:2000:1", "--jobs", 1,
                       "--out", "out", stderr=terminal)
            shown = bytearray()
            wait_until(lambda: shown.extend(screen.read(999)) or b"left" in shown)
        self.assertRegex(shown.decode(), r"2000 cells \[[#.]+\] +\d+% +\d+:\d\d left")

    def test_input_that_changes_meanwhile_stops_the_sweep(self):
        sweep = self.start_sweep("platform.alpha=2:3:0.01")
        wait_until(self.stored)
        self.write("jobs.csv", JOBS)
        self.assertEqual(sweep.wait(), 2)
        self.assertIn("jobs.csv changed", sweep.stderr.read())
        for cell in self.stored():
            self.assertEqual(json.loads(cell.read_text())["figures"]["jobs"], 3000)


class Identity(FolderCase):
    def setUp(self):
        super().setUp()
        self.write("in/jobs.csv", JOBS)
        self.write("in/base.yaml", "processors: 2\n")
        self.write("in/machine.yaml", "from: base.yaml\n")
        self.write("in/study.yaml", "platform: {from: machine.yaml}\nworkload: {file: jobs.csv}\n"
                                    "scheduler: {algorithm: two-stage-fit}\n")
        self.command = ["in/study.yaml", "--vary", "platform.alpha=2,3"]
        self.sweep(*self.command)

    def check_refused(self, *command):
        before = self.results("out")
        self.refused(["sweep", *command, "--out", "out"], "different study")
        self.assertEqual(self.results("out"), before)

    def test_other_settings_or_values(self):
        self.check_refused(*self.command, "--set", "platform.idle_power=1")
        self.check_refused("in/study.yaml", "--vary", "platform.alpha=3,2")
        self.check_refused("in/study.yaml", "--vary", "platform.coefficient=2,3")

    def test_another_workload(self):
        self.write("in/jobs.csv", JOBS.replace("10", "11"))
        self.check_refused(*self.command)

    def test_another_platform_two_files_away(self):
        self.write("in/base.yaml", "processors: 3\n")
        self.check_refused(*self.command)

    def test_a_platform_file_that_only_the_scenario_makes_valid(self):
        command = [*self.command, "--set", "platform.max_speed=5"]
        self.write("in/base.yaml", "{processors: 2, min_speed: 2, max_speed: 1}\n")
        self.sweep(*command, out="mended")
        self.write("in/base.yaml", "{processors: 2, min_speed: 3, max_speed: 1}\n")
        self.refused(["sweep", *command, "--out", "mended"], "different study")

    def test_a_varied_file_counts_by_its_content(self):
        command = ["in/study.yaml", "--vary", "workload.file=in/jobs.csv,absent.csv"]
        rows = self.sweep(*command, out="files", status=1)
        self.assertEqual([row["status"] for row in rows], ["ok", "failed"])
        self.write("in/jobs.csv", JOBS.replace("10", "11"))
        self.refused(["sweep", *command, "--out", "files"], "different study")

    def test_the_same_study_spelled_otherwise(self):
        shutil.copytree(self.dir / "in", self.dir / "moved")
        self.sweep(self.dir / "moved/jobs.csv", "--algorithm", "two-stage-fit", "--platform",
                   "moved/../moved/machine.yaml", "--vary", "platform.alpha=2.0:3:1")
        self.assertIn("2 of 2 cells are already done", self.said.stderr)

    def test_a_folder_with_other_things(self):
        self.refused(["sweep", *self.command, "--out", "in"], "not empty")
        self.refused(["merge", "in"], "study.json")
        self.assertEqual(len(list((self.dir / "in").iterdir())), 4)


class EarlierRelease(FolderCase):
    """The folder that 0.1.0 wrote, for a study on the shipped taurus."""

    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASED / "sweep", self.dir / "out")
        self.study = RELEASED / "study.yaml"

    def test_a_finished_folder_opens_with_its_own_values_and_says_whose(self):
        self.sweep(self.study)
        self.assertEqual(self.results("out"), (RELEASED / "results.csv").read_bytes())
        self.assertIn("run by dvfsim 0.1.0", self.said.stderr)
        self.assertIn("run by dvfsim 0.1.0", (self.dir / "out/report.html").read_text())

    def test_an_unfinished_folder_gets_no_cell_of_this_release(self):
        self.stored()[0].unlink()
        self.refused(["sweep", self.study, "--out", "out"], "begun by dvfsim 0.1.0", "1 of its 4",
                     "another --out", "dvfsim merge out --partial")
        self.assertEqual(len(self.stored()), 3)
        self.assertIn("dvfsim 0.1.0", self.dvfsim("merge", "out", status=1).stderr)

    def test_what_an_unfinished_folder_has_can_be_written(self):
        self.stored()[0].unlink()
        self.assertIn("1 of 4 cells have not run", self.dvfsim("merge", "out", "--partial", status=1).stderr)
        header, missing, *rest = self.results("out").decode().splitlines()
        old_header, _, *old_rest = (RELEASED / "results.csv").read_text().splitlines()
        self.assertEqual((header, rest), (old_header, old_rest))
        self.assertRegex(missing, "^best,timetable,missing,+$")

    def test_a_new_sweep_only_appends_columns(self):
        self.sweep(self.study, "--set=scheduler.effort=quick", out="new")
        old_header = (RELEASED / "results.csv").read_text().splitlines()[0]
        self.assertTrue(self.results("new").decode().startswith(old_header + ","))

    def test_another_study_is_still_told_apart(self):
        self.refused(["sweep", self.study, "-m", 9, "--out", "out"], "different study")


class Format(FolderCase):
    MANIFEST = {"format": "dvfsim-sweep", "version": 1, "dvfsim": "0.1.0", "study": "s",
                "name": "old", "axes": [{"key": "platform.alpha", "values": ["2"]}]}

    def test_version_1_stays_readable(self):
        self.write("out/study.json", self.MANIFEST)
        self.write("out/cells/0/0.json", {"study": "s", "cell": 0, "status": "ok", "message": None,
                                          "warnings": ["w"], "figures": {"jobs": 1, "energy": 0.1}})
        self.dvfsim("merge", "out")
        self.assertRegex(self.results("out").decode(), r"\n2,ok,,1,,,,0\.1,+w\n")

    def test_a_later_version_or_damage_is_refused(self):
        for change, phrase in [({"version": 2}, "later dvfsim"), ({"axes": [{}]}, "damaged"),
                               ({"axes": [{"key": "k", "values": []}]}, "damaged")]:
            self.write("out/study.json", {**self.MANIFEST, **change})
            self.refused(["merge", "out"], phrase)

    def test_an_uneven_array_is_refused(self):
        study = self.write("study.yaml", ONE_JOB)
        done = self.dvfsim("sweep", study, "--out", "out", env=array(1, 0, 4, count=3), status=2)
        self.assertIn("--shard", done.stderr)

    def test_a_full_disk_finishes_no_cell(self):
        study = self.write("study.yaml", ONE_JOB)
        self.dvfsim("sweep", study, "--shard", "0/2", "--out", "out")

        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))

        done = self.dvfsim("sweep", study, "--out", "out", status=2, preexec_fn=limit_files)
        self.assertIn("cannot write", done.stderr)
        self.assertEqual(self.stored(), [])
        self.assertEqual([row["status"] for row in self.sweep(study)], ["ok"])


if __name__ == "__main__":
    main()
