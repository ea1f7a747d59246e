"""What a run reports of an online scheduler: its bounds, its check, and a schedule that validates."""

from harness import Case, main, read_csv


class OnlineRuns(Case):
    def scenario(self, jobs, platform=None, scheduler=None, **execution):
        self.write("s.yaml", {"platform": {"processors": 1, **(platform or {})}, "workload": {"jobs": jobs},
                              "scheduler": {"algorithm": "fcfs", **(scheduler or {})}, "execution": execution})
        return self.summary("run", "s.yaml", "--out", "o")

    def validate(self, *options, status=0):
        return self.summary("validate", "s.yaml", "--schedule", "o/schedule.csv", *options, status=status)

    def test_bounds_are_on_the_work_really_done(self):
        """Work w spread over a window of 10 costs w^3 / 100."""
        for actual, overrun, done in [(5, "finish", 5), (10, "finish", 10), (10, "kill", 8)]:
            found = self.scenario([{"size": 1, "work": 8, "actual_work": actual, "deadline": 10}],
                                  on_overrun=overrun)
            self.assertEqual((found["energy"], found["guarantee"], found["violations"]), (done, None, []))
            self.close(found["lower_bound"], done**3 / 100, 1e-6)
            again = self.validate()
            self.assertEqual((again["energy"], again["warnings"]), (done, []))

    def test_the_relaxed_bound_takes_a_late_job_as_due_at_its_finish(self):
        found = self.scenario([{"size": 1, "work": 4, "deadline": 2}], {"max_speed": 1}, {"speed": 0.5})
        self.assertIsNone(found["lower_bound"])
        self.close(found["relaxed_bound"], 8 * 0.5**3, 1e-6)

    def test_validate_recognises_a_record_of_an_execution(self):
        self.scenario([{"size": 1, "work": 8, "actual_work": 5, "deadline": 10}])
        self.assertIn("actual work", self.validate("--algorithm", "race")["warnings"][0])
        short = self.validate("--algorithm", "race", "--set", "workload.jobs.0.actual_work=6", status=1)
        self.assertIn("short of 8", short["violations"][0]["message"])

    def test_stalls_are_left_out_of_the_schedule(self):
        """Speed 0.75 is 4 s at 0.5 and 4 s at 1. The first job stalls once, and the second twice."""
        found = self.scenario([{"size": 1, "work": 6, "deadline": 30}] * 2,
                              {"pstates": [0.5, 1], "switch_time": 1}, {"speed": 0.75})
        rows = [(float(row["start"]), float(row["end"])) for row in read_csv(self.dir / "o/schedule.csv")]
        self.assertEqual((rows, found["makespan"]), ([(0, 4), (4, 8), (9, 13), (13, 17)], 19))
        self.assertEqual(self.validate()["makespan"], 19)

    def test_only_a_failure_excuses_a_move(self):
        found = self.scenario([{"size": 1, "work": 8, "deadline": 10}], {"processors": 2, "idle_power": 0.5},
                              events=[{"at": 3, "processors": "0", "down": True}])
        self.assertEqual((found["violations"], found["energy"]), ([], 8 + 0.5 * (3 + 2)))
        self.assertLessEqual(found["lower_bound"], found["energy"])
        self.assertEqual(self.validate()["energy"], found["energy"])
        elsewhere = self.validate("--set", "execution.events.0.at=9", status=1)
        self.assertEqual([v["kind"] for v in elsewhere["violations"]], ["migration"])

    def test_a_job_that_never_finishes_is_left_out_of_the_bounds(self):
        found = self.scenario([{"size": 1, "work": 5, "deadline": 10}, {"size": 1, "work": 50, "deadline": 10}],
                              events=[{"at": 6, "down": True}])
        self.assertEqual((found["energy"], found["unfinished_jobs"]), (6, 1))
        self.close(found["relaxed_bound"], 5**3 / 100, 1e-6)

    def test_validate_says_that_it_cannot_repeat_a_restart(self):
        found = self.scenario([{"size": 1, "work": 4, "deadline": 10}], on_failure="restart",
                              events=[{"at": 3, "until": 5, "down": True}])
        self.assertEqual((found["energy"], found["violations"]), (7, []))
        self.assertIn("restart", self.validate()["warnings"][0])

    def test_short_jobs_that_run_when_the_clock_is_coarse(self):
        found = self.scenario([{"size": 1, "work": work, "deadline": 1} for work in (1e9 + 0.1, 1e-3, 7e-4, 1e-9)])
        for summary in (found, self.validate(status=1)):
            self.assertEqual({v["kind"] for v in summary["violations"]}, {"late-finish"})

    def test_plan_decides_without_simgrid(self):
        self.scenario([{"size": 1, "work": 8, "deadline": 10}], work_factor=0.5)
        found = self.summary("plan", "s.yaml")
        self.assertEqual((found["algorithm"], found["planned_energy"], found["energy"]), ("fcfs", 4, None))

    def test_a_speed_that_the_machine_lacks(self):
        found = self.scenario([{"size": 1, "work": 8, "deadline": 10}], {"max_speed": 1}, {"speed": 2.4})
        self.assertIn("scheduler.speed 2.4 is outside", found["warnings"][0])

    def test_billing_until_a_later_time(self):
        """Speed 1 is the cheapest: 8 s at 4 W, and then 22 s at 1 W."""
        for algorithm in ("fcfs", "best"):
            for horizon in ("deadline", "last-finish"):
                found = self.scenario([{"size": 1, "work": 8, "deadline": 10}], {"static_power": 3, "idle_power": 1},
                                      {"algorithm": algorithm}, horizon=horizon, bill_until=30)
                for key in ("energy", "planned_energy", "lower_bound", "relaxed_bound"):
                    self.close(found[key], 54, 1e-6)

    def test_an_epoch_adds_no_switch(self):
        """The long job needs exactly the speed 0.5, and so costs 200 * 0.5^3."""
        platform = {"pstates": [0.25, 0.5, 1], "switch_energy": 1e-3}
        queue = {"algorithm": "easy", "speed": "deadline"}
        for scheduler, fraction in (queue, 0), (queue, 0.1), ({"algorithm": "replan"}, 0):
            start = 1735689600 + fraction
            found = self.scenario([{"size": 1, "work": 100, "release": start, "deadline": start + 200},
                                   {"size": 1, "work": 1, "release": start, "deadline": start + 9.3}],
                                  {**platform, "processors": 2}, scheduler)
            self.assertEqual((found["switch_energy"], found["deadline_misses"]), (0, 0))
            self.close(found["energy"], 200 * 0.5**3 + 4 * 0.25**3)

    def test_validate_says_that_it_cannot_repeat_a_job_that_never_finished(self):
        events = [{"at": 5, "until": 50, "processors": "1", "down": True},
                  {"at": 6, "processors": "0", "down": True}]
        found = self.scenario([{"size": 3, "work": 20, "deadline": 100}, {"size": 1, "work": 10, "deadline": 100}],
                              {"processors": 3}, events=events)
        self.assertEqual((found["energy"], found["unfinished_jobs"]), (25, 1))
        self.assertIn("never finished", " ".join(self.validate(status=1)["warnings"]))

    def test_replan_says_that_its_margin_does_not_put_off_a_kill(self):
        found = self.scenario([{"size": 1, "work": 8, "deadline": 10}], None,
                              {"algorithm": "replan", "margin": 0.25}, on_overrun="kill", work_factor=1.2)
        self.assertEqual(found["killed_jobs"], 1)
        self.assertIn("killed at its estimate", " ".join(found["warnings"]))

    def test_a_kill_spares_the_margin(self):
        for factor, killed in [(1.2, 0), (1.3, 1)]:
            found = self.scenario([{"size": 1, "work": 8, "deadline": 10}], None,
                                  {"algorithm": "race", "margin": 0.25}, on_overrun="kill", work_factor=factor)
            self.assertEqual(found["killed_jobs"], killed)
            self.close(found["makespan"], min(8 * factor, 10))


if __name__ == "__main__":
    main()
