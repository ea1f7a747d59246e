"""A user's own scheduler: the protocol, the Python module, the examples, and every misbehaviour."""

import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time

from harness import DVFSIM, ROOT, Case, main, read_csv

PYTHON = shlex.join([sys.executable, "-B"])
FCFS = f"{PYTHON} {shlex.quote(str(ROOT / 'examples/fcfs.py'))}"
AVERAGE_RATE = f"{PYTHON} {shlex.quote(str(ROOT / 'examples/average_rate.py'))}"
TWO_JOBS = [{"id": "a", "size": 2, "work": 10, "release": 0, "deadline": 20},
            {"id": "b", "size": 3, "work": 4, "release": 5, "deadline": 40}]


def start(job, speed=1, **fields):
    return {"type": "start", "job": job, "speed": speed, **fields}


class Outside(Case):
    def scenario(self, jobs=TWO_JOBS, **sections):
        sections.setdefault("platform", {"processors": 4})
        return self.write("s.yaml", {"workload": {"jobs": jobs}, **sections})

    def scripted(self, *answers):
        """A shell scheduler that keeps what it hears, and gives these answers and then empty ones."""
        lines = [a if isinstance(a, str) else json.dumps({"actions": a}) for a in answers]
        self.write("answers", "".join(line + "\n" for line in lines))
        self.write("script.sh", """
            while read -r line; do
                printf '%s\\n' "$line" >> heard
                case $line in *'"protocol"'*) continue;; esac
                read -r answer <&3 || answer='{"actions": []}'
                printf '%s\\n' "$answer"
            done 3< answers""")
        return "sh script.sh"

    def heard(self):
        return [json.loads(line) for line in (self.dir / "heard").read_text().splitlines()]

    def python(self, source):
        self.write("mine.py", source)
        return f"{PYTHON} mine.py"

    def fails(self, command, *phrases, options=()):
        self.refused(["run", "s.yaml", "--scheduler", command, *options], *phrases)


class Protocol(Outside):
    def test_the_lines_of_a_run(self):
        command = self.scripted([start("a", 0.5, processors="1-2")], [{"type": "timer", "time": 8}],
                                [{"type": "speed", "job": "a", "speed": 2}], [start("b")])
        summary = self.summary("run", self.scenario(), "--scheduler", command, "--out", "out")
        self.close(summary["energy"], 2 * 4 * 0.25 + 2 * 6 * 4 + 3 * 4)
        greeting, *lines = self.heard()
        self.assertEqual((greeting["protocol"], greeting["processors"]), (1, 4))
        self.assertEqual((greeting["platform"]["alpha"], greeting["platform"]["max_speed"]), (3, None))
        self.assertEqual(lines[0], {"time": 0, "free": 4, "events": [
            {"type": "arrival", "job": "a", "size": 2, "work": 10, "release": 0, "deadline": 20,
             "memory_bound": 0}]})
        self.assertEqual([(line["time"], line["free"], line["events"][0]["type"]) for line in lines[1:]],
                         [(5, 2, "arrival"), (8, 2, "timer"), (11, 4, "end"), (15, 4, "end")])
        self.assertEqual(read_csv(self.dir / "out/schedule.csv")[0]["processors"], "1-2")

    def test_it_learns_of_work_failures_and_caps_only_as_they_come(self):
        jobs = [{**TWO_JOBS[0], "actual_work": 6}]
        events = [{"at": 1, "until": 3, "processors": "0", "down": True},
                  {"at": 4, "until": 6, "max_speed": 0.5}]
        command = self.scripted([start("a")], [start("a")])
        self.dvfsim("run", self.scenario(jobs, execution={"events": events}), "--scheduler", command)
        lines = self.heard()[1:]
        self.assertEqual(lines[0]["events"][0]["work"], 10)
        self.assertEqual([(line["time"], line["events"]) for line in lines[1:]], [
            (1, [{"type": "down", "processors": "0", "interrupted": ["a"]}]),
            (3, [{"type": "up", "processors": "0"}]),
            (4, [{"type": "cap", "processors": "0-3", "max_speed": 0.5}]),
            (6, [{"type": "cap", "processors": "0-3", "max_speed": None}]),
            (7, [{"type": "end", "job": "a", "work": 6, "killed": False}])])

    def test_epoch_times_and_odd_ids_pass_unchanged(self):
        name, epoch = 'x "y" \\ é', 1700000000
        jobs = [{"id": name, "size": 1, "work": 2, "release": epoch, "deadline": epoch + 9}]
        command = self.scripted([{"type": "timer", "time": epoch + 1.5}], [start(name)])
        self.dvfsim("run", self.scenario(jobs), "--scheduler", command)
        lines = self.heard()[1:]
        self.assertEqual([line["time"] - epoch for line in lines], [0, 1.5, 3.5])
        self.assertEqual(lines[0]["events"][0]["job"], name)

    def test_it_can_manage_sleep_itself(self):
        """A Taurus node goes down after the first job, and is up just in time for the second."""
        jobs = [{"id": name, "size": 1, "work": 100, "release": release, "deadline": release + 100}
                for name, release in (("a", 0), ("b", 1000))]
        command = self.python("""
import dvfsim
cluster = dvfsim.Cluster()
for events in cluster.decisions():
    for event in events:
        if isinstance(event, dvfsim.Arrival):
            cluster.start(event.job, 1)
        elif isinstance(event, dvfsim.End) and event.job.id == "a":
            cluster.sleep([0])
        elif isinstance(event, dvfsim.Asleep):
            cluster.set_timer(1000 - cluster.platform.sleep.up_time)
        elif isinstance(event, dvfsim.Timer):
            cluster.wake([0])
        elif isinstance(event, dvfsim.Awake):
            print("awake at", cluster.time, event.processors)
""")
        scenario = self.scenario(jobs, platform={"from": "taurus", "processors": 1},
                                 scheduler={"sleep": True, "sleep_after": 1e9})
        done = self.dvfsim("run", scenario, "--scheduler", command, "--json")
        summary = json.loads(done.stdout)
        self.close(summary["energy"], 64968.3078)
        self.assertEqual((summary["wakeups"], summary["deadline_misses"]), (1, 0))
        self.assertLessEqual(summary["lower_bound"], summary["energy"])
        self.assertIn("awake at 1000 [0]", done.stderr)

    def test_lines_that_are_longer_than_a_pipe_holds(self):
        self.write("w.csv", "size,work\n" + "1,1\n" * 3000)
        self.close(self.summary("run", "w.csv", "-m", 3000, "--scheduler", FCFS)["energy"], 3000)


