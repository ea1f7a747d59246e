"""Waiting, energy above idle and sleep, as the terminal, the files and the reports show them."""

import re

from harness import main, processor_list, read_csv
from sweeping import ONE_JOB, SVG, Page, SweepCase, png_rows, with_class

RACE = ["--platform", "taurus", "--algorithm", "race"]
SLEEP = "--set=scheduler.sleep=true"
TWO_JOBS = "size,work,release,deadline\n2,100,0,100\n2,100,1000,1100\n"


class Terminal(SweepCase):
    def shown(self, jobs, *options):
        printed = self.dvfsim("run", self.write("jobs.csv", jobs), *options).stdout
        return dict(re.findall(r"^ {2,4}(\S.*?) +(-?\d.*?)(?:  .*)?$", printed, re.M))

    def test_watts_give_units_and_json_keeps_every_digit(self):
        """Two jobs of 250,000 s on 100 nodes: the second waits for the first, and is that late."""
        jobs = "size,work,deadline\n" + "100,250000,250000\n" * 2
        shown = self.shown(jobs, *RACE, "-m", 100)
        for label, text in [("energy", "9.537 GJ (2.65 MWh)"), ("above idle", "4.787 GJ (1.33 MWh)"),
                            ("max lateness", "2.9 days"), ("mean wait", "34.7 h"),
                            ("max wait", "2.9 days"), ("mean slowdown", "1.5"),
                            ("peak power", "19.07 kW")]:
            self.assertEqual(shown[label], text)
        self.assertIn("relaxed bound", shown)
        self.close(self.summary("run", "jobs.csv", *RACE, "-m", 100)["energy"], 9536900000, 1e-14)

    def test_the_ideal_machine_has_no_units(self):
        shown = self.shown("size,work,deadline\n1,1e7,2e7\n", "-m", 1, "--set=scheduler.bound=tight")
        self.assertEqual([shown[label] for label in ("energy", "tight bound", "mean slowdown")],
                         ["2500000", "2500000", "2"])
        self.assertNotIn("above idle", shown)


