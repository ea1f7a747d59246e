"""What a sweep computes: its values, its rows and its means."""

import json
import math
import statistics

from harness import ROOT, main, read_csv
from sweeping import ONE_JOB, STUDY, SweepCase


class Rows(SweepCase):
    def test_means_over_different_seeds_and_an_overridden_option_are_warned_of(self):
        """Two jobs of size 1 or 2 on 2 processors: the theorem covers only seeds that give 1 and 1."""
        self.write("s.yaml", {"workload": {"generate": {"jobs": 2, "size": [1, 2]}}})
        messages = self.dvfsim("sweep", "s.yaml", "-m", 2, "--algorithm", "two-stage", "--alpha", 2,
                               "--vary", "platform.alpha=3", "--vary", "workload.generate.seed=1:20:1",
                               "--out", "o").stderr
        self.assertIn("leave out seeds", messages)
        self.assertIn("platform.alpha is both set and varied", messages)

    def test_a_seed_that_changes_nothing_is_warned_of(self):
        self.write("w.csv", "size,work\n1,1\n")
        for noise in (0, 0.1):
            messages = self.dvfsim("sweep", "w.csv", "-m", 1, f"--set=execution.work_noise={noise}",
                                   "--vary", "execution.seed=1,2", "--out", f"o{noise}").stderr
            self.assertEqual("every seed gives the same energy" in messages, noise == 0)

    def test_rows_are_the_cross_product_with_the_last_key_fastest(self):
        rows = self.sweep(ONE_JOB, "--vary", "platform.alpha=2,3",
                          "--vary", "execution.work_factor=1,2")
        self.assertEqual(list(rows[0])[:5], ["platform.alpha", "execution.work_factor", "status",
                                             "message", "jobs"])
        self.assertEqual([(r["platform.alpha"], r["execution.work_factor"], r["deadline_misses"])
                          for r in rows],
                         [("2", "1", "0"), ("2", "2", "1"), ("3", "1", "0"), ("3", "2", "1")])
        for row, energy in zip(rows, [40, 80, 80, 160]):
            self.close(float(row["energy"]), energy)

    def test_each_row_is_what_run_gives(self):
        study = self.write("study.yaml", STUDY)
        for row in self.sweep(study)[::5]:
            keys = list(row)[:4]
            summary = self.summary("run", study, *(f"--set={key}={row[key]}" for key in keys))
            for name in set(list(row)[6:]) - {"warnings"}:
                self.assertEqual(float(row[name]) if row[name] else None, summary[name], name)

    def test_a_log_may_give_the_processors(self):
        log = self.write("log.swf", "; MaxProcs: 4\n1 0 0 10 2" + " -1" * 13 + "\n")
        rows = self.sweep(log, "--algorithm", "two-stage-fit", "--set", "workload.slack=1",
                          "--vary", "execution.platform.idle_power=0,1")
        self.assertEqual([row["processors"] for row in rows], ["4", "4"])
        self.close(float(rows[1]["idle_energy"]), 20)

    def test_no_varied_key_is_one_cell(self):
        self.assertEqual([row["status"] for row in self.sweep(ONE_JOB, "--json")], ["ok"])
        self.assertEqual(json.loads(self.said.stdout),
                         {"cells": 1, "ok": 1, "inapplicable": 0, "failed": 0, "missing": 0})

    def test_an_inapplicable_cell_is_a_row_and_no_failure(self):
        jobs = self.write("jobs.csv", "size,work,release,deadline\n1,1,0,2\n1,1,1,4\n")
        rows = self.sweep(jobs, "-m", 2, "--algorithm", "two-stage",
                          "--vary", "workload.windows=as-given,common")
        self.assertEqual([row["status"] for row in rows], ["inapplicable", "ok"])
        self.assertIn("release", rows[0]["message"])
        self.assertEqual(rows[0]["energy"], "")

    def test_an_invalid_value_fails_only_its_cells(self):
        rows = self.sweep(ONE_JOB, "--vary", "platform.alpha=1,3",
                          "--vary", "execution.work_factor=-1,1", status=1)
        self.assertEqual([row["status"] for row in rows], ["failed", "failed", "failed", "ok"])
        self.assertIn("alpha", rows[1]["message"])
        self.assertIn("work_factor", rows[2]["message"])
        self.assertEqual(rows[2]["execution.work_factor"], "-1")
        self.assertIn("work_factor", self.said.stderr)

    def test_warnings_reach_the_terminal_the_table_and_the_report(self):
        log = self.write("log.swf", "".join(f"{size} 0 0 10 {size}{' -1' * 13}\n" for size in (1, 4)))
        rows = self.sweep(log, "--algorithm", "two-stage-fit", "--vary", "platform.processors=2,4")
        self.assertIn("skipped", rows[0]["warnings"])
        self.assertNotIn("skipped", rows[1]["warnings"])
        self.assertRegex(self.said.stderr, "skipped.*platform.processors=2")
        self.assertIn("skipped", (self.dir / "out/report.html").read_text())

    def test_relative_energy_compares_with_the_informed_plan(self):
        # Told of a static power of 16 the plan runs at (16 / 2)^(1/3) = 2, else at 1. Per unit of
        # work that costs (8 + P) / 2 against 1 + P.
        scenario = {"platform": {"processors": 1},
                    "workload": {"jobs": [{"size": 1, "work": 10, "deadline": 10}]}}
        rows = self.sweep(scenario, "--vary", "platform.static_power=0,16",
                          "--vary", "execution.platform.static_power=0.0,16,5")
        for row, expected in zip(rows, [1, 17 / 12, None, 4, 1, None]):
            if expected:
                self.close(float(row["relative_energy"]), expected, 1e-4)
            else:
                self.assertEqual(row["relative_energy"], "")