class Examples(Outside):
    def test_fcfs_in_python_is_the_built_in_one(self):
        common = ["run", ROOT / "scenarios/sample.swf", "--platform=taurus", "--set=scheduler.sleep=true",
                  "--set=workload.work=requested", "--set=execution.on_overrun=kill"]
        self.dvfsim(*common, "--scheduler", FCFS, "--out", "theirs")
        self.dvfsim(*common, "--algorithm", "fcfs", "--out", "ours")
        for name in ("executed.csv", "sleep.csv"):
            self.assertEqual(read_csv(self.dir / "theirs" / name), read_csv(self.dir / "ours" / name))

    def test_fcfs_starts_an_interrupted_job_again(self):
        events = [{"at": 2, "processors": "0", "down": True}]
        summary = self.summary("run", self.scenario(execution={"events": events}), "--scheduler", FCFS)
        self.close(summary["energy"], 32)

    def test_average_rate(self):
        """Densities 1 over [0, 10) and 2 over [2, 4)."""
        jobs = [{"size": 1, "work": 10, "release": 0, "deadline": 10},
                {"size": 1, "work": 4, "release": 2, "deadline": 4}]
        scenario = self.scenario(jobs, platform={"processors": 1}, scheduler={"preemption": True})
        summary = self.summary("run", scenario, "--scheduler", AVERAGE_RATE)
        self.close(summary["energy"], 8 * 1 + 2 * 27)
        self.assertEqual(summary["deadline_misses"], 0)

    def test_the_manual_shows_the_example_and_its_shell_scheduler_runs(self):
        page = (ROOT / "docs/write-a-scheduler.md").read_text()
        self.assertIn((ROOT / "examples/fcfs.py").read_text().split('"""\n\n')[1], page)
        self.write("serial.sh", re.search(r"```sh\n(# serial.sh.*?)```", page, re.S)[1])
        summary = self.summary("run", self.scenario(platform={"processors": 5}), "--scheduler", "sh serial.sh")
        self.close(summary["energy"], 32 / 4)


