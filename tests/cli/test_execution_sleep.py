"""Sleep under a plan, under `validate` and online, each case against a calculation by hand."""

from harness import Case, main, read_csv

# Idling and working at speed 1 both draw 1, and sleep nothing. Going down costs 4 and coming up 4,
# so a gap pays beyond 8 s, and the last gap beyond 4 s.
PLATFORM = {"processors": 1, "idle_power": 1,
            "sleep": {"power": 0, "down_time": 2, "down_power": 2, "up_time": 1, "up_power": 4}}


def job(name, release, work, deadline=None, size=1, **more):
    return {"id": name, "size": size, "work": work, "release": release,
            "deadline": deadline or release + work, **more}


class Sleep(Case):
    def stretches(self):
        return [(float(row["start"]), float(row["end"]), row["state"], row["processors"])
                for row in read_csv(self.dir / "o/sleep.csv")]

    def outcomes(self):
        return [(float(row["finish_time"]), row["miss_cause"])
                for row in read_csv(self.dir / "o/jobs.csv")]

    def execute(self, jobs, rows, processors=1, **execution):
        self.write("s.yaml", {"platform": {**PLATFORM, "processors": processors},
                              "workload": {"jobs": jobs}, "scheduler": {"sleep": True},
                              "execution": execution})
        self.write("s.csv", "\n".join(["job,start,end,speed,processors", *rows]))
        return self.summary("validate", "s.yaml", "--schedule", "s.csv", "--out", "o", status=(0, 1))


class Taurus(Sleep):
    def test_one_node_and_two_jobs(self):
        sleep = ["--set", "scheduler.sleep=true"]
        for release, options, energy, finish in [
                (1000, ["race"], 123647.6, 1100), (1000, ["race", *sleep], 64968.3078, 1100),
                (300, ["race", *sleep], 57147.6, 400),
                (1000, ["fcfs", *sleep, "--set", "scheduler.sleep_after=60"], 71560.6278, 1251.52)]:
            self.write("w.yaml", {"workload": {"jobs": [job("a", 0, 100), job("b", release, 100)]}})
            summary = self.summary("run", "w.yaml", "--platform", "taurus", "-m", 1, "--out", "o",
                                   "--algorithm", *options)
            self.close(summary["energy"], energy)
            self.close(summary["makespan"], finish)
        self.assertEqual(self.stretches(), [(160, 166.1, "going-down", "0"),
                                            (166.1, 1000, "asleep", "0"),
                                            (1000, 1151.52, "coming-up", "0")])


class UnderAPlan(Sleep):
    JOBS = [job("a", 0, 10), job("b", 30, 10)]
    ROWS = ["a,0,10,1,0", "b,30,40,1,0"]

    def test_a_gap_is_slept_through_and_an_unused_processor_only_goes_down(self):
        summary = self.execute(self.JOBS, self.ROWS, processors=2)
        self.close(summary["energy"], 20 + 8 + 4)
        self.close(summary["energy_above_idle"], 32 - 80)
        self.assertEqual(summary["wakeups"], 1)
        self.assertEqual(self.stretches(), [(0, 2, "going-down", "1"), (2, 40, "asleep", "1"),
                                            (10, 12, "going-down", "0"), (12, 29, "asleep", "0"),
                                            (29, 30, "coming-up", "0")])

    def test_only_gaps_that_pay(self):
        for gap, tail, energy in [(8, 4, 8 + 4), (8.5, 4, 8 + 4), (7, 4.5, 7 + 4), (9, 3, 8 + 3)]:
            jobs = [job("a", 0, 10), job("b", 10 + gap, 10, 20 + gap + tail)]
            summary = self.execute(jobs, ["a,0,10,1,0", f"b,{10 + gap},{20 + gap},1,0"])
            self.close(summary["energy"], 20 + energy)
            self.assertEqual(summary["wakeups"], int(gap > 8))

    def test_a_late_job_shortens_the_gap_and_an_early_one_lengthens_it(self):
        for work, energy in [(25, 25 + 5 + 10), (15, 15 + 8 + 10), (2, 2 + 8 + 10)]:
            jobs = [job("a", 0, 10, actual_work=work), self.JOBS[1]]
            self.close(self.execute(jobs, self.ROWS)["energy"], energy)
            self.assertEqual(self.outcomes()[1], (40, ""))

    def test_a_processor_is_up_as_planned_and_waits_for_a_late_partner(self):
        jobs = [job("a", 0, 20, actual_work=50), job("b", 20, 5, size=2)]
        summary = self.execute(jobs, ["a,0,20,1,0", "b,20,25,1,0-1"], processors=2)
        self.close(summary["energy"], 55 + (8 + 30 + 5))

    def test_an_early_turn_wakes_it(self):
        """Processor 1 expects b at 20. Its turn comes at 5, and booting takes 1."""
        jobs = [job("a", 0, 20, actual_work=5), job("b", 0, 5, 25, size=2)]
        summary = self.execute(jobs, ["a,0,20,1,0", "b,20,25,1,0-1"], processors=2, policy="eager",
                               horizon="last-finish")
        self.assertEqual(self.outcomes()[1], (11, ""))
        self.close(summary["energy"], 11 + (8 + 5))

    def test_an_early_start_that_does_not_come_is_awaited_for_the_break_even_time(self):
        jobs = [job("a", 0, 40, actual_work=2), job("b", 0, 40), job("c", 0, 5, 45, size=2)]
        self.execute(jobs, ["a,0,40,1,0", "b,0,40,1,1", "c,40,45,1,0-1"], processors=2,
                     policy="eager")
        self.assertEqual(self.stretches(), [(10, 12, "going-down", "0"), (12, 39, "asleep", "0"),
                                            (39, 40, "coming-up", "0")])

    def test_a_failure_ends_sleep_and_the_processor_returns_awake(self):
        for at, until, energy in [(11, 15, 2 + 8), (14, 15, 4 + 8), (14, 25, 4 + 5),
                                  (29.5, 30, 4 + 2)]:
            summary = self.execute(self.JOBS, self.ROWS, events=[{"at": at, "until": until, "down": True}])
            self.close(summary["energy"], 20 + energy)
            self.assertEqual(self.outcomes()[1], (40, ""))

    def test_it_does_not_wake_for_a_job_that_is_abandoned(self):
        jobs = [job("a", 0, 10), job("b", 30, 10, size=2)]
        summary = self.execute(jobs, ["a,0,10,1,0", "b,30,40,1,0-1"], processors=2,
                               events=[{"at": 20, "processors": "1", "down": True}])
        self.close(summary["energy"], 10 + 4 + 4)
        self.assertEqual(summary["wakeups"], 0)


class Online(Sleep):
    def run_fcfs(self, jobs, **scheduler):
        self.write("s.yaml", {"platform": {**PLATFORM, "processors": 2}, "workload": {"jobs": jobs},
                              "scheduler": {"algorithm": "fcfs", "sleep": True, **scheduler}})
        return self.summary("run", "s.yaml", "--out", "o")

    def test_a_job_takes_the_processor_that_is_awake(self):
        summary = self.run_fcfs([job("a", 0, 10), job("b", 15, 5)])
        self.close(summary["energy"], 20 + (8 + 4))
        self.assertEqual(summary["wakeups"], 0)

    def test_a_job_waits_for_going_down_and_coming_up(self):
        summary = self.run_fcfs([job("a", 0, 10, size=2), job("b", 11, 5)], sleep_after=0)
        self.assertEqual(self.outcomes()[1], (18, "waking"))
        self.close(summary["energy"], (10 + 8 + 5) + (10 + 4))


if __name__ == "__main__":
    main()