class Values(SweepCase):
    def values(self, text, key="workload.jobs.0.release"):
        rows = self.sweep(ONE_JOB, "--vary", f"{key}={text}", out=text.replace("/", "_"))
        return [row[key] for row in rows]

    def test_ranges_are_clean_and_include_their_end(self):
        self.assertEqual(self.values("-0.3:0.3:0.1"),
                         ["-0.3", "-0.2", "-0.1", "0", "0.1", "0.2", "0.3"])
        self.assertEqual(self.values("1:2:0.4"), ["1", "1.4", "1.8"])
        self.assertEqual(self.values("2:1:-0.5,4"), ["2", "1.5", "1", "4"])
        self.assertEqual(self.values("1e-25:3e-25:1e-25"), ["1e-25", "2e-25", "3e-25"])

    def test_values_may_be_lists_and_maps(self):
        self.assertEqual(self.values("[1,4],[2]", "execution.platform.pstates"), ["[1, 4]", "[2]"])
        rows = self.sweep(ONE_JOB, "--alpha", 2,
                          "--vary", "platform={processors: 2},{processors: 2, coefficient: 3}")
        for row, energy in zip(rows, [40, 120]):
            self.close(float(row["energy"]), energy)

    def test_options_win_over_the_sweep_section(self):
        rows = self.sweep(self.write("study.yaml", STUDY), "--alpha", 2.5, "--algorithm", "two-stage",
                          "--vary", "workload.generate.seed=7")
        self.assertEqual([(row["alpha"], row["workload.generate.seed"]) for row in rows],
                         [("2.5", "7")] * 2)

    def test_the_section_may_nest_its_keys(self):
        rows = self.sweep({**ONE_JOB, "sweep": {"platform": {"alpha": [2, 4]}}})
        self.assertEqual([row["alpha"] for row in rows], ["2", "4"])

    def test_faults_of_the_whole_study_are_refused_before_anything_runs(self):
        study = self.write("study.yaml", ONE_JOB)
        for options, phrase in [
            ("--vary platform.alpa=2,3", "alpha"),
            ("--vary platform={processors:\t2},{alpa:\t3}", "alpha"),
            ("--vary platform.alpha", "KEY=VALUES"),
            ("--vary platform.alpha=", "no values"),
            ("--vary platform.alpha=2:3", "from:to:step"),
            ("--vary platform.alpha=2:x:1", "from:to:step"),
            ("--vary platform.alpha=2:3:0", "does not get"),
            ("--vary platform.alpha=3:2:1", "does not get"),
            ("--vary platform.alpha=2:3:1e-300", "limit"),
            ("--vary platform.alpha=2,2.0", "twice"),
            ("--vary platform.alpha=2 --vary platform.alpha=3", "twice"),
            ("--vary platform.alpha=0.5,1", "alpha"),
            ("--vary platform.alpha=2 --vary platform={}", "vary it first"),
            ("--vary execution.seed=1:2000:1 --vary scheduler.seed=1:2000:1", "4000000 cells"),
            ("--vary sweep=1", "itself"),
            ("--set sweep={platform.alpha:\t{from:\t2,\tto:\t3}}", "step"),
            ("--set workload.file=absent.csv", "absent.csv"),
            ("--jobs 0", "--jobs"),
            ("--shard 2/2", "--shard"),
            ("--shard=", "--shard"),
        ]:
            with self.subTest(options):
                self.refused(["sweep", study, *options.split(" "), "--out", "out"], phrase)
                self.assertFalse((self.dir / "out").exists())
        self.refused(["sweep", study], "--out")

    def test_a_fault_in_the_file_names_its_line(self):
        study = self.write("study.yaml", STUDY.replace("work_factor", "work_facter"))
        self.refused(["sweep", study, "--out", "out"], "study.yaml:7", "work_factor")


