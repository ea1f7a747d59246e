"""dvfsim compare: its rows, their one horizon, its bounds and its files."""

import json
import os
import random
import shlex
import sys

from harness import ROOT, main, read_csv
from sweeping import SVG, Page, SweepCase

CASES = max(1, int(os.environ.get("DVFSIM_TEST_CASES", "60")) // 30)  # each is a dozen runs
QUICK = "--set=scheduler.effort=quick"
TAURUS = ["--platform", "taurus"]
TWO_JOBS = "size,work,release,deadline\n1,100,0,100\n1,100,1000,1100\n"
OVERBOOKED = "; MaxProcs: 4\n" + "".join(f"{number} 0 0 100 4{' -1' * 13}\n" for number in (1, 2))

# It starts each job 5,000 s after its arrival, so it ends long after every queue.
DAWDLER = """
import json, sys
sys.stdin.readline()
waiting = []
for line in sys.stdin:
    news, actions = json.loads(line), []
    for event in news["events"]:
        if event["type"] == "arrival":
            waiting.append(event["job"])
            actions.append({"type": "timer", "time": news["time"] + 5000})
        elif event["type"] == "timer":
            actions.append({"type": "start", "job": waiting.pop(0), "speed": 1})
    print(json.dumps({"actions": actions}), flush=True)
"""


def swf(seed, *, waits=True, requests=True):
    """Twelve jobs on four processors, which ran one after another."""
    generator, lines, release, free = random.Random(seed), ["; MaxProcs: 4"], 0, 0
    for number in range(1, 13):
        release += generator.choice([0, 100, 3000])
        run, size = generator.randint(5, 900), generator.randint(1, 4)
        start = max(release, free)
        free = start + run
        requested = int(run * generator.uniform(0.8, 3)) if requests else -1
        lines.append(f"{number} {release} {start - release if waits else -1} {run} {size} -1 -1 "
                     f"{size} {requested} -1 1" + " -1" * 7)
    return "\n".join(lines) + "\n"


class CompareCase(SweepCase):
    def compare(self, source, *options, out="out", status=0):
        self.said = self.dvfsim("compare", source, QUICK, *options, "--out", out, status=status)
        self.whole = json.loads((self.dir / out / "compare.json").read_text())
        return {row["option"]: row for row in read_csv(self.dir / out / "compare.csv")}

    def check_repeatable(self, rows):
        for name, row in rows.items():
            program, *arguments = shlex.split(row["command"])
            self.assertEqual(program, "dvfsim")
            again = self.summary(*arguments)
            for key in ("energy", "mean_wait", "mean_bounded_slowdown", "deadline_misses",
                        "peak_power", "horizon_start", "horizon_end"):
                self.assertEqual(again[key], float(row[key]), f"{name}: {key}")

    def check_one_horizon(self, rows):
        for row in rows.values():
            self.assertEqual(float(row["horizon_start"]), self.whole["horizon_start"])
            self.close(float(row["horizon_end"]), self.whole["horizon_end"], 1e-12)


class Rows(CompareCase):
    def test_two_jobs_on_one_node_by_hand(self):
        rows = self.compare(self.write("two.csv", TWO_JOBS), *TAURUS, "-m", 1)
        self.assertEqual(list(rows["easy"])[:7], [
            "option", "energy", "saving", "mean_wait", "mean_bounded_slowdown", "deadline_misses",
            "peak_power"])
        self.assertEqual(next(iter(rows)), "easy")
        self.check_one_horizon(rows)
        end = self.whole["horizon_end"]
        baseline = 200 * 190.738 + (end - 200) * 95
        self.close(float(rows["easy"]["energy"]), baseline)
        slowed = 200 * 28.2 / 56.3  # work that 200 s do at 1.4 GHz
        energy = 200 * 200 / slowed * (132.519 - 95) + end * 95
        self.close(float(rows["easy + speed 0.5"]["energy"]), energy)
        self.close(float(rows["easy + speed 0.5"]["saving"]), 1 - energy / baseline)
        self.assertEqual(rows["easy + speed 0.5"]["deadline_misses"], "2")
        self.close(float(rows["easy + sleep"]["mean_wait"]), 151.52 / 2)
        self.close(float(rows["easy + sleep after 15 min"]["energy"]), baseline)
        # No schedule beats the top speed with free sleep; only that speed meets the deadlines.
        least = 200 * 190.738 + (end - 200) * 9.75
        self.assertGreaterEqual(self.whole["lower_bound"], least * (1 - 1e-6))
        self.assertLess(self.whole["lower_bound"], float(rows["best + sleep"]["energy"]))

    def test_each_row_is_repeated_by_its_command(self):
        log = self.write("my log's.swf", swf(1))
        rows = self.compare(log.name, *TAURUS, "--set", "workload.memory_bound= 0.3",
                            "--set", "platform.switch_energy=50", "--set", "scheduler.margin=0.05",
                            "--set", "execution.policy=adaptive", "--algorithm", "race",
                            "--set", "scheduler.sleep=true")
        self.assertEqual(len(rows), 16)
        self.check_repeatable(rows)
        self.assertEqual(rows["easy"]["wakeups"], "0")
        self.assertIn("scheduler.algorithm is not used", self.said.stderr)

    def test_the_terminal_gives_the_same_commands_in_parts(self):
        rows = self.compare(self.write("log.swf", swf(2)), *TAURUS)
        common, *legend = self.said.stdout.partition("of its name to\n")[2].splitlines()
        parts = {name.strip(): "--" + words for name, _, words in (l.partition("--") for l in legend)}
        for name, row in rows.items():
            self.assertEqual(" ".join([common.strip(), *map(parts.get, name.split(" + "))]),
                             row["command"])
        self.assertRegex(self.said.stdout, r"kWh +saving +mean wait +slowdown +misses\n. easy +"
                         + f"{float(rows['easy']['energy']) / 3.6e6:.4g} +0.0%")

    def test_bounds_hold_and_the_marks_are_the_rows_that_none_beats(self):
        for seed in range(CASES):
            rows = self.compare(self.write("log.swf", swf(10 + seed)), *TAURUS,
                                f"--set=workload.memory_bound={seed % 3 * 0.4}",
                                f"--set=execution.on_overrun={['finish', 'kill'][seed % 2]}")
            self.check_one_horizon(rows)
            points = {name: (round(float(row["energy"]), 2), round(float(row["mean_bounded_slowdown"]), 8))
                      for name, row in rows.items()}
            for name, row in rows.items():
                ours = points[name]
                better = [other for other, p in points.items()
                          if p != ours and p[0] <= ours[0] and p[1] <= ours[1]]
                online = "best" not in name and all("best" in other for other in better)
                self.assertEqual((row["unbeaten"], row["unbeaten_online"]),
                                 (str(int(not better)), str(int(online))), (seed, name))
                mark = "*" if not better else "+" if online else " "
                self.assertIn(f"\n{mark} {name}  ", self.said.stdout, seed)
                self.assertLessEqual(float(row["saving"]), self.whole["max_saving"] + 1e-9)
                if row["deadline_misses"] == "0":
                    self.assertLessEqual(float(row["saving"]), self.whole["max_saving_on_time"] + 1e-9)

    def test_what_the_platform_lacks_is_left_out(self):
        jobs = self.write("two.csv", TWO_JOBS)
        self.assertEqual(list(self.compare(jobs, "-m", 1)), [
            "easy", "easy + speed 0.83", "easy + speed 0.67", "easy + speed 0.5",
            "easy + speed deadline", "replan", "best"])
        self.assertNotIn("kWh", self.said.stdout)
        rows = self.compare(jobs, "-m", 1, "--set", "platform.pstates=[1]")
        self.assertEqual(list(rows), ["easy", "replan", "best"])

    def test_a_busy_machine_is_not_slowed_into_overload(self):
        """The load is 0.6, so it reaches 0.9 at speed 0.67."""
        rows = self.compare(self.write("one.csv", "size,work,deadline\n1,60,100\n"), "-m", 1)
        self.assertEqual(list(rows)[1:4],
                         ["easy + speed 0.89", "easy + speed 0.78", "easy + speed 0.67"])

    def test_estimates_and_deadlines_are_chosen_and_named(self):
        for log, options, chosen, phrase in [
            (swf(3), [], ["work=requested", "deadline=recorded", "allowance=1"], "it really ended"),
            (swf(3, waits=False, requests=False), [], ["deadline=baseline", "allowance=1"], "race would"),
            (swf(3), ["--set=workload.allowance=3"], ["work=requested", "deadline=recorded"], "3 times"),
            (swf(3), ["--set=workload.limit=5"], ["work=requested", "deadline=recorded", "allowance=1"], "really"),
            (OVERBOOKED, [], ["deadline=baseline", "allowance=1"], "race would"),
            (swf(3), ["--set=workload.slack=4", "--set=workload.work=actual"], [], "the options give"),
        ]:
            rows = self.compare(self.write("log.swf", log), "--set=platform.pstates=[1]", *options)
            added = shlex.split(rows["easy"]["command"])[7 + 2 * len(options):]
            self.assertEqual([word.removeprefix("workload.") for word in added if "workload." in word],
                             chosen)
            self.assertIn(phrase, self.said.stdout)

    def test_made_up_deadlines_are_not_billed_and_the_empty_end_is_owned_up_to(self):
        """One job of 1,000 s that asked for a week. Sleep saves nothing while it runs."""
        log = self.write("log.swf", "; MaxProcs: 1\n1 0 0 1000 1 -1 -1 1 604800" + " -1" * 9 + "\n")
        rows = self.compare(log, *TAURUS)
        self.assertLess(self.whole["horizon_end"], 2300)
        self.check_one_horizon(rows)
        self.assertGreater(float(rows["easy + sleep"]["saving"]), 0.2)
        self.assertLessEqual(self.whole["max_saving_on_time"], self.whole["max_saving"])
        self.assertIn(self.whole["caution"], self.said.stdout)
        self.assertIn("saves 0.0%", self.whole["caution"])

    def test_the_saving_without_the_empty_end_allows_for_failures(self):
        """One node runs the job, and the other is dead from the start, so sleep has nothing to save."""
        self.compare(self.write("one.csv", "size,work,deadline\n1,1000,5000\n"), *TAURUS, "-m", 2,
                     '--set=execution.events=[{at: 0, processors: "1", down: true}]')
        self.assertIn("saves 0.0%", self.whole["caution"])

    def test_deadlines_that_the_baseline_misses_can_cost_energy(self):
        """Only speed 2 is in time, which takes four times the energy."""
        rows = self.compare(self.write("one.csv", "size,work,deadline\n1,10,5\n"), "-m", 1)
        self.close(float(rows["best"]["saving"]), -3, 1e-6)
        self.assertRegex(self.said.stdout, r"at least (299\.9|300\.0)% more energy than the baseline")

    def test_a_machine_that_never_works_has_no_savings(self):
        rows = self.compare(self.write("two.csv", TWO_JOBS), "-m", 1, "--set=platform.pstates=[1]",
                            "--set", "execution.events=[{at: 0, down: true}]")
        self.assertEqual(rows["best"]["saving"], "")
        self.assertNotIn("nan", self.said.stdout)
        self.assertRegex(self.said.stdout, r"misses +unfinished\n.* 2 +2\n")
        self.assertIn("leave jobs unfinished", self.said.stderr)
        self.figure("compare.svg")

    def test_there_is_no_bound_where_its_proof_does_not_hold(self):
        self.compare(self.write("two.csv", TWO_JOBS), "-m", 2, "--set=platform.pstates=[1]",
                     "--set", "execution.events=[{at: 5, processors: 1, down: true}]")
        self.assertEqual((self.whole["max_saving"], self.whole["max_saving_on_time"]), (None, None))
        self.assertIn("no bound on the saving, since processors fail", self.said.stdout)


class OwnScheduler(CompareCase):
    def setUp(self):
        super().setUp()
        self.arguments = [self.write("two.csv", TWO_JOBS), "-m", 1, "--set=platform.pstates=[1]",
                          "--set=platform.idle_power=0.5"]

    def test_a_row_that_ends_late_widens_the_horizon_for_all(self):
        self.write("dawdler.py", DAWDLER)
        rows = self.compare(*self.arguments, "--scheduler", f"{sys.executable} dawdler.py")
        self.assertEqual(self.whole["horizon_end"], 6100)
        self.assertEqual(rows["external"]["mean_wait"], "5000")
        for row in rows.values():
            self.close(float(row["energy"]), 200 + 0.5 * 5900)
        self.check_repeatable(rows)

    def test_a_row_that_fails_leaves_the_others(self):
        rows = self.compare(*self.arguments, "--scheduler", "exit 7", status=1)
        self.assertEqual([row["status"] for row in rows.values()], ["ok", "ok", "ok", "failed"])
        self.assertEqual((rows["external"]["energy"], rows["external"]["unbeaten"]), ("", "0"))
        self.assertIn("external did not run", self.said.stderr)
        self.figure("compare.svg")


class Files(CompareCase):
    def test_the_same_bytes_on_any_number_of_cores_and_a_figure_to_scale(self):
        log = self.write("<b>.swf", swf(4))
        rows = self.compare(log, *TAURUS, "--jobs", 3)
        printed = self.dvfsim("compare", log, QUICK, *TAURUS, "--jobs", 1, "--json", "--out", "one")
        files = ["compare.csv", "compare.json", "compare.svg", "report.html"]
        self.assertEqual(sorted(os.listdir(self.dir / "out")), files)
        for name in files:
            self.assertEqual((self.dir / "one" / name).read_bytes(), (self.dir / "out" / name).read_bytes())
        self.assertEqual(json.loads(printed.stdout), self.whole)
        self.assertNotIn("b", Page(self.dir / "out/report.html").tags)

        self.assertLessEqual({*rows, "Energy (kWh)"}, set(self.labels("compare.svg")))
        points = self.figure("compare.svg").find(f"{SVG}g[@class='points']")
        heights = [float(point.get("d").partition("m")[0].split()[1]) for point in points]
        energies = [float(row["energy"]) for row in
                    sorted(rows.values(), key=lambda row: float(row["mean_bounded_slowdown"]))]
        for height, energy in zip(heights, energies, strict=True):
            self.assertAlmostEqual((height - min(heights)) / (max(heights) - min(heights)),
                                   (max(energies) - energy) / (max(energies) - min(energies)), 2)

    def test_other_results_and_bad_input_are_refused(self):
        jobs = self.write("two.csv", TWO_JOBS)
        self.dvfsim("run", jobs, "-m", 1, "--out", "run")
        self.dvfsim("sweep", jobs, "-m", 1, "--out", "sweep")
        self.compare(jobs, "-m", 1)
        self.refused(["compare", jobs, "-m", 1, "--out", "run"], "not from a comparison")
        self.refused(["compare", jobs, "-m", 1, "--out", "sweep"], "holds a sweep")
        self.refused(["run", jobs, "-m", 1, "--out", "out"], "not from a run")
        self.refused(["compare", self.write("out/compare.csv", TWO_JOBS), "-m", 1, "--out", "out"],
                     "replace the input")
        self.refused(["compare", self.write("bad.csv", "size,work\n1,x\n"), "-m", 1], "bad.csv:2")
        self.refused(["compare", "/dev/null", "-m", 1], "plain file")

    def test_a_scenario_with_a_scheduler_of_its_own(self):
        rows = self.compare(ROOT / "tests/released/0.1.0/study.yaml", "--set=workload.generate.jobs=4")
        self.assertIn("sweep section", self.said.stderr)
        self.check_one_horizon(rows)

    def test_it_warns_when_rows_kill_at_different_works(self):
        jobs = self.write("jobs.csv", TWO_JOBS)
        self.compare(jobs, "-m", 1, "--set=scheduler.margin=0.1")
        self.assertNotIn("the same work", self.said.stderr)
        self.compare(jobs, "-m", 1, "--set=scheduler.margin=0.1", "--set=execution.on_overrun=kill")
        self.assertIn("may not do the same work", self.said.stderr)


if __name__ == "__main__":
    main()
