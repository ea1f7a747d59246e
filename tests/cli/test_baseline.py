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