class Means(SweepCase):
    def test_seeds_make_a_mean_and_an_interval(self):
        rows = self.sweep(self.write("study.yaml", STUDY))
        means = read_csv(self.dir / "out/means.csv")
        self.assertEqual(len(means), 8)
        t = math.sqrt(2 * 0.95**2 / (1 - 0.95**2))  # closed form for two degrees of freedom
        for index, mean in enumerate(means):
            energies = [float(row["energy"]) for row in rows[3 * index:3 * index + 3]]
            self.assertEqual(mean["replications"], "3")
            self.close(float(mean["energy_mean"]), statistics.mean(energies))
            self.close(float(mean["energy_ci95"]), t * statistics.stdev(energies) / math.sqrt(3))

    def test_failed_replications_are_not_counted(self):
        self.sweep(ONE_JOB, "--vary", "execution.seed=-1,1", status=1)
        (mean,) = read_csv(self.dir / "out/means.csv")
        self.assertEqual((mean["replications"], mean["energy_ci95"]), ("1", ""))
        self.close(float(mean["energy_mean"]), 80)

    def test_crossed_seeds_are_warned_of(self):
        self.sweep(ONE_JOB, "--vary", "execution.seed=1,2", "--vary", "scheduler.seed=1,2")
        self.assertIn("not independent", self.said.stderr)


class AlphaStudies(SweepCase):
    """The shipped studies, on one small workload."""

    def study(self, name):
        return self.sweep(ROOT / "scenarios" / name, "--set", "workload.generate.seed=1", "--set",
                          "workload.generate.jobs=6", "--set", "scheduler.effort=quick")

    def test_sensitivity(self):
        rows = self.study("alpha-sensitivity.yaml")
        self.assertEqual([row["status"] for row in rows], ["ok"] * 9 * 5)
        for row in rows[1::5]:
            self.assertEqual(row["scheduler.algorithm"], "two-stage")
            factor = (3 - 4 / 33) ** (float(row["platform.alpha"]) - 1)
            self.close(float(row["energy"]), factor * float(row["prefix_bound"]))

    def test_wrong_alpha(self):
        costs = {tuple(row.values())[:3]: float(row["relative_energy"])
                 for row in self.study("wrong-alpha.yaml")}
        self.assertEqual([cost for (_, told, real), cost in costs.items() if told == real], [1] * 10)
        # The cheapest speed is 1.59 for alpha 1.5, and 0.77 for 3.5, where it costs half as much.
        self.assertGreater(costs["1", "1.5", "3.5"], 1.5)


if __name__ == "__main__":
    main()