class Misbehaviour(Outside):
    def setUp(self):
        super().setUp()
        self.scenario()

    def test_illegal_actions(self):
        """Each is the answer at time 5, when `a` runs on processors 0 and 1, and `b` waits."""
        for action, cause in [
                (start("b"), "it needs 3 processors, and 2 are free"),
                (start("a"), "running already"),
                (start("c"), "no job with that id"),
                (start("b", processors="1-3"), "processor 1 is held"),
                (start("b", processors="2-3"), "it needs 3 processors, not 2"),
                (start("b", processors="2-4"), "among 0 to 3"),
                (start("b", processors=[2, 3]), 'a text such as "0-3 7"'),
                (start("b", procesors="2-3"), 'the nearest is "processors"'),
                ({"type": "start", "job": "b"}, 'it has no "speed"'),
                ({"type": "speed", "job": "a", "speed": 0}, "positive number"),
                ({"type": "speed", "job": "a", "speed": "1"}, "positive number"),
                ({"type": "speed", "job": "b", "speed": 1}, "waiting, not running"),
                ({"type": "pause", "job": "a"}, "preemption"),
                ({"type": "timer", "time": 5}, "later than now"),
                ({"type": "sleep", "processors": "3"}, "scheduler.sleep: true"),
                ({"type": "strat"}, 'the nearest is "start"'),
                (7, 'an object with a "type"')]:
            with self.subTest(action):
                self.fails(self.scripted([start("a")], [action]), "at time 5", "illegal action", cause)

    def test_a_job_cannot_start_before_it_arrives(self):
        self.fails(self.scripted([start("b")]), "at time 0", "has arrived")

    def test_lines_that_are_no_answer(self):
        for line, cause in [("starting b", "not JSON, 'starting b'"), ("", "not JSON"),
                            ('{"actions": [{"type": "timer", "time": NaN}]}', "not JSON"),
                            ("[]", 'a list of "actions"'), ('{"action": []}', 'a list of "actions"')]:
            with self.subTest(line):
                self.fails(self.scripted([start("a")], line), "at time 5", cause)

    def test_an_answer_too_many(self):
        self.fails("""read a; read b; printf '{"actions": []}\\n{"actions": []}\\n'; cat >/dev/null""",
                   "at time 0", "more lines than it was asked for")

    def test_crashes(self):
        answer = """read a; read b; echo '{"actions": []}'; read c; """
        self.fails(answer + "echo oops >&2; exit 7", "oops", "at time 5", "status 7")
        self.fails(answer + "kill -SEGV $$", "at time 5", "signal 11")
        self.fails("true", "at time 0", "status 0 before it answered")
        self.fails("./no-such-program", "at time 0", "not found")

    def test_waiting_jobs_with_nothing_left_to_happen(self):
        self.fails(self.scripted([start("a")]), "at time 10", "1 job is waiting")

    def test_timers_without_end(self):
        self.fails(self.python("""
import sys
sys.stdin.readline()
for count, _ in enumerate(sys.stdin):
    print('{"actions": [{"type": "timer", "time": %d}]}' % (count + 6), flush=True)
"""), "2 jobs are waiting", "timers")

    def test_silence(self):
        self.fails("sleep 100", "at time 0", "no answer within 0.2 s", options=["--scheduler-timeout=0.2"])

    def test_an_answer_that_is_never_flushed(self):
        command = self.python("""
import sys
output = open(1, "w")
for line in sys.stdin:
    output.write('{"actions": []}\\n')
""")
        self.fails(command, "at time 0", "flush", options=["--scheduler-timeout=10"])

    def test_a_bad_end_after_a_whole_run_is_a_warning(self):
        command = self.scripted([start("a")], [], [start("b")]) + "; echo goodbye; exit 4"
        message = self.dvfsim("run", "s.yaml", "--scheduler", command).stderr
        self.assertIn("'goodbye' after its last answer", message)
        self.assertIn("status 4 after the end of its input", message)


class Processes(Outside):
    STUBBORN = "trap '' INT TERM HUP; sleep 100 & a=$!; setsid sleep 100 & echo $$ $a $! > new; mv new pids; "

    def survivors(self):
        return [pid for pid in (self.dir / "pids").read_text().split() if os.path.exists(f"/proc/{pid}")]

    def stop(self, number, *arguments):
        """Send the signal to dvfsim's process group, as a terminal does."""
        (self.dir / "pids").unlink(missing_ok=True)
        with subprocess.Popen([DVFSIM, *arguments, self.scenario(), "--scheduler", self.STUBBORN + "wait"],
                              cwd=self.dir, start_new_session=True, stderr=subprocess.DEVNULL,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            while not (self.dir / "pids").exists() and process.poll() is None:
                time.sleep(0.01)
            self.assertEqual(len(self.survivors()), 3)
            os.killpg(process.pid, number)
            return process.wait(timeout=20)

    def none_survives_for_long(self):
        limit = time.monotonic() + 10
        while self.survivors() and time.monotonic() < limit:
            time.sleep(0.01)
        self.assertEqual(self.survivors(), [])

    def test_ctrl_c_leaves_none(self):
        self.assertEqual(self.stop(signal.SIGINT, "run"), -signal.SIGINT)
        self.assertEqual(self.survivors(), [])

    def test_nor_does_a_kill_or_an_interrupted_sweep(self):
        self.stop(signal.SIGKILL, "run")
        self.none_survives_for_long()
        self.stop(signal.SIGINT, "sweep", "--vary=platform.alpha=2", "--out=out")
        self.none_survives_for_long()

    def test_nor_does_a_run_that_ends_or_fails(self):
        self.dvfsim("run", self.scenario(), "--scheduler", self.STUBBORN + FCFS)
        self.assertEqual(self.survivors(), [])
        self.fails(self.STUBBORN + "echo nonsense; wait", "not JSON")
        self.assertEqual(self.survivors(), [])


if __name__ == "__main__":
    main()
