"""The execution rules, each against a calculation by hand. Power is speed^3 unless a case says so."""

import math
import statistics

from harness import Case, main, read_csv

JOB = {"id": "a", "size": 2, "work": 10, "deadline": 10}
ROW = "a,0,10,1,0-1"

# One processor runs a at speed 1 over [0, 4), then b at speed 2 over [4, 6): energy 4 + 16.
PAIR = [{"id": "a", "size": 1, "work": 4, "deadline": 5},
        {"id": "b", "size": 1, "work": 4, "deadline": 6}]
PAIR_ROWS = ["a,0,4,1,0", "b,4,6,2,0"]


def down(at, until=None, processors="0"):
    return {"at": at, "until": until, "processors": processors, "down": True}


def cap(speed, at, until=None, processors=None):
    return {"at": at, "until": until, "processors": processors, "max_speed": speed}


class Execution(Case):
    def check(self, energy, finishes, causes=None, jobs=(JOB,), rows=(ROW,), told=None, **execution):
        """Execute the rows on 4 processors. None among the finishes is a job that never ends."""
        self.write("s.yaml", {"platform": {"processors": 4, **(told or {})},
                              "workload": {"jobs": list(jobs)}, "scheduler": {"migration": True},
                              "execution": execution})
        self.write("s.csv", "\n".join(["job,start,end,speed,processors", *rows]))
        summary = self.summary("validate", "s.yaml", "--schedule", "s.csv", "--out", "o",
                               status=(0, 1))
        self.jobs = read_csv(self.dir / "o/jobs.csv")
        self.close(summary["energy"], energy)
        self.assertEqual(len(finishes), len(self.jobs))
        for row, finish in zip(self.jobs, finishes):
            if finish is None:
                self.assertEqual(row["finish_time"], "")
            else:
                self.close(float(row["finish_time"]), finish)
        causes = causes or [""] * len(finishes)
        self.assertEqual([row["miss_cause"] for row in self.jobs], causes)
        self.assertEqual(summary["deadline_misses"], sum(map(bool, causes)))
        self.assertEqual(summary["unfinished_jobs"], finishes.count(None))
        return summary

    def pair(self, *expected, **changes):
        return self.check(*expected, jobs=PAIR, rows=PAIR_ROWS, **changes)


class Platforms(Execution):
    def test_ideal(self):
        summary = self.check(20, [10])
        self.assertEqual((summary["utilization"], summary["peak_power"]), (0.5, 2))

    def test_idle_power(self):
        self.close(self.check(22, [10], told={"idle_power": 0.1})["idle_energy"], 2)

    def test_static_power_and_coefficient(self):
        self.check(2 * 10 * (0.5 + 3), [10], told={"static_power": 0.5, "coefficient": 3})

    def test_another_alpha(self):
        summary = self.pair(4 + 2 * 4, [4, 6], platform={"alpha": 2})
        self.close(summary["planned_energy"], 20)

    def test_split(self):
        self.check(55, [10], platform={"pstates": [0.5, 2]})
        rows = read_csv(self.dir / "o/executed.csv")
        self.assertEqual([row["speed"] for row in rows], ["0.5", "2"])
        self.close(float(rows[0]["end"]), 20 / 3)

    def test_rounding_up(self):
        self.check(80, [5], platform={"pstates": [0.5, 2]}, rounding="up")

    def test_measured_table(self):
        table = [{"speed": 0.5, "power": 4}, {"speed": 1.5, "power": 10}]
        self.check(2 * (5 * 4 + 5 * 10), [10], platform={"pstates": table})

    def test_top_speed(self):
        summary = self.check(12.8, [12.5], ["speed-cap"], platform={"max_speed": 0.8})
        self.close(summary["max_lateness"], 2.5)
        self.close(summary["utilization"], 0.5)

    def test_top_speed_removes_pstates(self):
        self.check(2 * 20 / 8, [20], ["speed-cap"], platform={"pstates": [0.5, 2], "max_speed": 1.5})

    def test_bottom_speed(self):
        self.check(80, [5], platform={"min_speed": 2})
        self.check(80, [5], platform={"pstates": [2, 3]})

    def test_horizon_starts_at_the_earliest_release(self):
        job = {**JOB, "release": 5, "deadline": 25}
        summary = self.check(20 + (4 * 20 - 20), [17], jobs=[job], rows=["a,7,17,1,0-1"],
                             told={"idle_power": 1})
        self.assertEqual(summary["utilization"], 0.25)

    def test_negative_times(self):
        self.check(20, [-5], jobs=[{**JOB, "release": -15, "deadline": -5}], rows=["a,-15,-5,1,0-1"])


