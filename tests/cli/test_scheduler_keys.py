"""The scheduler's keys: what each does to a run, and what happens where it cannot apply."""

from harness import Case, main, read_csv


class Keys(Case):
    """One job of size 2 and work 10, due at 10, unless a test writes others."""

    def setUp(self):
        super().setUp()
        self.write("w.csv", "id,size,work,deadline\na,2,10,10\n")

    def arguments(self, *settings, command="run"):
        return [command, "w.csv", "-m", 2, *(f"--set={s}" for s in settings)]

    def run_with(self, *settings):
        return self.summary(*self.arguments(*settings))

    def warns(self, summary, phrase):
        self.assertIn(phrase, "\n".join(summary["warnings"]))


class Planning(Keys):
    def test_a_margin_is_kept_in_the_written_schedule(self):
        """Room for 12.5 takes speed 1.25: 2 * 8 * 1.25^3, and 2 * 10 * 1.25^3 when all is used."""
        found = self.summary(*self.arguments("scheduler.margin=0.25"), "--out", "o")
        self.close(found["energy"], 31.25, 1e-7)
        self.close(found["planned_energy"], 31.25, 1e-7)
        self.close(found["lower_bound"], 20, 1e-6)
        self.assertIsNone(found["guarantee"])
        self.close(float(read_csv(self.dir / "o/schedule.csv")[-1]["end"]), 10, 1e-7)
        again = self.summary(*self.arguments("scheduler.margin=0.25", "execution.work_factor=1.25",
                                             command="validate"), "--schedule", "o/schedule.csv")
        self.close(again["energy"], 39.0625, 1e-7)
        self.assertEqual((again["deadline_misses"], again["warnings"]), (0, []))

    def test_a_margin_that_does_not_fit(self):
        found = self.run_with("scheduler.margin=0.25", "platform.max_speed=1")
        self.assertEqual((found["planned_misses"], found["deadline_misses"]), (0, 0))
        self.warns(found, "the margin does not fit")

    def test_late_jobs_under_a_margin_point_to_it(self):
        self.warns(self.run_with("scheduler.margin=0.25", "platform.max_speed=0.5"), "scheduler.margin 0.25")

    def test_no_top_speed_is_blamed_on_a_machine_that_has_none(self):
        self.write("w.csv", "id,size,work,deadline,memory_bound\na,2,10,4,0.5\n")
        said = self.dvfsim(*self.arguments())
        self.assertIn("wait for memory", said.stderr)
        self.assertIn("misses by cause: plan 1", said.stdout)

    def test_hindsight_plans_on_the_real_work(self):
        """Work 5 in 10 s at speed 0.5 costs 2 * 10 * 0.5^3."""
        found = self.run_with("scheduler.hindsight=true", "execution.work_factor=0.5")
        for key in ("energy", "planned_energy", "lower_bound"):
            self.close(found[key], 2.5, 1e-6)

    def test_a_lateness_limit_that_cannot_be_kept(self):
        self.warns(self.run_with("scheduler.max_lateness=3", "platform.max_speed=0.5"), "planned 10 late")

    def test_infeasible_deadlines_point_to_the_baseline(self):
        self.warns(self.run_with("platform.max_speed=0.5"), "deadline: baseline")

    def test_the_tight_bound_proves_what_the_fluid_one_cannot(self):
        """Unbroken, two of three jobs of length 2 share a processor, and so take 4 of the 3 there are."""
        self.write("w.csv", "size,work,deadline\n" + "1,2,3\n" * 3)
        tight = ["platform.max_speed=1", "scheduler.bound=tight"]
        found = self.run_with(*tight)
        self.assertEqual((found["tight_bound"], len(found["warnings"])), (None, 1))
        self.warns(found, "the tight bound proves that no schedule")
        self.assertEqual(self.run_with(*tight, "scheduler.migration=true")["warnings"], [])

    def test_a_switch_time_keeps_best_from_pausing_jobs(self):
        for key in ("scheduler.preemption", "scheduler.migration"):
            self.warns(self.run_with(f"{key}=true", "platform.switch_time=0.01"), f"{key} has no effect")
            self.assertEqual(self.run_with(f"{key}=true")["warnings"], [])

    def test_sleep_that_cannot_pay(self):
        found = self.run_with("platform.from=taurus", "platform.idle_power=5", "scheduler.sleep=true")
        self.warns(found, "sleep saves nothing")

    def test_a_horizon_that_is_not_what_it_seems(self):
        self.warns(self.run_with("execution.bill_until=5"), "bill_until has no effect")
        far = ["platform.from=taurus", "workload.deadline=1e4", "scheduler.algorithm=race"]
        self.warns(self.run_with(*far), "last-finish")
        for remedy in ("execution.horizon=last-finish", "execution.bill_until=1e4"):
            self.assertEqual(self.run_with(*far, remedy)["warnings"], [])

    def test_no_bound(self):
        found = self.run_with("scheduler.bound=none")
        self.assertEqual((found["lower_bound"], found["ratio"]), (None, None))

    def test_settings_read_back(self):
        for settings in (["scheduler.max_lateness=.inf"], ["scheduler.algorithm=race"]):
            first = self.run_with(*settings)
            self.write("again.yaml", first["settings"])
            self.assertEqual(self.summary("run", "again.yaml")["settings"], first["settings"])


class UnusedKeys(Keys):
    def test_a_key_that_cannot_apply_is_refused(self):
        for algorithm, setting in [("race", "scheduler.max_lateness=5"), ("easy", "scheduler.margin=0.1"),
                                   ("easy", "scheduler.hindsight=true"), ("best", "scheduler.speed=0.5"),
                                   ("replan", "scheduler.speed=deadline"), ("race", "scheduler.sleep_after=1"),
                                   ("fcfs", "scheduler.sleep_after=1"), ("sjbf", "execution.policy=eager")]:
            with self.subTest(setting):
                self.refused(self.arguments(f"scheduler.algorithm={algorithm}", setting),
                             f"{setting.split('=')[0]} has no effect", f"'{algorithm}'")

    def test_one_file_serves_several_algorithms(self):
        self.write("s.yaml", "workload: {file: w.csv}\nscheduler:\n  algorithm: race\n  max_lateness: 5\n")
        self.refused(["run", "s.yaml", "-m", 2], "s.yaml:4", "max_lateness")
        self.warns(self.summary("run", "s.yaml", "-m", 2, "--algorithm", "two-stage"), "max_lateness has no effect")

    def test_validate_runs_no_scheduler_that_could_object(self):
        self.write("given.csv", "job,start,end,speed,processors\na,0,10,1,0-1\n")
        found = self.summary(*self.arguments("scheduler.sleep_after=5", command="validate"), "--schedule", "given.csv")
        self.warns(found, "sleep_after has no effect")

    def test_bad_values(self):
        for setting in ("speed=0", "speed=fast", "speed=[1]", "margin=-1", "max_lateness=-1", "bound=best",
                        "sleep_after=soon"):
            self.refused(self.arguments(f"scheduler.{setting}"), f"scheduler.{setting.split('=')[0]} must be")

    def test_no_file_can_name_a_program(self):
        for key in ("command", "scheduler", "scheduler_command", "threads"):
            self.refused(self.arguments(f"scheduler.{key}=true"), "unknown key")


if __name__ == "__main__":
    main()
