"""Deadlines that are taken from a schedule: `deadline: baseline` and `recorded`, and `allowance`."""

import random

from harness import Case, main, read_csv

# On two processors b waits for a, and c is backfilled beside a.
JOBS = [{"id": "a", "size": 1, "work": 10}, {"id": "b", "size": 2, "work": 4, "release": 1},
        {"id": "c", "size": 1, "work": 6, "release": 2, "deadline": 3}]


class Baseline(Case):
    def deadlines(self, platform=None, jobs=JOBS, **workload):
        self.write("s.yaml", {"platform": {"processors": 2, **(platform or {})},
                              "workload": {"jobs": jobs, "deadline": "baseline", **workload}})
        self.result = self.summary("run", "s.yaml", "--algorithm", "race", "--out", "o")
        self.assertEqual(self.result["deadline_misses"], 0)
        return [float(row["deadline"]) for row in read_csv(self.dir / "o/workload.csv")]

    def test_each_job_is_due_when_race_ends_it(self):
        self.assertEqual(self.deadlines(), [10, 14, 8])
        self.assertEqual(self.deadlines(allowance=0.5), [15, 16, 11])

    def test_the_top_speed_counts(self):
        self.assertEqual(self.deadlines({"max_speed": 2}), [5, 7, 5])

    def test_a_memory_bound_job_gains_less_from_it(self):
        self.assertEqual(self.deadlines({"max_speed": 2}, memory_bound=0.5), [7.5, 10.5, 6.5])
        self.assertEqual(self.deadlines({"pstates": [0.25, 0.5]}, memory_bound=0.5, allowance=1), [25, 25, 17])

    def test_race_s_schedule_validates_and_a_slower_one_does_not(self):
        self.deadlines({"pstates": [0.5, 1]})
        self.assertEqual(self.summary("validate", "s.yaml", "--schedule", "o/schedule.csv")["violations"], [])
        self.write("slow.csv", "job,start,end,speed,processors\na,0,10,1,0\nb,10,14,1,0-1\nc,2,6,1,1\nc,6,10,0.5,1\n")
        faults = self.summary("validate", "s.yaml", "--schedule", "slow.csv", status=1)["violations"]
        self.assertEqual([(fault["kind"], fault["job"]) for fault in faults], [("late-finish", "c")])
        self.summary("validate", "s.yaml", "--schedule", "slow.csv", "--set", "workload.allowance=0.5")

    def test_each_cell_of_a_sweep_has_its_own_baseline(self):
        """One job of work 8, due at 8 / max_speed + 8 * allowance, takes 8 * speed^2."""
        self.write("s.yaml", {"platform": {"processors": 1},
                              "workload": {"jobs": [{"size": 1, "work": 8}], "deadline": "baseline"},
                              "sweep": {"platform.max_speed": [1, 2], "workload.allowance": [0, 1.5]}})
        self.dvfsim("sweep", "s.yaml", "--out", "o", "--jobs", 1)
        for row, speed in zip(read_csv(self.dir / "o/results.csv"), [1, 0.4, 2, 0.5], strict=True):
            self.close(float(row["energy"]), 8 * speed**2, 1e-6)

    def test_a_common_release_comes_before_and_a_common_deadline_after(self):
        self.assertEqual(self.deadlines(windows="common-release"), [10, 14, 6])
        self.assertEqual(self.deadlines(windows="common-deadline"), [14, 14, 14])

    def test_requested_times_are_what_race_plans_on(self):
        self.write("w.swf", "; MaxProcs: 1\n1 0 0 10 1 -1 -1 1 30\n2 0 10 5 1 -1 -1 1 20\n")
        self.assertEqual(self.deadlines({"processors": 1}, None, file="w.swf", work="requested"), [30, 50])

    def test_the_allowance_adds_to_recorded_ends(self):
        self.write("w.swf", "1 0 0 10 1\n2 0 12 5 1\n")
        self.assertEqual(self.deadlines(jobs=None, file="w.swf", deadline="recorded", allowance=2), [30, 27])

    def test_an_allowance_alone_is_warned_of(self):
        self.deadlines(jobs=JOBS[:1], deadline=None, allowance=1)
        self.assertIn("allowance has no effect", self.result["warnings"][0])

    def test_the_deadlines_can_be_met_at_any_epoch(self):
        draw = random.Random(1)
        for epoch in [0, -50.3, 300.1, 1700000000.1]:
            jobs = [{"size": draw.randint(1, 4), "work": draw.randint(1, 300) / 10,
                     "release": epoch + draw.randint(0, 900) / 10} for _ in range(40)]
            with self.subTest(epoch):
                self.deadlines({"processors": 4, "pstates": [0.4, 0.7], "switch_time": 0.1}, jobs)
                self.assertFalse(self.result["proved_infeasible"])
                best = self.summary("run", "s.yaml", "--set", "scheduler.effort=quick")
                self.assertEqual(best["deadline_misses"], 0)


if __name__ == "__main__":
    main()