class Switches(Execution):
    def test_energy_per_processor_and_change(self):
        summary = self.check(55 + 2 * 3, [10], platform={"pstates": [0.5, 2], "switch_energy": 3})
        self.assertEqual(summary["switch_energy"], 6)

    def test_first_speed_is_no_change(self):
        self.check(20, [10], told={"switch_time": 1, "switch_energy": 3})

    def test_stall_is_at_idle_power(self):
        summary = self.pair(20 + 0.1 * (4 * 7 - 6), [4, 7], ["", "switching"],
                            platform={"switch_time": 1, "idle_power": 0.1})
        self.close(summary["utilization"], 6 / 28)

    def test_one_member_stalls_the_gang(self):
        jobs = [PAIR[0], {**PAIR[1], "size": 2}]
        self.check(4 + 32 + 3, [4, 7], ["", "switching"], jobs=jobs, rows=["a,0,4,1,0", "b,4,6,2,0-1"],
                   platform={"switch_time": 1, "switch_energy": 3})

    def test_failure_during_a_switch_repeats_the_stall_and_bills_it_once(self):
        self.pair(20 + 3, [4, 9], ["", "switching"], events=[down(4.5, 6)],
                  platform={"switch_time": 1, "switch_energy": 3})

    def test_a_stall_ends_when_its_switch_is_no_longer_needed(self):
        """b would switch to the cap's speed from 4 to 6, but the cap is lifted at 5."""
        jobs = [PAIR[0], {**PAIR[1], "deadline": 8}]
        summary = self.check(8, [4, 9], ["", "speed-cap"], jobs=jobs, rows=["a,0,4,1,0", "b,4,8,1,0"],
                             platform={"switch_time": 2, "switch_energy": 100},
                             events=[cap(0.5, 4, 5)])
        self.assertEqual(summary["switch_energy"], 0)

    def test_a_stall_goes_on_when_another_switch_is_needed(self):
        self.pair(4 + 100 + 16, [4, 8], ["", "switching"], events=[cap(0.5, 4, 5)],
                  platform={"switch_time": 2, "switch_energy": 100})

    def test_rounding_noise_is_no_change_of_speed(self):
        jobs = [PAIR[0], {**PAIR[1], "deadline": 8}]
        self.check(8, [4, 8], jobs=jobs, rows=["a,0,4,1,0", "b,4,8,1.000000000005,0"],
                   platform={"switch_time": 2, "switch_energy": 100})

    def test_rounding_noise_is_neither_rounded_up_nor_split(self):
        platform = {"pstates": [0.5, 1, 2], "switch_time": 2, "switch_energy": 100}
        for speed in (1.000000000005, 0.999999999995):
            for rounding in ("up", "split"):
                self.check(20, [10], rows=[f"a,0,10,{speed},0-1"], platform=platform,
                           rounding=rounding)

    def test_adaptive_makes_no_switch_of_rounded_epoch_times(self):
        """At speed 1.3 throughout, as the rows say; their times are rounded to 2e-7."""
        epoch, marks = 1_700_000_000, [0, 1, 3, 7, 13]
        jobs = [{"id": f"j{a}", "size": 1, "work": b - a, "release": epoch, "deadline": epoch + 10}
                for a, b in zip(marks, marks[1:])]
        rows = [f"j{a},{epoch + a / 1.3!r},{epoch + b / 1.3!r},1.3,0" for a, b in zip(marks, marks[1:])]
        self.check(10 * 1.3**3, [epoch + mark / 1.3 for mark in marks[1:]], jobs=jobs, rows=rows,
                   policy="adaptive", told={"switch_time": 0.5, "switch_energy": 5})

    def test_adaptive_leaves_time_for_the_stall(self):
        self.pair(4 + 4**3, [4, 6], policy="adaptive", platform={"switch_time": 1})


