"""The result files: their form, their safety, and what happens when they cannot be written."""

import os
import resource

from harness import Case, main, read_csv

IDS = ["=1+1", "'=x", "+a", "-5", "@b", "<b>&", 'say "hi", twice', " padded ", "#1", "two\nlines", "é;"]


class Results(Case):
    def setUp(self):
        super().setUp()
        jobs = [{"id": name, "size": 1, "work": 1 / (index + 3), "deadline": 7}
                for index, name in enumerate(IDS)]
        self.write("s.yaml", {"platform": {"processors": 3}, "workload": {"jobs": jobs}})

    def contents(self, folder):
        return {path.name: path.read_bytes() for path in (self.dir / folder).iterdir()}

    def test_the_same_input_gives_the_same_bytes(self):
        printed = self.dvfsim("run", "s.yaml", "--out", "a", "--json").stdout
        self.dvfsim("run", "s.yaml", "--out", "b", env={**os.environ, "LC_ALL": "C.UTF-8"})
        self.assertEqual(self.contents("a"), self.contents("b"))
        self.assertEqual(printed.encode(), self.contents("a")["summary.json"])

    def test_nothing_is_written_without_out(self):
        self.assertIn("measured by SimGrid", self.dvfsim("run", "s.yaml").stdout)
        self.assertEqual(os.listdir(self.dir), ["s.yaml"])

    def test_headers(self):
        self.dvfsim("run", "s.yaml", "--out", "o")
        headers = {
            "workload.csv": "id,size,work,release,deadline\n",
            "schedule.csv": "job,start,end,speed,processors\n",
            "executed.csv": "job,start,end,speed,processors\n",
            "jobs.csv": "job_id,workload_name,submission_time,requested_number_of_resources,"
                        "starting_time,execution_time,finish_time,waiting_time,turnaround_time,"
                        "allocated_resources,consumed_energy,deadline,lateness,missed,",
            "processors.csv": "processor,energy,busy_time,utilization\n",
            "power.csv": "time,power\n",
        }
        for name, header in headers.items():
            self.assertEqual((self.dir / "o" / name).read_text()[:len(header)], header)

    def test_ids_are_no_formulas_and_survive_the_round_trip(self):
        first = self.summary("run", "s.yaml", "--out", "o")
        for name, column in [("workload", "id"), ("schedule", "job"), ("jobs", "job_id")]:
            for row in read_csv(self.dir / f"o/{name}.csv"):
                self.assertNotIn(row[column][0], "=+-@")
        for source in (["s.yaml"], ["o/workload.csv", "-m", 3]):
            again = self.summary("validate", *source, "--schedule", "o/schedule.csv", "--out", "v")
            self.assertEqual(again["energy"], first["energy"])
            self.assertEqual(self.contents("v")["workload.csv"], self.contents("o")["workload.csv"])

    def test_a_plan_leaves_no_measurements_of_an_earlier_run(self):
        self.dvfsim("run", "s.yaml", "--out", "o")
        self.write("o/notes.txt", "mine")
        self.dvfsim("plan", "s.yaml", "--out", "o")
        self.assertIn("notes.txt", self.contents("o"))
        self.assertFalse({"jobs.csv", "executed.csv", "power.csv"} & set(self.contents("o")))

    def test_results_never_replace_an_input(self):
        self.write("jobs.csv", "size,work\n1,1\n")
        self.refused(["run", "jobs.csv", "-m", 1, "--out", "."], "replace the input")
        self.assertEqual((self.dir / "jobs.csv").read_text(), "size,work\n1,1\n")

    def test_results_never_replace_a_users_own_file(self):
        for name in ("power.csv", "power.svg"):
            self.write(f"{name}.d/{name}", "mine")
            self.refused(["plan", "s.yaml", "--out", f"{name}.d"], name, "not from a run")
            self.assertEqual(self.contents(f"{name}.d"), {name: b"mine"})

    def test_results_never_replace_a_sweeps(self):
        self.dvfsim("sweep", "s.yaml", "--vary", "platform.alpha=2,3", "--out", "o")
        self.refused(["run", "s.yaml", "--out", "o"], "holds a sweep")

    def test_earlier_results_survive_a_failed_write(self):
        self.dvfsim("run", "s.yaml", "--out", "o")
        before = self.contents("o")
        for command, limit in [("plan", 900), ("run", 6000)]:
            done = self.dvfsim(command, "s.yaml", "--alpha", 2, "--out", "o", status=2,
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
            self.assertIn("cannot write", done.stderr)
            self.assertEqual(self.contents("o"), before)

    def test_a_run_that_fails_makes_no_folder(self):
        self.refused(["run", "s.yaml", "--alpha", 900, "--out", "o"], "underflows")
        self.assertEqual(os.listdir(self.dir), ["s.yaml"])

    def test_a_folder_that_cannot_be_made(self):
        self.refused(["run", "s.yaml", "--out", "s.yaml/o"], "cannot write s.yaml/o")


if __name__ == "__main__":
    main()
