"""Scenario files, options and the command line."""

from harness import Case, main, read_csv

SCENARIO = """\
platform:
  processors: 4
workload:
  jobs:
    - {id: a, size: 2, work: 10, release: 1}
    - {id: b, size: 1, work: 3, release: 4, deadline: 9}
scheduler:
  algorithm: race
"""


class Scenarios(Case):
    def setUp(self):
        super().setUp()
        self.write("s.yaml", SCENARIO)

    def windows(self, *settings):
        self.dvfsim("plan", "s.yaml", "--out", "o", *(f"--set=workload.{s}" for s in settings))
        return [(float(row["release"]), float(row["deadline"]))
                for row in read_csv(self.dir / "o/workload.csv")]

    def test_deadlines_and_windows(self):
        self.assertEqual(self.windows(), [(1, 21), (4, 9)])
        self.assertEqual(self.windows("slack=3"), [(1, 31), (4, 9)])
        self.assertEqual(self.windows("deadline=50"), [(1, 50), (4, 50)])
        self.assertEqual(self.windows("windows=common-release"), [(1, 21), (1, 9)])
        self.assertEqual(self.windows("windows=common-deadline"), [(1, 21), (4, 21)])
        self.assertEqual(self.windows("windows=common", "deadline=3"), [(1, 3), (1, 3)])
        self.assertEqual(self.windows("skip=1"), [(4, 9)])
        self.assertEqual(self.windows("limit=1", "jobs.0.release=2"), [(2, 22)])

    def test_the_last_option_wins_over_the_file(self):
        summary = self.summary("plan", "s.yaml", "--set", "platform.alpha=4", "--alpha", 2, "-m", 6)
        self.assertEqual((summary["alpha"], summary["processors"], summary["energy"]), (2, 6, None))

    def test_an_option_replaces_the_source_of_jobs(self):
        self.assertEqual(self.summary("plan", "s.yaml", "--set", "workload.generate.jobs=7")["jobs"], 7)

    def test_paths_are_relative_to_the_file_that_names_them(self):
        self.write("a/s.yaml", "platform: {from: b/p.yaml}\nworkload: {file: w.csv}")
        self.write("a/b/p.yaml", "from: q.yaml\nalpha: 2")
        self.write("a/b/q.yaml", "processors: 5")
        self.write("a/w.csv", "size,work\n1,1\n")
        self.write("w.csv", "size,work\n1,1\n1,1\n")
        summary = self.summary("plan", "a/s.yaml")
        self.assertEqual((summary["processors"], summary["alpha"], summary["jobs"]), (5, 2, 1))
        self.assertEqual(self.summary("plan", "a/s.yaml", "--set", "workload.file=w.csv")["jobs"], 2)

    def test_settings_are_a_scenario_that_gives_the_same_result(self):
        first = self.summary("run", "s.yaml", "--platform", "taurus", "--set",
                             "execution.events=[{at: 2, until: 3, processors: 0, down: true}]")
        self.write("again.yaml", first["settings"])
        again = self.summary("run", "again.yaml")
        self.assertEqual((again["energy"], again["settings"]), (first["energy"], first["settings"]))
        self.assertEqual(first["settings"]["execution"]["policy"], "timetable")

    def test_settings_read_back_do_not_freeze_the_executing_machine(self):
        self.write("again.yaml", self.summary("run", "s.yaml")["settings"])
        self.assertEqual(self.summary("run", "again.yaml", "--set", "platform.coefficient=2")["energy"], 46)

    def test_a_platform_by_name_alone(self):
        self.write("t.yaml", "platform: taurus\nworkload: {generate: {jobs: 2}}")
        self.assertEqual(self.summary("plan", "t.yaml", "-m", 2)["settings"]["platform"]["idle_power"], 95)

    def test_generated_jobs_keep_to_their_ranges(self):
        ranges = "{jobs: 300, seed: %d, size: [2, 4], work: [5, 6], release: [0, 9], window: [1, 2]}"
        tables = []
        for seed in (1, 1, 2):
            self.dvfsim("plan", "s.yaml", "--out", "o", "--set", "workload.generate=" + ranges % seed)
            tables.append(read_csv(self.dir / "o/workload.csv"))
        self.assertTrue(tables[0] == tables[1] != tables[2])
        self.assertEqual({row["size"] for row in tables[0]}, {"2", "3", "4"})
        for row in tables[0]:
            work, release, deadline = (float(row[key]) for key in ("work", "release", "deadline"))
            self.assertTrue(5 <= work <= 6 and 0 <= release <= 9 and 1 <= deadline - release <= 2)

    def test_anchors_and_merge_keys(self):
        self.write("s.yaml", "platform: {processors: 2}\nworkload:\n  jobs:\n"
                             "  - &j {id: a, size: 1, work: 3}\n  - {<<: *j, id: b, release: 1}\n")
        self.assertEqual(self.windows(), [(0, 6), (1, 7)])

    def test_faults_in_the_file_name_their_line(self):
        cases = [
            ("processors: 4", "procesors: 4", "s.yaml:2", "'platform.processors'"),
            ("algorithm: race", "algorithm: fast", "s.yaml:8", "two-stage-fit"),
            ("scheduler:", "alpha: 2\nscheduler:", "s.yaml:7", "'platform.alpha'"),
            ("scheduler:", "platform: {}\nscheduler:", "s.yaml:7", "twice"),
            ("size: 2", "size: 5", "s.yaml:5", "wider"),
            ("size: 2", "size: 1.5", "s.yaml:5", "whole"),
            ("work: 10", "work: 0", "s.yaml:5", "positive"),
            ("work: 10", "work: .nan", "s.yaml:5", "positive"),
            ("work: 10, ", "", "s.yaml:5", "no work"),
            ("deadline: 9", "deadline: 4", "s.yaml:6", "not after"),
            ("id: b", "id: a", "s.yaml:6", "duplicate"),
            ("  processors", "\tprocessors", "s.yaml:2", "tabs"),
            ("race\n", "race\n---\nplatform: {}\n", "s.yaml:10", "second"),
        ]
        for old, new, *phrases in cases:
            with self.subTest(new):
                self.write("s.yaml", SCENARIO.replace(old, new))
                self.refused(["run", "s.yaml"], *phrases)

    def test_faults_in_settings(self):
        cases = [
            ("platform.alpah=2", "'platform.alpha'"),
            ("platform.alpha=1", "greater than 1"),
            ("platform.alpha=.inf", "finite"),
            ("platform.alpha", "KEY=VALUE"),
            ("platform.idle_power=-1", "positive"),
            ("platform={processors: 4, min_speed: 2, max_speed: 1}", "above max_speed"),
            ("platform.pstates=[0, 1]", "positive"),
            ("platform.pstates=[1, 1]", "twice"),
            ("platform.from=tarus", "taurus"),
            ("execution.platform.processors=2", "cannot change"),
            ("execution.events=[{at: 1}]", "down"),
            ("execution.events=[{at: 2, until: 1, down: true}]", "later"),
            ("execution.events=[{at: 1, processors: 4, down: true}]", "0 to 3"),
            ("workload.deadline=recorded", "SWF"),
            ("workload.work=requested", "log"),
            ("workload.deadline=2", "not after"),
            ("workload.skip=2", "no jobs"),
            ("workload.generate.size=[1, 5]", "4 processors"),
        ]
        for setting, phrase in cases:
            with self.subTest(setting):
                self.refused(["run", "s.yaml", "--set", setting], phrase)

    def test_usage(self):
        self.refused([], "Commands")
        self.refused(["rnu"], "'run'")
        self.refused(["run"], "INPUT")
        self.refused(["run", "s.yaml", "--bogus"], "--bogus")
        self.refused(["run", "absent.csv"], "absent.csv", "No such file")
        self.refused(["validate", "s.yaml"], "--schedule")
        for command in ["run", "plan", "validate", "sweep", "merge", "platform"]:
            self.assertIn(f"Examples:\n  dvfsim {command}", self.dvfsim(command, "--help").stdout)


if __name__ == "__main__":
    main()