class Work(Execution):
    def test_factor(self):
        self.check(22, [11], ["overrun"], work_factor=1.1)
        self.check(10, [5], work_factor=0.5)

    def test_actual_work_wins_over_the_factor(self):
        self.check(24, [12], ["overrun"], jobs=[{**JOB, "actual_work": 12}], work_factor=3)

    def test_extra_work_lengthens_the_last_segment(self):
        rows = ["a,0,4,1,0-1", "a,6,9,2,2-3"]
        self.check(8 + 2 * 5 * 8, [11], ["overrun"], rows=rows, work_factor=1.4)

    def test_less_work_drops_later_segments_and_frees_their_processors(self):
        jobs = [{**JOB, "actual_work": 3}, {"id": "b", "size": 1, "work": 1, "deadline": 10}]
        rows = ["a,0,4,1,0-1", "a,6,9,2,2-3", "b,9,10,1,3"]
        self.check(6 + 7 / 7**3, [3, 10], jobs=jobs, rows=rows, policy="adaptive")

    def test_overrun_of_a_split_segment_goes_on_at_the_faster_speed(self):
        self.check(55 + 2 * 8, [11], ["overrun"], work_factor=1.2, platform={"pstates": [0.5, 2]})

    def test_waiting_names_the_job(self):
        jobs = [{**PAIR[0], "actual_work": 5}, PAIR[1]]
        self.check(21, [5, 7], ["", "waiting"], jobs=jobs, rows=PAIR_ROWS)
        self.assertEqual(self.jobs[1]["waited_for"], "a")
        table = self.dvfsim("validate", "s.yaml", "--schedule", "s.csv", status=1).stdout
        self.assertIn("job b is 1 late: waiting for job a", table)

    def test_why_a_plan_is_late(self):
        self.check(8, [4, 8], ["", "waiting"], jobs=PAIR, rows=["a,0,4,1,0", "b,4,8,1,0"])
        self.assertEqual(self.jobs[1]["waited_for"], "a")
        self.check(8, [4, 8], ["", "plan"], jobs=PAIR, rows=["a,0,4,1,0", "b,4,8,1,1"])
        self.check(5, [20], ["plan"], rows=["a,0,20,0.5,0-1"])
        self.check(5, [20], ["speed-cap"], rows=["a,0,20,0.5,0-1"], told={"max_speed": 0.5})

    def test_a_plan_within_the_work_tolerance_does_not_miss(self):
        self.check(20 * 0.9999995**3, [10], rows=["a,0,10,0.9999995,0-1"])


class Policies(Execution):
    def test_timetable_waits_for_the_planned_start(self):
        self.check(2 + 16, [2, 6], jobs=[{**PAIR[0], "actual_work": 2}, PAIR[1]], rows=PAIR_ROWS)

    def test_adaptive_slows_down_after_an_early_finish(self):
        self.check(2 + 4, [2, 6], jobs=[{**PAIR[0], "actual_work": 2}, PAIR[1]], rows=PAIR_ROWS,
                   policy="adaptive")

    def test_adaptive_waits_for_the_release(self):
        jobs = [{**PAIR[0], "actual_work": 2}, {**PAIR[1], "release": 3}]
        self.check(2 + 3 * (4 / 3)**3, [2, 6], jobs=jobs, rows=PAIR_ROWS, policy="adaptive")

    def test_adaptive_catches_up(self):
        self.check(5 + 64, [5, 6], jobs=[{**PAIR[0], "actual_work": 5}, PAIR[1]], rows=PAIR_ROWS,
                   policy="adaptive")

    def test_a_sprint_without_a_top_speed_is_warned_of(self):
        summary = self.check(5.5 + 0.5 * 8**3, [5.5, 6], ["overrun", ""], rows=PAIR_ROWS,
                             jobs=[{**PAIR[0], "actual_work": 5.5}, PAIR[1]], policy="adaptive")
        self.assertIn("max_speed", summary["warnings"][0])

    def test_adaptive_past_the_planned_end(self):
        late = {"jobs": [{**PAIR[0], "actual_work": 6}, PAIR[1]], "rows": PAIR_ROWS,
                "policy": "adaptive"}
        self.check(6 + 16, [6, 8], ["overrun", "waiting"], **late)
        self.check(6 + 64, [6, 7], ["overrun", "waiting"], platform={"max_speed": 4}, **late)

    def test_adaptive_blames_no_wait_that_it_made_up_for(self):
        jobs = [{**PAIR[0], "actual_work": 5}, {**PAIR[1], "actual_work": 5}]
        self.check(5 + 80, [5, 6.25], ["", "overrun"], jobs=jobs, rows=PAIR_ROWS, policy="adaptive")

    def test_adaptive_catches_up_after_a_failure(self):
        self.check(8 + 2 * 4 * 1.5**3, [10], events=[down(4, 6)], policy="adaptive")


class Eager(Execution):
    def test_starts_at_once_at_the_planned_speed(self):
        self.pair(2 + 8, [2, 3], policy="eager", work_factor=0.5)

    def test_waits_for_the_release(self):
        jobs = [PAIR[0], {**PAIR[1], "release": 3}]
        self.check(2 + 8, [2, 4], jobs=jobs, rows=PAIR_ROWS, policy="eager", work_factor=0.5)

    def test_does_not_catch_up(self):
        self.pair(6 + 24, [6, 9], ["overrun", "waiting"], policy="eager", work_factor=1.5)