class Horizons(SweepCase):
    def slack_sweep(self, *options, out="out"):
        jobs = self.write("one.csv", "size,work\n1,100\n")
        return self.sweep(jobs, *RACE, "-m", 1, "--vary", "workload.slack=2,5", *options, out=out)

    def test_different_horizons_are_named_and_a_comparable_figure_comes_first(self):
        rows = self.slack_sweep()
        for row, horizon in zip(rows, [200, 500]):
            self.close(float(row["energy"]), 100 * 190.738 + (horizon - 100) * 95)
            self.close(float(row["energy_above_idle"]), 100 * (190.738 - 95))
        self.assertRegex(self.said.stderr, "horizons of different lengths.*energy_above_idle")
        self.assertIn("energy_above_idle", self.said.stdout)
        figures = [value for key, value in Page(self.dir / "out/report.html").attributes if key == "id"]
        self.assertEqual(figures[:2], ["energy-above-idle.svg", "energy.svg"])

        advice = re.search(r"--set (execution\.bill_until=\d+)", self.said.stderr)[1]
        rows = self.slack_sweep("--set", advice, out="one")
        self.close(float(rows[0]["energy"]), float(rows[1]["energy"]))
        self.assertNotIn("horizons", self.said.stderr)

    def test_sleep_does_not_favour_the_longer_horizon(self):
        rows = self.slack_sweep(SLEEP)
        for row in rows:
            self.close(float(row["comparable_above_idle"]), 19073.8 + 616.08 + 393.9 * 9.75 - 500 * 95)
        self.assertIn("compare comparable_above_idle", self.said.stderr)
        self.figure("comparable-above-idle.svg")

    def test_a_dead_node_does_not_favour_the_longer_horizon(self):
        rows = self.slack_sweep("-m", 2, "--set=platform.off_power=0",
                                '--set=execution.events=[{at: 0, processors: "1", down: true}]')
        for row in rows:
            self.close(float(row["comparable_above_idle"]), 100 * (190.738 - 95) - 500 * 95)

    def test_machines_that_idle_differently_are_measured_from_one_level(self):
        """Over 500 s, the job's node draws 100 s of busy power and 400 s of its own idle power."""
        for row in self.slack_sweep("--vary", "platform.idle_power=50,95"):
            self.close(float(row["comparable_above_idle"]),
                       100 * 190.738 + 400 * float(row["platform.idle_power"]) - 500 * 50)

    def test_no_figure_is_offered_when_a_horizon_ends_before_the_machine_has_settled(self):
        late_sleep = [SLEEP, "--algorithm=easy", "--set=scheduler.sleep_after=250"]
        outage = ["--set=execution.events=[{at: 300, until: 400, down: true}]"]
        for out, options in enumerate([late_sleep, outage]):
            rows = self.slack_sweep(*options, out=f"out{out}")
            self.assertNotIn("comparable_above_idle", rows[0])
            self.assertRegex(self.said.stderr, "no figure makes up for that.*bill_until=500")
            self.assertNotIn("above_idle", self.said.stdout)

    def test_workloads_that_differ_in_their_seed_have_horizons_of_their_own(self):
        rows = self.sweep({"workload": {"generate": {"jobs": 3}}}, *RACE, "-m", 4,
                          "--vary", "workload.generate.seed=1,2", "--vary", "platform.idle_power=50,95")
        self.assertNotEqual(rows[0]["horizon_end"], rows[2]["horizon_end"])
        self.assertNotIn("horizons", self.said.stderr)

    def test_horizons_do_not_matter_where_idling_is_free(self):
        self.sweep(ONE_JOB, "--vary", "workload.jobs.0.deadline=5,10")
        self.assertNotIn("horizons", self.said.stderr)

    def test_a_varied_horizon_reaches_the_planner_and_the_bounds(self):
        jobs = self.write("one.csv", "size,work,deadline\n1,100,500\n")
        options = [jobs, "--platform", "taurus", "-m", 1]
        for row in self.sweep(*options, "--vary", "execution.horizon=deadline,last-finish",
                              "--vary", "execution.work_factor=1,1.1"):
            alone = self.summary("run", *options, *(f"--set={key}={row[key]}" for key in list(row)[:2]))
            for key in ("energy", "planned_energy", "lower_bound", "horizon_end"):
                self.assertEqual(float(row[key]), alone[key], key)


