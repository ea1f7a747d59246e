"""What a release wrote, kept in tests/released, still opens and gives the values that it gave.

test_sweep_folder.py merges its sweep, and test_install.py builds its program.
"""

import json

from harness import ROOT, Case, main, read_csv

RUN = ROOT / "tests/released/0.1.0/run"
STUDY = ROOT / "tests/released/0.1.0/study.yaml"
SUMMARY = json.loads((RUN / "summary.json").read_text())


def key_paths(value, path=""):
    if not isinstance(value, dict):
        return {path}
    return {path}.union(*(key_paths(item, f"{path}.{key}") for key, item in value.items()))


class Release010(Case):
    def validate(self, scenario, *options, status=1):
        """The study's overruns and failure make jobs miss, for which the status is 1."""
        return self.summary("validate", scenario, "--schedule", RUN / "schedule.csv", *options,
                            status=status)

    def check_figures(self, found):
        self.assertEqual(found["violation_count"], 0)
        for key in ("energy", "planned_energy", "idle_energy", "peak_power", "lower_bound", "ratio",
                    "deadline_misses", "max_lateness", "utilization", "makespan", "horizon_end"):
            self.close(found[key], SUMMARY[key])

    def test_its_schedule_validates_to_the_same_figures(self):
        self.check_figures(self.validate(STUDY))

    def test_its_settings_are_a_scenario(self):
        self.check_figures(self.validate(self.write("settings.yaml", SUMMARY["settings"])))

    def test_its_workload_file_is_a_workload(self):
        found = self.validate(RUN / "workload.csv", "--platform", "taurus", "-m", 8, status=0)
        self.close(found["energy"], SUMMARY["planned_energy"])

    def test_result_files_keep_their_columns_and_values(self):
        self.validate(STUDY, "--out", "out")
        for name in ("executed.csv", "jobs.csv", "power.csv", "processors.csv", "workload.csv"):
            old_rows, new_rows = read_csv(RUN / name), read_csv(self.dir / "out" / name)
            self.assertEqual(len(new_rows), len(old_rows), name)
            self.assertEqual(list(new_rows[0])[:len(old_rows[0])], list(old_rows[0]), name)
            for old, new in zip(old_rows, new_rows):
                for column, text in old.items():
                    if new[column] != text:
                        self.close(float(new[column]), float(text))

    def test_migratory_picks_the_same_of_several_optimal_flows(self):
        """The figure is that of 0.1.0. Another maximum flow gives a plan that costs 0.1% less."""
        jobs = {"jobs": 40, "size": [1, 16], "work": [1, 100], "release": [0, 0], "window": [100, 1000],
                "seed": 8}
        found = self.summary("plan", self.write("s.yaml", {"workload": {"generate": jobs}}), "-m", 32,
                             "--algorithm", "migratory")
        self.close(found["planned_energy"], 17646.345560963113)

    def test_a_summary_keeps_its_keys(self):
        self.assertLessEqual(key_paths(SUMMARY), key_paths(self.summary("run", STUDY)))


if __name__ == "__main__":
    main()