class Kills(Execution):
    def test_a_job_stops_at_its_estimate(self):
        summary = self.pair(20, [4, 6], work_factor=1.5, on_overrun="kill")
        self.assertEqual(summary["killed_jobs"], 2)

    def test_a_job_within_its_estimate_is_not_killed(self):
        self.assertEqual(self.pair(20, [4, 6], on_overrun="kill")["killed_jobs"], 0)

    def test_a_restart_has_the_whole_estimate_again(self):
        self.check(28, [16], ["failure"], events=[down(4, 6)], on_failure="restart", work_factor=2,
                   on_overrun="kill")


class MemoryBound(Execution):
    """At speed s the job takes 5 + 5 / s."""
    JOBS = [{**JOB, "deadline": 15, "memory_bound": 0.5}]

    def slowed(self, *expected, **changes):
        return self.check(*expected, jobs=self.JOBS, rows=["a,0,15,0.5,0-1"], **changes)

    def test_as_planned(self):
        self.slowed(3.75, [15])

    def test_split_keeps_the_end(self):
        """The rates are 0.4 and 1, so 25/3 s at the first and 20/3 s at the second do work 10."""
        self.slowed(2 * (25 / 3 / 64 + 20 / 3), [15], platform={"pstates": [0.25, 1]})

    def test_a_cap_slows_only_the_computing(self):
        """Work 4 is done by 6, and the other 6 take 15 s."""
        self.slowed(2 * (6 / 8 + 15 / 64), [21], ["speed-cap"], events=[cap(0.25, 6)])

    def test_adaptive_catches_up(self):
        """Work 6 is left for 6 s."""
        self.slowed(2 * (6 / 8 + 6), [15], events=[down(6, 9)], policy="adaptive")


class Figures(Execution):
    JOBS = [{"id": "a", "size": 1, "work": 40, "deadline": 100},
            {"id": "b", "size": 1, "work": 4, "release": 10, "deadline": 100}]

    def figures(self, energy, **changes):
        return self.check(energy, [40, 44], jobs=self.JOBS, rows=["a,0,40,1,0", "b,40,44,1,0"],
                          told={"idle_power": 0.25}, **changes)

    def test_waits_and_slowdown(self):
        summary = self.figures(44 + 0.25 * (400 - 44))
        self.assertEqual((summary["mean_wait"], summary["max_wait"]), (15, 30))
        self.close(summary["mean_bounded_slowdown"], (1 + 34 / 10) / 2)
        self.close(summary["energy_above_idle"], 44 * 0.75)

    def test_the_horizon_may_end_with_the_last_finish(self):
        summary = self.figures(44 + 0.25 * 3 * 44, horizon="last-finish")
        self.assertEqual(summary["horizon_end"], 44)
        self.close(summary["energy_above_idle"], 44 * 0.75)

    def test_billing_may_be_made_to_go_on(self):
        self.figures(44 + 0.25 * (240 - 44), horizon="last-finish", bill_until=60)
        self.figures(44 + 0.25 * (400 - 44), bill_until=60)

    def test_nothing_runs(self):
        summary = self.check(0, [None], ["failure"], events=[down(0)], horizon="last-finish")
        self.assertEqual((summary["utilization"], summary["mean_wait"]), (0, None))


class Throttling(Execution):
    def test_a_gang_runs_at_its_slowest_members_cap(self):
        self.check(2 * (8 + 4 / 8), [12], ["speed-cap"], events=[cap(0.5, 2, 6, "1 3")])

    def test_a_cap_elsewhere_or_above_changes_nothing(self):
        self.check(20, [10], events=[cap(0.5, 2, 6, "2-3"), cap(1.5, 3, 4)])
        self.assertEqual(len(read_csv(self.dir / "o/executed.csv")), 1)

    def test_overlapping_caps(self):
        events = [cap(0.5, 0, 8), cap(0.25, 2, 6)]
        self.check(2 * (4 / 8 + 4 / 64 + 7), [15], ["speed-cap"], events=events)

    def test_a_cap_between_pstates_takes_the_lower(self):
        self.check(2 * (4 + 12 / 8), [16], ["speed-cap"], events=[cap(0.9, 4)],
                   platform={"pstates": [0.5, 1]})

    def test_adaptive_catches_up_when_the_cap_lifts(self):
        self.check(2 * (5 / 8 + 5 * 1.5**3), [10], events=[cap(0.5, 0, 5)], policy="adaptive")