class Sleep(SweepCase):
    def test_the_table_and_the_charts_show_each_stretch(self):
        self.dvfsim("run", self.write("two.csv", TWO_JOBS), *RACE, "-m", 2, SLEEP, "--out", "out")
        expected = [(100, 106.1, "going-down"), (106.1, 848.48, "asleep"), (848.48, 1000, "coming-up")]
        boxes = with_class(self.figure("executed.svg"), "sleep")[0].findall(SVG + "rect")
        for row, box, (start, end, state) in zip(read_csv(self.dir / "out/sleep.csv"), boxes, expected,
                                                 strict=True):
            self.assertEqual(list(row), ["start", "end", "state", "processors"])
            self.assertEqual((row["state"], row["processors"]), (state, "0-1"))
            self.close(float(row["start"]), start)
            self.close(float(row["end"]), end)
            self.close(float(box.get("x")), 860 * start / 1100, 1e-3)
            self.close(float(box.get("width")), 860 * (end - start) / 1100, 1e-3)
        self.assertIn("asleep", self.labels("executed.svg"))
        outline = next(with_class(self.figure("power.svg"), "asleep")[0].iter(SVG + "path")).get("d")
        self.assertEqual([(round(float(x)), float(y)) for x, y in re.findall(r"H([\d.]+)V([\d.]+)", outline)],
                         [(83, 0), (663, 70)])
        self.assertEqual(Page(self.dir / "out/report.html").after("Wake-ups"), "2")

    def test_without_sleep_the_table_is_empty_and_the_charts_are_plain(self):
        self.dvfsim("run", self.write("two.csv", TWO_JOBS), *RACE, "-m", 2, "--out", "out")
        self.assertEqual(read_csv(self.dir / "out/sleep.csv"), [])
        self.assertNotIn("asleep", self.labels("executed.svg"))
        self.assertNotIn("Asleep", self.labels("power.svg"))

    def test_a_spike_on_a_machine_whose_idling_is_free(self):
        """The spike asks for a log scale, which has no place for an idle power of 0."""
        self.dvfsim("run", self.write("jobs.csv", "size,work,deadline\n1,1,1e6\n"), *RACE[:2], "-m", 1,
                    "--algorithm", "easy", SLEEP, "--set=scheduler.sleep_after=999999",
                    "--set=platform.idle_power=0", "--set=platform.sleep.power=0",
                    "--set=execution.bill_until=2e6", "--out", "out")
        self.assertIn("Asleep", self.labels("power.svg"))

    def test_many_stretches_are_averaged_into_an_image(self):
        """Processor 0 wakes 1,500 times in the first half; 1 is busy throughout."""
        jobs = "size,work,release,deadline\n1,3000000,0,3000000\n" + "".join(
            f"1,500,{1000 * i},{1000 * i + 500}\n" for i in range(1500))
        self.dvfsim("run", self.write("many.csv", jobs), *RACE, "-m", 2, SLEEP, "--out", "out")
        rows = read_csv(self.dir / "out/sleep.csv")
        (sleeper,) = {row["processors"] for row in rows}
        (image,) = with_class(self.figure("executed.svg"), "sleep")[0]
        opacities = png_rows(image, b"tRNS")
        asleep, busy = (opacities[-1], opacities[0]) if sleeper == "0" else (opacities[0], opacities[-1])
        self.assertEqual(set(busy), {"00"})
        self.assertEqual(set(asleep[len(asleep) // 2 + 2:]), {"ff"})
        early = [int(opacity, 16) / 255 for opacity in asleep[:len(asleep) // 2]]
        self.close(sum(early) / len(early), (500 - 157.62) / 1000, 0.2)


class Online(SweepCase):
    def test_a_report_has_no_plan_to_show(self):
        self.dvfsim("run", self.write("two.csv", TWO_JOBS), "-m", 2, "--algorithm", "easy", "--out", "out")
        self.assertEqual({path.name for path in (self.dir / "out").glob("*.svg")},
                         {"executed.svg", "power.svg", "utilization.svg"})
        self.assertIn("scheduled online", (self.dir / "out/report.html").read_text())

    def test_online_and_planned_cells_share_a_sweep(self):
        """At twice its estimate, the first job holds the second up until 200; killed, it does not."""
        jobs = self.write("jobs.csv", "size,work,deadline,actual_work\n1,100,500,200\n1,100,500,100\n")
        rows = self.sweep(jobs, "-m", 1, "--vary", "scheduler.algorithm=easy,race",
                          "--vary", "execution.on_overrun=finish,kill")
        self.assertEqual([(row["mean_wait"], row["killed_jobs"], row["energy"]) for row in rows],
                         [("100", "0", "300"), ("50", "1", "200")] * 2)


class Width(SweepCase):
    def test_a_job_that_migrates_is_as_wide_as_it_asked_to_be(self):
        self.write("plan.csv", "job,start,end,speed,processors\na,0,1,1,0-1\na,1,2,1,2-3\n")
        self.dvfsim("validate", self.write("jobs.csv", "id,size,work,deadline\na,2,2,2\n"), "-m", 4,
                    "--schedule", "plan.csv", "--set=scheduler.migration=true", "--out", "out")
        (job,) = read_csv(self.dir / "out/jobs.csv")
        self.assertEqual(processor_list(job["allocated_resources"]), [0, 1])
        self.assertEqual(processor_list(job["used_resources"]), [0, 1, 2, 3])


if __name__ == "__main__":
    main()