class Failures(Execution):
    def test_resume(self):
        self.check(20, [12], ["failure"], events=[down(4, 6)])

    def test_restart(self):
        self.check(28, [16], ["failure"], events=[down(4, 6)], on_failure="restart")

    def test_off_power_and_an_idle_partner(self):
        self.check(20 + 2 * 0.25 + (48 - 20 - 2) * 0.5, [12], ["failure"], events=[down(4, 6)],
                   told={"idle_power": 0.5, "off_power": 0.25})

    def test_in_each_part_of_a_split_segment(self):
        split = {"platform": {"pstates": [0.5, 2]}}
        self.check(55, [12], ["failure"], events=[down(4, 6)], **split)
        self.check(55, [11], ["failure"], events=[down(8, 9)], **split)
        self.check(56, [16], ["failure"], events=[down(4, 6)], on_failure="restart", **split)

    def test_at_the_exact_end(self):
        self.check(20, [10], events=[down(10)], on_failure="restart")
        self.pair(20, [4, 7], ["", "failure"], events=[down(4, 5)], on_failure="restart")

    def test_at_an_end_that_rounding_puts_just_after(self):
        job = {**JOB, "work": 0.2, "release": 0.1, "deadline": 1}
        self.check(0.4, [0.3], jobs=[job], rows=["a,0.1,0.30000000000000004,1,0-1"],
                   events=[down(0.3)], on_failure="restart")

    def test_of_every_processor(self):
        self.check(20 + 4 * 2, [12], ["failure"], events=[down(4, 6, None)], told={"off_power": 1})
        self.check(8 + 4 * 6, [None], ["failure"], events=[down(4, None, None)], told={"off_power": 1})

    def test_overlapping_outages(self):
        self.check(20, [14], ["failure"], events=[down(4, 6), down(5, 7), down(7, 8, "1")])

    def test_before_the_horizon(self):
        self.check(20, [11], ["failure"], events=[down(-5, 1)])

    def test_restart_redoes_earlier_segments(self):
        rows = ["a,0,4,1,0-1", "a,6,9,2,0-1"]
        self.check(8 + 16 + 80, [13], ["failure"], rows=rows, events=[down(7, 8)],
                   on_failure="restart")

    def test_a_preempted_job_loses_nothing(self):
        self.check(8 + 48, [9], rows=["a,0,4,1,0-1", "a,6,9,2,0-1"], events=[down(4, 5)],
                   on_failure="restart")

    def test_an_abandoned_job_blocks_no_other(self):
        jobs = [JOB, {"id": "b", "size": 1, "work": 2, "deadline": 12}]
        rows = [ROW, "b,10,12,1,1"]
        self.check(8 + 2, [None, 12], ["failure", ""], jobs=jobs, rows=rows, events=[down(4)])
        self.check(8 + 8 / 4**3, [None, 12], ["failure", ""], jobs=jobs, rows=rows,
                   events=[down(4, 30), down(30)], policy="adaptive")

    def test_waiting_in_vain_does_not_lengthen_the_horizon(self):
        summary = self.check(8, [None], ["failure"], events=[down(4, 50), down(40, None, "1")])
        self.assertEqual(summary["horizon_end"], 10)


class Noise(Case):
    def done_work(self, *options):
        self.write("s.yaml", {"platform": {"processors": 8}, "execution": {"work_noise": 0.5},
                              "workload": {"generate": {"jobs": 2000, "work": 1, "window": 1000}}})
        self.dvfsim("run", "s.yaml", "--out", "o", *options)
        work = {}
        for row in read_csv(self.dir / "o/executed.csv"):
            done = (float(row["end"]) - float(row["start"])) * float(row["speed"])
            work[row["job"]] = work.get(row["job"], 0) + done
        return work

    def test_is_log_normal_with_mean_1_and_the_same_for_every_algorithm(self):
        fit = self.done_work("--algorithm", "two-stage-fit")
        race = self.done_work("--algorithm", "race", "--set", "workload.skip=500")
        for job, work in race.items():
            self.close(work, fit[job])
        logs = [math.log(work) for work in fit.values()]
        self.close(statistics.mean(fit.values()), 1, 0.04)
        self.close(statistics.stdev(logs), 0.5, 0.05)
        self.assertNotEqual(fit, self.done_work("--algorithm", "two-stage-fit", "--set",
                                                "execution.seed=2"))


if __name__ == "__main__":
    main()
